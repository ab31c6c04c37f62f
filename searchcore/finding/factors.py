"""Which factors to try under a bound. Rules turn up where the other conjugates are small, so those come first."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ..algebra import Factor, embeddings, in_unit_ball, length_value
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
    rows = in_unit_ball(basis / axes[:, None])
    values, conjugates = rows @ basis[0], rows @ basis[1:].T
    norms = np.linalg.norm(conjugates, axis=1).round(9)
    dominant = abs(conjugates).max(axis=1) < values + 1e-9  # as every sum of lengths is
    kept = np.flatnonzero(dominant & (values <= bound + 1e-9) & (norms <= radius) & rows[:, 1:].any(axis=1))
    for row in rows[kept[np.lexsort([values[kept], norms[kept]])]].tolist():
        with suppress(InputError):  # It is no sum of lengths.
            yield Factor(n, row + [0] * (n // 2 - len(row)))
