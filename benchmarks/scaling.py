"""Many workers, simulated on a recorded tree of units; and how often the estimate of the time left is right.

Run from the checkout: .venv/bin/python -m benchmarks.scaling
"""

import heapq
import time
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import NamedTuple

from searchcore import Problem
from searchcore.search.solver import Solver
from searchcore.search.units import Instruction, Unit, deal, first_units
from tilings.config import database

from .processes import fresh_home

GRAIN = 0.03  # seconds that a unit runs before it is handed back to idle workers
HAND_OVER = 0.02  # from then until it starts elsewhere: the queue's poll
STORING = 0.008  # for which a job locks its search's row, when it is claimed and when it is handed in
SLICE = 1.0  # after which a job is handed in even though no worker is idle
MEMORY = 64 * 2**20  # for each of the many workers
CASES = [Problem(7, "1+a2+2a3"), Problem(7, "2+2a2+a3")]


@dataclass
class Node:
    """A unit's run up to its first hand-back, and the units that it then leaves."""

    seconds: float
    children: list["Node"]

    @property
    def total(self) -> float:
        return self.seconds + sum(child.total for child in self.children)


class Moment(NamedTuple):
    seconds: float
    regions: int
    share: float


def record(problem: Problem, solver: Solver, units: list[Unit], history: list[Moment]) -> list[Node]:
    """Depth first with one memo, as a single worker goes."""
    nodes = []
    for unit in units:
        start = time.thread_time()
        outcome = solver.run(problem, [unit], partial(_order, start))
        seconds, last = time.thread_time() - start, history[-1]
        share = unit.share - sum(each.share for each in outcome.remaining)
        history.append(Moment(last.seconds + seconds, last.regions + outcome.regions, last.share + share))
        nodes.append(Node(seconds, record(problem, solver, outcome.remaining, history)))
    return nodes


def _order(start: float, _regions: int) -> Instruction:
    return Instruction.HAND_BACK if time.thread_time() > start + GRAIN else Instruction.GO_ON


def simulate(roots: list[Node], workers: int, storing: float, hand_over: float) -> float:
    """The seconds that it takes. A worker keeps its stack, and deals it out when others are idle."""
    idle = list(range(1, workers))
    tick, row_free, end = count(), 0.0, 0.0
    events = [(0.0, next(tick), 0, roots, 0.0)]  # when a worker is ready, its stack, and when its job began
    while events:
        now, _, worker, stack, began = heapq.heappop(events)
        hands = min(len(stack), 1 + len(idle)) if now - began >= GRAIN or not now else min(len(stack), 1)
        if hands != 1 or now - began > SLICE:
            now = began = row_free = max(now, row_free) + storing
        for i in range(1, hands):
            row_free += storing
            start = row_free + hand_over
            hand = stack[i * len(stack) // hands : (i + 1) * len(stack) // hands]
            heapq.heappush(events, (start, next(tick), idle.pop(), hand, start))
        if not stack:
            idle.append(worker)
            end = max(end, now)
            continue
        node, *rest = stack[: len(stack) // hands]
        heapq.heappush(events, (now + node.seconds, next(tick), worker, node.children + rest, began))
    return end


def with_own_memos(problem: Problem, workers: int) -> float:
    """The regions of the search when it is really cut for so many workers, each with its own memo.

    They take turns here, a grain at a time.
    """
    solvers: dict[int, Solver] = {}
    stacks, regions = [first_units(problem)] + [[] for _ in range(workers - 1)], 0
    while any(stacks):
        for worker in [i for i, stack in enumerate(stacks) if stack]:
            solver = solvers.get(worker) or solvers.setdefault(worker, Solver(MEMORY))
            outcome = solver.run(problem, stacks[worker], partial(_order, time.thread_time()))
            regions += outcome.regions
            takers = [worker, *(i for i, stack in enumerate(stacks) if not stack)]
            stacks[worker] = []
            for taker, hand in zip(takers, deal(outcome.remaining, len(takers)), strict=False):
                stacks[taker] = hand
    return regions


def main() -> None:
    with fresh_home():
        database.prepare()
        from tilings.work.progress import estimate
    print("| search | workers | the tree alone | with queue and database | regions with own memos | all three |")
    print("|---|--:|--:|--:|--:|--:|")
    notes = []
    for problem in CASES:
        history = [Moment(0, 0, 0)]
        roots = record(problem, Solver(), first_units(problem), history)
        total = sum(root.total for root in roots)
        for workers in (16, 256):
            ideal, queued = (simulate(roots, workers, *costs) for costs in ((0, 0), (STORING, HAND_OVER)))
            repeats = with_own_memos(problem, workers) / history[-1].regions
            slowed = simulate(roots, workers, STORING / repeats, HAND_OVER / repeats) * repeats
            speeds = f"{total / ideal:.1f} | {total / queued:.1f} | × {repeats:.1f} | {total / slowed:.1f}"
            print(f"| {problem.factor}, {total:.0f} s | {workers} | {speeds} |", flush=True)
        ranges = [(history[i], estimate(history[: i + 1])[1]) for i in range(2, len(history), 10)]
        if hits := [left[0] <= total - moment.seconds <= left[1] for moment, left in ranges if left]:
            notes.append(
                f"For {problem.factor} the time left lay within the estimate at {sum(hits)} of {len(hits)} moments."
            )
    print("", *notes, sep="\n")


if __name__ == "__main__":
    main()
