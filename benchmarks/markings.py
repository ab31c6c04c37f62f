"""Searches over kinds of edges, plain edges and half-rhombs, in processor time on one core.

Run from the checkout: .venv/bin/python -m benchmarks.markings
"""

import time

from searchcore import Problem, solve
from searchcore.search import prepare_kernel

CASES = (  # n, the factor, the tiles, the arrows, the kinds for each length, and whether edges may be plain
    (5, "a2", "special", "all", 2, False),
    (5, "1+a2", "special", "all", 2, True),
    (5, "1+2a2", "special", "all", 1, True),
    (5, "a2", "half-rhombs", "all", 1, False),
    (5, "a2", "half-rhombs", "all", 2, False),
    (5, "1+a2", "half-rhombs", "standard", 1, False),
    (5, "2+a2", "half-rhombs", "all", 2, True),
    (7, "1+a2", "special", "all", 2, False),
    (7, "1+a2+a3", "half-rhombs", "standard", 1, False),
    (7, "1+2a2+a3", "half-rhombs", "standard", 1, False),
)


def main() -> None:
    prepare_kernel(wait=True)
    print("| n | factor | tiles | arrows | kinds | plain | classes | regions | seconds |\n" + "|---" * 9 + "|")
    first = time.process_time()
    for case in CASES:
        (n, factor, tiles, arrows, kinds, plain), start = case, time.process_time()
        answer = solve(Problem(n, factor, tiles, arrows=arrows, kinds=kinds, plain=plain), jobs=1)
        found = f"{len(answer.classes):,}", f"{answer.regions:,}", f"{time.process_time() - start:.2f}"
        print("|", " | ".join(map(str, (*case, *found))), "|", flush=True)
    print(f"Together {time.process_time() - first:.1f} s.")


if __name__ == "__main__":
    main()
