"""Which tiles are congruent, and which supertiles are their enlargements. Floats suffice for that."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from .angles import Fit
from .dissections import Dissection
from .plane import angles_of, corners_of, sides_of
from .sketches import MAX_SUPERTILES, Sketch, SketchError


class Shape(NamedTuple):
    """A bare prototile: its angles in multiples of π/n, and roughly its longest side in the sketch's own unit."""

    angles: tuple[int, ...]
    size: float


class Cutting(NamedTuple):
    """A supertile with its dissection: the shape of which it is the enlargement, and the shape of each tile."""

    dissection: Dissection
    shape: Shape
    tiles: list[Shape]


def match_shapes(sketch: Sketch, fit: Fit) -> tuple[list[Cutting], float]:
    """The supertiles, with a spare one for each shape that has no other, and roughly the factor."""
    dissections = [Dissection(supertile, fit.n) for supertile in sketch.supertiles]
    known: list[Shape] = []

    def shape(angles: tuple[int, ...], size: float) -> Shape:
        for other in known:
            if other.angles == angles and math.isclose(other.size, size, rel_tol=fit.error):
                return other
        if len(known) > 2 * MAX_SUPERTILES:
            raise _too_many()
        known.append(Shape(angles, size))
        return known[-1]

    def shapes_in(each: Dissection) -> list[Shape]:
        return list(map(shape, each.tile_angles, sides_of(each.xy).max(axis=1).tolist()))

    tiles = list(map(shapes_in, dissections))
    wholes = [Shape(each.angles, abs(each.corners[1] - each.corners[0])) for each in dissections]
    factor = _likeliest_factor(wholes, Counter(tile for row in tiles for tile in row), fit)
    cuttings = [
        Cutting(each, shape(whole.angles, whole.size / factor), row)
        for each, whole, row in zip(dissections, wholes, tiles, strict=True)
    ]
    spare = corners_of([each.tiles[0] for each in sketch.spare])
    spare_angles, spare_sizes = np.sort(angles_of(spare)) * fit.n / np.pi, sides_of(spare).max(axis=1)
    for cutting in cuttings:  # which grows meanwhile
        if len(cuttings) > MAX_SUPERTILES:
            raise _too_many()
        for wanted in dict.fromkeys(cutting.tiles):
            if any(other.shape == wanted for other in cuttings):
                continue
            similar = abs(spare_angles - wanted.angles).max(axis=1) < 0.25
            if not (fitting := similar & (abs(spare_sizes / wanted.size / factor - 1) < 2 * fit.error)).any():
                raise _no_supertile(cutting, wanted, wholes, factor)
            lone = Dissection(sketch.spare[int(fitting.argmax())], fit.n)
            cuttings.append(Cutting(lone, wanted, shapes_in(lone)))
    return cuttings, factor


def _likeliest_factor(wholes: Sequence[Shape], tiles: Counter[Shape], fit: Fit) -> float:
    """The ratio that gives the most shapes a supertile, then the most tiles, and then the least. 1 if there is none."""
    if len(wholes) > MAX_SUPERTILES:
        raise _too_many()
    ratios = [(whole.size / tile.size, tile) for whole in wholes for tile in tiles if whole.angles == tile.angles]

    def merit(factor: float) -> tuple[int, int, float]:
        served = {tile for ratio, tile in ratios if math.isclose(ratio, factor, rel_tol=fit.error)}
        return len(served), sum(tiles[tile] for tile in served), -factor

    return max((ratio for ratio, _ in ratios if ratio > 1 + fit.error), key=merit, default=1)


def _no_supertile(cutting: Cutting, shape: Shape, wholes: Sequence[Shape], factor: float) -> SketchError:
    supertile, n = cutting.dissection.supertile, cutting.dissection.n
    tile = supertile.tiles[cutting.tiles.index(shape)]
    angles = "{:.4g}°, {:.4g}° and {:.4g}°".format(*(180 * k / n for k in shape.angles))
    if any(whole.angles == shape.angles for whole in wholes):
        cause = f"none with its angles, {angles}, is {factor:.5g} times its size. Draw all supertiles at one scale"
    else:
        cause = f"none has its angles, {angles}"
    return SketchError(f"{tile.place} has no supertile: {cause}.", supertile, [tile])


def _too_many() -> InputError:
    return InputError(f"The rule has more than {MAX_SUPERTILES} prototiles, which is the limit.")
