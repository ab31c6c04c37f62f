"""The picture of whatever can be written: a rule, a patch, or the tiles in a frame."""

from ..compose import Recipe
from ..framing import FramedPatch, FramedRecipe
from ..meshes import joining
from ..model import Patch, Rule, TileSet
from .figures import LEGIBLE, PIXEL, WIDTH, Figure, Places, bounds, framed, patch_figure, rule_figure
from .framed import empty_frame, framed_figure
from .style import Style


def figure(thing: Rule | Patch, style: Style) -> Figure:
    """A patch, in its frame if it has one, or a rule with each prototile beside its supertile."""
    if isinstance(thing, Rule):
        drawing = rule_figure(thing, style)
    elif isinstance(thing, FramedPatch):
        drawing = framed_figure(thing, style)
    else:
        drawing = patch_figure(thing, style, _width(thing.array.xy, thing.prototiles, style))
    drawing.millimetres = drawing.millimetres or style.size
    drawing.underlay(style.background)
    return drawing


def empty_figure(recipe: Recipe, style: Style) -> Figure:
    """A figure of the size that the picture of a recipe's patch will have. No tile is made for it."""
    if isinstance(recipe, FramedRecipe):
        return empty_frame(recipe)
    corners = recipe.start.xy * recipe.scale
    drawing, _ = framed(corners, _width(corners, recipe.prototiles, style))
    drawing.unit = joining(recipe.prototiles, style.join).unit
    drawing.millimetres = style.size
    return drawing


def _width(corners: Places, prototiles: TileSet, style: Style) -> float:
    """The pixels across a patch. Many tiles get more room, as far as the paper or a screen has it."""
    room = style.size / PIXEL if style.size else 2 * WIDTH
    edges = bounds(corners)[1].real / joining(prototiles, style.join).unit
    return max(WIDTH, min(room, 2 * LEGIBLE * edges))
