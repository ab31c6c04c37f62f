"""What the tiling viewer needs to show a recipe.

The address is the viewer's whole state: its controls are a form, whose fields are the keys of the address. All that
depends on them, such as the links to the files, is made here, and the script fetches it anew after each change.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from searchcore import InputError, RandomSubstitution, Recipe, classic_of
from searchcore.compose import StepText, write_query
from searchcore.drawing import COLOURINGS, MAX_OUTLINE_LEVELS, flat_scene, hierarchy_scene, joining, scene_colours
from searchcore.formats import FORMATS
from searchcore.model import shapes, substitution_matrix
from searchcore.parsing import parse_size

from ..catalogue import files
from ..catalogue.recipe_pages import VIEWER_KEYS
from .offers import Offer, patch_offers
from .recipes import MAX_REARRANGED, prepare, read_recipe

USUAL_LOOK = {"arrows": "off", "outlines": "on", "outline_levels": "2"}
CROWDED = 2.5  # Below this factor, two levels of outlines lie so close that they hide the tiles.
_ADJUSTABLE = ("level", "prototile", "star", "seed")


def first_look(recipe: Recipe) -> dict[str, str]:
    """The style in which a recipe is first shown. A classic is joined, since people know it that way."""
    step, *others = recipe.steps
    rule = step.plain_rule if isinstance(step, RandomSubstitution) and not others else None
    if not (rule and joining(recipe.prototiles, True) and (known := classic_of(rule))):
        return {"join": "off"}
    # A chair is the only tile of its tiling, so colours by prototile would all be the same.
    return {"join": "on", "colour": "rotation"} if known.inner else {"join": "on"}


def look(options: Mapping[str, str]) -> dict[str, Any]:
    """The viewer's controls that leave the tiles as they are. A width that cannot be read is kept, and named."""
    given = {key: options[key] for key in VIEWER_KEYS if options.get(key, "").strip()}
    size = given.pop("size", "")
    style = files.read_style(USUAL_LOOK | given)
    size_problem = None
    try:
        style = replace(style, size=parse_size(size) if size else None)
    except InputError as error:
        size_problem = error
    # What the switch for joining sends, if there is one.
    join = (style.join if isinstance(style.join, str) else "on") if "join" in options else None
    drawn = {
        "colour": style.colour,
        "palette": given.get("palette"),
        "join": join and (join if style.join else "off"),
        "size": f"{style.size:g}" if style.size else None,
        "arrows": "on" if style.arrows else "off",
        "outlines": "on" if style.outlines else "off",
        "outline_levels": str(style.outline_levels),
    }
    return {
        "style": style,
        "join": join,
        "size": size,
        "size_problem": size_problem,
        "palette": given.get("palette", ""),
        "colourings": COLOURINGS,
        "outline_choices": range(1, MAX_OUTLINE_LEVELS + 1),
        "drawn": urlencode({name: value for name, value in drawn.items() if value}),
    }


def page_viewer(steps: Sequence[StepText | str], own: Mapping[str, str], asked: Mapping[str, str]) -> dict[str, Any]:
    """The viewer of a page that has a recipe of its own, as the address has adjusted it.

    `own` are the fields of that recipe and of its look. One with flips has just one patch, and only its look changes.
    """
    options = {**own, **{key: asked[key] for key in VIEWER_KEYS if key in asked}}
    if not own.get("flips"):
        given = {key: asked[key] for key in _ADJUSTABLE if asked.get(key, "").strip()}
        if "star" in given:
            options["prototile"] = "star"
        options |= given
    return viewer(read_recipe(steps, options), options)


def viewer(recipe: Recipe, options: Mapping[str, str], rearranging: bool = False) -> dict[str, Any]:
    """The context of the viewer's template: the scene that it draws, its controls and its downloads."""
    if rearranging:
        recipe.check_size(MAX_REARRANGED, "rearranging on a page")
    prepare(recipe)
    flat = rearranging or bool(recipe.flips)
    counted = all(step.is_plain or substitution_matrix(shapes(step.prototiles), step.factor) for step in recipe.steps)
    options = {**first_look(recipe), **options}
    join = files.read_style({"join": options["join"]}).join
    if not joining(recipe.prototiles, join or True):
        del options["join"]
    elif join:
        options.setdefault("outlines", "off")  # They would run through the joined tiles, along the edges left out.
    if min(step.factor.value for step in recipe.steps) < CROWDED:
        options.setdefault("outline_levels", "1")
    shown = look(options)
    # The star stays on offer while the patch grows from a prototile.
    star = recipe.star or options.get("star", "").strip()
    scene = flat_scene(recipe, join or True) if flat else hierarchy_scene(recipe, join or True, star)
    if problem := shown["size_problem"]:
        offers = [Offer(format, refusal=problem) for format in FORMATS.values()]
    else:
        offers = list(patch_offers(recipe, shown["style"]))
    return shown | {
        "recipe": recipe,
        "scene": scene | scene_colours(recipe, shown["style"]),
        "is_bound": not (flat or counted),
        "query": write_query(recipe),
        "offered_star": star,
        "offers": offers,
    }
