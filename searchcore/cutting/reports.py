"""What a cutting file will give: its pieces, the length of its cuts, and warnings."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..drawing import Places, Style
from ..framing import pairs
from ..meshes import TileShape
from ..model import NONE, Integers, Patch, Rule
from ..progress import checkpoint
from .geometry import Geometry, corners_of, path_length, widths
from .loose import LooseTiles, loose_tiles
from .panels import Panel, extent, panels

_LISTED = 20  # shapes in the text


@dataclass(frozen=True)
class ShapeCount:
    """A shape of tile, with its sides in mm, its angles in degrees and its area in mm²."""

    name: str
    count: int  # whole pieces
    mirrored: int  # among those
    cut: int  # further tiles, which the frame cuts or which have taken in a sliver
    sides: tuple[float, ...]
    angles: tuple[float, ...]
    area: float


@dataclass(frozen=True)
class Piece:
    """One piece, in mm from the bottom left. Its width is that of the largest circle inside it."""

    area: float
    width: float
    x: float
    y: float
    corners: tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class CutReport:
    """The figures of a cutting file, in mm. `str` gives them as text."""

    width: float
    height: float
    sheets: int  # each of that size
    pieces: int
    shapes: tuple[ShapeCount, ...]
    partial: int  # the pieces that are no whole tiles
    smallest: Piece | None  # by width
    sliver_width: float
    slivers: tuple[Piece, ...]  # the narrowest first
    merged: int
    lengths: dict[str, float]  # by layer
    warnings: tuple[str, ...]

    def __str__(self) -> str:
        sheets = f"{self.sheets:,} sheets of " * (self.sheets > 1)
        lines = [f"{_some(self.pieces, 'piece')} on {sheets}{round(self.width, 1):g} × {round(self.height, 1):g} mm:"]
        listed = [shape for shape in self.shapes if shape.count]
        for shape in listed[:_LISTED]:
            sides = ", ".join(dict.fromkeys(f"{side:.4g}" for side in sorted(shape.sides)))
            mirrored = f" ({shape.mirrored:,} mirrored)" * bool(shape.mirrored)
            lines.append(f"{shape.count:9,} × {shape.name}, sides {sides} mm{mirrored}")
        if others := listed[_LISTED:]:
            lines.append(f"{sum(shape.count for shape in others):9,} of {_some(len(others), 'other shape')}")
        if self.partial:
            merged = f", after merging {_some(self.merged, 'sliver')}" * bool(self.merged)
            lines.append(f"{self.partial:9,} of other shapes at the rim{merged}")
        lengths = ", ".join(f"{name} {length / 1000:,.2f} m" for name, length in self.lengths.items() if length)
        lines += [f"Length of the lines: {lengths}."] * bool(lengths)
        if self.smallest:
            lines.append(f"The narrowest piece is {_short(self.smallest.width)} mm wide.")
        return "\n".join([*lines, *self.warnings])


def report(thing: Rule | Patch, style: Style) -> CutReport:
    """The report on the cutting file of a rule or a patch."""
    if style.making.loose:
        return _of_loose(loose_tiles(thing, style), style.arrows is not False)
    return _of_panels(panels(thing, style))


def _of_panels(laid: list[Panel]) -> CutReport:
    shapes, least, size = laid[0].tiles.shapes, laid[0].sliver_width, extent(laid)
    counts, examples = np.zeros((len(shapes), 3), int), []
    for panel in laid:
        checkpoint()
        which, states = panel.tiles.which, np.where(panel.crossing, NONE, panel.tiles.reflected)
        states[panel.pieces.tiles] = 2
        counted = (which != NONE) & (states != NONE)
        np.add.at(counts, (which[counted], states[counted]), 1)
        whole = np.flatnonzero(counted & (states < 2))
        examples.append(panel.polygons(whole[np.unique(which[whole], return_index=True)[1]]))
    whole_tiles = np.concatenate(examples)
    whole_tiles = whole_tiles[shapely.area(whole_tiles) > 0]
    partial = np.concatenate([panel.pieces.polygons for panel in laid])
    narrow = np.concatenate([panel.pieces.widths for panel in laid])
    slivers = tuple(_piece(partial[i], narrow[i]) for i in np.argsort(narrow)[: (narrow < least).sum()])
    advice = "No neighbour is left to merge with." if laid[0].making.merge else "Slivers can be merged into neighbours."
    verb = "is" if len(slivers) == 1 else "are"
    warning = (
        f"{_some(len(slivers), 'piece')} at the rim {verb} narrower than {_short(least)} mm, and may break. {advice}"
    )
    return CutReport(
        round(size.real, 4),
        round(size.imag, 4),
        1,
        int(counts[:, :2].sum()) + len(partial),
        _shape_counts(shapes, laid[0].scale, counts),
        len(partial),
        _narrowest(np.concatenate([whole_tiles, partial]), np.concatenate([widths(whole_tiles), narrow])),
        round(least, 4),
        slivers,
        sum(panel.pieces.merged for panel in laid),
        _lengths([], [panel.inner for panel in laid], [path for panel in laid for path in panel.outline]),
        (warning,) * bool(slivers),
    )


def _of_loose(tiles: LooseTiles, marked: bool) -> CutReport:
    examples = np.array([shapely.Polygon(pairs(each.first)) for each in tiles.batches])
    warning = f"{_some(tiles.left_out, 'part')} of tiles at the rim of the patch: left out."
    return CutReport(
        round(tiles.sheet.real, 4),
        round(tiles.sheet.imag, 4),
        tiles.sheets,
        int(tiles.counts.sum()),
        _shape_counts(tiles.shapes, tiles.scale, np.pad(tiles.counts, ((0, 0), (0, 1)))),
        0,
        _narrowest(examples, widths(examples)),
        0,
        (),
        0,
        _lengths([each.marks for each in tiles.batches if marked], [], [each.outlines for each in tiles.batches]),
        (warning,) * bool(tiles.left_out),
    )


def _shape_counts(shapes: tuple[TileShape, ...], scale: float, counts: Integers) -> tuple[ShapeCount, ...]:
    return tuple(
        ShapeCount(
            shape.name,
            plain + mirrored,
            mirrored,
            cut,
            tuple((shape.sides * scale).round(4).tolist()),
            tuple(shape.angles.round(4).tolist()),
            round(shapely.Polygon(pairs(shape.corners * scale)).area, 4),
        )
        for shape, (plain, mirrored, cut) in zip(shapes, counts.tolist(), strict=True)
    )


def _narrowest(polygons: Geometry, own_widths: np.typing.NDArray[np.float64]) -> Piece | None:
    return _piece(polygons[own_widths.argmin()], own_widths.min()) if len(polygons) else None


def _piece(polygon: Geometry, width: float) -> Piece:
    inside, corners = polygon.point_on_surface(), pairs(corners_of(polygon)).round(4) + 0.0
    area, width = float(f"{polygon.area:.6g}"), float(f"{width:.4g}")
    return Piece(area, width, round(inside.x, 4), round(inside.y, 4), tuple(map(tuple, corners.tolist())))


def _lengths(*layers: list[Places]) -> dict[str, float]:
    names = "marks", "inner", "outline"
    return {name: round(sum(map(path_length, paths), 0.0), 3) for name, paths in zip(names, layers, strict=True)}


def _some(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _short(length: float) -> str:
    return np.format_float_positional(length, 2 if length < 10 else 3, fractional=False, trim="-")
