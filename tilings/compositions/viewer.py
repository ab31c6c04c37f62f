"""What the tiling viewer needs to show a recipe."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any
from urllib.parse import urlencode

from searchcore import RandomSubstitution, Recipe, classic_of
from searchcore.compose import write_query
from searchcore.drawing import COLOURINGS, flat_scene, hierarchy_scene, joining, scene_colours
from searchcore.formats import FORMATS, Format
from searchcore.model import shapes, substitution_matrix

from ..catalogue import files
from .recipes import MAX_REARRANGED, prepare


def first_look(recipe: Recipe) -> dict[str, str]:
    """The style in which it is first shown. A classic is joined, since people know it that way."""
    step, *others = recipe.steps
    rule = step.plain_rule if isinstance(step, RandomSubstitution) and not others else None
    if not (rule and joining(recipe.prototiles, True) and (known := classic_of(rule))):
        return {"join": "off"}
    # A chair is the only tile of its tiling, so colours by prototile would all be the same.
    return {"join": "on", "colour": "rotation"} if known.inner else {"join": "on"}


def look(options: Mapping[str, str]) -> dict[str, Any]:
    """The viewer's controls that leave the tiles as they are."""
    style = files.read_style({"arrows": "off", "outlines": "on", **options})
    drawn = {"colour": style.colour, "size": f"{style.size:g}" if style.size else None}
    drawn["palette"] = options.get("palette")
    drawn |= {name: "on" if getattr(style, name) else "off" for name in ("arrows", "outlines")}
    join = (style.join if isinstance(style.join, str) else "on") if "join" in options else None
    drawn["join"] = join and (join if style.join else "off")
    return {
        "style": style,
        "join": join,  # what its switch sends, if there is one
        "size": options.get("size", ""),
        "palette": options.get("palette", ""),
        "colourings": COLOURINGS,
        "drawn": urlencode({name: value for name, value in drawn.items() if value}),
    }


def viewer(recipe: Recipe, options: Mapping[str, str], rearranging: bool = False) -> dict[str, Any]:
    """The context of the viewer's template: the scene that it draws, its controls and its downloads."""
    if rearranging:
        recipe.check_size(MAX_REARRANGED, "rearranging on a page")
    prepare(recipe)
    flat = rearranging or recipe.flips
    counted = all(step.is_plain or substitution_matrix(shapes(step.prototiles), step.factor) for step in recipe.steps)
    options = {**first_look(recipe), **options}
    join = files.read_style(options).join or True
    if not joining(recipe.prototiles, join):
        del options["join"]
    elif files.read_style(options).join:
        options.setdefault("outlines", "off")  # They would run through the joined tiles, along the edges left out.
    shown = look(options)
    return shown | {
        "recipe": recipe,
        "scene": (flat_scene if flat else hierarchy_scene)(recipe, join) | scene_colours(recipe, shown["style"]),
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
