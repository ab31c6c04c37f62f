"""The two methods behind one interface, and what is common to the ends of their searches."""

from collections.abc import Iterable, Sequence
from typing import Protocol

from ..errors import InputError
from ..reports import Report, carry_on
from .backtrack import Backtracker
from .limits import MAX_JOBS, MAX_MEMORY, MIB, MIN_MEMORY
from .problem import Problem
from .reasons import no_class, no_result
from .team import Team
from .units import Outcome, Tally, Unit, Watch


class Method(Protocol):
    def run(self, problem: Problem, units: Sequence[Unit], watch: Watch) -> Outcome: ...


def make_method(name: str, memory: int, team: Team | None = None) -> Method:
    """A searcher for one thread. For `regions` this loads numba and the kernel, or compiles it."""
    if name == "backtrack":
        return Backtracker(memory)
    from .solver import Solver

    return Solver(memory, team)


def check_resources(jobs: int, memory: int) -> None:
    if not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"The number of jobs must be from 1 to {MAX_JOBS}, not {jobs}.", "jobs")
    if not MIN_MEMORY <= memory <= MAX_MEMORY:
        limits = f"{MIN_MEMORY // MIB} MiB to {MAX_MEMORY // MIB // 1024} GiB"
        raise InputError(f"The memory of a worker must be from {limits}, not {memory / MIB:g} MiB.", "memory")


def explain(problem: Problem, any_class: bool, tallies: Iterable[Tally], report: Report = carry_on) -> str | None:
    """Why a finished search found no class, or left a supertile unfilled. None if it did not."""
    if problem.obstruction or any_class:
        return problem.obstruction
    if not problem.wants_classes:
        filled = {tally.supertile for tally in tallies if tally.results}
        return next((no_result(problem, j) for j in problem.supertiles if j not in filled), None)
    from .solver import Solver

    # A solver of its own, so that the answer does not depend on what some thread's memo holds.
    return no_class(problem, Solver(MIN_MEMORY).fillable(problem.factor, report))
