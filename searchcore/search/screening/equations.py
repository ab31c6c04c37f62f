"""The equations, in integers. Their left sides depend only on the tile set and the case, and not on the factor."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations
from operator import mul
from typing import NamedTuple

from ...algebra import Factor, Length, Point, degree, length_matrix
from ...model import EdgeKind, Pose, Side, TileSet, lengths_in_use, letters, pose, poses

Column = dict[int, int]  # the entries that are not zero, by row


class Limits(NamedTuple):
    """What the factor decides: the right sides, and the range of each unknown that has one."""

    right: Column
    ranges: list[tuple[int, int]]

    def contradict(self, multipliers: Sequence[int], slopes: Sequence[int]) -> bool:
        """Whether the sum of the right sides is more than the unknowns with ranges can make up."""
        most = sum(max(slope * low, slope * high) for slope, (low, high) in zip(slopes, self.ranges, strict=True))
        return _dot(self.right, multipliers) > most


class Equations:
    """One column for each unknown. Tiles may be counted any number of times from 0; the other unknowns have ranges.

    Each supertile has a row for each kind and direction of edge, and then one for each coordinate of the area in
    Λ²Z[ζ]. After all supertiles, each kind has a row for each length, which counts those letters of its breakdown.
    """

    def __init__(self, tiles: TileSet, case: str) -> None:
        self.tiles, self._lengths = tiles, lengths_in_use(tiles.triangles)
        self._pairs = list(combinations(range(degree(tiles.n)), 2))
        self._edge_rows = 2 * tiles.n * len(tiles.kinds)
        self._block = self._edge_rows + len(self._pairs)
        self.rows = self._block * len(tiles) + len(tiles.kinds) * len(self._lengths)
        self.tile_columns = [self._tile(j, each) for j in range(len(tiles)) for each in poses(tiles, j, case)]
        self._letters = [(kind, letter) for kind in tiles.kinds for letter in letters(tiles, case)]
        self._orders = [(kind, *pair) for kind in tiles.kinds for pair in combinations(self._lengths, 2)]
        self.ranged_columns = [self._letter(*each) for each in self._letters]
        self.ranged_columns += [self._order(*each) for each in self._orders]

    @property
    def plane_areas(self) -> list[float]:
        """The multipliers whose sum of the equations compares ordinary areas."""
        block = [0.0] * self._edge_rows + [math.sin((b - a) * math.pi / self.tiles.n) for a, b in self._pairs]
        return block * len(self.tiles) + [0.0] * (self.rows - self._block * len(self.tiles))

    def limits(self, factor: Factor) -> Limits | None:
        """None unless λ times each length is a sum of the lengths in exactly one way."""
        if (counts := letter_counts(self._lengths, factor)) is None:
            return None
        right: Column = {}
        for j, triangle in enumerate(self.tiles.triangles):
            right |= self._area(j, *(factor.point * vertex for vertex in triangle.vertices[1:]))
        for kind in self.tiles.kinds:
            right |= {self._count_row(kind, each): counts[kind.length][each] for each in self._lengths}
        ranges = [(0, counts[kind.length][self.tiles.kind(letter).length]) for kind, letter in self._letters]
        products = (
            counts[kind.length][shorter] * counts[kind.length][longer] for kind, shorter, longer in self._orders
        )
        return Limits(right, ranges + [(-product, product) for product in products])

    def is_refuted_by(self, limits: Limits, multipliers: Sequence[int]) -> bool:
        """Whether the sum of the equations, each times its multiplier, has a left side below its right, always."""
        if len(multipliers) != self.rows or any(_dot(column, multipliers) > 0 for column in self.tile_columns):
            return False
        return limits.contradict(multipliers, self.slopes(multipliers))

    def slopes(self, multipliers: Sequence[int]) -> list[int]:
        """In that sum, the coefficient of each unknown that has a range."""
        return [_dot(column, multipliers) for column in self.ranged_columns]

    def _tile(self, j: int, tile: Pose) -> Column:
        column = Counter(self._area(j, *tile.vertices[1:][:: -1 if tile.reflected else 1]))
        for kind, _, direction, left in tile.sides:
            column.update(self._edge(j, kind, direction, left))
        return column

    def _letter(self, kind: EdgeKind, letter: int) -> Column:
        """How often a letter stands in a breakdown. The outside lies beside each such edge."""
        own, back = self.tiles.kind(letter), letter < 0
        column = Counter({self._count_row(kind, own.length): 1})
        for j, side in self._sides(kind):
            column.update(self._edge(j, own, side.direction + self.tiles.n * back, side.left == back))
        return column

    def _order(self, kind: EdgeKind, shorter: Length, longer: Length) -> Column:
        """How much more often the shorter length comes before the longer one in a breakdown, than after it."""
        column: Counter[int] = Counter()
        for j, side in self._sides(kind):
            steps = longer.along(side.direction), shorter.along(side.direction)
            column.update(self._area(j, *steps[:: 1 if side.left else -1]))
        return column

    def _sides(self, kind: EdgeKind) -> list[tuple[int, Side]]:
        return [(j, side) for j in range(len(self.tiles)) for side in pose(self.tiles, j).sides if side.kind == kind]

    def _edge(self, j: int, kind: EdgeKind, direction: int, left: bool) -> Column:
        n = self.tiles.n
        turned, direction = divmod(direction % (2 * n), n if kind.plain else 2 * n)
        return {j * self._block + 2 * n * self.tiles.kinds.index(kind) + direction: 1 if left != turned else -1}

    def _area(self, j: int, first: Point, second: Point) -> Column:
        p, q, start = first.coefficients, second.coefficients, j * self._block + self._edge_rows
        return {row: entry for row, (a, b) in enumerate(self._pairs, start) if (entry := p[a] * q[b] - p[b] * q[a])}

    def _count_row(self, kind: EdgeKind, length: Length) -> int:
        return (
            self._block * len(self.tiles)
            + self.tiles.kinds.index(kind) * len(self._lengths)
            + self._lengths.index(length)
        )


@lru_cache(maxsize=128)
def equations(tiles: TileSet, case: str) -> Equations:
    """Those of a tile set in one case, which are built once."""
    return Equations(tiles, case)


@lru_cache(maxsize=64)
def letter_counts(lengths: tuple[Length, ...], factor: Factor) -> dict[Length, dict[Length, int]] | None:
    """How often each length occurs in λ times each length, if the lengths are independent and that has a solution."""
    matrix = length_matrix(factor, lengths)
    if matrix is None or any(entry < 0 or entry.denominator > 1 for row in matrix for entry in row):
        return None
    return {
        side: {each: int(row[j]) for each, row in zip(lengths, matrix, strict=True)} for j, side in enumerate(lengths)
    }


def _dot(column: Column, multipliers: Sequence[int]) -> int:
    return sum(map(mul, column.values(), map(multipliers.__getitem__, column)))
