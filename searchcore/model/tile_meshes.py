"""The mesh of tiles that have exact vertices. Equal coordinates make one vertex.

Face t is tile t, and its first corner is the tile's V0. A reflected tile runs clockwise, so its face lists the other
vertices backwards: V0, V2, V1.

A prototile numbers each side by the vertex opposite it, as labels and files do. `TileMesh.by_side` is the one place
that translates this numbering into the mesh's.
"""

from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .mesh import Mesh
from .tiles import Integers, TileArray, embed

Entry = TypeVar("Entry", bound=np.generic)

# Each table has a row for an unreflected tile and one for a reflected tile, with an entry for each side of its face.
_VERTICES = np.array([[0, 1, 2], [0, 2, 1]])  # the vertex of the prototile at which the side starts
_PROTOTILE_SIDES = np.array([[2, 0, 1], [1, 0, 2]])  # the prototile's number for the side


class TileMesh(Mesh):
    """The mesh of some tiles. `vertices` has their exact vertices, each once and sorted by their coefficients.

    `corners` has a row for each tile, with the positions of its V0, V1 and V2 among the vertices.

    >>> mesh = TileMesh(classic("penrose-rhombs").rule.patches[0].array)
    >>> len(mesh.sizes), len(mesh.vertices), len(mesh.rim)
    (3, 5, 5)
    """

    def __init__(self, tiles: TileArray) -> None:
        count, size, coefficients = tiles.vertices.shape
        super().__init__(np.broadcast_to(size, count))
        self.tiles = tiles
        points = tiles.vertices.reshape(-1, coefficients)
        numbers = _ranks(_row_keys(points))
        self.corners = numbers.reshape(count, size)
        examples = np.empty(numbers.max(initial=-1) + 1, np.int64)
        examples[numbers] = np.arange(len(numbers))
        self.vertices = points[examples]

    @cached_property
    def tails(self) -> Integers:
        """For each side, the position among `vertices` at which it starts."""
        return np.where(self.tiles.reflected[:, None], self.corners[:, _VERTICES[1]], self.corners).ravel()

    @cached_property
    def xy(self) -> NDArray[np.complex128]:
        """The vertices as complex numbers."""
        return embed(self.tiles.n, self.vertices)

    def directions(self, sides: Integers) -> Integers:
        """Return the directions of some sides, in multiples of π/n from 0 to 2n - 1."""
        n = self.tiles.n
        steps = self.xy[self.tips[sides]] - self.xy[self.tails[sides]]
        return np.asarray(np.rint(np.angle(steps) * n / np.pi).astype(np.int64) % (2 * n))

    def by_vertex(self, table: NDArray[Entry]) -> NDArray[Entry]:
        """Return a table's entry for the corner at which each side starts. The table is by prototile and vertex."""
        return self._look_up(table[:, _VERTICES])

    def by_side(self, table: NDArray[Entry]) -> NDArray[Entry]:
        """Return a table's entry for each side. The table is by prototile, and by the prototile's number for a side."""
        return self._look_up(table[:, _PROTOTILE_SIDES])

    @property
    def reflected(self) -> NDArray[np.bool_]:
        """For each side, whether its tile is reflected."""
        return np.repeat(self.tiles.reflected, self.corners.shape[1])

    def _look_up(self, rows: NDArray[Any]) -> NDArray[Any]:
        """Join the rows of all tiles, from a table by prototile and reflection."""
        chosen = 2 * self.tiles.prototiles.astype(np.int64) + self.tiles.reflected
        return rows.reshape(-1, rows.shape[-1]).take(chosen, axis=0).ravel()


def _row_keys(table: Integers) -> Integers:
    """Return an integer for each row, in the order of the rows. Sorting these is far quicker than sorting rows."""
    keys = np.zeros(len(table), np.int64)
    if not len(table):
        return keys
    bound = 1  # above all keys
    for column in table.T:
        # Each column adds a digit. Where that would overflow, ranks stand in, which keep the order.
        digits = column.astype(np.int64) - column.min()
        if digits.max() >= 2**31:
            digits = _ranks(digits)
        base = int(digits.max()) + 1
        if bound * base >= 2**63:
            keys = _ranks(keys)
            bound = len(table)
        keys = keys * base + digits
        bound *= base
    return keys


def _ranks(keys: Integers) -> NDArray[np.int64]:
    """Return for each key the number of different keys below it."""
    return np.unique(keys, return_inverse=True)[1]
