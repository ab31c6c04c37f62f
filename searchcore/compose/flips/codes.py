"""Tiles as single integers, so that a translation is an addition and a patch is a set.

The digits of a code are the coefficients of V0, which may be negative, and last the tile's pose: its prototile,
whether it is reflected, and its rotation. So codes compare by V0 and then by pose, as docs/reference/flips.md
orders tiles.
"""

from collections.abc import Sequence

import numpy as np

from ...algebra import degree, origin
from ...errors import InputError
from ...model import Integers, Prototile, TileArray, shapes

# Wider than any int64, so adding digits never carries. With a power of two, Python's hashes of nearby points
# would collide.
BASE = 10**20


class Codes:
    """The codes of the tiles of one set of prototiles."""

    def __init__(self, prototiles: tuple[Prototile, ...]) -> None:
        self.n = n = prototiles[0].triangle.n
        self.poses = 4 * n * len(prototiles)
        self._weights = np.array([self.poses * BASE**i for i in reversed(range(degree(n)))], object)
        # The vertices of each pose, with V0 at 0.
        self._shapes = np.array(
            [
                [v.coefficients for v in (origin(n), to_v1.along(turn), to_v2.along(turn + sense * k0))]
                for (k0, _, _), (_, to_v2, to_v1) in ((each.angles, each.sides) for each in shapes(prototiles))
                for sense in (1, -1)
                for turn in range(2 * n)
            ]
        )
        self._symmetries = [(j, list(order)) for j, each in enumerate(prototiles) for order in each.symmetries[1:]]

    def points(self, coefficients: Integers) -> list[int]:
        """What a translation by each of these points adds to a code."""
        return list(coefficients.astype(object) @ self._weights)

    def encode(self, tiles: TileArray) -> list[int]:
        """A tile that looks the same under several labellings of its vertices gets the least of their codes."""
        codes = self._labelled(tiles)
        for j, order in self._symmetries:
            rows = np.flatnonzero(tiles.prototiles == j)
            relabelled = TileArray(self.n, tiles.prototiles[rows], tiles.vertices[rows][:, order])
            for row, code in zip(rows.tolist(), self._labelled(relabelled), strict=True):
                codes[row] = min(codes[row], code)
        return codes

    def decode(self, codes: Sequence[int]) -> TileArray:
        """The tiles that have these codes."""
        rest = np.array(codes, object)
        rest, poses = rest // self.poses, (rest % self.poses).astype(np.int64)
        vertices = self._shapes[poses]
        for i in reversed(range(degree(self.n))):
            rest += BASE // 2  # A digit may be negative.
            vertices[:, :, i] += (rest % BASE - BASE // 2).astype(np.int64)[:, None]
            rest //= BASE
        return TileArray(self.n, (poses // (4 * self.n)).astype(np.int16), vertices)

    def _labelled(self, tiles: TileArray) -> list[int]:
        poses = (2 * tiles.prototiles.astype(np.int64) + tiles.reflected) * 2 * self.n + tiles.rotations
        wrong = (tiles.vertices - tiles.vertices[:, :1] != self._shapes[poses]).any(axis=(1, 2))
        if wrong.any():
            raise InputError(f"Tile {wrong.argmax()} is not a copy of its prototile, turned by a multiple of π/n.")
        return [point + pose for point, pose in zip(self.points(tiles.vertices[:, 0]), poses.tolist(), strict=True)]
