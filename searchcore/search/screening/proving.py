"""Looking for a certificate with a linear program. Floats only propose the multipliers; integers decide."""

import logging
import threading
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, islice

import numpy as np

from ...algebra import Factor, degree
from ...errors import InputError
from ...model import TileSet, Triangle, fewest_choices, lengths_in_use
from ...progress import ProgressCallback, ignore_progress
from .certificates import Certificate, claimed_cases
from .equations import Equations, Limits, equations, letter_counts

MAX_PROGRAMS = 600  # markings and cases; the search is the quicker way through more
MAX_ENTRIES = 2_000_000  # in the equations of one marking and case
MARGIN = 1e-7  # of the largest multiplier
WHOLE = 1e11  # the largest multiplier


def prove(
    triangles: tuple[Triangle, ...], factor: Factor, arrows: str, report: ProgressCallback = ignore_progress
) -> Certificate | None:
    """A certificate that there is no rule, or None. None says nothing: the screen may not apply, or may not suffice."""
    too_many = arrows == "all" and fewest_choices(triangles) > MAX_PROGRAMS
    if _entries(triangles) > MAX_ENTRIES or too_many or letter_counts(lengths_in_use(triangles), factor) is None:
        return None
    programs = list(islice(claimed_cases(triangles, arrows), MAX_PROGRAMS + 1))
    found = {}
    for tiles, case in programs if len(programs) <= MAX_PROGRAMS else ():
        report()
        if (multipliers := refute(tiles, case, factor)) is None:
            return None
        found[tiles.marking, case] = multipliers
    return Certificate(factor, triangles, arrows, found) if found else None


@lru_cache(maxsize=2**14)
def is_refuted(tiles: TileSet, case: str, factor: Factor) -> bool:
    """Whether the screen applies to one case, and rules it out."""
    applies = _entries(tiles.triangles) <= MAX_ENTRIES and letter_counts(lengths_in_use(tiles.triangles), factor)
    return bool(applies and refute(tiles, case, factor))


def refute(tiles: TileSet, case: str, factor: Factor) -> list[int] | None:
    """Multipliers that show the equations of one case to have no solution, if there are any."""
    system = equations(tiles, case)
    if (limits := system.limits(factor)) is None:
        return None
    proposed = _program(system).propose(limits)
    return proposed if proposed and system.is_refuted_by(limits, proposed) else None


def check_screen_size(triangles: Sequence[Triangle]) -> None:
    """Refuse a set whose equations are too many to build."""
    if _entries(triangles) > MAX_ENTRIES:
        raise InputError(f"The screen's equations for these triangles have over {MAX_ENTRIES:,} entries, the limit.")


def _entries(triangles: Sequence[Triangle]) -> int:
    n = triangles[0].n
    return len(triangles) ** 2 * 4 * n * degree(n) ** 2 // 2


class _Program:
    """The equations in HiGHS. The factor changes only their bounds, so each answer is a good start for the next."""

    def __init__(self, system: Equations) -> None:
        import highspy  # Slow to load, and most programs that import this can do without.

        columns = system.ranged_columns + system.tile_columns
        starts = np.cumsum([0, *map(len, columns[:-1])], dtype=np.int32)
        rows = np.fromiter(chain.from_iterable(columns), np.int32)
        values = np.fromiter(chain.from_iterable(column.values() for column in columns), float)
        self._areas = np.array(system.plane_areas)
        self._lock = threading.Lock()
        self._solver = highspy.Highs()
        self._error = highspy.HighsStatus.kError
        for option, value in {"output_flag": False, "parallel": "off", "presolve": "off"}.items():
            self._solver.setOptionValue(option, value)
        right, zeros, none = np.zeros(system.rows), np.zeros(len(columns)), np.zeros(0, np.int32)
        self._solver.addRows(system.rows, right, right, 0, none, none, none)
        self._solver.addCols(len(columns), zeros, zeros, zeros + np.inf, len(values), starts, rows, values)

    def propose(self, limits: Limits) -> list[int] | None:
        """The solver's dual ray in whole numbers, if it finds the equations to have no solution."""
        right = np.zeros(len(self._areas))
        right[list(limits.right)] = list(limits.right.values())
        low, high = np.array(limits.ranges, float).T
        with self._lock:
            self._solver.changeRowsBounds(len(right), np.arange(len(right), dtype=np.int32), right, right)
            self._solver.changeColsBounds(len(low), np.arange(len(low), dtype=np.int32), low, high)
            if not self._run():
                return None
            _, has_ray, ray = self._solver.getDualRay()
        if not has_ray:
            return None
        # Every tile has a positive area. Taking a little of that away leaves room for the errors of rounding.
        return [round(each) for each in (WHOLE * (ray / abs(ray).max() - MARGIN * self._areas)).tolist()]

    def _run(self) -> bool:
        """Solve, and say whether that worked. A failure proves nothing, and is logged."""
        # HiGHS keeps the pool of threads that its first user asked for, and refuses to run with another number.
        # One thread is all that we need. With 0 it takes the pool that it has.
        for threads in (1, 0):
            self._solver.setOptionValue("threads", threads)
            if self._solver.run() != self._error:
                return True
        status = self._solver.modelStatusToString(self._solver.getModelStatus())
        logging.getLogger(__name__).warning("HiGHS has failed (%s), so the screen leaves a case open.", status)
        self._solver.clearSolver()
        return False


_program = lru_cache(maxsize=32)(_Program)
