"""Poses: the ways in which a prototile can lie in a supertile, up to translation.

Under the parity rule, the three arrows of a tile point in directions of one parity, counted in multiples of π/n.
Neighbours share an arrow, so all tiles of a supertile have the same parity. It is that of the supertile's own arrows,
and the rule preserves the edge directions, or it is the other, and the rule reverses them. Supertiles that share a
kind of edge share its breakdown, and so are in the same case.
"""

from functools import lru_cache
from typing import NamedTuple

from ..algebra import Point, origin
from .arrows import obeys_parity
from .edges import EdgeKind
from .tile_sets import TileSet

PRESERVES, REVERSES, EITHER = "preserves", "reverses", "either"


class Side(NamedTuple):
    """A tile's edge along its arrow. A plain edge is taken in the one of its directions that is below n."""

    kind: EdgeKind
    tail: int  # which of V0, V1 and V2
    direction: int
    left: bool  # whether the tile lies on its left


class Pose(NamedTuple):
    """A prototile with V0 at 0, turned, and perhaps reflected first."""

    prototile: int
    reflected: bool
    rotation: int  # the direction from V0 to V1
    vertices: tuple[Point, Point, Point]
    sides: tuple[Side, ...]


def cases(tiles: TileSet) -> tuple[str, ...]:
    """Cases of which every rule on these tiles falls into one. There are two where the parity rule decides."""
    reached = set(tiles[0].edges)
    for _ in tiles:
        reached = reached.union(*(each.edges for each in tiles if reached.intersection(each.edges)))
    return (PRESERVES, REVERSES) if obeys_parity(tiles) and len(reached) == len(tiles.kinds) else (EITHER,)


def letters(tiles: TileSet, case: str) -> list[int]:
    """The signed edges that a breakdown can hold."""
    senses = {PRESERVES: [True], REVERSES: [False], EITHER: [True, False]}[case]
    return list(dict.fromkeys(kind.signed(forward) for kind in tiles.kinds for forward in senses))


def poses(tiles: TileSet, supertile: int, case: str) -> list[Pose]:
    """Those that the tiles in one supertile can have."""
    parity = (pose(tiles, supertile).sides[0].direction + (case == REVERSES)) % 2
    return [each for each in _all_poses(tiles) if case == EITHER or each.sides[0].direction % 2 == parity]


def pose(tiles: TileSet, j: int, reflected: bool = False, rotation: int = 0) -> Pose:
    """By default that of the prototile itself, which is also how its supertile lies."""
    n, prototile, sense = tiles.n, tiles[j], -1 if reflected else 1
    (k0, k1, _), (_, to_v2, to_v1) = prototile.triangle.angles, prototile.triangle.sides
    sides = []
    for i, turn in enumerate((n - k1, n + k0, 0)):
        direction, kind = (rotation + sense * turn) % (2 * n), prototile.edges[i]
        along = direction < n if kind.plain else prototile.signed_edges[i] > 0
        sides.append(Side(kind, (i + 2 - along) % 3, (direction + n * (not along)) % (2 * n), along != reflected))
    vertices = origin(n), to_v1.along(rotation), to_v2.along(rotation + sense * k0)
    return Pose(j, reflected, rotation, vertices, tuple(sides))


@lru_cache(maxsize=16)
def _all_poses(tiles: TileSet) -> list[Pose]:
    turns = range(2 * tiles.n)
    return [pose(tiles, j, reflected, turn) for j in range(len(tiles)) for reflected in (False, True) for turn in turns]
