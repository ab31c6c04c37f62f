"""Why a finished search has found no rule."""

from collections.abc import Callable

from ..model import TileSet, by_area
from .problem import Problem
from .reason_codes import Reason, ReasonCode

SCREENED = Reason(
    "The tiles cannot add up: however many lie in each orientation, their edges and areas do not match those of the "
    "supertiles. A certificate proves it.",
    ReasonCode.SCREENED,
)


def no_result(problem: Problem, supertile: int) -> Reason:
    """That a supertile cannot be filled, with any of the problem's markings."""
    triangle = problem.triangles[supertile]
    if problem.arrows == "off":
        text = f"{triangle} has no dissection: its supertile cannot be filled edge to edge, even without arrows."
        return Reason(text, ReasonCode.NO_RESULT)
    marks = "these marks" if problem.marking else f"any {'standard ' * (problem.arrows == 'standard')}{_noun(problem)}"
    return Reason(f"{triangle} has no result: its supertile cannot be filled with {marks}.", ReasonCode.NO_RESULT)


def no_class(problem: Problem, fillable: Callable[[TileSet, int], bool | None]) -> Reason:
    """Why a finished search found no class. `fillable` says whether a supertile has a result, if it can tell."""
    order = by_area(problem.triangles)
    for j in order:
        if all(fillable(choice, j) is False for choice in problem.choices()):
            return no_result(problem, j)
    undecided, aside = False, ", except in redundant classes" * (problem.kinds > 1)
    for choice in problem.choices():
        verdicts: list[bool | None] = []
        for j in order:
            verdicts.append(fillable(choice, j))
            if verdicts[-1] is False:
                break
        if all(verdicts):
            text = f"The breakdowns never agree{aside}: every prototile has results, but all of them are partial."
            return Reason(text, ReasonCode.BREAKDOWNS)
        undecided |= False not in verdicts
    if undecided:
        text = f"The breakdowns never agree{aside}: whichever are chosen, some prototile has no result with them."
        return Reason(text, ReasonCode.BREAKDOWNS)
    return Reason(f"With each {_noun(problem)}, some prototile has no result.", ReasonCode.NO_RESULT)


def _noun(problem: Problem) -> str:
    return "marking" if problem.kinds > 1 or problem.plain else "arrow choice"
