"""Finding one rule in one call, on as many processes as there are cores."""

import threading
import time
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import cached_property

from ..algebra import Factor
from ..analysis import symmetric_seed
from ..model import Rule, Star, TileSet, named_rule
from ..parsing import TriangleLike
from ..search import DEFAULT_MEMORY, Interrupted, check_resources, cores
from .attempts import Trial, Verdict
from .goals import Goal, read_goal
from .process import TICK, Attempter
from .schedules import Schedule

DEFAULT_BUDGET = 600  # seconds


@dataclass(frozen=True)
class Finding:
    """What the finder has tried, and the rule if it has found one. Without a rule, nothing is proved."""

    goal: Goal
    trials: tuple[Trial, ...]
    out_of_time: bool

    @cached_property
    def rule(self) -> Rule | None:
        """The rule, verified."""
        return next((named_rule(trial.label, trial.signatures) for trial in self.trials if trial.label), None)

    @property
    def label(self) -> str | None:
        """The label of the rule's class. The other rules of that class have not been counted."""
        return next((trial.label for trial in self.trials if trial.label), None)

    @cached_property
    def star(self) -> Star | None:
        """A vertex star of the rule from which a tiling with n-fold symmetry grows, if its supertiles hold one."""
        return symmetric_seed(self.rule) if self.rule else None

    @property
    def summary(self) -> str:
        """What was tried, in some sentences."""
        goal, verdicts = self.goal, Counter(trial.verdict for trial in self.trials)
        if not self.trials:
            return f"Nothing was tried. {goal.obstacle}" if goal.obstacle else "No window has been decided."
        factors = len({trial.attempt.factor for trial in self.trials})
        where = f"the factor {goal.factor}" if goal.factor else f"{factors:,} of the factors up to {goal.bound:.5g}"
        outcomes = ", ".join(f"{verdicts[verdict]:,} “{verdict}”" for verdict in Verdict if verdicts[verdict])
        text = f"{len(self.trials):,} attempt{'s' * (len(self.trials) > 1)} at {where}: {outcomes}."
        if (widest := max(self.trials, key=lambda trial: trial.candidates)).candidates:
            size = f"the radius {widest.attempt.radius:.2f} and {widest.candidates:,} candidate tiles"
            text += f" The largest window had {size}."
        if self.label or (goal.factor and set(verdicts) == {Verdict.SCREENED} and not self.out_of_time):
            return text
        more = "More time" if self.out_of_time else "More memory"
        others = "rules outside these windows" + " and factors" * (not goal.factor)
        others += ", or whose star lies in no single supertile" * goal.symmetric
        return f"{text} That proves nothing about {others}. {more} would allow more attempts."


def find_rule(
    n: int | str,
    tiles: str | Sequence[TriangleLike] | TileSet = "special",
    *,
    factor: str | Factor | Sequence[int] | int | None = None,
    max_factor: str | float | None = None,
    symmetric: bool = False,
    budget: float = DEFAULT_BUDGET,
    seed: int | str = 0,
    jobs: int | None = None,
    memory: int = DEFAULT_MEMORY,
    progress: Callable[[Sequence[Trial]], object] | None = None,
) -> Finding:
    """Look for one rule at a factor, or at any factor up to a bound, for at most `budget` seconds.

    `symmetric` asks for a rule with global n-fold symmetry. Each of the `jobs` processes takes about `memory` bytes.
    `progress` is given the trials so far, now and then, and may raise to stop the work.
    """
    jobs = cores() if jobs is None else jobs
    check_resources(jobs, memory)
    goal, end = read_goal(n, tiles, factor, max_factor, symmetric, seed), time.monotonic() + budget
    schedule, trials, stopping = Schedule(goal), list[Trial](), threading.Event()
    attempters = [Attempter(memory) for _ in range(jobs)]
    idle, running = list(attempters), dict[Future[Trial], Attempter]()

    def report() -> None:
        if stopping.is_set():
            raise Interrupted

    with ThreadPoolExecutor(jobs) as pool:
        try:
            while not any(trial.label for trial in trials[-jobs:]) and time.monotonic() < end:
                while idle and (attempt := schedule.next()):
                    running[pool.submit(idle[-1].run, attempt, report)] = idle[-1]
                    idle.pop()
                if not running:
                    break
                for future in wait(running, TICK, FIRST_COMPLETED).done:
                    idle.append(running.pop(future))
                    trials.append(future.result())
                    schedule.record(trials[-1])
                if progress:
                    progress(trials)
        finally:
            stopping.set()
            wait(running)
            for attempter in attempters:
                attempter.close()
    return Finding(goal, tuple(trials), time.monotonic() >= end)
