"""Area bounds: what a region's area says about its tiles, also where the prototiles' areas are dependent.

An area bound is a Q-linear function of the area that gives each prototile a natural number, its weight. So it reads a
natural number on whatever can be tiled, and no tile there weighs more than that. The sharpest bounds are the facets
of the cone that the areas span. With independent areas each counts one prototile, and they read off the columns of M.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from flint import fmpz_mat

from ..algebra import Factor, coordinates
from .triangles import Triangle

MAX_BOUNDS = 64  # Leaving some out only weakens the test.

Weights = tuple[int, ...]  # by prototile


class AreaBounds(NamedTuple):
    """The area bounds of a set of triangles, each as its weights."""

    basis: tuple[int, ...]  # the positions of prototiles whose areas are a basis of all
    weights: tuple[Weights, ...]


@lru_cache(maxsize=4096)
def cone_facets(triangles: tuple[Triangle, ...]) -> AreaBounds:
    """By double description: start from the cone of a basis, and widen it by one area at a time."""
    echelon, denominator, rank = fmpz_mat([list(t.area.coefficients) for t in triangles]).transpose().rref()
    sign = 1 if denominator > 0 else -1
    facets = [_primitive([sign * int(entry) for entry in row]) for row in echelon.tolist()[:rank]]
    basis = tuple(next(j for j, weight in enumerate(facet) if weight) for facet in facets)
    inside = list(basis)
    for j in sorted(set(range(len(triangles))) - set(basis)):
        facets = _widened(facets, inside, j)
        inside.append(j)
    return AreaBounds(basis, tuple(facets))


@lru_cache(maxsize=4096)
def readings(triangles: tuple[Triangle, ...], factor: Factor) -> list[tuple[int, ...] | None]:
    """What the bounds read on each supertile, or None if that shows its area to be no sum of the prototiles'."""
    basis, weights = cone_facets(triangles)
    square = factor.point * factor.point
    columns = coordinates([triangles[j].area for j in basis], [square * triangle.area for triangle in triangles])
    rows = [[bound[j] for j in basis] for bound in weights]
    return [_naturals(column, rows) if column else None for column in columns or ()]


def _naturals(column: Sequence[Fraction], rows: Sequence[Sequence[int]]) -> tuple[int, ...] | None:
    scale = math.lcm(*(entry.denominator for entry in column))
    whole = [int(entry * scale) for entry in column]
    values = [sum(a * b for a, b in zip(row, whole, strict=True)) for row in rows]
    return None if any(value < 0 or value % scale for value in values) else tuple(value // scale for value in values)


def _widened(facets: list[Weights], inside: list[int], j: int) -> list[Weights]:
    """A facet that has area j behind it is tilted round each ridge that it shares with one that has it in front."""
    touching = {facet: sum(1 << i for i in inside if not facet[i]) for facet in facets}
    kept = [facet for facet in facets if facet[j] >= 0]
    for front, behind in product([f for f in facets if f[j] > 0], [f for f in facets if f[j] < 0]):
        ridge = touching[front] & touching[behind]
        if sum(ridge & other == ridge for other in touching.values()) == 2:
            kept.append(_primitive([front[j] * b - behind[j] * a for a, b in zip(front, behind, strict=True)]))
    return sorted(set(kept), key=lambda facet: (sum(map(abs, facet)), facet))[:MAX_BOUNDS]


def _primitive(weights: list[int]) -> Weights:
    divisor = math.gcd(*weights)
    return tuple(weight // divisor for weight in weights)
