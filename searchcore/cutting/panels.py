"""A patch laid on the material, in millimetres from the bottom left, and the cuts that part it into pieces."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from ..drawing import Making, Places, Style, bounds, wholes
from ..framing import FramedPatch, pairs
from ..meshes import Outlines, mesh_of, outlines_of
from ..model import NONE, Integers, Patch, Rule
from ..progress import checkpoint
from .geometry import GRID, TOLERANCE, Geometry, contains, cut_round, widths
from .lines import straighten
from .slivers import Pieces, merge_slivers

DEFAULT_SIZE = 300
SLIVER = 1 / 3  # of the width of the narrowest whole tile
_GAP = 0.03  # between the supertiles of a rule, as a share of the width


@dataclass(frozen=True, eq=False)
class Panel:
    """Tiles whose point z lies at `origin + scale * rotation * z`. They are cut at the frame, if there is one."""

    tiles: Outlines
    scale: float
    origin: complex
    making: Making
    frame: Geometry = None  # a convex polygon
    rotation: complex = 1

    @cached_property
    def xy(self) -> Places:
        """The vertices of the mesh."""
        return self.origin + self.scale * self.rotation * self.tiles.mesh.xy

    @cached_property
    def region(self) -> Geometry:
        """All that lies within the outline. Whole tiles round a frame may close in a gap, which counts as inside."""
        if self.frame:
            return self.frame
        ends, beside = self.tiles.edges
        loops = shapely.polygonize(shapely.linestrings(pairs(self.xy[ends[beside[:, 1] == NONE]])))
        checkpoint()
        return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(loops))))

    @cached_property
    def outline(self) -> list[Places]:
        """One closed path, unless the patch is in several parts."""
        return [cut_round(part, self.making.kerf)[None] for part in shapely.get_parts(self.region)]

    @cached_property
    def inner(self) -> Places:
        """The start and the end of each cut between pieces, in no order."""
        ends = self.tiles.edges[0]
        if self.making.merge:
            ends = np.delete(ends, self.pieces.uncut, axis=0)
        inside = contains(self.region.buffer(-TOLERANCE), self._clip(ends).mean(axis=1))
        checkpoint()
        return self._clip(straighten(self.tiles.mesh.xy, ends[inside], self.tiles.mesh.patch.n))

    @cached_property
    def crossing(self) -> NDArray[np.bool_]:
        """For each tile, whether the frame cuts it."""
        return np.asarray((self._outside[self.tiles.corners] & (self.tiles.corners != NONE)).any(axis=1))

    @cached_property
    def sliver_width(self) -> float:
        """A piece that is no whole tile is a sliver if it is narrower than this."""
        shapes = [shapely.Polygon(pairs(shape.corners * self.scale)) for shape in self.tiles.shapes]
        return self.making.sliver or SLIVER * float(min(widths(shapes), default=0))

    @cached_property
    def pieces(self) -> Pieces:
        """The pieces that are no whole tiles, after any merging of slivers."""
        partial = self.crossing | (self.tiles.which == NONE)
        if not self.making.merge:
            return Pieces.of(*self._parts(np.flatnonzero(partial)))
        ends, beside = self.tiles.edges
        edges = np.flatnonzero((beside[:, 1] != NONE) & partial[beside].any(axis=1))
        polygons, tiles = self._parts(np.union1d(np.flatnonzero(partial), beside[edges]))
        borders = self._clip(ends[edges])
        return merge_slivers(polygons, tiles, partial[tiles], edges, borders, self.sliver_width)

    def moved(self, shift: complex) -> "Panel":
        """The same panel in another place."""
        frame = self.frame and shapely.transform(self.frame, lambda xy: xy + pairs(np.array(shift)))
        return replace(self, origin=self.origin + shift, frame=frame)

    def polygons(self, tiles: Integers) -> Geometry:
        """Some tiles, uncut."""
        return shapely.polygons(pairs(self.origin + self.scale * self.rotation * self.tiles.xy[tiles]))

    def _parts(self, tiles: Integers) -> tuple[Geometry, Integers]:
        """What the frame leaves of some tiles, and the tile of each part. A dart may fall into two."""
        checkpoint()
        polygons = shapely.make_valid(self.polygons(tiles))
        if self.frame:
            polygons = shapely.intersection(polygons, self.frame, grid_size=GRID)
        parts, owners = shapely.get_parts(polygons, return_index=True)
        solid = 2 * shapely.area(parts) > TOLERANCE * shapely.length(parts)
        return parts[solid], tiles[owners[solid]]

    @cached_property
    def _outside(self) -> NDArray[np.bool_]:
        return ~contains(self.frame.buffer(TOLERANCE), self.xy) if self.frame else np.zeros(len(self.xy), bool)

    def _clip(self, ends: Integers) -> Places:
        """The part of each line within the frame. A line that misses the frame shrinks to an end outside it."""
        lines, leaving = self.xy[ends], np.flatnonzero(self._outside[ends].any(axis=1))
        parts = shapely.intersection(shapely.linestrings(pairs(lines[leaving])), self.frame)
        met = shapely.length(parts) > TOLERANCE
        missing = leaving[~met]
        lines[missing] = np.where(self._outside[ends[missing, :1]], lines[missing, :1], lines[missing, 1:])
        for end in (0, -1):
            points = shapely.get_point(parts[met], end)
            lines[leaving[met], end] = shapely.get_x(points) + 1j * shapely.get_y(points)
        return lines


def panels(thing: Rule | Patch, style: Style) -> list[Panel]:
    """The panel of a patch, or the supertiles of a rule one above the other. Together they touch both axes."""
    laid = [_framed(thing, style.making)] if isinstance(thing, FramedPatch) else _unframed(thing, style)
    corner, size = bounds(_reach(laid))
    shift = 1j * size.imag - corner
    return [panel.moved(shift) for panel in laid] if abs(shift) > GRID else laid


def extent(laid: list[Panel]) -> complex:
    """The width and the height that some panels take."""
    return bounds(_reach(laid))[1]


def _reach(laid: list[Panel]) -> Places:
    return np.concatenate([path.ravel() for panel in laid for path in panel.outline] or [laid[0].xy])


def _framed(patch: FramedPatch, making: Making) -> Panel:
    frame = patch.frame
    origin = complex(patch.place(np.zeros(1, complex))[0]) * frame.millimetres
    outline = shapely.Polygon(pairs(frame.outline * frame.millimetres)) if frame.trim == "cut" else None
    return Panel(outlines_of([patch.mesh])[0], patch.zoom * frame.millimetres, origin, making, outline, frame.rotation)


def _unframed(thing: Rule | Patch, style: Style) -> list[Panel]:
    patches = [whole.supertile for whole in wholes(thing, style.join)] if isinstance(thing, Rule) else [thing]
    meshes = [mesh_of(patch, style.join) for patch in patches]
    boxes = [bounds(mesh.xy) for mesh in meshes]
    width = style.size or DEFAULT_SIZE
    scale = width / (round(max(size.real for _, size in boxes), 12) or 1)
    gap = _GAP * width + 10 * style.making.kerf
    top, laid = sum(size.imag * scale + gap for _, size in boxes) - gap, []
    for tiles, (corner, size) in zip(outlines_of(meshes), boxes, strict=True):
        laid.append(Panel(tiles, scale, 1j * top - corner * scale, style.making))
        top -= size.imag * scale + gap
    return laid
