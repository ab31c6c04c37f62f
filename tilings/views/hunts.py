"""The form for a hunt, and its page."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from .. import catalogue, hunts
from ..access import Access
from ..addresses import browse_url
from ..forms import HuntForm
from .common import Page
from .listing import Summary
from .status import crew
from .steering import refusals

SETS_PER_PAGE = 12
CLASSES_PER_SET = 4


@require_http_methods(["GET", "HEAD", "POST"])
def new(request: HttpRequest) -> HttpResponse:
    form = (
        HuntForm(request.POST) if request.method == "POST" else HuntForm(initial=HuntForm.DEFAULTS | request.GET.dict())
    )
    if form.is_valid():
        with refusals(form):
            return redirect(hunts.launch(form.hunt, owner=Access.of(request).creator(), budget=form.seconds))
    return render(request, "tilings/new_hunt.html", {"form": form}, status=400 if form.is_bound else 200)


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    search = get_object_or_404(catalogue.hunts(), pk=pk)
    found = hunts.found_sets(search)
    page = Page.asked(request, "page", SETS_PER_PAGE, len(found))
    sets = [
        {
            "row": row,
            "size": size,
            "url": browse_url(row.triangles, search.factor.exact),
            "classes": catalogue.classes_of(search).filter(prototile_set=row)[:CLASSES_PER_SET],
        }
        for row, size in found[page.start : page.stop]
    ]
    context = {
        "search": search,
        "summary": Summary(search),
        "sets": sets,
        "page": page,
        "seen": not search.class_count and next(iter(search.hunt.smallest_seen(search.found_parts())), None),
        "may_change": Access.of(request).may_change(search),
        **crew(search.is_running),
    }
    return render(request, "tilings/hunt.html", context)
