"""The order of the attempts: the cheapest that is still open comes next, whatever its factor."""

import heapq
import math
from collections.abc import Collection, Iterable
from itertools import product

from ..algebra import embeddings
from ..model import cases
from .attempts import Attempt, Trial, Verdict, least_radius
from .goals import Goal

FIRST_SURPLUS = 3.5  # points in the first window for each vertex of a tiling
GROWTH = 1.5  # of the volume, from one window to the next
RETRIES = 3
ROUND = 1.8  # times the cost of the first attempt in it: less than the step to the next window

_Line = tuple[str, str, str]  # a factor, a marking and a case, whose windows grow


class Schedule:
    """The attempts of a goal. Given the trials of an earlier run, it goes on where that has stopped."""

    def __init__(self, goal: Goal, earlier: Iterable[Trial] = ()) -> None:
        self._done = {trial.attempt: trial for trial in earlier}
        self._closed_from: dict[_Line, float] = {}  # the radius from which nothing more is tried
        self._costs: dict[Attempt, float] = {}
        self._heap: list[tuple[float, Attempt]] = []
        self._planes = len(embeddings(goal.triangles[0].n)) - 1
        text = " ".join(map(str, goal.triangles))
        for factor, tiles in product(goal.factors, goal.markings):
            radius = round(least_radius(tiles) * FIRST_SURPLUS ** (0.5 / self._planes), 4)
            # Rules turn up where the factor's other conjugates are small, so those factors go first.
            cost = factor.value**2 * max([1, *map(abs, factor.conjugates)]) ** 4
            for case in cases(tiles):
                self._push(
                    cost,
                    Attempt(factor.n, str(factor), text, tiles.marking, case, goal.symmetric, radius, 0, goal.seed),
                )

    def next(self) -> Attempt | None:
        """An attempt that nobody has made. After None, a trial that is still running may bring more."""
        while self._heap:
            cost, attempt = heapq.heappop(self._heap)
            if attempt.radius >= self._closed_from.get(_line(attempt), math.inf):
                continue
            self._costs[attempt] = cost
            if not attempt.retry:
                wider = round(attempt.radius * GROWTH ** (0.5 / self._planes), 4)
                self._push(cost * GROWTH**1.5, attempt._replace(radius=wider))  # Tiles grow faster than vertices.
            if attempt not in self._done:
                return attempt
            self.record(self._done[attempt])
        return None

    def next_round(self, least: int, most: int, running: Collection[Attempt] = ()) -> list[Attempt]:
        """The next attempts that are worth making side by side, besides some that are `running`."""
        chosen: list[Attempt] = []
        while len(chosen) < most and (attempt := self.next()):
            if len(chosen) >= least and self._costs[attempt] > ROUND * self._costs[chosen[0]]:
                break
            chosen += [attempt] * (attempt not in running)
        return chosen

    def record(self, trial: Trial) -> None:
        """Take note of how an attempt has ended."""
        attempt = trial.attempt
        cost = self._costs.pop(attempt)
        if trial.verdict is Verdict.TOO_LARGE:
            self._closed_from[_line(attempt)] = min(attempt.radius, self._closed_from.get(_line(attempt), math.inf))
        elif trial.verdict is Verdict.UNDECIDED and attempt.retry < RETRIES:
            self._push(cost * 4, attempt._replace(retry=attempt.retry + 1))
        elif trial.verdict is Verdict.SCREENED:
            self._closed_from[_line(attempt)] = 0

    def _push(self, cost: float, attempt: Attempt) -> None:
        heapq.heappush(self._heap, (cost, attempt))


def _line(attempt: Attempt) -> _Line:
    return attempt.factor, attempt.marking, attempt.case
