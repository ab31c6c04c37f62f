"""Why there is no rule."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from ..arrows import Choice
from ..breakdowns import letter
from ..factors import Factor
from ..gauges import readings
from ..matrices import tile_counts
from ..prototiles import Triangle, by_area, is_scalene, twins
from .stretches import side_spellings

if TYPE_CHECKING:
    from .problem import Problem


def no_standard_arrows(triangles: tuple[Triangle, ...]) -> str | None:
    if triangles[0].n % 2 == 0:
        return "No arrow choice is standard: only for odd n can a triangle obey the parity rule."
    for triangle in (triangles[j] for j in twins(triangles)):
        if not is_scalene(triangle):
            return f"No arrow choice is standard: {triangle} is in the set twice, but has only one such form."
    return None


def obstruction(triangles: tuple[Triangle, ...], factor: Factor, supertiles: Sequence[int]) -> str | None:
    """What the areas or the lengths have against filling one of these supertiles."""
    different = tuple(dict.fromkeys(triangles))  # The areas fix how many twins there are together.
    for j in supertiles:
        if reason := _against_area(different, factor, different.index(triangles[j])):
            return reason
    for j in supertiles:
        for k in triangles[j].lengths:
            if not side_spellings(triangles, factor, k):
                return (
                    f"A side is no sum of lengths: the set's edges cannot make up side {letter(k)} of the "
                    f"supertile of {triangles[j]}, of length ({factor})·a{k}."
                )
    return None


def _against_area(triangles: tuple[Triangle, ...], factor: Factor, j: int) -> str | None:
    if readings(triangles, factor)[j] is not None:
        return None
    columns = tile_counts(triangles, factor)
    for triangle, count in zip(triangles, (columns and columns[j]) or (), strict=False):
        if count < 0 or count.denominator > 1:
            return (
                f"M has a {'negative' if count < 0 else 'fractional'} entry: by area, the supertile of "
                f"{triangles[j]} would hold {count} copies of {triangle}."
            )
    return f"The area of the supertile of {triangles[j]} is no sum of the prototiles' areas."


def no_result(problem: "Problem", supertile: int) -> str:
    triangle = problem.triangles[supertile]
    if problem.arrows == "off":
        return f"{triangle} has no dissection: its supertile cannot be filled edge to edge, even without arrows."
    choice = "standard arrow choice" if problem.arrows == "standard" else "arrow choice"
    return f"{triangle} has no result: its supertile cannot be filled with any {choice}."


def no_class(problem: "Problem", fillable: Callable[[Choice, int], bool | None]) -> str:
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
