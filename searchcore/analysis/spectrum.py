"""What the factor implies for the diffraction, and for the vertices in internal space."""

import math
from collections.abc import Sequence

from ..algebra import Factor, embeddings, length_value
from .polynomials import raised

MAX_PLANES = 3


def has_pv_square(factor: Factor) -> bool:
    """Conjugates are real, so a power of λ is a PV number just if λ is one but for the conjugate -λ, as √2 is."""
    return factor.is_pv or all(abs(each) < 1 or math.isclose(each, -factor.value) for each in factor.conjugates)


def spectrum_note(factor: Factor, primitive: bool) -> str:
    """By Lee and Solomyak: a primitive rule has eigenvalues other than 0 just if its factor is a PV number.

    That is for the power of the rule that keeps a component, which is even if -λ is a conjugate of λ.
    """
    if not primitive:
        kind = "a" if factor.is_pv else "no"
        return f"The factor is {kind} PV number, but the theorem that ties this to Bragg peaks needs a primitive rule."
    if not has_pv_square(factor):
        return (
            "Neither the factor nor any power of it is a PV number, so the diffraction has no Bragg peak except at "
            "the centre: the other bright spots of a finite patch are part of a continuous spectrum."
        )
    kind = "a PV number" if factor.conjugates else "an integer, and so a PV number"
    kind = kind if factor.is_pv else "no PV number, but its square is one"
    return (
        f"The factor is {kind}, so the diffraction has Bragg peaks. "
        "Whether it has a continuous part as well does not follow from the factor."
    )


def internal_planes(factor: Factor) -> tuple[int, ...]:
    """The j for which ζ ↦ ζ^j shrinks the factor, if its square is a PV number. They keep all vertices bounded."""
    if not has_pv_square(factor):
        return ()
    terms = list(enumerate(factor.coefficients, 1))
    return tuple(
        j for j in embeddings(factor.n) if abs(sum(times * length_value(factor.n, k, j) for k, times in terms)) < 1
    )


def internal_note(factor: Factor, planes: Sequence[int]) -> str | None:
    """What the picture of these planes of internal space shows; None if there are none."""
    if not planes:
        return None
    maps = " and ".join(f"ζ ↦ {raised('ζ', j)}" for j in planes[:MAX_PLANES])
    note = (
        f"The vertices of a large patch under {maps}, coloured by the number of tiles that meet there. "
        "The factor's conjugate is less than 1 in size there, so the whole tiling stays in a bounded window."
    )
    if len(planes) > 1:
        note += f" Internal space has {2 * len(planes)} dimensions, and each picture is a projection to a plane."
    if not factor.is_unit:
        note += " As the factor is no unit, internal space also has a p-adic part, which is not shown."
    return note
