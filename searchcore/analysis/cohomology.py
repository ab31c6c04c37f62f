"""The Čech cohomology of one minimal component. docs/reference/analysis.md says why the method is right.

H¹ and the torsion of H² come from the first homology of the dual complex. The eigenvalues on H² then follow from
Lefschetz's formula: a power of the rule fixes trace(H²) - trace(H¹) + 1 tilings.
"""

from collections import Counter
from dataclasses import dataclass

from ..progress import ProgressCallback, ignore_progress
from .closure import Neighbourhoods
from .components import Orbit
from .fixed_points import fixed_points
from .groups import eventual_range
from .limits import MAX_ORIENTED_EDGES, MAX_ORIENTED_TILES, Inapplicable, check_limit
from .loops import first_homology
from .periods import why_non_periodic
from .polynomials import Eigenvalues, Polynomial, eigenvalues, raised
from .subdivision import Subdivision


@dataclass(frozen=True)
class Group:
    """A direct limit, by the characteristic polynomial of the action on its eventual range, and its torsion."""

    factors: tuple[tuple[Polynomial, int], ...]  # irreducible, with their multiplicities
    torsion: tuple[int, ...] = ()  # the orders of cyclic groups, each dividing the next

    @property
    def rank(self) -> int:
        """The dimension of the group over Q."""
        return sum((len(polynomial) - 1) * times for polynomial, times in self.factors)

    @property
    def unimodular(self) -> bool:
        """Whether the eigenvalues' product is ±1, which is so just if the group is finitely generated."""
        return all(abs(polynomial[0]) == 1 for polynomial, _ in self.factors)


@dataclass(frozen=True)
class Cohomology:
    """The groups H¹ and H² of one minimal component of a rule's tiling space."""

    h1: Group
    h2: Group
    power: int  # the polynomials belong to this power of the rule
    non_periodic: str  # the proof, in a sentence


def find_cohomology(
    cut: Subdivision, orbit: Orbit, found: Neighbourhoods, report: ProgressCallback = ignore_progress
) -> Cohomology:
    """That of a primitive rule, unless it raises `Inapplicable`."""
    # Up to translation, a corner occurs once for each of its directions. An edge is met from both its sides.
    positions = Counter(corner for corner, _ in orbit.wedges)
    edges = sum(positions[corner] for corner, _ in found.edges) // 2
    check_limit("for its cohomology", len(orbit.wedges) // 3, MAX_ORIENTED_TILES, "tiles up to translation")
    check_limit("for its cohomology", edges, MAX_ORIENTED_EDGES, "pairs of neighbours up to translation")
    fixed = fixed_points(cut, orbit, found, report)
    if not (proof := why_non_periodic(cut, orbit, fixed)):
        raise Inapplicable(
            "The method needs tilings without a period, and that is not established: "
            f"{raised('λ', orbit.power)} is an integer, and the numbers of tilings "
            "that the rule's powers fix are those that a periodic rule can have."
        )
    characteristic, torsion = eventual_range(*first_homology(cut, orbit, found, report))
    h1 = eigenvalues(characteristic, orbit.power)
    # Lefschetz's formula, on multisets of eigenvalues. H⁰ has the one eigenvalue 1, the root of x - 1.
    h2 = fixed + h1 - Counter({(-1, 1): 1})
    # The orbit has `power` components, and the sorted torsion repeats each order once for each of them.
    return Cohomology(_group(h1), _group(h2, torsion[:: orbit.power]), orbit.power, proof)


def _group(values: Eigenvalues, torsion: tuple[int, ...] = ()) -> Group:
    return Group(tuple(sorted(values.items(), key=lambda item: (len(item[0]), item[0]))), torsion)
