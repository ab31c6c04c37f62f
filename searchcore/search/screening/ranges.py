"""The screen over all factors up to a bound. Most fall to the multipliers that have refuted an earlier one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...algebra import Factor, factors_up_to, is_integer
from ...model import TileSet, Triangle
from ...progress import ProgressCallback, ignore_progress
from ..obstructions import obstruction
from .certificates import claimed_cases
from .equations import equations
from .proving import refute

MAX_FACTORS = 100_000


class Screened(NamedTuple):
    """How many irrational factors there are, how many the matrices allow, and those that the screen leaves too."""

    factors: int
    allowed: int
    open: list[Factor]


def screen_range(triangles: tuple[Triangle, ...], bound: float, report: ProgressCallback = ignore_progress) -> Screened:
    """With standard arrows, a set has no rule at any irrational factor up to the bound, unless that is `open`."""
    factors = [each for each in factors_up_to(triangles[0].n, bound, MAX_FACTORS) if not is_integer(each.coefficients)]
    cases, allowed, left = [_Case(*each) for each in claimed_cases(triangles, "standard")], 0, []
    for factor in factors:
        report()
        if not obstruction(triangles, factor, range(len(triangles))):
            allowed += 1
            if hard := next((case for case in cases if not case.is_refuted(factor)), None):
                left.append(factor)
                cases.insert(0, cases.pop(cases.index(hard)))  # It is the likeliest to stand again.
    return Screened(len(factors), allowed, left)


class _Case:
    """The equations of one marking and case, with the multipliers that have been found for them."""

    def __init__(self, tiles: TileSet, case: str) -> None:
        self._case, self._system = case, equations(tiles, case)
        self._known: list[tuple[Sequence[int], Sequence[int]]] = []  # multipliers, and their slopes
        self._floats = np.zeros((0, self._system.rows + len(self._system.ranged_columns)))

    def is_refuted(self, factor: Factor) -> bool:
        system = self._system
        if (limits := system.limits(factor)) is None:
            return False
        if self._known:  # Floats choose the likeliest, and integers decide.
            slopes, (low, high) = self._floats[:, system.rows :], np.array(limits.ranges).T
            right = self._floats[:, list(limits.right)] @ np.array(list(limits.right.values()))
            best = np.argmax(right - np.maximum(slopes * low, slopes * high).sum(axis=1))
            if limits.contradict(*self._known[best]):
                return True
        if multipliers := refute(system.tiles, self._case, factor):
            self._known.append((multipliers, system.slopes(multipliers)))
            self._floats = np.vstack([self._floats, [*multipliers, *self._known[-1][1]]])
        return bool(multipliers)
