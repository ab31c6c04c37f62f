"""Tiles with exact vertices: one at a time, and by the million.

A vertex is given by its integer coefficients of 1, ζ, ζ², …, where ζ = exp(iπ/n).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from ..algebra import Point, degree, zeta
from ..errors import InputError

Integers = NDArray[np.signedinteger[Any]]


@dataclass(frozen=True, slots=True)
class Tile:
    """A copy of a prototile, by the images of its V0, V1, V2. A reflected tile runs clockwise."""

    prototile: int
    vertices: tuple[Point, Point, Point]

    def relabelled(self, order: Sequence[int]) -> Tile:
        """The same triangle, with the vertices at these positions as its V0, V1 and V2."""
        return Tile(self.prototile, (self.vertices[order[0]], self.vertices[order[1]], self.vertices[order[2]]))


@dataclass(frozen=True, eq=False, repr=False)
class TileArray(Sequence[Tile]):
    """Tiles as arrays, with one row for each. It reads and compares like a tuple of them."""

    n: int
    prototiles: Integers
    vertices: Integers  # by tile, vertex and coefficient
    marked: NDArray[np.bool_] | None = None  # the tiles that a drawing should point out
    supertiles: TileArray | None = None  # those that were cut into these tiles, on the same scale
    parents: Integers | None = None  # for each tile, its position among the supertiles
    # From two levels up: each level's tiles on the same scale, and the position there of each supertile's ancestor.
    lineage: Sequence[tuple[TileArray, Integers]] = ()

    @staticmethod
    def of(n: int, tiles: Sequence[Tile]) -> TileArray:
        """Some tiles as arrays, unless they are that already."""
        if isinstance(tiles, TileArray):
            return tiles
        vertices = np.array([[vertex.coefficients for vertex in tile.vertices] for tile in tiles], np.int64)
        return TileArray(n, np.array([tile.prototile for tile in tiles], np.int16), vertices.reshape(-1, 3, degree(n)))

    def __len__(self) -> int:
        return len(self.prototiles)

    @overload
    def __getitem__(self, index: int) -> Tile: ...
    @overload
    def __getitem__(self, index: slice | NDArray[Any]) -> TileArray: ...
    def __getitem__(self, index: int | slice | NDArray[Any]) -> Tile | TileArray:
        if isinstance(index, slice | np.ndarray):
            marked = None if self.marked is None else self.marked[index]
            parents = None if self.parents is None else self.parents[index]
            rows = self.prototiles[index], self.vertices[index]
            return TileArray(self.n, *rows, marked, self.supertiles, parents, self.lineage)
        v0, v1, v2 = (Point(self.n, tuple(vertex)) for vertex in self.vertices[index].tolist())
        return Tile(int(self.prototiles[index]), (v0, v1, v2))

    def __iter__(self) -> Iterator[Tile]:
        return (self[i] for i in range(len(self)))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, TileArray):
            return np.array_equal(self.prototiles, other.prototiles) and np.array_equal(self.vertices, other.vertices)
        return isinstance(other, tuple) and len(self) == len(other) and tuple(self) == other

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return f"<{len(self):,} tiles>"

    @property
    def generations(self) -> int:
        """The number of levels above these tiles that are known. For the patch of a recipe, that is its level."""
        return 0 if self.parents is None else 1 + len(self.lineage)

    def ancestors(self, levels: int) -> tuple[TileArray, Integers]:
        """The tiles so many levels up, on the same scale, and the position among them of each tile's ancestor."""
        if self.supertiles is None or self.parents is None or not 1 <= levels <= self.generations:
            known = f"1 to {self.generations} levels up" if self.generations else "at no level"
            raise InputError(f"These tiles have ancestors {known}, and none {levels} levels up.", "ancestor")
        if levels == 1:
            return self.supertiles, self.parents
        above, positions = self.lineage[levels - 2]
        return above, positions[self.parents]

    @cached_property
    def xy(self) -> NDArray[np.complex128]:
        """The vertices as complex numbers, by tile and vertex."""
        return embed(self.n, self.vertices)

    @cached_property
    def reflected(self) -> NDArray[np.bool_]:
        """For each tile, whether it is a mirror image of its prototile."""
        v0, v1, v2 = self.xy.T
        return np.asarray(((v1 - v0).conjugate() * (v2 - v0)).imag < 0)

    @property
    def rotations(self) -> Integers:
        """The direction from V0 to V1, in multiples of π/n from 0 to 2n - 1."""
        turns = np.angle(self.xy[:, 1] - self.xy[:, 0]) * self.n / np.pi
        return np.asarray(np.rint(turns).astype(np.int64) % (2 * self.n))

    @property
    def orientations(self) -> Integers:
        """The rotation, plus 2n for a reflected tile."""
        return np.asarray(self.rotations + 2 * self.n * self.reflected)


@cache
def isometries(n: int) -> Integers:
    """For each orientation, the matrix that reflects and rotates points, which are rows of coefficients.

    Row i is the image of ζ^i. A reflection takes that to ζ^-i, and a rotation then multiplies it by a power of ζ.
    """
    powers = range(degree(n))
    return np.array(
        [[zeta(n, turn + sense * i).coefficients for i in powers] for sense in (1, -1) for turn in range(2 * n)]
    )


def embed(n: int, coefficients: Integers) -> NDArray[np.complex128]:
    """Points, with their coefficients along the last axis, as complex numbers."""
    roots = np.exp(1j * np.pi / n * np.arange(degree(n)))
    # einsum converts the integers a few at a time, where a matrix product would copy them all.
    x, y = (np.einsum("...i,i", coefficients, part) for part in (roots.real, roots.imag))
    return np.asarray(x + 1j * y)
