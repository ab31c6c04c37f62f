"""What a recipe in a query gives: its files, its picture, and all that a page needs for the viewer."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.views.decorators.http import require_safe

from searchcore import InputError, Recipe, write_recipe
from searchcore.compose.addresses import Spelling, make_recipe, make_steps, write_query
from searchcore.formats.picture import picture_svg
from searchcore.formats.scene import flat_scene, hierarchy_scene
from searchcore.formats.style import COLOURINGS
from searchcore.formats.writers import FORMATS, Format
from searchcore.matrices import substitution_matrix
from searchcore.prototiles import shapes

from .. import files
from .common import BY_SUFFIX, attachment, download, image, in_time

MAX_REARRANGED = 40_000  # tiles in a patch that is rearranged on a page
MAX_SHUFFLED = 20_000  # flips there
PICTURES = {"card": (260, 360, 240), "wide": (2_200, 900, 600), "banner": (2_600, 1_600, 640)}  # tiles, width, height


def read_recipe(steps: Sequence[Spelling | str], options: Mapping[str, str]) -> Recipe:
    """A recipe whose size is known. Where the areas do not tell that, its results have to."""
    made, report = make_steps(steps), in_time()
    for step in made:
        if not substitution_matrix(shapes(step.prototiles), step.factor):
            step.diagram(report)
    return make_recipe(made, options)


def prepare(recipe: Recipe) -> Recipe:
    """Do the part of drawing that may take long, within the time that a request has."""
    if recipe.flips:
        recipe.check_size(MAX_REARRANGED, "rearranging on a page")
    if sum(move.number if move.shuffle else 1 for move in recipe.flips) > MAX_SHUFFLED:
        raise InputError(f"A page makes at most {MAX_SHUFFLED:,} flips. `tilings inflate` makes more.", "flips")
    report = in_time()
    for step in recipe.steps:
        step.diagram(report)
    return recipe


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


@require_safe
def show_picture(request: HttpRequest) -> HttpResponse:
    return picture(request, _asked(request))


def _asked(request: HttpRequest) -> Recipe:
    return read_recipe(request.GET.getlist("step"), request.GET.dict())
