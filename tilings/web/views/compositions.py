"""The compositions that people have saved."""

import secrets
from urllib.parse import parse_qsl

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import slugify
from django.views.decorators.http import require_http_methods, require_safe

from searchcore import InputError, write_recipe
from searchcore.compose import make_recipe

from ...accounts.access import Access
from ...compositions import gallery
from ...compositions.viewer import viewer
from ...http.downloads import attachment
from ...models import Composition
from ..image_throttle import picture_view
from ..paging import Page
from . import patches
from .composer import summary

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
    """A composition in the viewer. A POST renames or deletes it."""
    row, access = get_object_or_404(Composition, pk=pk), Access.of(request)
    edit = {"title": request.POST.get("title", row.title), "note": request.POST.get("note", row.note)}
    if request.method == "POST":
        access.changer(row)
        try:
            if "delete" in request.POST:
                gallery.delete(row)
                return redirect("compositions")
            gallery.rename(row, **edit)
            return redirect(row)
        except InputError as error:
            edit["problem"] = str(error)
    recipe, asked = row.exact, request.GET.dict()
    if not recipe.flips:
        start = {"prototile": "star", "star": recipe.star} if recipe.star else {"prototile": str(recipe.prototile)}
        fixed = {"order": recipe.order, "seed": asked.get("seed") or str(recipe.seed), "flips": ""}
        recipe = make_recipe(recipe.steps, start | {"level": str(recipe.level)} | asked | fixed)
    context = viewer(recipe, dict(parse_qsl(row.look)) | asked) | summary(recipe) | {"row": row, "fixed": recipe.flips}
    is_random = recipe.order == "random" or not all(step.is_plain for step in recipe.steps)
    context["new_seed"] = secrets.randbelow(10**6) + 1 if is_random and not recipe.flips else None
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
