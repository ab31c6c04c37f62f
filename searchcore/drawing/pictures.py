"""The picture of whatever can be written: a rule, a patch, or the tiles in a frame."""

from ..framing import FramedPatch
from ..meshes import joining
from ..model import Patch, Rule
from .figures import LEGIBLE, PIXEL, WIDTH, Figure, bounds, patch_figure, rule_figure
from .framed import framed_figure
from .style import Style


def figure(thing: Rule | Patch, style: Style) -> Figure:
    """A patch, in its frame if it has one, or a rule with each prototile beside its supertile."""
    if isinstance(thing, Rule):
        drawing = rule_figure(thing, style)
    elif isinstance(thing, FramedPatch):
        drawing = framed_figure(thing, style)
    else:
        # Many tiles get more room, as far as the paper or a screen has it.
        room = style.size / PIXEL if style.size else 2 * WIDTH
        edges = bounds(thing.array.xy)[1].real / joining(thing.prototiles, style.join).unit
        drawing = patch_figure(thing, style, max(WIDTH, min(room, 2 * LEGIBLE * edges)))
    drawing.millimetres = drawing.millimetres or style.size
    drawing.underlay(style.background)
    return drawing
