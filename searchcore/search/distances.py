"""The distances that can lie between two vertices on a supertile's side."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ..algebra import Factor, Length, spellings
from ..model import Triangle, lengths_in_use


@dataclass(frozen=True)
class Distances:
    """Every number that is part of a spelling of a side, once, in ascending order from zero."""

    values: NDArray[np.float64]
    spellings: NDArray[np.int64]  # one for each, by the position of a length among those in use
    minus: NDArray[np.int64]  # by distance and length: the position of what remains after that length, or -1
    sides: dict[Length, int]  # the position of λ times a length


def side_spellings(triangles: tuple[Triangle, ...], factor: Factor, side: Length) -> list[tuple[int, ...]]:
    """The ways to write λ times a side as a sum of the lengths in use."""
    return _side_spellings(lengths_in_use(triangles), factor, side)


@lru_cache(maxsize=1024)
def _side_spellings(lengths: tuple[Length, ...], factor: Factor, side: Length) -> list[tuple[int, ...]]:
    return spellings(factor.point * side.point, lengths)


@lru_cache(maxsize=4)
def distances(lengths: tuple[Length, ...], factor: Factor) -> Distances:
    """Those of a set with these lengths."""
    sides = {side: found for side in lengths if (found := _side_spellings(lengths, factor, side))}
    parts = np.vstack(
        [
            np.indices([times + 1 for times in spelling]).reshape(len(lengths), -1).T
            for found in sides.values()
            for spelling in found
        ]
    )
    basis = np.array([length.point.coefficients for length in lengths], dtype=np.int32)
    values = parts @ np.array([length.value for length in lengths])
    order = np.argsort(values, kind="stable")
    first: dict[bytes, int] = {}
    for number, part in zip(_keys(parts[order], basis), order.tolist(), strict=True):
        first.setdefault(number, part)
    position = {number: i for i, number in enumerate(first)}
    kept = list(first.values())
    minus = [
        [position.get(number, -1) for number in _keys(parts[kept] - one, basis)]
        for one in np.eye(len(lengths), dtype=np.int64)
    ]
    whole = {side: position[_keys(np.array(found), basis)[0]] for side, found in sides.items()}
    return Distances(values[kept], parts[kept], np.array(minus).T, whole)


def _keys(rows: NDArray[np.int64], basis: NDArray[np.int32]) -> list[bytes]:
    """The exact values of spellings, in a form that a dictionary takes."""
    points = np.ascontiguousarray(rows @ basis, dtype=np.int32)
    return list(points.view(f"V{4 * basis.shape[1]}").ravel().tolist())
