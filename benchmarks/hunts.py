"""What the sieve and the area bounds gain, each beside the same search without it, on one core.

Run from the checkout: .venv/bin/python -m benchmarks.hunts
"""

import time
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from unittest.mock import patch

from searchcore import Problem, Triangle, smallest_sets, solve
from searchcore.model.area_bounds import AreaBounds, cone_facets, readings
from searchcore.search import prepare_kernel
from searchcore.search.kernel.board import make_board

FACTORS = "a5", "1+a3", "1+a5", "a2+a5"
DEPENDENT = (
    Problem(7, "a2+a3", "all"),
    Problem(8, "1+a3", "1,2,5 1,3,4 2,2,4"),
    Problem(11, "a2+a4", "all", arrows="standard"),
    Problem(11, "a2+a5", "all", arrows="standard"),
)


def timed(work: Callable[[], object]) -> tuple[object, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def no_bounds(triangles: tuple[Triangle, ...]) -> AreaBounds:
    return cone_facets(triangles)._replace(weights=())


def main() -> None:
    prepare_kernel(wait=True)
    print("| n = 11, standard arrows | sieve, s | set by set, s |\n|---|--:|--:|")
    for factor in FACTORS:
        hunt = partial(smallest_sets, 11, factor, arrows="standard", jobs=1)
        sieved, quick = timed(hunt)
        with patch("searchcore.search.hunts.SIEVED_ABOVE", 99):
            listed, slow = timed(hunt)
        assert sieved == listed
        print(f"| {factor} | {quick:.1f} | {slow:.1f} |", flush=True)

    print("\n| n | factor | triangles | regions | without area bounds |\n|---|---|--:|--:|--:|")
    for problem in DEPENDENT:
        answers = []
        for modules in ((), ("searchcore.model.area_bounds", "searchcore.search.kernel.board")):
            with ExitStack() as stack:
                for module in modules:
                    stack.enter_context(patch(f"{module}.cone_facets", no_bounds))
                make_board.cache_clear()
                readings.cache_clear()
                answers.append(solve(problem, jobs=1))
        pruned, plain = answers
        assert pruned.classes == plain.classes
        print(f"| {problem.n} | {problem.factor} | {len(problem.triangles)} | {pruned.regions:,} | {plain.regions:,} |")


if __name__ == "__main__":
    main()
