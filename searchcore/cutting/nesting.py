"""Laying pieces on sheets in rows, each slid against those before it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from ..drawing import Places
from ..errors import InputError
from ..framing import pairs
from ..progress import checkpoint
from .geometry import TOLERANCE, corners_of

MARGIN = 5  # mm, which printers cannot reach and clamps may need
GAP = 2  # mm between cuts, so that one does not scorch the next


class Spot(NamedTuple):
    """The point z of a piece lies at `turn * z + shift` on its sheet."""

    sheet: int
    turn: complex
    shift: complex


class _Pose(NamedTuple):
    turn: complex
    shift: complex  # which makes the hull touch both axes
    hull: Places  # with half the gap all round
    size: complex


def nest(outlines: Sequence[Places], counts: Sequence[int], sheet: complex | None) -> list[list[Spot]]:
    """A spot for each copy of each outline. Without a sheet's size, all lie on one that is about square.

    A piece lies as flat as it can, and is turned half round if it then takes less room. So a row of equal triangles
    or rhombs has no waste but the gaps.
    """
    poses = {i: _poses(outlines[i], sheet) for i, count in enumerate(counts) if count}
    if sheet:
        room = sheet - (2 * MARGIN - GAP) * (1 + 1j)
    else:
        area = sum(shapely.Polygon(pairs(own[0].hull)).area * counts[i] for i, own in poses.items())
        widest = max((own[0].size.real for own in poses.values()), default=0)
        room = complex(math.sqrt(area) + widest, math.inf)
    # Hulls that keep apart at the heights of their corners keep apart everywhere.
    heights = np.unique(np.concatenate([[0], *(pose.hull.imag for own in poses.values() for pose in own)]))
    spots: list[list[Spot]] = [[] for _ in outlines]
    page, bottom, top, front = 0, 0.0, 0.0, np.zeros(len(heights))
    for i in sorted(poses, key=lambda i: -poses[i][0].size.imag):
        size, profiles = poses[i][0].size, [_profile(pose.hull, heights) for pose in poses[i]]
        for _ in range(counts[i]):
            checkpoint()
            places = [float((front - left).max()) for left, _ in profiles]
            if min(places) + size.real > room.real + TOLERANCE:
                bottom, front, places = top, np.zeros(len(heights)), [0, 0]
                if bottom + size.imag > room.imag + TOLERANCE:
                    page, bottom, top = page + 1, 0, 0
            way = int(places[1] < places[0] - TOLERANCE)
            pose, x = poses[i][way], places[way]
            front, top = np.maximum(front, x + profiles[way][1]), max(top, bottom + size.imag)
            spots[i].append(Spot(page, pose.turn, pose.shift + complex(x, bottom) + (MARGIN - GAP / 2) * (1 + 1j)))
    return spots


def _poses(outline: Places, sheet: complex | None) -> list[_Pose]:
    """The lowest way to lay a piece that fits the sheet, and the same turned half round."""
    hull = corners_of(
        shapely.Polygon(pairs(outline)).convex_hull.buffer(GAP / 2, quad_segs=1, join_style="mitre", mitre_limit=1)
    )
    along = np.sign(np.roll(hull, -1) - hull).conjugate()
    poses = sorted((_pose(hull, turn) for turn in [*along, *1j * along]), key=lambda pose: round(pose.size.imag, 6))
    for pose in poses:
        spare = (sheet or pose.size + 2 * MARGIN * (1 + 1j)) - pose.size - (2 * MARGIN - GAP) * (1 + 1j)
        if min(spare.real, spare.imag) > -TOLERANCE:
            return [pose, _pose(hull, -pose.turn)]
    needed = poses[0].size + (2 * MARGIN - GAP) * (1 + 1j)
    raise InputError(
        f"One tile needs a sheet of {math.ceil(needed.real):,} × {math.ceil(needed.imag):,} mm. "
        "Take a larger sheet, or a shorter edge.",
        "sheet",
    )


def _pose(hull: Places, turn: complex) -> _Pose:
    turned = hull * turn
    shift = -complex(turned.real.min(), turned.imag.min())
    moved = (turned + shift).round(9)  # so that level sides are level
    return _Pose(turn, shift, moved, complex(moved.real.max(), moved.imag.max()))


def _profile(hull: Places, heights: NDArray[np.float64]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Where a hull begins and ends at each height. Above it, nothing is in the way."""
    tails, steps = hull, np.roll(hull, -1) - hull
    tails, steps = tails[steps.imag != 0], steps[steps.imag != 0]
    shares = (heights[:, None] - tails.imag) / steps.imag
    xs, met = tails.real + shares * steps.real, abs(shares - 0.5) <= 0.5 + 1e-9
    return np.where(met, xs, np.inf).min(axis=1), np.where(met, xs, -np.inf).max(axis=1)
