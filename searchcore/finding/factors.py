"""Which factors to try under a bound. Rules turn up where the other conjugates are small, so those come first."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from ..algebra import Factor, embeddings, length_value
from ..errors import InputError

LOOKED_AT = 3_000  # numbers of the ring, about


def promising_factors(n: int, bound: float) -> Iterator[Factor]:
    """Irrational factors up to a bound, by the norm of their other conjugates. Those with large ones are left out."""
    planes = len(embeddings(n)) - 1
    if not planes:
        return
    basis = np.array([[length_value(n, k, j) for k in range(1, planes + 2)] for j in embeddings(n)])
    ball = math.pi ** (planes / 2) / math.gamma(planes / 2 + 1)
    radius = (LOOKED_AT * abs(np.linalg.det(basis)) / (ball * bound)) ** (1 / planes)
    # This ellipsoid holds the cylinder of all numbers up to the bound whose conjugates are within the radius.
    axes = np.array([bound * math.sqrt(planes + 1), *[radius * math.sqrt(1 + 1 / planes)] * planes])
    rows = _in_unit_ball(basis / axes[:, None])
    values, conjugates = rows @ basis[0], rows @ basis[1:].T
    norms = np.linalg.norm(conjugates, axis=1).round(9)
    dominant = abs(conjugates).max(axis=1) < values + 1e-9  # as every sum of lengths is
    kept = np.flatnonzero(dominant & (values <= bound + 1e-9) & (norms <= radius) & rows[:, 1:].any(axis=1))
    for row in rows[kept[np.lexsort([values[kept], norms[kept]])]].tolist():
        with suppress(InputError):  # It is no sum of lengths.
            yield Factor(n, row + [0] * (n // 2 - len(row)))


def _in_unit_ball(basis: NDArray[np.float64]) -> NDArray[np.int64]:
    """The whole combinations of the columns that are no longer than 1, by the method of Fincke and Pohst."""
    triangle = np.linalg.qr(basis).R
    rows, room = np.zeros((1, 0), np.int64), np.ones(1)
    for i in reversed(range(len(triangle))):
        centre = -(rows @ triangle[i, i + 1 :]) / triangle[i, i]
        reach = np.sqrt(room.clip(0)) / abs(triangle[i, i])
        first = np.ceil(centre - reach).astype(np.int64)
        counts = np.floor(centre + reach).astype(np.int64) - first + 1
        times = np.arange(counts.sum()) + np.repeat(first - counts.cumsum() + counts, counts)
        room = np.repeat(room, counts) - (triangle[i, i] * (times - np.repeat(centre, counts))) ** 2
        rows = np.column_stack([times, np.repeat(rows, counts, axis=0)])
    return rows
