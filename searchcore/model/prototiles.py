"""Triangles with angles in multiples of π/n, and prototiles: triangles with arrows.

T(k0,k1,k2) has vertices V0, V1, V2 anticlockwise, with the angle k_i·π/n at V_i. Side i lies opposite V_i,
runs from V_(i+1) to V_(i+2) and has length a_(k_i). Its arrow is `+` along that run and `-` against it.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

from ..algebra import Point, check_order, length, origin, step
from ..errors import InputError, quote

MAX_TWINS = 8  # Finding a representative takes twice as long for each.


@dataclass(frozen=True, order=True)
class Triangle:
    """The triangle T(k0,k1,k2), inscribed in the regular n-gon with side 1."""

    angles: tuple[int, int, int]

    def __post_init__(self) -> None:
        if not 0 < self.angles[0] <= self.angles[1] <= self.angles[2]:
            raise InputError(f"The angles of {self} must be positive and in ascending order.")
        check_order(self.n)

    def __str__(self) -> str:
        return "T({},{},{})".format(*self.angles)

    @property
    def n(self) -> int:
        return sum(self.angles)

    @cached_property
    def lengths(self) -> tuple[int, ...]:
        """For each side, the k ≤ n/2 of its length a_k."""
        return tuple(min(k, self.n - k) for k in self.angles)

    @property
    def vertices(self) -> tuple[Point, Point, Point]:
        """V0 at 0 and V1 on the positive real axis."""
        k0, k1, k2 = self.angles
        return origin(self.n), length(self.n, k2), step(self.n, k1, k0)

    @property
    def area(self) -> Point:
        """The area in units of sin(π/n)/2, which is the product of the sides."""
        return _area(self.angles)


@cache
def _area(angles: tuple[int, int, int]) -> Point:
    first, second, third = (length(sum(angles), k) for k in angles)
    return first * second * third


@dataclass(frozen=True)
class Prototile:
    """A triangle with three signs, such as `+-+`, or with `None` where arrows are switched off."""

    triangle: Triangle
    arrows: str | None

    def __post_init__(self) -> None:
        if self.arrows is not None and not re.fullmatch(r"[+-]{3}", self.arrows):
            raise InputError(f"Arrows are three signs such as '+-+', not {quote(self.arrows)}.")

    def __str__(self) -> str:
        return f"{self.triangle}{self.arrows or ''}"


def all_triangles(n: int) -> tuple[Triangle, ...]:
    """The set T_n, in lexicographic order."""
    return tuple(
        Triangle((i, j, n - i - j)) for i in range(1, check_order(n) // 3 + 1) for j in range(i, (n - i) // 2 + 1)
    )


def special_set(n: int) -> tuple[Triangle, ...]:
    """The triangles that have a longest edge."""
    return tuple(triangle for triangle in all_triangles(n) if n // 2 in triangle.lengths)


def is_scalene(triangle: Triangle) -> bool:
    return len(set(triangle.angles)) == 3


def twins(triangles: Sequence[Triangle]) -> list[int]:
    """The position of the first of each two equal triangles in a set."""
    return [j for j in range(len(triangles) - 1) if triangles[j] == triangles[j + 1]]


def check_twins(triangles: Sequence[Triangle]) -> None:
    for j in twins(triangles):
        if triangles.count(triangles[j]) > 2:
            raise InputError(f"{triangles[j]} is in the set more than twice.")
    if len(twins(triangles)) > MAX_TWINS:
        raise InputError(f"At most {MAX_TWINS} triangles can be in a set twice.")


def lengths_in_use(triangles: Iterable[Triangle]) -> tuple[int, ...]:
    return tuple(sorted({k for triangle in triangles for k in triangle.lengths}))


def by_area(triangles: Sequence[Triangle]) -> list[int]:
    """The positions of the triangles, from the smallest. Equal areas keep their order on every machine."""
    return sorted(range(len(triangles)), key=lambda j: round(complex(triangles[j].area).real, 6))


def shapes(prototiles: Iterable[Prototile]) -> tuple[Triangle, ...]:
    return tuple(prototile.triangle for prototile in prototiles)
