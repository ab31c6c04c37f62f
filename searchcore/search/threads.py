"""A whole search in one call, on as many threads as there are cores."""

import math
import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

from .answers import Answer, sorted_classes, sorted_tallies
from .gathering import gather
from .limits import DEFAULT_MEMORY
from .methods import Method, check_resources, explain, make_method
from .problem import Problem
from .team import Team
from .units import Order, Outcome, Unit, deal, first_units

MIN_SLICE = 0.02  # seconds that units run before they may be handed back
MAX_SLICE = 1.0


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def solve(
    problem: Problem,
    *,
    jobs: int | None = None,
    memory: int = DEFAULT_MEMORY,
    progress: Callable[[float], object] | None = None,
) -> Answer:
    """Search to the end, on `jobs` threads with `memory` bytes each. Neither changes the answer.

    `progress` is told now and then what share seems done. An exception from it, or Ctrl-C, stops the search.
    """
    jobs = cores() if jobs is None else jobs
    check_resources(jobs, memory)
    units = first_units(problem)
    team = Team() if jobs > 1 else None
    idle = [make_method(problem.method, memory, team) for _ in range(jobs if units else 0)]
    start, found, stopping = time.perf_counter(), Outcome(), threading.Event()
    running: dict[Future[Outcome], tuple[Method, float]] = {}

    def run(method: Method, hand: list[Unit]) -> Outcome:
        began = time.perf_counter()

        def watch(_regions: int) -> Order:
            if stopping.is_set():
                return Order.DROP
            age = time.perf_counter() - began
            if idle and age > MAX_SLICE:
                return Order.SHARE
            return (
                Order.HAND_BACK if age > (MIN_SLICE if idle else MAX_SLICE if progress else math.inf) else Order.GO_ON
            )

        return method.run(problem, hand, watch)

    with ThreadPoolExecutor(jobs) as pool:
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
                if not units and not running:
                    units += found.take_in(gather(problem, found.parts))
                if progress:
                    progress(1 - sum(unit.share for unit in units) - sum(share for _, share in running.values()))
        finally:
            stopping.set()
    reason = explain(problem, bool(found.classes), found.tallies)
    classes, tallies = sorted_classes(found.classes), sorted_tallies(found.tallies)
    return Answer(problem, classes, tallies, True, reason, time.perf_counter() - start, found.regions)
