"""The files and the picture of a recipe that is written in a query."""

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.views.decorators.http import require_safe

from searchcore import Recipe
from searchcore.formats import picture_svg

from ...catalogue import files
from ...compositions.recipes import in_frame, prepare, read_recipe
from ...compositions.viewer import first_look
from ...http.downloads import attachment, download, image, send_patch
from ..image_throttle import picture_view

PICTURES = {
    "card": (260, 360, 240),
    "poster": (520, 480, 360),
    "square": (1_100, 600, 600),
    "wide": (2_200, 900, 600),
    "banner": (3_600, 2_000, 680),
}  # tiles, width, height


def picture(request: HttpRequest, recipe: Recipe) -> HttpResponse:
    """A window on a recipe's tiling as SVG, in the shape and style that the query names."""
    shape = PICTURES.get(request.GET.get("shape", ""), PICTURES["card"])
    usual = {"arrows": "off"} | first_look(recipe)
    return image(picture_svg(prepare(recipe), *shape, files.read_style(usual | request.GET.dict())))


@require_safe
def download_patch(request: HttpRequest, kind: str) -> HttpResponseBase:
    """The patch of the query's recipe, in the format of the suffix."""
    return send_patch(request, _asked(request), kind)


@require_safe
def download_rule(request: HttpRequest, kind: str) -> HttpResponseBase:
    """All the levels of the query's recipe as one rule, in the format of the suffix."""
    recipe = _asked(request)
    return download(request, files.combined_content(recipe), f"rule-n{recipe.n}-{recipe.level}-levels", kind)


@require_safe
def download_recipe(request: HttpRequest) -> HttpResponseBase:
    """The query's recipe as a recipe file."""
    options = request.GET.dict()
    return attachment(files.recipe_file(in_frame(_asked(request), options), options), "recipe", "json")


@picture_view
def show_picture(request: HttpRequest) -> HttpResponse:
    """The `picture` of the query's recipe."""
    return picture(request, _asked(request))


def _asked(request: HttpRequest) -> Recipe:
    return read_recipe(request.GET.getlist("step"), request.GET.dict())
