"""What rules out a rule without any search: the areas, the lengths or the parity rule."""

from collections.abc import Sequence

from ..algebra import Factor
from ..model import Triangle, is_scalene, length_kinds, readings, tile_counts, twins
from .distances import side_spellings
from .reason_codes import Reason, ReasonCode


def no_standard_arrows(triangles: tuple[Triangle, ...]) -> Reason | None:
    """Why a set has no standard arrow choice, or None if it has one."""
    if triangles[0].n % 2 == 0:
        text = "No arrow choice is standard: only for odd n can a triangle obey the parity rule."
        return Reason(text, ReasonCode.NO_STANDARD_ARROWS)
    for triangle in (triangles[j] for j in twins(triangles)):
        if not is_scalene(triangle):
            text = f"No arrow choice is standard: {triangle} is in the set twice, but has only one such form."
            return Reason(text, ReasonCode.NO_STANDARD_ARROWS)
    return None


def standard_arrows_note(triangles: tuple[Triangle, ...], arrows: str) -> str | None:
    """The warning that goes before an answer about standard arrows, if the set has none."""
    if arrows == "standard" and no_standard_arrows(triangles):
        return "No standard arrows exist for these triangles, so nothing was searched. Other arrows may have rules."
    return None


def obstruction(triangles: tuple[Triangle, ...], factor: Factor, supertiles: Sequence[int]) -> Reason | None:
    """What the areas or the lengths have against filling one of these supertiles."""
    different = tuple(dict.fromkeys(triangles))  # The areas fix how many twins there are together.
    for j in supertiles:
        if reason := _against_area(different, factor, different.index(triangles[j])):
            return reason
    for j in supertiles:
        for side in triangles[j].sides:
            if not side_spellings(triangles, factor, side):
                name = length_kinds(triangles)[side].letter
                length = f"({side})" if side.weight > 1 else f"a{side.coefficients.index(1) + 1}"
                return Reason(
                    f"A side is no sum of lengths: the set's edges cannot make up side {name} of the "
                    f"supertile of {triangles[j]}, of length ({factor})·{length}.",
                    ReasonCode.LENGTH,
                )
    return None


def _against_area(triangles: tuple[Triangle, ...], factor: Factor, j: int) -> Reason | None:
    if readings(triangles, factor)[j] is not None:
        return None
    columns = tile_counts(triangles, factor)
    for triangle, count in zip(triangles, (columns and columns[j]) or (), strict=False):
        if count < 0 or count.denominator > 1:
            return Reason(
                f"M has a {'negative' if count < 0 else 'fractional'} entry: by area, the supertile of "
                f"{triangles[j]} would hold {count} copies of {triangle}.",
                ReasonCode.AREA,
            )
    return Reason(f"The area of the supertile of {triangles[j]} is no sum of the prototiles' areas.", ReasonCode.AREA)
