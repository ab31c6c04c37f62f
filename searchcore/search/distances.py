"""Distances: the distances that can lie between two vertices on a supertile's side."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ..algebra import Factor, all_lengths, length, length_value, spellings
from ..model import Triangle, lengths_in_use


@dataclass(frozen=True)
class Distances:
    """Every number that is part of a spelling of a side, once, in ascending order from zero."""

    values: NDArray[np.float64]
    spellings: NDArray[np.int64]  # one for each
    minus: NDArray[np.int64]  # by distance and k - 1: the position of what remains after a_k, or -1
    sides: dict[int, int]  # by k: the position of λ·a_k


def side_spellings(triangles: tuple[Triangle, ...], factor: Factor, k: int) -> list[tuple[int, ...]]:
    """The ways to write λ·a_k as a sum of the lengths in use."""
    return _side_spellings(lengths_in_use(triangles), factor, k)


@lru_cache(maxsize=1024)
def _side_spellings(lengths: tuple[int, ...], factor: Factor, k: int) -> list[tuple[int, ...]]:
    return spellings(factor.point * length(factor.n, k), lengths)


@lru_cache(maxsize=4)
def distances(lengths: tuple[int, ...], factor: Factor) -> Distances:
    n = factor.n
    sides = {k: found for k in lengths if (found := _side_spellings(lengths, factor, k))}
    parts = np.vstack(
        [
            np.indices([times + 1 for times in spelling]).reshape(n // 2, -1).T
            for found in sides.values()
            for spelling in found
        ]
    )
    basis = np.array([length(n, k).coefficients for k in all_lengths(n)], dtype=np.int32)
    values = parts @ np.array([length_value(n, k) for k in all_lengths(n)])
    order = np.argsort(values, kind="stable")
    first: dict[bytes, int] = {}
    for number, part in zip(_keys(parts[order], basis), order.tolist(), strict=True):
        first.setdefault(number, part)
    position = {number: i for i, number in enumerate(first)}
    kept = list(first.values())
    minus = np.full((len(kept), n // 2), -1)
    for k in lengths:
        shorter = parts[kept] - np.eye(n // 2, dtype=np.int64)[k - 1]
        minus[:, k - 1] = [position.get(number, -1) for number in _keys(shorter, basis)]
    whole = {k: position[_keys(np.array(found), basis)[0]] for k, found in sides.items()}
    return Distances(values[kept], parts[kept], minus, whole)


def _keys(rows: NDArray[np.int64], basis: NDArray[np.int32]) -> list[bytes]:
    """The exact values of spellings, in a form that a dictionary takes."""
    points = np.ascontiguousarray(rows @ basis, dtype=np.int32)
    return list(points.view(f"V{4 * basis.shape[1]}").ravel().tolist())
