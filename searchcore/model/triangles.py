"""Triangles with angles in multiples of π/n, and sets of them.

T(k0,k1,k2) has vertices V0, V1, V2 anticlockwise, with the angle k_i·π/n at V_i. Side i lies opposite V_i, and runs
from V_(i+1) to V_(i+2).
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache

from ..algebra import (
    Length,
    Point,
    as_length,
    check_order,
    diagonal,
    length,
    origin,
    real_coefficients,
    spell_sum,
    zeta,
)
from ..errors import InputError

MAX_TWINS = 8  # Finding a representative takes twice as long for each.


@dataclass(frozen=True, order=True, repr=False)
class Triangle:
    """A triangle by its angles in multiples of π/n, in ascending order, and the lengths of the sides opposite them.

    Without `sides` it is inscribed in the regular n-gon with side 1.

    >>> [str(side) for side in Triangle((1, 2, 4)).sides]
    ['1', 'a2', 'a3']
    >>> print(Triangle((1, 2, 2), (Length.of(5, [-1, 1]), Length.of(5, [1]), Length.of(5, [1]))))
    T(1,2,2)@(a2-1)
    """

    angles: tuple[int, int, int]
    sides: tuple[Length, ...] = field(default=(), hash=False)

    def __post_init__(self) -> None:
        if not 0 < self.angles[0] <= self.angles[1] <= self.angles[2]:
            raise InputError("The angles of T({},{},{}) must be positive and in ascending order.".format(*self.angles))
        usual = _inscribed_sides(tuple(self.angles))
        object.__setattr__(self, "sides", tuple(self.sides) or usual)
        if self.sides != usual and not _in_proportion(self.sides, usual):
            shown = ", ".join(map(str, self.sides))
            raise InputError(f"No triangle with the angles of {Triangle(self.angles)} has the sides {shown}.")

    def __str__(self) -> str:
        return "T({},{},{})".format(*self.angles) + ("" if self.is_inscribed else f"@{self.scale}")

    def __repr__(self) -> str:
        return f"Triangle(angles={self.angles}{'' if self.is_inscribed else f', sides={self.sides}'})"

    @property
    def n(self) -> int:
        """The sum of its angles."""
        return sum(self.angles)

    @property
    def is_inscribed(self) -> bool:
        """Whether it has the size at which it fits the regular n-gon with side 1."""
        return self.sides == _inscribed_sides(tuple(self.angles))

    @cached_property
    def scale(self) -> str:
        """Its size relative to the inscribed triangle with its angles, as people type that after an `@`."""
        top, bottom = self.sides[0].point.over(Triangle(self.angles).sides[0].point)
        text = spell_sum(real_coefficients(top))
        return (f"({text})" if "+" in text or "-" in text else text) + f"/{bottom}" * (bottom > 1)

    @property
    def lengths(self) -> tuple[int, ...]:
        """For each side of an inscribed triangle, the k ≤ n/2 of its length a_k. `sides` serves every triangle."""
        if not self.is_inscribed:
            raise InputError(f"The sides of {self} are not diagonals of the regular {self.n}-gon.")
        return tuple(side.coefficients.index(1) + 1 for side in self.sides)

    @property
    def vertices(self) -> tuple[Point, Point, Point]:
        """V0 at 0 and V1 on the positive real axis."""
        return origin(self.n), self.sides[2].point, self.sides[1].along(self.angles[0])

    @cached_property
    def area(self) -> Point:
        """The area in units of sin(π/n)/2."""
        return self.sides[1].point * self.sides[2].point * length(self.n, self.angles[0])


@cache
def _inscribed_sides(angles: tuple[int, ...]) -> tuple[Length, ...]:
    """In the regular n-gon with side 1, the side opposite an angle of k·π/n has the length a_k."""
    n = check_order(sum(angles))
    return tuple(diagonal(n, min(k, n - k)) for k in angles)


def _in_proportion(sides: Sequence[Length], others: Sequence[Length]) -> bool:
    if [side.point.n for side in sides] != [other.point.n for other in others]:
        return False
    return all(sides[i].point * others[0].point == others[i].point * sides[0].point for i in (1, 2))


def all_triangles(n: int) -> tuple[Triangle, ...]:
    """All the triangles inscribed in the regular n-gon, in lexicographic order."""
    return tuple(
        Triangle((i, j, n - i - j)) for i in range(1, check_order(n) // 3 + 1) for j in range(i, (n - i) // 2 + 1)
    )


def special_set(n: int) -> tuple[Triangle, ...]:
    """The paper's special set: the inscribed triangles that have a longest diagonal of the n-gon as a side."""
    return tuple(triangle for triangle in all_triangles(n) if diagonal(n, n // 2) in triangle.sides)


def half_rhombs(n: int) -> tuple[Triangle, ...]:
    """The isosceles triangles of an odd n, with legs of length 1. Two copies of one make a rhomb.

    >>> print(*half_rhombs(5))
    T(1,1,3) T(1,2,2)@(a2-1)
    """
    if check_order(n) % 2 == 0:
        raise InputError(f"The half-rhombs are a set for odd n. For n = {n}, list the triangles with their scales.")
    halves = []
    for k in range(1, n // 2 + 1):
        leg, base = (k, diagonal(n, 1)), (n - 2 * k, as_length(zeta(n, k) + zeta(n, -k)))
        (k0, k1, k2), sides = zip(*sorted([leg, leg, base]), strict=True)
        halves.append(Triangle((k0, k1, k2), sides))
    return at_fixed_scale(tuple(sorted(halves)))


def lengths_in_use(triangles: Iterable[Triangle]) -> tuple[Length, ...]:
    """The different lengths of the sides, from the shortest."""
    return tuple(sorted({side for triangle in triangles for side in triangle.sides}))


@lru_cache(maxsize=1024)
def at_fixed_scale(triangles: tuple[Triangle, ...]) -> tuple[Triangle, ...]:
    """The same triangles at the one common scale under which their set is named. It must never change.

    Triangles that fit one circle are inscribed in the n-gon with side 1. In any other set, one length becomes the least
    whole number that keeps all sides in the ring. It is the length for which that number is least, then the one that
    most sides have, then the shortest.
    """
    inscribed = tuple(Triangle(triangle.angles) for triangle in triangles)
    if inscribed == triangles or len({triangle.scale for triangle in triangles}) == 1:
        return inscribed
    sides = Counter(side for triangle in triangles for side in triangle.sides)
    ratios = {unit: {side: side.point.over(unit.point) for side in sides} for unit in sides}
    whole = {unit: math.lcm(*(bottom for _, bottom in ratios[unit].values())) for unit in sides}
    unit = min(sides, key=lambda unit: (whole[unit], -sides[unit], unit))
    scaled = {side: as_length(top * (whole[unit] // bottom)) for side, (top, bottom) in ratios[unit].items()}
    return tuple(Triangle(each.angles, tuple(scaled[side] for side in each.sides)) for each in triangles)


def is_scalene(triangle: Triangle) -> bool:
    """Whether its three angles differ."""
    return len(set(triangle.angles)) == 3


def twins(triangles: Sequence[Triangle]) -> list[int]:
    """The position of the first of each two equal triangles in a set."""
    return [j for j in range(len(triangles) - 1) if triangles[j] == triangles[j + 1]]


def check_twins(triangles: Sequence[Triangle]) -> None:
    """Refuse an ordered set that holds a triangle more than twice, or too many triangles twice."""
    for j in twins(triangles):
        if triangles.count(triangles[j]) > 2:
            raise InputError(f"{triangles[j]} is in the set more than twice.")
    if len(twins(triangles)) > MAX_TWINS:
        raise InputError(f"At most {MAX_TWINS} triangles can be in a set twice.")


def by_area(triangles: Sequence[Triangle]) -> list[int]:
    """The positions of the triangles, from the smallest. Equal areas keep their order on every machine."""
    return sorted(range(len(triangles)), key=lambda j: round(complex(triangles[j].area).real, 6))
