"""The form for a hunt, and its page."""

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_http_methods, require_safe

from searchcore.search import smallest

from ...catalogue import queries
from ...catalogue.no_rule import NoRule, Proof
from ...models import Hunt
from ...models.permalinks import browse_url
from ...work import hunts
from ...work.forms import HuntForm
from ..citations import NoRuleCitation
from ..controls import controls_context
from ..form_pages import form_page
from ..listing import Summary, worker_status
from ..paging import Page

SETS_PER_PAGE = 12
CLASSES_PER_SET = 4


@require_http_methods(["GET", "HEAD", "POST"])
def new(request: HttpRequest) -> HttpResponse:
    """Show the form, or launch its hunt and go to that page."""

    def launch(form: HuntForm, owner: User | None) -> Hunt:
        hunt = hunts.launch(form.hunt, owner=owner, budget=form.seconds)
        if reason := hunts.why_short(hunt, form.hunt.most):
            messages.info(request, reason)
        return hunt

    return form_page(request, HuntForm, launch, "tilings/new_hunt.html")


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    """What a hunt has proved so far, and the smallest sets with some of their classes."""
    search = get_object_or_404(queries.hunts(), pk=pk)
    found = hunts.found_sets(search)
    page = Page.asked(request, "page", SETS_PER_PAGE, len(found))
    sets = [
        {
            "row": row,
            "size": size,
            "url": browse_url(row.triangles, search.factor.exact),
            "classes": queries.classes_of(search).filter(prototile_set=row)[:CLASSES_PER_SET],
        }
        for row, size in found[page.start : page.stop]
    ]
    context = {
        "search": search,
        "summary": Summary(search),
        "sets": sets,
        "page": page,
        "seen": not search.class_count and next(iter(smallest(search.sieved_sets())), None),
        "citation": search.cleared and NoRuleCitation.of(Proof(NoRule.of_hunt(search), search.finding, search=search)),
        **controls_context(request, search),
        **worker_status(search.is_running),
    }
    return render(request, "tilings/hunt.html", context)
