"""The layout that SVG, PNG and TikZ share. Places are complex numbers, in pixels from the top left."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..meshes import JoinedMesh, PatchMesh, joining, mesh_of
from ..model import Fault, Integers, Patch, Prototile, Rule, Tile, TileArray
from ..parsing import INCH
from .colours import ALARM, CAPTION, WHITE, tile_colours
from .marks import place_marks
from .palettes import INK, mix
from .style import Style
from .wholes import wholes

Places = NDArray[np.complexfloating[Any, Any]]

PIXEL = INCH / 96  # in mm
WIDTH = 640  # of a supertile
MARGIN = 12
GAP = 32
FONT_SIZE = 16
LEGIBLE = 16  # the pixels that a short edge needs for its arrow


class Layer(NamedTuple):
    """Polygons in one style, with a row of corners for each. Two corners make a line."""

    polygons: Places
    fill: str | None = None
    stroke: str | None = None
    width: float = 0
    closed: bool = True  # False for lines that a plotter should draw once, and not there and back


@dataclass
class Figure:
    """Layers from the bottom up, and captions by the left end of their baseline."""

    size: complex
    scale: float  # the pixels in an edge of length 1
    layers: list[Layer] = field(default_factory=list)
    captions: list[tuple[str, complex]] = field(default_factory=list)
    backdrop: list[Layer] = field(default_factory=list)
    unit: float = 1  # the length of a short edge
    millimetres: float | None = None  # its true width, if it has one
    in_pixels: bool = False  # whether it is made for a screen, with just its size in pixels
    background: str | None = None

    @property
    def edge(self) -> float:
        """The pixels in a short edge, by which pens and arrows are sized."""
        return self.scale * self.unit

    @property
    def pen(self) -> float:
        """The width of a tile's outline, in pixels."""
        return min(1.3, self.edge / 22)

    def place(self, points: Places, origin: complex) -> Places:
        """Where points of the plane lie in the figure, if 0 lies at `origin`."""
        return origin + points.conjugate() * self.scale

    def underlay(self, colour: str | None) -> None:
        """Give it a background, if there is a colour."""
        if colour:
            self.background, corners = colour, np.array([[0, self.size.real, self.size, 1j * self.size.imag]])
            self.backdrop.insert(0, Layer(corners, colour))

    def draw(self, patch: Patch, origin: complex, style: Style) -> None:
        """Add a patch, with its point 0 at `origin`."""
        tiles, self.unit = patch.array, joining(patch.prototiles, style.join).unit
        if not len(tiles):
            return
        mesh = mesh_of(patch, style.join)
        pixel = style.size / self.size.real if style.size else PIXEL
        pen = self.pen if style.line is None else style.line / pixel
        if style.lines_only:
            edges = self.place(mesh.xy, origin)[np.vstack(mesh.inner_and_outer)]
            self.layers.append(Layer(edges, None, style.ink, pen, closed=False))
        else:
            self._tiles(mesh, origin, style, pen)
        if style.outlines:
            self._outlines(patch, origin, style, pen)
        if patch.prototiles.is_marked and (self.edge >= LEGIBLE if style.arrows is None else style.arrows):
            ends, kinds = mesh.edges
            tails, tips = self.place(mesh.xy, origin)[ends].T
            # Where arrowheads have to be counted, they grow further with their edges.
            largest = 7 if patch.prototiles.is_arrow_choice else np.clip(self.edge / 16, 7, 13)
            heads = np.sign(tips - tails) * min(largest, self.edge / 6.5)
            self.layers.append(Layer(place_marks(patch.prototiles, kinds, (tails + tips) / 2, heads), style.ink))
        if tiles.marked is not None and tiles.marked.any():
            self._dots(mesh, tiles.marked, origin)

    def _tiles(self, mesh: PatchMesh, origin: complex, style: Style, pen: float) -> None:
        colours, groups = _coloured(mesh, style)
        if pen < 1:
            # Antialiasing lets the ground show between colours, and so thin a line does not cover that.
            counts = np.bincount(np.concatenate([indices for indices, _ in groups]), minlength=len(colours))
            self.backdrop.append(Layer(self.place(mesh.xy[mesh.tour()], origin)[None], mix(colours, counts)))
        ink = style.ink if pen else None
        for indices, corners in groups:
            used = np.flatnonzero(np.bincount(indices))
            self.layers += [Layer(self.place(corners[indices == i], origin), colours[i], ink, pen) for i in used]

    def _outlines(self, patch: Patch, origin: complex, style: Style, pen: float) -> None:
        for level, weight in style.outlined(patch.array.generations):
            supertiles = Patch(patch.prototiles, _supertiles(patch.array, level))
            groups: list[Places] = [supertiles.array.xy]
            if how := joining(patch.prototiles, style.join):
                mesh = JoinedMesh(supertiles, how)
                groups = [mesh.xy[each.corners] for each in mesh.polygons]
            groups = [self.place(outlines, origin) for outlines in groups]
            shortest = min(abs(outlines - np.roll(outlines, 1, axis=1)).min() for outlines in groups)
            width = weight * max(2.3 * pen, min(2, shortest / 24))
            self.layers += [Layer(outlines, None, style.ink, width) for outlines in groups]

    def _dots(self, mesh: PatchMesh, marked: NDArray[np.bool_], origin: complex) -> None:
        """Each is concentric with its tile's incircle, so that it fits the thinnest tile. Halves share one."""
        if isinstance(mesh, JoinedMesh):
            marked = np.isin(mesh.joined, mesh.joined[marked])
        corners = self.place(_anticlockwise(mesh.patch.array)[marked], origin)
        sides = abs(np.roll(corners, 1, axis=1) - np.roll(corners, 2, axis=1)) + 1e-12
        v0, v1, v2 = corners.T
        centres = np.average(corners, axis=1, weights=sides)
        radii = np.minimum(0.6 * abs(((v1 - v0).conjugate() * (v2 - v0)).imag) / sides.sum(axis=1), self.edge / 7)
        if isinstance(mesh, JoinedMesh):
            _, first, which, parts = np.unique(
                mesh.joined[marked], return_index=True, return_inverse=True, return_counts=True
            )
            sums = np.zeros(len(first), complex)
            np.add.at(sums, which, centres)
            centres, radii = np.asarray(sums / parts), radii[first]
        dot = circle(24 if len(centres) <= 500 else 8)  # many round ones would exhaust TeX's memory
        self.layers.append(Layer(centres[:, None] + radii[:, None] * dot, ALARM))


def _coloured(mesh: PatchMesh, style: Style) -> tuple[list[str], list[tuple[Integers, Places]]]:
    """Some colours, and for each number of corners the tiles' positions among those colours, and their outlines."""
    joined = mesh if isinstance(mesh, JoinedMesh) else None
    colours, indices = tile_colours(mesh.patch, joined, style)
    if joined:
        return colours, [(indices[each.tiles], mesh.xy[each.corners]) for each in joined.polygons]
    return colours, [(indices, _anticlockwise(mesh.patch.array))]


def _anticlockwise(tiles: TileArray) -> Places:
    """Tiles that all run one way merge without a seam where they share a path."""
    return np.where(tiles.reflected[:, None], tiles.xy[:, ::-1], tiles.xy)


def patch_figure(patch: Patch, style: Style, width: float) -> Figure:
    """A whole patch, so many pixels wide."""
    outlines = [_supertiles(patch.array, level).xy for level, _ in style.outlined(patch.array.generations)]
    drawing, origin = framed(np.vstack([patch.array.xy, *outlines]) if outlines else patch.array.xy, width)
    drawing.draw(patch, origin, style)
    return drawing


def window_figure(patch: Patch, centre: complex, size: complex, width: float, style: Style) -> Figure:
    """The rectangle of a patch with this centre and size, so many pixels wide."""
    scale = width / size.real
    drawing = Figure(size * scale, scale)
    offsets, seen = patch.array.xy - centre, np.ones(len(patch.tiles), bool)
    for along, reach in ((offsets.real, size.real / 2), (offsets.imag, size.imag / 2)):
        seen &= (along > -reach).any(axis=1) & (along < reach).any(axis=1)
    if isinstance(mesh := mesh_of(patch, style.join), JoinedMesh):
        seen = np.isin(mesh.joined, mesh.joined[seen])
    drawing.draw(Patch(patch.prototiles, patch.array[seen]), (size / 2 - centre.conjugate()) * scale, style)
    return drawing


def fault_figure(rule: Rule, fault: Fault) -> Figure:
    """The faulty patch of a rule within its supertile's true outline, with the fault pointed out."""
    patch, outline = rule.patches[fault.patch], _supertile(rule, fault.patch)
    # A tile that has strayed far runs off the picture, rather than shrink the rest to a dot.
    corner, size = bounds(outline)
    reach = abs(size) / 2
    xs = patch.array.xy.real.clip(corner.real - reach, corner.real + size.real + reach)
    ys = patch.array.xy.imag.clip(corner.imag - size.imag - reach, corner.imag + reach)
    roomy = outline + np.sign(outline - outline.mean()) * abs(size) / 25  # for the names of the corners
    drawing, origin = framed(np.vstack([xs + 1j * ys, outline, roomy]), WIDTH)
    drawing.draw(patch, origin, Style())
    drawing.layers = [
        layer._replace(fill=mix((layer.fill, WHITE), (1, 1))) if layer.fill and layer.stroke else layer
        for layer in drawing.layers
    ]
    drawing.layers.insert(0, Layer(drawing.place(outline, origin), None, CAPTION, 6))
    drawing.layers.append(Layer(drawing.place(outline, origin), None, INK, 1.3))
    if fault.tile is not None:
        tile = drawing.place(patch.array.xy[[fault.tile]], origin)
        # Beneath the arrows, which may be what is wrong.
        above_tiles = 1 + sum(bool(layer.fill and layer.stroke) for layer in drawing.layers)
        drawing.layers.insert(above_tiles, Layer(tile, mix((ALARM, WHITE), (1, 1)), ALARM, 2.5))
    corners = drawing.place(outline, origin)[0]
    inwards = np.sign(corners.mean() - corners)
    drawing.captions += [
        (f"V{i}", z - 14 * inward + complex(-9, 6)) for i, (z, inward) in enumerate(zip(corners, inwards, strict=True))
    ]
    if fault.corner is not None:
        drawing.layers.append(Layer(corners[fault.corner] + 22 * circle(36)[None], None, ALARM, 4))
    if fault.edge:
        ends = drawing.place(np.array([complex(end) for end in fault.edge]), origin)
        drawing.layers.append(Layer(ends[None], None, ALARM, 4))
        drawing.layers.append(Layer(ends[:, None] + 6 * circle(24), WHITE, ALARM, 3))
    for layer in drawing.layers + drawing.backdrop:
        # Browsers drop a whole path for one huge number.
        layer.polygons[:] /= np.maximum(1, abs(layer.polygons) / 1e6)
    return drawing


def alone(prototiles: tuple[Prototile, ...], index: int) -> Patch:
    """One prototile as a patch."""
    return Patch(prototiles, (Tile(index, prototiles[index].triangle.vertices),))


def bounds(points: Places) -> tuple[complex, complex]:
    """The top left corner of points in the plane, and their width and height."""
    if not points.size:
        return 0j, 0j
    return complex(points.real.min(), points.imag.max()), complex(np.ptp(points.real), np.ptp(points.imag))


def _span(size: complex) -> float:
    """The width to scale by: the true one, unless that would make a picture absurdly tall."""
    return max(size.real, size.imag / 4) or 1


def framed(points: Places, width: float) -> tuple[Figure, complex]:
    """An empty figure that holds the points, and the place of 0 in it."""
    corner, size = bounds(points)
    scale = width / _span(size)
    return Figure(_with_margin(size * scale), scale), complex(MARGIN, MARGIN) - corner.conjugate() * scale


def _with_margin(size: complex) -> complex:
    return complex(round(size.real) + 2 * MARGIN, round(size.imag) + 2 * MARGIN)


def rule_figure(rule: Rule, style: Style) -> Figure:
    """Each prototile beside its supertile."""
    rows = wholes(rule, style.join)
    boxes = [bounds(np.vstack([patch.array.xy, tile.array.xy * rule.factor.value])) for tile, patch in rows]
    scale = WIDTH / max(_span(size) for _, size in boxes)
    left = max(WIDTH / rule.factor.value, 80) + 3 * GAP
    caption = 22
    height = sum(size.imag * scale + caption + GAP for _, size in boxes) - GAP
    drawing = Figure(_with_margin(complex(left + WIDTH, height)), scale)
    maps_to = np.array([[-5j, 5j], [0, 45], [38 - 5j, 45], [38 + 5j, 45]]) + left - 2.2 * GAP
    top = complex(MARGIN, MARGIN)
    for prototile, (tile, patch), (corner, size) in zip(rule.prototiles, rows, boxes, strict=True):
        base = top + 1j * size.imag * scale
        if (copies := len(tile.tiles)) == 1:  # A triangle stands on the baseline, and a whole tile is centred.
            origin, foot, level, name = base, base, base - 14j, str(prototile.triangle)
        else:
            (own_corner, own_size), level = bounds(tile.array.xy), (top + base) / 2
            origin = level - (own_corner.conjugate() + 0.5j * own_size.imag) * scale
            foot, name = level + 0.5j * own_size.imag * scale, f"{copies} {prototile.triangle}"
        drawing.draw(tile, origin, style)
        drawing.captions.append((name, foot + 1j * caption))
        drawing.layers.append(Layer(level + maps_to, None, CAPTION, 1.4))
        drawing.draw(patch, top + left - corner.conjugate() * scale, style)
        top = base + 1j * (caption + GAP)
    return drawing


def _supertile(rule: Rule, index: int) -> Places:
    """The triangle that a patch of a rule should fill, as a row of corners."""
    return alone(rule.prototiles, index).array.xy * rule.factor.value


def _supertiles(tiles: TileArray, levels: int) -> TileArray:
    """The ancestors so many levels up that hold some of these tiles."""
    above, positions = tiles.ancestors(levels)
    return above[np.flatnonzero(np.bincount(positions))]


def circle(corners: int) -> Places:
    """The unit circle, as a regular polygon."""
    return np.asarray(np.exp(2j * np.pi / corners * np.arange(corners)))
