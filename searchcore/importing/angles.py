"""From the angles of a sketch to its n."""

from typing import NamedTuple

import numpy as np

from ..algebra import MAX_N, MIN_N
from ..errors import InputError
from .plane import NEAR, angles_of, corners_of, sides_of
from .sketches import Polygon, Sketch, SketchError, Supertile, check_tile_count

SLACK = 1e-3  # in radians, for a drawing that is less exact than its digits


class Fit(NamedTuple):
    """All angles are multiples of π/n. Two lengths may be equal if their relative difference is below `error`."""

    n: int
    error: float


def fit_angles(sketch: Sketch) -> Fit:
    """The n that suits the angles of all tiles, within the precision of the sketch."""
    placed = [(supertile, tile) for supertile in sketch.supertiles for tile in supertile.tiles]
    _check_triangles(sketch, placed)
    corners = corners_of([tile for _, tile in placed])
    angles, shortest = angles_of(corners), sides_of(corners).min(axis=1)
    # Rounding the corners to multiples of `step` moves an angle by up to about this blur.
    # Coordinates as round as (0, 0), (1, 0), (0, 1) are meant exactly.
    blur = 3 * sketch.step / shortest * (sketch.step <= NEAR * np.median(shortest))
    orders = np.arange(MIN_N, MAX_N + 1)
    misfits = np.array(
        [abs(angles - np.maximum(np.rint(angles * n / np.pi), 1) * np.pi / n).max(axis=1) for n in orders]
    )
    whole = np.array([np.maximum(np.rint(angles * n / np.pi), 1).sum(axis=1) == n for n in orders])
    fitting = whole & (misfits <= np.maximum(blur, SLACK))
    if not (possible := fitting.all(axis=1)).any():
        best = int(fitting.sum(axis=1).argmax())
        supertile, tile = placed[i := int(fitting[best].argmin())]
        shown = "{:.2f}°, {:.2f}° and {:.2f}°".format(*np.degrees(angles[i]))
        others = f"Other tiles have multiples of 180°/{orders[best]}, and no" if fitting.any() else "No"
        message = f"{tile.place} has the angles {shown}. {others} n from {MIN_N} to {MAX_N} makes all angles"
        raise SketchError(f"{message} multiples of 180°/n.", supertile, [tile])
    # A large n comes near any angle, so each misfit counts in steps of π/n. That prefers n to its multiples too.
    worst = misfits.max(axis=1) + 1e-9  # so that of several exact fits the least n wins
    best = int(np.where(possible, worst * orders, np.inf).argmin())
    return Fit(int(orders[best]), float(min(2e-4 + blur.max() + 4 * worst[best], NEAR)))


def _check_triangles(sketch: Sketch, placed: list[tuple[Supertile, Polygon]]) -> None:
    check_tile_count(len(placed))
    if not placed:
        raise InputError("The file holds no tiles.")
    for supertile in sketch.supertiles:
        if not supertile.tiles:
            raise InputError(f"There are no tiles in {supertile.place}.")
    for supertile, tile in placed:
        if len(tile.corners) > 3:
            raise SketchError(
                f"{tile.place} has {len(tile.corners)} corners, and tiles must be triangles. Cut each such tile into "
                "triangles, and its supertile likewise: a rhomb or a kite along its axis.",
                supertile,
                [tile],
            )
        if len(tile.corners) < 3 or abs(tile.area) <= 1e-9 * max(abs(a - b) for a, b in tile.sides) ** 2 + 1e-100:
            raise SketchError(f"{tile.place} is no triangle: it has no area.", supertile, [tile])
