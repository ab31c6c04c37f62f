"""Corners: a tile as seen from one of its vertices.

Corner 6j + 2i is V_i of prototile j, and corner 6j + 2i + 1 is V_i of its mirror image. With P at that vertex
and P, Q, R anticlockwise, a corner also stands for the side PQ. Star names rest on this order, so it must never change.
"""

from collections.abc import Iterator
from functools import lru_cache

from ..errors import InputError
from .placements import Placement
from .tile_sets import TileSet

Fan = tuple[int, ...]  # corners that follow each other anticlockwise round a vertex


@lru_cache(maxsize=256)
def corner_placements(prototiles: TileSet) -> tuple[Placement, ...]:
    """The placement of each corner. Unlike `TileSet.placements`, it keeps those that look alike."""
    if not prototiles.is_marked:
        raise InputError("Only tiles with arrows can be analysed.")
    return tuple(
        Placement.of(j, prototile, (vertex, (vertex + sense) % 3, (vertex - sense) % 3))
        for j, prototile in enumerate(prototiles)
        for vertex in range(3)
        for sense in (1, -1)
    )


def mirrored(fan: Fan) -> Fan:
    """The corners of a fan's mirror image."""
    return tuple(corner ^ 1 for corner in reversed(fan))


def shifts(fan: Fan) -> Iterator[Fan]:
    """A full fan, read from each of its edges."""
    return (fan[i:] + fan[:i] for i in range(len(fan)))
