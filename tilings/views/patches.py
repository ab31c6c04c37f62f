"""What a recipe in a query gives: its files, its picture, and all that a page needs for the viewer."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.views.decorators.http import require_safe

from searchcore import Recipe, write_recipe
from searchcore.compose import write_query
from searchcore.drawing import COLOURINGS, flat_scene, hierarchy_scene
from searchcore.formats import FORMATS, Format, picture_svg
from searchcore.model import shapes, substitution_matrix

from .. import files
from ..recipes import MAX_REARRANGED, prepare, read_recipe
from .common import BY_SUFFIX, attachment, download, image
from .turns import picture_view

PICTURES = {
    "card": (260, 360, 240),
    "square": (1_100, 600, 600),
    "wide": (2_200, 900, 600),
    "banner": (3_600, 2_000, 680),
}  # tiles, width, height


def look(options: Mapping[str, str]) -> dict[str, Any]:
    """The viewer's controls that leave the tiles as they are."""
    style = files.read_style({"arrows": "off", "outlines": "on", **options})
    drawn = {"colour": style.colour, "size": f"{style.size:g}" if style.size else None}
    drawn |= {name: "on" if getattr(style, name) else "off" for name in ("arrows", "outlines")}
    return {
        "style": style,
        "size": options.get("size", ""),
        "colourings": COLOURINGS,
        "drawn": urlencode({name: value for name, value in drawn.items() if value}),
    }


def viewer(recipe: Recipe, options: Mapping[str, str], rearranging: bool = False) -> dict[str, Any]:
    if rearranging:
        recipe.check_size(MAX_REARRANGED, "rearranging on a page")
    prepare(recipe)
    flat = rearranging or recipe.flips
    counted = all(step.is_plain or substitution_matrix(shapes(step.prototiles), step.factor) for step in recipe.steps)
    return look(options) | {
        "recipe": recipe,
        "scene": flat_scene(recipe) if flat else hierarchy_scene(recipe),
        "is_bound": not (flat or counted),
        "query": write_query(recipe),
        "downloads": list(_downloads(recipe)),
    }


def _downloads(recipe: Recipe) -> Iterator[tuple[Format, int, str]]:
    """Each format with the level and the query of its link, which drops to the largest level that it takes."""
    sizes = list(islice(recipe.sizes(), recipe.level + 1))
    for format in FORMATS.values():
        level = sum(size <= format.max_tiles for size in sizes) - 1
        yield format, level, write_query(recipe if level == recipe.level else recipe.at(level))


def send_patch(request: HttpRequest, recipe: Recipe, kind: str) -> HttpResponseBase:
    format = BY_SUFFIX[kind]
    recipe.check_size(format.max_tiles, format.title)
    name = f"patch-n{recipe.n}-level-{recipe.level}"
    return download(request, files.patch_content(prepare(recipe), format.name), name, kind)


def picture(request: HttpRequest, recipe: Recipe) -> HttpResponse:
    shape = PICTURES.get(request.GET.get("shape", ""), PICTURES["card"])
    return image(picture_svg(prepare(recipe), *shape, files.read_style({"arrows": "off", **request.GET.dict()})))


@require_safe
def download_patch(request: HttpRequest, kind: str) -> HttpResponseBase:
    return send_patch(request, _asked(request), kind)


@require_safe
def download_rule(request: HttpRequest, kind: str) -> HttpResponseBase:
    recipe = _asked(request)
    return download(request, files.joined_content(recipe), f"rule-n{recipe.n}-{recipe.level}-levels", kind)


@require_safe
def download_recipe(request: HttpRequest) -> HttpResponseBase:
    return attachment(write_recipe(_asked(request)), "recipe", "json")


@picture_view
def show_picture(request: HttpRequest) -> HttpResponse:
    return picture(request, _asked(request))


def _asked(request: HttpRequest) -> Recipe:
    return read_recipe(request.GET.getlist("step"), request.GET.dict())
