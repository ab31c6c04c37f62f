"""What the Download panel shows of a framed recipe: the file itself, its figures, and the tiling round it."""

from dataclasses import replace
from itertools import accumulate
from operator import mul
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from searchcore import Recipe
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


def with_room(recipe: Recipe) -> Recipe:
    """The recipe at a level that need not change as the frame does, since the picture would jump."""
    if recipe.flips or recipe.order == "once":
        return recipe
    scales = accumulate((recipe.steps[i].factor.value for i in recipe.sequence), mul)
    return recipe.at(next((level for level, scale in enumerate(scales, 1) if scale > ROOMY), recipe.deepest))


def preview(recipe: FramedRecipe, style: Style, cutting: bool) -> Preview:
    """Its picture, or its cutting file."""
    if (expected := round(recipe.expected)) > MAX_SHOWN:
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
