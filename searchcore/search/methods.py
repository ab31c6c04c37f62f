"""The two methods behind one interface, and what is common to the ends of their searches."""

from collections.abc import Iterable, Sequence
from typing import Protocol

from ..errors import InputError
from ..progress import ProgressCallback, ignore_progress
from .backtrack import Backtracker
from .limits import MAX_JOBS, MAX_MEMORY, MIB, MIN_MEMORY
from .memo_exchange import MemoExchange
from .problem import Problem, screened_out
from .reason_codes import Reason
from .reasons import SCREENED, no_class, no_result
from .units import Outcome, SupertileCount, Unit, Watch


class Method(Protocol):
    """A searcher for one thread."""

    def run(self, problem: Problem, units: Sequence[Unit], watch: Watch) -> Outcome:
        """Work through units until they are done or the watch says to stop."""


def make_method(name: str, memory: int, exchange: MemoExchange | None = None) -> Method:
    """A searcher for one thread. For `regions` this prepares the kernel."""
    if name == "backtrack":
        return Backtracker(memory)
    from .solver import Solver

    return Solver(memory, exchange)


def prepare_kernel(wait: bool = False) -> None:
    """Load the kernel ahead of the first search. The first time on a machine, start compiling it.

    Searches run meanwhile, only more slowly. With `wait`, this returns when they run at full speed.
    """
    from . import runtime

    runtime.prepare_kernel(wait)


def kernel_is_compiling() -> bool:
    """Whether this process searches slowly because the kernel is still being compiled."""
    from . import runtime

    return runtime.is_compiling()


def check_resources(jobs: int, memory: int) -> None:
    """Refuse a number of threads, or a memory cap in bytes, that is out of range."""
    if not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"The number of jobs must be from 1 to {MAX_JOBS}, not {jobs}.", "jobs")
    if not MIN_MEMORY <= memory <= MAX_MEMORY:
        limits = f"{MIN_MEMORY // MIB} MiB to {MAX_MEMORY // MIB // 1024} GiB"
        raise InputError(f"The memory of a worker must be from {limits}, not {memory / MIB:g} MiB.", "memory")


def explain(
    problem: Problem, any_class: bool, tallies: Iterable[SupertileCount], report: ProgressCallback = ignore_progress
) -> Reason | None:
    """Why a finished search found no class, or left a supertile unfilled. None if it did not."""
    if problem.obstruction or any_class:
        return problem.obstruction
    if screened_out(problem, report):
        return SCREENED
    if not problem.wants_classes:
        filled = {tally.supertile for tally in tallies if tally.results}
        return next((no_result(problem, j) for j in problem.supertiles if j not in filled), None)
    from .counter import RegionCounter

    # A counter of its own, so that the answer does not depend on what some thread's memo holds.
    return no_class(problem, RegionCounter(MIN_MEMORY).fillable(problem.factor, report))
