"""Lengths: the positive numbers of Z[a_2], and the ways to spell a number as a sum of some of them.

The side and the diagonals of the regular n-gon, a_k = sin(kπ/n) / sin(π/n), span that ring.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, total_ordering

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

from ..errors import InputError
from .points import Point, degree, origin, zeta

MAX_COMBINATIONS = 200_000


@total_ordering
@dataclass(frozen=True)
class Length:
    """The length of an edge: a positive number that is a combination of a_1, a_2, … with integers of any sign.

    >>> short = Length.of(5, [-1, 1])
    >>> str(short), round(short.value, 4), short < Length.of(5, [1])
    ('a2-1', 0.618, True)
    """

    point: Point

    @staticmethod
    def of(n: int, coefficients: Iterable[int]) -> Length:
        """The length with these coefficients of a_1, a_2, …."""
        return as_length(total(n, coefficients))

    def __str__(self) -> str:
        return spell_sum(self.coefficients)

    def __repr__(self) -> str:
        return f"Length.of({self.point.n}, {list(self.coefficients)})"

    def __lt__(self, other: Length) -> bool:
        return (self.value, self.coefficients) < (other.value, other.coefficients)

    @cached_property
    def coefficients(self) -> tuple[int, ...]:
        """Those of a_1, a_2, …, as `real_coefficients` chooses them."""
        return real_coefficients(self.point)

    @cached_property
    def weight(self) -> int:
        """How many of the a_k it adds or subtracts, which bounds its conjugates."""
        return sum(map(abs, self.coefficients))

    @cached_property
    def value(self) -> float:
        """The length as a float."""
        return self.conjugate(1)

    def conjugate(self, embedding: int) -> float:
        """Its image under ζ ↦ ζ^embedding, with a small relative error however much its terms cancel."""
        n, terms = self.point.n, [(k, times) for k, times in enumerate(self.coefficients, 1) if times]
        if len(terms) < 2:
            return sum(times * length_value(n, k, embedding) for k, times in terms)
        import mpmath  # Slow to load, and the lengths of inscribed triangles do without.

        exact = mpmath.mp.clone()
        # The conjugates' product is a non-zero integer, and none exceeds n·weight. That bounds how small one can be.
        exact.prec = 64 + degree(n) * (n * self.weight).bit_length()
        sines = [exact.sinpi(exact.mpf(k * embedding) / n) for k in range(n // 2 + 1)]
        return float(sum(times * sines[k] for k, times in terms) / sines[1])

    def along(self, direction: int) -> Point:
        """The vector of this length at the angle direction·π/n."""
        return self._vectors[direction % (2 * self.point.n)]

    @cached_property
    def _vectors(self) -> list[Point]:
        return [self.point * zeta(self.point.n, direction) for direction in range(2 * self.point.n)]


@lru_cache(maxsize=4096)
def as_length(number: Point) -> Length:
    """A real number as a length, if it is positive. Equal numbers give one object, which keeps its vectors."""
    if (found := Length(number)).value <= 0:
        raise InputError(f"A length must be positive, and {found} is {found.value:.4g}.")
    return found


@cache
def diagonal(n: int, k: int) -> Length:
    """a_k as a length: the diagonal over k sides of the regular n-gon with side 1."""
    return as_length(length(n, k))


def real_coefficients(number: Point) -> tuple[int, ...]:
    """A real number in terms of a_1, a_2, …: an a_k as itself, and any other in the basis a_1 … a_(φ(2n)/2)."""
    n = number.n
    if number in (lengths := [length(n, k) for k in all_lengths(n)]):
        return tuple(int(each == number) for each in lengths)
    columns = [*lengths[: degree(n) // 2], number]
    echelon, denominator, rank = fmpz_mat([list(c.coefficients) for c in columns]).transpose().rref()
    if rank == len(columns):
        raise InputError("A length must be a real number.")
    # These a_k are a basis of the ring over Z, so the divisions are exact.
    return (*(int(echelon[i, rank] // denominator) for i in range(rank)), *[0] * (n // 2 - rank))


def spell_sum(coefficients: Sequence[int]) -> str:
    """A combination of the a_k as people type it, such as `1+2a2+a3` or `a2-1`."""
    terms = [
        (times, f"{abs(times) if abs(times) > 1 or k == 1 else ''}{f'a{k}' * (k > 1)}")
        for k, times in enumerate(coefficients, 1)
    ]
    added = "+".join(text for times, text in terms if times > 0)
    return added + "".join(f"-{text}" for times, text in terms if times < 0) or "0"


def all_lengths(n: int) -> range:
    """The k of the different lengths a_k."""
    return range(1, n // 2 + 1)


@cache
def length(n: int, k: int) -> Point:
    """a_k as an exact number of Z[ζ]."""
    return sum((zeta(n, power) for power in range(1 - k, k, 2)), origin(n))


def length_value(n: int, k: int, embedding: int = 1) -> float:
    """a_k as a float, or its conjugate under ζ ↦ ζ^embedding."""
    return math.sin(k * embedding % (2 * n) * math.pi / n) / math.sin(embedding * math.pi / n)


def total(n: int, spelling: Iterable[int]) -> Point:
    """The number with the given coefficients of a_1, a_2, …."""
    return sum((length(n, k) * times for k, times in enumerate(spelling, 1) if times), origin(n))


def combinations(values: Sequence[float], bound: float) -> NDArray[np.int64]:
    """All rows c of natural numbers with c·values ≤ bound."""
    rows, sums = np.zeros((1, 0), np.int64), np.zeros(1)
    for value in values:
        choices = np.maximum((bound - sums) // value + 1, 0).astype(np.int64)
        if choices.sum() > MAX_COMBINATIONS:
            raise InputError(
                f"The factor is too large for this n: over {MAX_COMBINATIONS:,} sums of lengths "
                "would have to be compared."
            )
        # Each row so far goes on with each of 0, 1, …, up to one less than its number of choices.
        times = np.arange(choices.sum()) - np.repeat(choices.cumsum() - choices, choices)
        rows = np.column_stack([np.repeat(rows, choices, axis=0), times])
        sums = np.repeat(sums, choices) + times * value
    return rows


def spellings(number: Point, lengths: Sequence[Length]) -> list[tuple[int, ...]]:
    """Every way to write `number` as a sum of these lengths, by how often it takes each, in lexicographic order.

    There is at most one where the lengths are independent over Q.
    """
    columns = [*(each.point for each in lengths), number]
    echelon, denominator, rank = fmpz_mat([list(c.coefficients) for c in columns]).transpose().rref()
    rows = np.array([[int(entry) for entry in row] for row in echelon.tolist()[:rank]], dtype=object)
    pivots = [int(np.flatnonzero(row)[0]) for row in rows]
    if len(lengths) in pivots:
        return []
    free = [i for i in range(len(lengths)) if i not in pivots]
    # The float bound is generous, and only limits the candidates; integers decide.
    trials = combinations([lengths[i].value for i in free], complex(number).real + 0.01)
    common = math.gcd(*rows.flat)
    rows, denominator = rows // common, int(denominator) // common
    if abs(rows).max() < 2**40:
        rows = rows.astype(np.int64)
    forced = rows[:, -1] - trials @ rows[:, free].T
    natural = ((forced // denominator >= 0) & (forced % denominator == 0)).all(axis=1)
    found = np.zeros((natural.sum(), len(lengths)), np.int64)
    found[:, pivots + free] = np.hstack([forced // denominator, trials])[natural]
    return sorted(map(tuple, found.tolist()))
