"""The six standard searches on one core, with the paper's backtracking as the baseline in the same run.

Run from the checkout: .venv/bin/python -m benchmarks.search
"""

import argparse
import time
from typing import NamedTuple

from searchcore import Answer, Problem, solve
from searchcore.search import prepare_kernel


class Case(NamedTuple):
    """A search, with what a C++ prototype of the method took for it."""

    n: int
    factor: str
    arrows: str
    regions: int
    seconds: float


CASES = (
    Case(7, "a2+a3", "all", 15_000, 0.01),
    Case(7, "1+a2+a3", "all", 130_000, 0.1),
    Case(7, "1+2a2+a3", "all", 2_000_000, 2.4),
    Case(7, "1+a2+2a3", "all", 9_500_000, 12),
    Case(11, "1+a2+a3+a5", "standard", 720_000, 0.8),
    Case(11, "1+a2+a3+a4", "standard", 520_000, 0.5),
)
HARD = Case(11, "1+a2+a3+a4+a5", "standard", 73_000_000, 137)
HARD_SECONDS = 45  # three times as fast as the prototype


def baseline(case: Case, patience: float) -> Answer | None:
    """The answer by backtracking, or None if it takes longer than `patience` seconds."""
    end = time.monotonic() + patience

    def give_up(_share: float) -> None:
        if time.monotonic() > end:
            raise TimeoutError

    try:
        return solve(Problem(case.n, case.factor, arrows=case.arrows, method="backtrack"), jobs=1, progress=give_up)
    except TimeoutError:
        return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5, help="runs of each search; the median is shown")
    parser.add_argument("--patience", type=float, default=30, help="seconds allowed for each baseline")
    parser.add_argument("--hard", action="store_true", help=f"add n = {HARD.n}, {HARD.factor}")
    options = parser.parse_args()
    prepare_kernel(wait=True)
    print("| n | factor | arrows | classes | regions | target | seconds | target | backtrack | speed-up |")
    print("|---|---|---|--:|--:|--:|--:|--:|--:|--:|")
    met = True
    for case in (*CASES, HARD) if options.hard else CASES:
        runs = [solve(Problem(case.n, case.factor, arrows=case.arrows), jobs=1) for _ in range(options.repeats)]
        answer = sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]
        regions, seconds = int(1.5 * case.regions), HARD_SECONDS if case is HARD else 2 * case.seconds + 0.1
        met &= answer.regions <= regions and answer.seconds <= seconds
        slow = baseline(case, options.patience)
        if slow and slow.classes != answer.classes:
            raise SystemExit(f"The two methods disagree on {case}.")
        bound, taken = ("", slow.seconds) if slow else ("> ", options.patience)
        print(
            f"| {case.n} | {case.factor} | {case.arrows} | {len(answer.classes):,} | {answer.regions:,} | {regions:,} "
            f"| {answer.seconds:.3f} | {seconds:.2f} | {bound}{taken:.1f} s | {bound}{taken / answer.seconds:,.0f} |",
            flush=True,
        )
    print("All targets are met." if met else "Some targets are missed.")
    return 0 if met else 1


if __name__ == "__main__":
    raise SystemExit(main())
