"""The points of a lattice in a ball."""

import numpy as np
from numpy.typing import NDArray


def in_unit_ball(basis: NDArray[np.float64]) -> NDArray[np.int64]:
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
