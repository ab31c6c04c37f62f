"""Inflation factors: the numbers above 1 that are sums of the lengths a_k = sin(kπ/n) / sin(π/n).

A spelling of such a number says how often the sum takes each a_k.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from flint import fmpz_mat, fmpz_poly

from ..errors import InputError
from .lengths import all_lengths, combinations, diagonal, length, length_value, spell_sum, spellings, total
from .points import Point, check_order, degree, embeddings, zeta

MAX_FACTOR = 10_000
_MAX_COEFFICIENT = 10**9


@dataclass(frozen=True, init=False)
class Factor:
    """The factor with the given coefficients of a_1, a_2, …: `Factor(7, [1, 1, 0])` is 1 + a_2.

    Where n is composite a number can have several spellings. `coefficients` is then the
    lexicographically greatest, so equal numbers are equal factors.

    >>> factor = Factor(7, [0, 1, 1])
    >>> str(factor), round(factor.value, 4), factor.is_pv
    ('a2+a3', 4.0489, True)
    """

    n: int
    coefficients: tuple[int, ...]

    def __init__(self, n: int, coefficients: Sequence[int]) -> None:
        if len(coefficients) != check_order(n) // 2:
            raise InputError(
                f"n = {n} has {n // 2} lengths, so a factor needs {n // 2} coefficients, not {len(coefficients)}."
            )
        object.__setattr__(self, "n", n)
        object.__setattr__(self, "coefficients", greatest_spelling(total(n, map(int, coefficients))))

    def __str__(self) -> str:
        return spell_sum(self.coefficients)

    @cached_property
    def point(self) -> Point:
        """The factor as an exact number of Z[ζ]."""
        return total(self.n, self.coefficients)

    @property
    def value(self) -> float:
        """The factor as a float."""
        return self._embed(1)

    @property
    def minimal_polynomial(self) -> tuple[int, ...]:
        """The coefficients of 1, x, x², … in the minimal polynomial over Q."""
        return tuple(map(int, self._minimal_polynomial.coeffs()))

    @property
    def conjugates(self) -> tuple[float, ...]:
        """The other roots of the minimal polynomial, which are all real, in descending order."""
        images = sorted(map(self._embed, embeddings(self.n)), reverse=True)
        # Each root appears equally often among the embeddings.
        roots = images[:: len(images) // self._minimal_polynomial.degree()]
        roots.remove(min(roots, key=lambda root: abs(root - self.value)))
        return tuple(roots)

    @property
    def is_unit(self) -> bool:
        """Whether its inverse is an algebraic integer too."""
        return abs(self.minimal_polynomial[0]) == 1

    @property
    def is_pv(self) -> bool:
        """Whether all conjugates lie strictly between -1 and 1. Integers count as PV numbers."""
        polynomial = self._minimal_polynomial
        # The positive roots of p(x + 1) are the roots of p above 1, and those of p(-x - 1) its roots below -1.
        above, below = polynomial(fmpz_poly([1, 1])), polynomial(fmpz_poly([-1, -1]))
        return _positive_roots(above) == 1 and _positive_roots(below) == 0

    def to_sympy(self) -> Any:
        """The factor as an exact sympy expression."""
        from sympy import pi, sin

        terms = enumerate(self.coefficients, 1)
        return sum(times * sin(k * pi / self.n) / sin(pi / self.n) for k, times in terms)

    def _embed(self, j: int) -> float:
        return sum(times * length_value(self.n, k, j) for k, times in enumerate(self.coefficients, 1))

    @cached_property
    def _minimal_polynomial(self) -> fmpz_poly:
        images = (self.point * zeta(self.n, power) for power in range(degree(self.n)))
        return fmpz_mat([list(image.coefficients) for image in images]).minpoly()


def factors_up_to(n: int, bound: float, most: int) -> list[Factor]:
    """All factors that are at most `bound`, from the smallest, unless there are more than `most`."""
    sizes = [length_value(n, k) for k in all_lengths(n)]
    rows = combinations(sizes, min(bound, MAX_FACTOR) + 1e-9)
    rows = rows[rows @ sizes > 1.1]  # leaves out 0 and 1, and the next sum is at least √2
    points = rows @ np.array([length(n, k).coefficients for k in all_lengths(n)])
    distinct = dict(zip(map(bytes, points), rows.tolist(), strict=True))
    if len(distinct) > most:
        raise InputError(f"There are more than {most:,} factors up to {bound:g} for n = {n}, which is the limit.")
    return sorted((Factor(n, row) for row in distinct.values()), key=lambda factor: factor.value)


def _positive_roots(polynomial: fmpz_poly) -> int:
    """Descartes' rule of signs, which is exact when all roots are real."""
    signs = [c > 0 for c in polynomial.coeffs() if c]
    return sum(a != b for a, b in pairwise(signs))


@lru_cache(maxsize=1024)
def greatest_spelling(number: Point) -> tuple[int, ...]:
    """The spelling under which a real number is stored, if it is a factor."""
    if max(map(abs, number.coefficients)) > _MAX_COEFFICIENT or complex(number).real > MAX_FACTOR:
        raise InputError(f"A factor must be a sum of lengths of at most {MAX_FACTOR:,}.")
    value = complex(number).real
    # No sum of lengths lies between 1 and √2, so floats are safe here.
    if value < 1 + 1e-9:
        raise InputError(f"A factor must be greater than 1, and this is {round(value, 4) + 0:g}.")
    found = spellings(number, [diagonal(number.n, k) for k in all_lengths(number.n)])
    if not found:
        raise InputError(
            f"A factor must be a sum of lengths, and this one, {value:.5g}, cannot be written without subtracting one."
        )
    return found[-1]


def is_integer(coefficients: Sequence[int]) -> bool:
    """Whether a factor is an integer. Give its `coefficients`, which take as many ones as they can."""
    return not any(coefficients[1:])
