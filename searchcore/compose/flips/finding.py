"""All flips of a set of prototiles, and where they occur among some tiles."""

from collections.abc import Container, Hashable
from functools import lru_cache
from itertools import combinations

import numpy as np

from ...algebra import degree
from ...errors import InputError
from ...model import TileArray, TileSet, isometries
from .codes import Codes
from .discs import Discs, Filling

MAX_PROTOTILES = 64

Exchange = tuple[Filling, Filling]  # the old tiles and the new, each in ascending order


def size_bound(prototiles: TileSet) -> int:
    """The most tiles in a filling of a flip. Flips are numbered, so this must never change."""
    count = len(prototiles)
    if count > MAX_PROTOTILES:
        raise InputError(f"Tiles can be rearranged in sets of up to {MAX_PROTOTILES} prototiles, not {count}.")
    if not prototiles.is_marked:
        raise InputError("Only tiles with arrows can be rearranged.")
    if any(kind.plain for kind in prototiles.kinds):
        # A tile fits on a plain edge both ways round, so the discs multiply twice as fast.
        return 6 if count <= 2 else 5 if count <= 5 else 4 if count <= 8 else 3
    if count <= 5:
        # With fewer kinds of edges, more tiles fit on each edge, and the discs multiply faster.
        return 7 if count <= len(prototiles.kinds) else 6
    return 5 if count <= 8 else 4 if count <= 16 else 3


class _Node:
    """A place in a tree of patches. All its codes are less that of the tile at the root."""

    __slots__ = ("branches", "flips")

    def __init__(self) -> None:
        self.branches: dict[int, _Node] = {}  # by one more tile
        self.flips: list[Exchange] = []  # those of just the tiles on the way here


class FlipIndex:
    """The flips in every position, in a tree for each pose that one of their old tiles has."""

    def __init__(self, prototiles: TileSet) -> None:
        bound = size_bound(prototiles)
        self.codes = Codes(prototiles)
        self._trees: dict[int, _Node] = {}
        self._known: set[Hashable] = set()
        discs = Discs(prototiles, self.codes)
        # The discs of each size are grown without the flips of smaller sizes, so all that they give are minimal.
        for size in range(1, bound + 1):
            for fillings in discs.fillings(size, lambda tile, tiles: not self.flips_at(tile, tiles)):
                for first, second in combinations(fillings, 2):
                    if set(first).isdisjoint(second):
                        self._add(first, second)

    def flips_at(self, tile: int, tiles: Container[int]) -> list[Exchange]:
        """The flips among `tiles` that replace this one."""
        found = []
        if tree := self._trees.get(tile % self.codes.poses):
            nodes = [tree]
            for node in nodes:
                for old, new in node.flips:
                    found.append((tuple([tile + each for each in old]), tuple([tile + each for each in new])))
                for other, branch in node.branches.items():
                    if tile + other in tiles:
                        nodes.append(branch)
        return found

    def _add(self, first: Filling, second: Filling) -> None:
        """Enter a flip and its reverse, in all rotations and reflections."""
        if self._shifted(first, second) in self._known:
            return
        n, tiles = self.codes.n, self.codes.decode(first + second)
        vertices = (tiles.vertices @ isometries(n)[:, None]).reshape(-1, 3, degree(n))
        images = self.codes.encode(TileArray(n, np.tile(tiles.prototiles, 4 * n), vertices))
        # Near tiles come first in a tree, so that flips share their branches.
        centres = tiles.xy.sum(axis=1)
        nearest = np.abs(centres - centres[:, None]).argsort().tolist()
        for start in range(0, len(images), len(tiles)):
            image = images[start : start + len(tiles)]
            sides = range(len(first)), range(len(first), len(tiles))
            for here, there in (sides, sides[::-1]):
                old, new = (tuple(sorted(image[i] for i in side)) for side in (here, there))
                if (flip := self._shifted(old, new)) not in self._known:
                    self._known.add(flip)
                    for root in here:
                        self._plant([image[i] for i in nearest[root] if i in here], old, new)

    def _plant(self, path: list[int], old: Filling, new: Filling) -> None:
        root = path[0]
        node = self._trees.setdefault(root % self.codes.poses, _Node())
        for tile in path[1:]:
            node = node.branches.setdefault(tile - root, _Node())
        node.flips.append((tuple(tile - root for tile in old), tuple(tile - root for tile in new)))

    def _shifted(self, old: Filling, new: Filling) -> Hashable:
        """The same for all translates of a flip."""
        shift = min(old) - min(old) % self.codes.poses
        return frozenset(tile - shift for tile in old), frozenset(tile - shift for tile in new)


@lru_cache(maxsize=32)
def flip_index(prototiles: TileSet) -> FlipIndex:
    """All flips of a tile set, which are worked out once."""
    return FlipIndex(prototiles)
