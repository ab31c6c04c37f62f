"""The screen on every candidate factor, and the finder in fixed windows, in processor time on one core.

Run from the checkout: .venv/bin/python -m benchmarks.finder
"""

import time

from searchcore import Problem, half_rhombs, screen, special_set, standard_choices
from searchcore.algebra import factors_up_to
from searchcore.finding.attempts import Attempt, Verdict
from searchcore.finding.process import Attempter
from searchcore.model import cases

WINDOWS = (  # n, the factor, whether a symmetric star is asked for, and the radius
    (11, "1,2,2,2,3", False, 3.0),
    (11, "1,2,2,2,3", True, 3.3),
    (11, "1,2,2,3,2", False, 3.2),
    (13, "1,2,2,3,4,4", False, 3.3),
)


def time_screen(n: int, bound: float) -> None:
    irrational = (each for each in factors_up_to(n, bound, 10_000) if any(each.coefficients[1:]))
    problems = [Problem(n, each, special_set(n), arrows="standard") for each in irrational]
    problems = [each for each in problems if not each.obstruction]
    start = time.process_time()
    refuted = sum(bool(screen(each)) for each in problems)
    print(f"| {n} | {bound} | {len(problems)} | {refuted} | {time.process_time() - start:.1f} |", flush=True)


def time_window(attempter: Attempter, n: int, factor: str, symmetric: bool, radius: float) -> None:
    text = " ".join(map(str, half_rhombs(n)))
    attempts = (
        Attempt(n, factor, text, tiles.marking, case, symmetric, radius)
        for tiles in standard_choices(half_rhombs(n))
        for case in cases(tiles)
    )
    found = next(trial for trial in map(attempter.run, attempts) if trial.verdict is Verdict.FOUND)
    print(f"| {n} | {factor} | {symmetric} | {radius} | {found.candidates:,} | {found.seconds:.1f} |", flush=True)


def main() -> None:
    print("| n | factors up to | pass the areas and lengths | ruled out | seconds |\n|---|--:|--:|--:|--:|")
    time_screen(7, 8.2)
    time_screen(11, 14)
    print("\n| n | factor | symmetric | radius | candidate tiles | seconds |\n|---|---|---|--:|--:|--:|")
    attempter = Attempter(2 * 2**30)
    try:
        time_window(attempter, 7, "3,5,6", False, 2.0)  # This one pays for loading the compiled loops.
        for window in WINDOWS:
            time_window(attempter, *window)
    finally:
        attempter.close()


if __name__ == "__main__":
    main()
