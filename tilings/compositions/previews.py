"""What the Download panel shows of a framed recipe: the file itself, its figures, and the tiling round it."""

from dataclasses import replace
from itertools import accumulate
from operator import mul
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from searchcore import InputError, Recipe
from searchcore.drawing import Style, flat_scene, hierarchy_scene, scene_colours
from searchcore.formats import cut_report, frame_data, write
from searchcore.framing import FramedRecipe

if TYPE_CHECKING:
    from searchcore.cutting import CutReport

MAX_SHOWN = 40_000  # tiles; a browser is slow on the SVG of more
ROOMY = 3_000  # the scale of a patch on which nearly any frame can grow and move


class Preview(NamedTuple):
    """Lengths are in the frame's unit, or in mm if there is a `report`."""

    size: complex
    tiles: int
    pieces: int
    svg: str = ""  # Without it, the numbers are estimates.
    smallest: float | None = None  # the area of a piece
    report: "CutReport | None" = None


def can_grow(recipe: Recipe) -> bool:
    """Whether the recipe has a patch at any level."""
    return not recipe.flips and recipe.order != "once"


def is_one_tiling(recipe: Recipe) -> bool:
    """Whether every level shows the same tiling, so that nothing is lost by drawing another level."""
    return can_grow(recipe) and len(set(recipe.steps)) == 1 and not recipe.steps[0].is_random


def with_room(recipe: Recipe, least: float = ROOMY) -> Recipe:
    """The recipe at a level that need not change as the frame does, since the picture would jump.

    Steps that repeat gain whole rounds, so that the last ones, which give the tiling its look, stay the same.
    """
    rounds = len(recipe.steps) if recipe.order == "repeat" else 1
    scales = accumulate((recipe.steps[i].factor.value for i in recipe.sequence), mul)
    roomy = (level for level, scale in enumerate(scales, 1) if scale > least and (level - recipe.level) % rounds == 0)
    return recipe.at(next(roomy, recipe.deepest))


def preview(recipe: FramedRecipe, style: Style, cutting: bool) -> Preview:
    """The picture of a framed recipe, or its cutting file."""
    if style.making.loose:  # Only the laying out shows whether the tiles fit their sheets.
        recipe.check_size(MAX_SHOWN, "loose tiles on a page")
    if (expected := round(recipe.expected)) > MAX_SHOWN:
        if style.ancestor and style.ancestor > recipe.level:
            raise InputError(f"These tiles have ancestors at most {recipe.level} levels up.", "ancestor")
        return Preview(recipe.frame.size, expected, expected)
    patch = recipe.patch()
    svg = b"".join(write(patch, "cut-svg" if cutting else "svg", replace(style, title=None))).decode()
    if cutting:
        report = cut_report(patch, style)
        return Preview(complex(report.width, report.height), patch.count, report.pieces, svg, report=report)
    areas = np.concatenate([each.areas for each in patch.pieces])
    return Preview(recipe.frame.size, patch.count, len(areas), svg, float(areas.min()))


def surroundings(recipe: FramedRecipe, style: Style) -> dict[str, Any]:
    """The viewer's scene in the colours of the style, and where the frame lies on it."""
    frame, style = recipe.frame, replace(style, join=recipe.frame.join)
    scene = (flat_scene if recipe.flips else hierarchy_scene)(recipe.unframed, frame.join or True)
    look = {"colour": style.colour, "join": bool(frame.join)}
    place = frame_data(recipe) | {"move": [frame.move.real, frame.move.imag], "look": look}
    return {"scene": scene | scene_colours(recipe, style), "place": place}
