"""A whole search or hunt in one call, on as many threads as there are cores."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from functools import partial
from typing import Any

from ..algebra import Factor
from ..parsing import TriangleLike
from .answers import Answer, SmallestSets, by_set, sorted_classes, sorted_supertile_counts
from .gathering import gather
from .hunts import Stage, read_hunt
from .limits import DEFAULT_MEMORY
from .memo_exchange import MemoExchange
from .methods import Method, check_resources, explain, make_method
from .problem import Problem
from .processors import cores
from .units import Instruction, Outcome, Unit, Watch, deal, first_units

MIN_SLICE = 0.02  # seconds that units run before they may be handed back
MAX_SLICE = 1.0


def solve(
    problem: Problem,
    *,
    jobs: int | None = None,
    memory: int = DEFAULT_MEMORY,
    progress: Callable[[float], object] | None = None,
) -> Answer:
    """Search to the end, on `jobs` threads with `memory` bytes each. Neither changes the answer.

    `progress` is told now and then what share seems done. An exception from it, or Ctrl-C, stops the search.

    >>> answer = solve(Problem(7, "1+a2"))
    >>> len(answer.classes), answer.rule_count
    (7, 13)
    """
    jobs = _checked(jobs, memory)
    units = first_units(problem)
    methods = _methods(problem.method, jobs if units else 0, memory)
    start, found = time.perf_counter(), Outcome()
    while units:
        _explore(lambda method, hand, watch: method.run(problem, hand, watch), methods, units, found, progress)
        units = found.take_in(gather(problem, found.subtotals))
    reason = explain(problem, bool(found.classes), found.tallies)
    classes, tallies = sorted_classes(found.classes), sorted_supertile_counts(found.tallies)
    return Answer(problem, classes, tallies, True, reason, time.perf_counter() - start, found.regions)


def smallest_sets(
    n: int | str,
    factor: str | Factor | Sequence[int] | int,
    tiles: str | Sequence[TriangleLike] = "all",
    *,
    arrows: str = "all",
    most: int | None = None,
    jobs: int | None = None,
    memory: int = DEFAULT_MEMORY,
    progress: Callable[[float], object] | None = None,
) -> SmallestSets:
    """The sets with the fewest prototiles that carry a rule, each with its classes.

    They are drawn from `tiles`, each at most twice, and have at most `most` prototiles. With all arrows that is
    at most 7. `progress` starts again with each stage.
    """
    hunt, found = read_hunt(n, factor, tiles, arrows, most), Outcome()
    solvers, stage, units = _methods("regions", _checked(jobs, memory), memory), Stage(), hunt.first_units(0)
    while units:
        _explore(partial(hunt.run, sieved=found.sieved), solvers, units, found, progress)
        if found.classes:
            break
        stage, units = hunt.after(stage, found.sieved)
    return SmallestSets(by_set(found.classes), stage.cleared)


def _checked(jobs: int | None, memory: int) -> int:
    jobs = cores() if jobs is None else jobs
    check_resources(jobs, memory)
    return jobs


def _methods(name: str, jobs: int, memory: int) -> list[Method]:
    exchange = MemoExchange() if jobs > 1 else None
    return [make_method(name, memory, exchange) for _ in range(jobs)]


def _explore(
    work: Callable[[Any, Sequence[Unit], Watch], Outcome],
    idle: list[Method],
    units: list[Unit],
    found: Outcome,
    progress: Callable[[float], object] | None,
) -> None:
    """Run units, and all that they hand back, on a thread for each method."""
    stopping = threading.Event()
    running: dict[Future[Outcome], tuple[Method, float]] = {}

    def run(method: Method, hand: list[Unit]) -> Outcome:
        began = time.perf_counter()

        def watch(_regions: int) -> Instruction:
            if stopping.is_set():
                return Instruction.DROP
            age = time.perf_counter() - began
            if idle and age > MAX_SLICE:
                return Instruction.SHARE
            return (
                Instruction.HAND_BACK
                if age > (MIN_SLICE if idle else MAX_SLICE if progress else math.inf)
                else Instruction.GO_ON
            )

        return work(method, hand, watch)

    with ThreadPoolExecutor(len(idle)) as pool:
        try:
            while units or running:
                for hand in deal(units, len(idle)):
                    method = idle.pop()
                    running[pool.submit(run, method, hand)] = method, sum(unit.share for unit in hand)
                units = []
                for future in wait(running, MAX_SLICE, FIRST_COMPLETED).done:
                    outcome = future.result()
                    idle.append(running.pop(future)[0])
                    units += found.take_in(outcome)
                if progress:
                    progress(1 - sum(unit.share for unit in units) - sum(share for _, share in running.values()))
        finally:
            stopping.set()
