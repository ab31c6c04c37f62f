"""The compositions that people have saved."""

import secrets
from urllib.parse import parse_qsl

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import slugify
from django.views.decorators.http import require_http_methods, require_safe

from searchcore import InputError, write_recipe
from searchcore.compose import StepText

from ...accounts.access import Access
from ...compositions import gallery
from ...compositions.summaries import summary
from ...compositions.viewer import page_viewer
from ...http.downloads import attachment
from ...models import Composition
from ..image_throttle import picture_view
from ..paging import Page
from . import patches

PER_PAGE = 24


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    """The gallery: the paper's examples, and then the saved compositions, the newest first."""
    gallery.add_examples()
    saved = Composition.objects.filter(example="").order_by("-pk").defer("recipe")
    page = Page.asked(request, "page", PER_PAGE, saved.count())
    order = list(gallery.examples())
    examples = sorted(Composition.objects.filter(example__in=order), key=lambda row: order.index(row.example))
    context = {"examples": examples, "saved": saved[page.start : page.stop], "page": page}
    return render(request, "tilings/compositions.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    """A composition in the viewer. A POST renames it, asks whether to delete it, or deletes it."""
    row, access = get_object_or_404(Composition, pk=pk), Access.of(request)
    edit = {"title": request.POST.get("title", row.title), "note": request.POST.get("note", row.note)}
    if request.method == "POST":
        access.changer(row)
        if request.POST.get("do") == "ask":
            return render(request, "tilings/delete_composition.html", {"row": row})
        try:
            if "delete" in request.POST:
                gallery.delete(row)
                return redirect("compositions")
            gallery.rename(row, **edit)
            return redirect(row)
        except InputError as error:
            edit["problem"] = str(error)
    saved = row.exact
    steps = [StepText.of(step) for step in saved.steps]
    context = page_viewer(steps, dict(parse_qsl(row.look)) | saved.options, request.GET.dict())
    recipe = context["recipe"]
    context |= summary(recipe, context["scene"]) | {"row": row, "fixed": bool(recipe.flips)}
    has_choices = any(step.is_random for step in recipe.steps)
    has_random_order = recipe.order == "random" and len(set(recipe.steps)) > 1
    if (has_choices or has_random_order) and not recipe.flips:
        context |= {"new_seed": secrets.randbelow(10**6) + 1, "has_choices": has_choices}
    context["edit"] = access.may_change(row) and edit
    return render(request, "tilings/composition.html", context, status=400 if "problem" in edit else 200)


@picture_view
def picture(request: HttpRequest, pk: int) -> HttpResponse:
    """A part of its tiling as SVG, for its card in the gallery."""
    return patches.picture(request, get_object_or_404(Composition, pk=pk).exact)


@require_safe
def download(request: HttpRequest, pk: int) -> HttpResponseBase:
    """Its recipe file, with its title and note."""
    row = get_object_or_404(Composition, pk=pk)
    content = write_recipe(row.exact, {"title": row.title, "note": row.note})
    return attachment(content, slugify(row.title) or "recipe", "json")
