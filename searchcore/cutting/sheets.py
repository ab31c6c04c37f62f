"""What a cutting file holds, whatever its format."""

from typing import NamedTuple

import numpy as np

from ..drawing import Figure, Layer, Page, Places, Style, colour
from ..model import Patch, Rule
from .lines import order
from .loose import SHEET_GAP, loose_tiles
from .panels import extent, panels

_PEN = 0.2  # mm


class Sheet(NamedTuple):
    """Named layers in the order of work, in mm from the bottom left.

    A layer is some arrays with a row of corners for each path. Two corners make a line, and more a closed path.
    """

    size: complex
    layers: dict[str, list[Places]]


def sheet(thing: Rule | Patch, style: Style) -> Sheet:
    """The outline comes last, so that the material stays in place while its inside is cut or engraved."""
    if style.making.loose:
        tiles = loose_tiles(thing, style)
        marks = [each.marks for each in tiles.batches if each.marks.size and style.arrows is not False]
        outlines = [each.outlines for each in tiles.batches]
        return Sheet(tiles.size, {"marks": marks, "outline": outlines})
    laid = panels(thing, style)
    inner = order(np.vstack([panel.inner for panel in laid]))
    return Sheet(extent(laid), {"inner": [inner], "outline": [path for panel in laid for path in panel.outline]})


def loose_pages(thing: Rule | Patch, style: Style) -> tuple[Figure, list[Page]]:
    """Loose tiles to print and cut with scissors: a figure in mm, and its part on each sheet."""
    tiles = loose_tiles(thing, style)
    shapes, pen = len(tiles.shapes), _PEN if style.line is None else style.line
    colours = style.palette.take(shapes) if style.palette else [colour(i) for i in range(shapes)]
    drawing = Figure(tiles.size, tiles.scale)
    for batch in tiles.batches:
        outlines, marks = (each.conjugate() + 1j * tiles.size.imag for each in (batch.outlines, batch.marks))
        drawing.layers.append(Layer(outlines, None if style.lines_only else colours[batch.shape], style.ink, pen))
        drawing.layers += [Layer(marks, style.ink)] * (style.arrows is not False)
    return drawing, [Page(tiles.sheet, i * (tiles.sheet.real + SHEET_GAP), tiles.sheet) for i in range(tiles.sheets)]
