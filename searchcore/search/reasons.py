"""Why a finished search has found no rule."""

from collections.abc import Callable

from ..model import Choice, by_area
from .problem import Problem


def no_result(problem: Problem, supertile: int) -> str:
    triangle = problem.triangles[supertile]
    if problem.arrows == "off":
        return f"{triangle} has no dissection: its supertile cannot be filled edge to edge, even without arrows."
    choice = "standard arrow choice" if problem.arrows == "standard" else "arrow choice"
    return f"{triangle} has no result: its supertile cannot be filled with any {choice}."


def no_class(problem: Problem, fillable: Callable[[Choice, int], bool | None]) -> str:
    """Why a finished search found no class. `fillable` says whether a supertile has a result, if it can tell."""
    order = by_area(problem.triangles)
    for j in order:
        if all(fillable(choice, j) is False for choice in problem.choices()):
            return no_result(problem, j)
    undecided = False
    for choice in problem.choices():
        verdicts: list[bool | None] = []
        for j in order:
            verdicts.append(fillable(choice, j))
            if verdicts[-1] is False:
                break
        if all(verdicts):
            return "The breakdowns never agree: every prototile has results, but all of them are partial."
        undecided |= False not in verdicts
    if undecided:
        return "The breakdowns never agree: whichever are chosen, some prototile has no result with them."
    return "With each arrow choice, some prototile has no result."
