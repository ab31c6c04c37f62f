"""Loose tiles, each cut on its own and with its edge marks engraved, to be laid by hand."""

from typing import NamedTuple

import numpy as np
import shapely

from ..compose import Recipe
from ..drawing import MAX_LOOSE, Places, Style, place_marks
from ..errors import InputError
from ..framing import FramedPatch, pairs
from ..meshes import TileShape, joining, mesh_of, outlines_of
from ..model import NONE, Integers, Patch, Rule
from .geometry import TOLERANCE, cut_round
from .nesting import MARGIN, nest
from .panels import panels

DEFAULT_EDGE = 30
SHEET_GAP = 20  # mm between sheets that lie side by side
_SAMPLE = 3_000  # triangles, among which the tiles of a rule are sought
_LARGEST_MARK = 5  # mm from the middle of an arrowhead to its tip


class Batch(NamedTuple):
    """The copies of one shape in one hand, with a row of corners for each path."""

    shape: int
    outlines: Places  # with the allowance for the kerf
    marks: Places
    first: Places  # the true corners of one copy


class LooseTiles(NamedTuple):
    """Tiles on sheets that lie side by side, in millimetres from the bottom left."""

    shapes: tuple[TileShape, ...]
    scale: float
    counts: Integers  # by shape: as it is, and mirrored
    batches: list[Batch]
    sheet: complex
    sheets: int
    left_out: int  # the parts of tiles at the rim of a patch

    @property
    def size(self) -> complex:
        """That of all the sheets together."""
        return self.sheet + (self.sheets - 1) * (self.sheet.real + SHEET_GAP)


def loose_tiles(thing: Rule | Patch, style: Style) -> LooseTiles:
    """As many of each shape as the style asks for. An engraved tile cannot be turned over, so both hands are cut."""
    making, counted = style.making, style.making.loose is not True
    if isinstance(thing, Rule) and counted:
        laid = None
        found = outlines_of([mesh_of(patch, style.join) for patch in _samples(thing)])
    else:
        laid = panels(thing, style)
        found = [panel.tiles for panel in laid]
    if isinstance(thing, FramedPatch) or (style.size and not making.edge):
        scale = (laid or panels(thing, style))[0].scale
    else:
        scale = (making.edge or DEFAULT_EDGE) / joining(thing.prototiles, style.join).shortest
    shapes = found[0].shapes
    hands = np.concatenate([(2 * tiles.which + tiles.reflected)[tiles.which != NONE] for tiles in found])
    counts = _counts(np.bincount(hands, minlength=2 * len(shapes)).reshape(-1, 2), shapes, making.loose)
    drawings = [_drawing(shape, scale, making.kerf) for shape in shapes]
    drawings = [
        each for outline, marks in drawings for each in ((outline, marks), (outline.conj()[::-1], marks.conj()))
    ]
    spots = nest([outline for outline, _ in drawings], counts.ravel().tolist(), making.sheet)
    pitch, batches = making.sheet.real + SHEET_GAP if making.sheet else 0, []
    for i, ((outline, marks), own) in enumerate(zip(drawings, spots, strict=True)):
        if own:
            pages, turns, shifts = np.array(own).T[:, :, None]
            outlines, marks = (turns * each.ravel() + shifts + pages * pitch for each in (outline, marks))
            true = shapes[i // 2].corners * scale
            first = turns[0] * (true.conj() if i % 2 else true) + shifts[0] + pages[0] * pitch
            batches.append(Batch(i // 2, outlines, marks.reshape(-1, 4), first))
    corners = np.concatenate([batch.outlines.ravel() for batch in batches])
    sheet = making.sheet or complex(corners.real.max() + MARGIN, corners.imag.max() + MARGIN)
    sheets = 1 + max(spot.sheet for own in spots for spot in own)
    left_out = 0 if counted else sum(int((tiles.which == NONE).sum()) for tiles in found)
    return LooseTiles(shapes, scale, counts, batches, sheet, sheets, left_out)


def _samples(rule: Rule) -> list[Patch]:
    """Patches large enough to hold every joined tile, in each hand that the tilings have."""
    recipes = [Recipe(rule, 0, j) for j in range(len(rule.prototiles))]
    return [recipe.at(max(1, recipe.level_within(_SAMPLE))).patch() for recipe in recipes]


def _counts(found: Integers, shapes: tuple[TileShape, ...], asked: bool | tuple[int, ...]) -> Integers:
    """By shape and hand. Numbers that are asked for are shared evenly between the hands that occur."""
    counts = found
    if isinstance(asked, tuple) and shapes:
        if len(asked) not in (1, len(shapes)):
            names = "; ".join(shape.name for shape in shapes[:12]) + "; …" * (len(shapes) > 12)
            raise InputError(f"Give one number for all shapes, or {len(shapes)}, one for each: {names}.", "loose")
        totals = np.broadcast_to(asked, len(shapes))
        mirrored = np.where(found[:, 1], np.where(found[:, 0], totals // 2, totals), 0)
        counts = np.column_stack([totals - mirrored, mirrored])
    if not counts.any():
        raise InputError("This patch holds no whole tile. Take a higher level.", "loose")
    if counts.sum() > MAX_LOOSE:
        raise InputError(f"A file has at most {MAX_LOOSE:,} loose tiles, not {counts.sum():,}.", "loose")
    return counts


def _drawing(shape: TileShape, scale: float, kerf: float) -> tuple[Places, Places]:
    """A tile's outline, and its marks beside the middles of its sides, as large as they fit without touching."""
    corners, edges = shape.corners * scale, np.array(shape.edges)
    polygon, steps = shapely.Polygon(pairs(corners)), np.roll(corners, -1) - corners
    marks, size = np.empty((0, 4), complex), min(abs(steps).min() / 9, _LARGEST_MARK)
    while shape.prototiles.is_marked:
        along = np.sign(steps) * size
        sides = np.column_stack([corners + steps / 2 + 1j * along, along * np.sign(edges)])
        rows = [place_marks(shape.prototiles, abs(edges[[i]]), *side[:, None]) for i, side in enumerate(sides)]
        marks, hulls = np.vstack(rows), [shapely.MultiPoint(pairs(row.ravel())).convex_hull for row in rows if row.size]
        drawn = shapely.buffer(hulls, size / 20)
        if polygon.contains(drawn).all() and shapely.union_all(drawn).area >= shapely.area(drawn).sum() - TOLERANCE:
            break
        size *= 0.9
    return cut_round(polygon, kerf), marks
