"""Proofs that a primitive rule's tilings have no period.

All tilings of a minimal component have the same periods, a discrete group L. The power of the rule that keeps the
component multiplies lengths by some q, so qL lies in L. If L is not 0, then q is an integer. Then sliding along a
shortest period permutes the tilings that the kth return fixes in cycles of q^k - 1. And if a rotation of order 3 or
more keeps the component, L is a lattice and the component a torus, with exactly (q^k - 1)² such tilings.
"""

import math

from ..algebra import zeta
from .components import Orbit
from .polynomials import Eigenvalues, power_sums, raised
from .subdivision import Subdivision

_RETURNS = 12  # each that is tried is one more chance of a proof
_UNSEEN = " This counts the tiles with their distinguished corners; without those, the tilings may have a period."


def why_non_periodic(cut: Subdivision, orbit: Orbit, fixed: Eigenvalues) -> str | None:
    """The reason, or None if neither argument applies."""
    factor = cut.rule.factor
    q, *irrational = math.prod([factor.point] * orbit.power, start=zeta(factor.n, 0)).coefficients
    if any(irrational):
        name = raised("λ", orbit.power)
        return f"{name} is irrational, but a period times {name} would be a multiple of the shortest in its direction."
    unseen = cut.marked and not cut.rule.prototiles.is_inscribed
    caveat = _UNSEEN if unseen else ""
    for k, count in enumerate(power_sums(fixed, _RETURNS), 1):
        cycle = q**k - 1
        start = f"The rule to the power {k * orbit.power} fixes {count:,} tilings of a component, but with a period"
        if orbit.rotation_order > 2 and count != cycle**2:
            return f"{start} it would fix {cycle**2:,}.{caveat}"
        if count % cycle:
            return f"{start} it would fix a multiple of {cycle:,}.{caveat}"
    return None
