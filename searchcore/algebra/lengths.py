"""The edge lengths a_k = sin(kπ/n) / sin(π/n), and the ways to spell a number as a sum of them."""

import math
from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

from ..errors import InputError
from .points import Point, origin, zeta

MAX_COMBINATIONS = 200_000


def all_lengths(n: int) -> range:
    """The k of the different lengths a_k."""
    return range(1, n // 2 + 1)


@cache
def length(n: int, k: int) -> Point:
    return sum((zeta(n, power) for power in range(1 - k, k, 2)), origin(n))


def length_value(n: int, k: int, embedding: int = 1) -> float:
    """a_k as a float, or its conjugate under ζ ↦ ζ^embedding."""
    return math.sin(k * embedding % (2 * n) * math.pi / n) / math.sin(embedding * math.pi / n)


@cache
def step(n: int, k: int, direction: int) -> Point:
    """The edge vector a_k·ζ^direction."""
    return length(n, k) * zeta(n, direction)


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
        times = np.arange(choices.sum()) - np.repeat(choices.cumsum() - choices, choices)
        rows = np.column_stack([np.repeat(rows, choices, axis=0), times])
        sums = np.repeat(sums, choices) + times * value
    return rows


def spellings(number: Point, lengths: Sequence[int]) -> list[tuple[int, ...]]:
    """Every way to write `number` as a sum of a_k with k in `lengths`, as coefficients of a_1, a_2, ….

    They are in lexicographic order. There is at most one where the lengths are independent over Q.
    """
    n = number.n
    columns = [*(length(n, k) for k in lengths), number]
    echelon, denominator, rank = fmpz_mat([list(c.coefficients) for c in columns]).transpose().rref()
    rows = np.array([[int(entry) for entry in row] for row in echelon.tolist()[:rank]], dtype=object)
    pivots = [int(np.flatnonzero(row)[0]) for row in rows]
    if len(lengths) in pivots:
        return []
    free = [i for i in range(len(lengths)) if i not in pivots]
    # The float bound is generous, and only limits the candidates; integers decide.
    trials = combinations([length_value(n, lengths[i]) for i in free], complex(number).real + 0.01)
    common = math.gcd(*rows.flat)
    rows, denominator = (rows // common).astype(np.int64), int(denominator) // common
    forced, remainder = np.divmod(rows[:, -1] - trials @ rows[:, free].T, denominator)
    natural = ((forced >= 0) & (remainder == 0)).all(axis=1)
    found = np.zeros((natural.sum(), n // 2), np.int64)
    found[:, [lengths[i] - 1 for i in pivots + free]] = np.hstack([forced, trials])[natural]
    return sorted(map(tuple, found.tolist()))
