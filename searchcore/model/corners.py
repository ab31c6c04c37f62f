"""Corners: a tile as seen from one of its vertices.

Corner 6j + 2i is V_i of prototile j, and corner 6j + 2i + 1 is V_i of its mirror image. With P at that vertex
and P, Q, R anticlockwise, a corner also stands for the side PQ. Star names rest on this order, so it must never change.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from ..errors import InputError
from .placements import Placement
from .prototiles import Relabelling
from .tile_sets import TileSet

Fan = tuple[int, ...]  # corners that follow each other anticlockwise round a vertex
Symmetries = tuple[tuple[Relabelling, ...], ...]  # for each prototile, those that change nothing


def corner_number(prototile: int, vertex: int, reflected: int) -> int:
    """Return the corner at this vertex of a prototile, or of its mirror image."""
    return 6 * prototile + 2 * vertex + reflected


@lru_cache(maxsize=256)
def corner_placements(prototiles: TileSet) -> tuple[Placement, ...]:
    """The placement of each corner. Unlike `TileSet.placements`, it keeps those that look alike."""
    if not prototiles.is_marked:
        raise InputError("Only tiles with arrows or plain edges can be analysed, and these are bare triangles.")
    return tuple(
        Placement.of(j, prototile, (vertex, (vertex + sense) % 3, (vertex - sense) % 3))
        for j, prototile in enumerate(prototiles)
        for vertex in range(3)
        for sense in (1, -1)
    )


@lru_cache(maxsize=256)
def tile_corners(prototiles: TileSet) -> tuple[tuple[int, ...], ...]:
    """Return for each corner all the corners of its tile, anticlockwise from itself."""
    return tuple(
        tuple(corner_number(placement.prototile, vertex, corner % 2) for vertex in placement.corners)
        for corner, placement in enumerate(corner_placements(prototiles))
    )


@lru_cache(maxsize=256)
def least_corners(symmetries: Symmetries) -> tuple[int, ...]:
    """For each corner, the least one to which a symmetry of its prototile takes it. That one stands for them all."""
    return tuple(
        6 * j + min(2 * order[p] + (order[(p + sense) % 3] != (order[p] + 1) % 3) for order in orders)
        for j, orders in enumerate(symmetries)
        for p in range(3)
        for sense in (1, -1)
    )


def mirrored(fan: Fan, least: Sequence[int]) -> Fan:
    """The corners of a fan's mirror image, each as `least_corners` has it."""
    return tuple(least[corner ^ 1] for corner in reversed(fan))


def shifts(fan: Fan) -> Iterator[Fan]:
    """A full fan, read from each of its edges."""
    return (fan[i:] + fan[:i] for i in range(len(fan)))
