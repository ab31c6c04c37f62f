"""Many workers, simulated on a recorded tree of units; and how often the estimate of the time left is right.

The tree is that of a search of about ten seconds, cut finely and stretched in time. What the queue, the database and
the sharing of memos cost is measured in the same run.

Run from the checkout, with PostgreSQL and Redis installed: .venv/bin/python -m benchmarks.scaling
"""

import heapq
import time
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple
from unittest.mock import patch

from searchcore import Problem, solve
from searchcore.search import cores, prepare_kernel
from searchcore.search.solver import Solver
from searchcore.search.units import Instruction, Unit, deal, first_units
from tilings.config import database

from .processes import fresh_home
from .sharing import SEARCH, Costs, costs, shared

GRAIN = 1_500  # regions of a node of the tree. Stretched to ten minutes, that is a short slice.
HAND_OVER = 0.01  # seconds from a job's being stored until its message has reached an idle worker
MANY = 16
LENGTHS = 10, 60, 600  # seconds on one worker
WORKERS = 4, MANY, 64


@dataclass
class Node:
    """A unit's run up to its first hand-back, and the units that it then leaves."""

    share: float
    regions: int
    children: list["Node"]


class Moment(NamedTuple):
    seconds: float
    regions: int
    share: float


def record(problem: Problem, solver: Solver, units: list[Unit], history: list[Moment]) -> list[Node]:
    """Depth first with one memo, as a single worker goes."""
    nodes = []
    for unit in units:
        start = time.thread_time()
        outcome = solver.run(problem, [unit], lambda done: Instruction.SHARE if done > GRAIN else Instruction.GO_ON)
        seconds, last = time.thread_time() - start, history[-1]
        share = unit.share - sum(each.share for each in outcome.remaining)
        history.append(Moment(last.seconds + seconds, last.regions + outcome.regions, last.share + share))
        nodes.append(Node(unit.share, outcome.regions, record(problem, solver, outcome.remaining, history)))
    return nodes


def simulate(roots: list[Node], workers: int, pace: float, paid: Costs, hand_over: float) -> float:
    """The seconds that it takes at `pace` seconds a region, with the workers' own rules for handing back.

    All that is paid is taken to be spent with the search's row locked, so by one worker at a time.
    """
    from tilings.work.queue.jobs import SHORT_SLICE, SLICE

    tick, row_free = count(), 0.0
    events = [(0.0, next(tick), roots, 0.0, 1.0)]  # when a job is between two nodes, its stack, its start and its share
    while events:
        now, _, stack, began, share = heapq.heappop(events)
        spare, age = workers - 1 - len(events), now - began
        largest = sum(other > share for *_, other in events) < spare
        asked = spare and age > (SHORT_SLICE if largest else SLICE / 2)
        if stack and age <= SLICE and not asked:
            node, *rest = stack
            if spare and rest and node.regions * pace > SLICE / 2:  # It cannot be split, so the rest is given away.
                node = Node(node.share, node.regions - int(SLICE / 2 / pace), node.children)
                heapq.heappush(events, (now + SLICE * 0.501, next(tick), [node, *rest], began, share))
            else:
                heapq.heappush(events, (now + node.regions * pace, next(tick), node.children + rest, began, share))
            continue
        row_free = max(now, row_free) + paid.a_job / 2 + paid.a_second * age
        numbered = [Unit("", "", i, node.share) for i, node in enumerate(stack)]
        for i, hand in enumerate(deal(numbered, 1 + spare)):
            row_free += paid.a_job / 2
            start, nodes = row_free + hand_over * bool(i), [stack[unit.supertile or 0] for unit in hand]
            heapq.heappush(events, (start, next(tick), nodes, start, sum(node.share for node in nodes)))
    return row_free


def work(problem: Problem, threads: int) -> tuple[float, int]:
    """The processor seconds and the regions of the search on so many threads, each with its own memo."""
    from tilings.work.queue.jobs import SHORT_SLICE

    start = time.process_time()
    with patch("searchcore.search.solving.MIN_SLICE", SHORT_SLICE * max(1, threads / cores())):
        regions = solve(problem, jobs=threads).regions
    return time.process_time() - start, regions


def main() -> None:
    prepare_kernel(wait=True)
    with shared(), fresh_home():
        paid = costs()
    with fresh_home():
        database.prepare()
        from tilings.work.progress import estimate
    problem, history = Problem(**SEARCH), [Moment(0, 0, 0)]
    (alone, regions), (together, more) = work(problem, 1), work(problem, MANY)
    print(f"A job costs {1000 * paid.a_job:.0f} ms, and storing {1000 * paid.a_second:.0f} ms for a second of search.")
    print(f"{MANY} memos take {together / alone:.2f} times the processor time of one, for {more / regions:.2f} times")
    print("the regions. The last column has that factor for every number of workers.\n")
    with patch.object(Solver, "stride", GRAIN):
        roots = record(problem, Solver(), first_units(problem), history)
    print("| seconds on one worker | workers | the tree alone | with queue and database | and with their own memos |")
    print("|--:|--:|--:|--:|--:|")
    for seconds in LENGTHS:
        pace = seconds / history[-1].regions
        single = simulate(roots, 1, pace, paid, HAND_OVER)
        for workers in WORKERS:
            ideal = seconds / simulate(roots, workers, pace, Costs(0, 0, 0), 0)
            queued = single / simulate(roots, workers, pace, paid, HAND_OVER)
            slower = together / alone
            real = single / simulate(
                roots, workers, pace * slower, paid._replace(a_second=paid.a_second / slower), HAND_OVER
            )
            print(f"| {seconds} | {workers} | {ideal:.1f} | {queued:.1f} | {real:.1f} |", flush=True)
    total, step = history[-1].seconds, len(history) // 50
    ranges = [(history[i], estimate(history[: i + 1])[1]) for i in range(step, len(history), step)]
    hits = [left[0] <= total - moment.seconds <= left[1] for moment, left in ranges if left]
    print(f"\nThe time left lay within the estimate at {sum(hits)} of {len(hits)} moments.")


if __name__ == "__main__":
    main()
