"""The picture of the tiles in a frame, at its true size. All that it holds is cut already, so it needs no mask."""

import numpy as np

from ..framing import FramedPatch, FramedRecipe
from ..meshes import JoinedMesh, joining
from ..model import Patch
from .colours import tile_colours
from .figures import PIXEL, Figure, Layer, Places
from .marks import place_marks
from .palettes import mix
from .style import Style


def empty_frame(framed: FramedPatch | FramedRecipe) -> Figure:
    """A figure with the true size of a frame, and the scale of the tiles in it."""
    frame = framed.frame
    pixels = frame.millimetres / PIXEL
    return Figure(
        frame.size * pixels,
        framed.zoom * pixels,
        unit=joining(framed.prototiles, frame.join).shortest,
        millimetres=frame.size.real * frame.millimetres,
        in_pixels=frame.shape.unit == "px",
    )


def framed_figure(patch: FramedPatch, style: Style) -> Figure:
    """The tiles in a frame. This is a picture to use, not to study, so it has arrows only if the style asks."""
    pixels = patch.frame.millimetres / PIXEL
    drawing = empty_frame(patch)
    usual = max(drawing.pen, drawing.edge / 45)
    pen = usual if style.line is None else style.line / PIXEL
    layers, backdrop = (_only_lines(patch, style.ink, pen), []) if style.lines_only else _tiles(patch, style, pen)
    for level, weight in style.outlined(patch.array.generations):
        layers.append(_lines(patch, _ancestors_sides(patch, level), style.ink, 2.5 * weight * (pen or usual)))
    if style.arrows and patch.prototiles.is_marked:
        layers.append(Layer(_arrows(patch), style.ink))

    for made, shown in ((layers, drawing.layers), (backdrop, drawing.backdrop)):
        for layer in (each for each in made if each.polygons.size):
            shown.append(layer._replace(polygons=layer.polygons.conjugate() * pixels + 1j * drawing.size.imag))
    return drawing


def _tiles(patch: FramedPatch, style: Style, pen: float) -> tuple[list[Layer], list[Layer]]:
    """The filled pieces, and a backdrop against seams. A cut is no edge of the tiling, so no line runs along it."""
    (colours, indices), frame, layers = tile_colours(patch, patch.joined, style), patch.frame, []
    for tiles, corners, cut in patch.pieces:
        own, line = indices[tiles], (style.ink, pen) if pen and not cut else (None, 0)
        layers += [Layer(corners[own == i], colours[i], *line) for i in np.flatnonzero(np.bincount(own))]
    layers.sort(key=lambda layer: layer.width)
    for tiles, corners, _ in patch.outlines if pen and frame.trim == "cut" else ():
        across = ~frame.holds(corners)
        sides, own = np.stack([corners[across], np.roll(corners[across], -1, axis=1)], axis=-1), indices[tiles[across]]
        for i in np.unique(own):  # A line fills nothing, but in pixels a thin one is blended with its tile's colour.
            layers.append(_lines(patch, sides[own == i].reshape(-1, 2), style.ink, pen)._replace(fill=colours[i]))
    if pen >= 1:
        return layers, []
    rim = frame.outline if frame.trim == "cut" else patch.place(patch.mesh.xy[patch.mesh.tour()])
    return layers, [Layer(rim[None], mix(colours, np.bincount(indices, minlength=len(colours))))]


def _only_lines(patch: FramedPatch, ink: str, pen: float) -> list[Layer]:
    """Each edge once. A rectangle is the page itself, but a disc needs its outline."""
    frame, edges = patch.frame, patch.place(patch.mesh.xy)[np.vstack(patch.mesh.inner_and_outer)]
    if not frame.shape.disc or frame.trim != "cut":
        return [_lines(patch, edges, ink, pen)]
    inset = np.sign(frame.outline - frame.size / 2) * pen / 2 * PIXEL / frame.millimetres  # so that all of it shows
    return [_lines(patch, edges, ink, pen), Layer((frame.outline - inset)[None], None, ink, pen)]


def _lines(patch: FramedPatch, segments: Places, ink: str, width: float) -> Layer:
    return Layer(patch.frame.clip(segments) if patch.frame.trim == "cut" else segments, None, ink, width, closed=False)


def _ancestors_sides(patch: FramedPatch, levels: int) -> Places:
    """Return the ends of the triangles' sides that lie between two ancestors."""
    mesh = patch.mesh
    above, owners = patch.array.ancestors(levels)
    if patch.joined:
        owners = JoinedMesh(Patch(patch.prototiles, above), patch.joined.joining).joined[owners]
    first, last = mesh.bonds(mesh.sides)
    between = first[owners[mesh.faces(first)] != owners[mesh.faces(last)]]
    # Pictures list each from its lower vertex, and in the order of the higher ones.
    ends = np.sort(mesh.ends(between), axis=1)
    return patch.place(mesh.xy[ends[np.lexsort(ends.T)]])


def _arrows(patch: FramedPatch) -> Places:
    ends, kinds = patch.mesh.edges
    tails, tips = patch.place(patch.mesh.xy)[ends].T
    marks = place_marks(patch.prototiles, kinds, (tails + tips) / 2, np.sign(tips - tails) * patch.frame.edge / 9)
    return marks[patch.frame.holds(marks)] if patch.frame.trim == "cut" else marks
