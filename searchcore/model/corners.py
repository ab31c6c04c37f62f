"""Corners: a tile as seen from one of its vertices.

Corner 6j + 2i is V_i of prototile j, and corner 6j + 2i + 1 is V_i of its mirror image. With P at that vertex
and P, Q, R anticlockwise, a corner also stands for the side PQ. Star names rest on this order, so it must never change.
"""

from collections.abc import Iterator
from functools import lru_cache

from ..errors import InputError
from .arrows import Choice
from .placements import Placement

Fan = tuple[int, ...]  # corners that follow each other anticlockwise round a vertex


@lru_cache(maxsize=256)
def corner_placements(prototiles: Choice) -> tuple[Placement, ...]:
    """The placement of each corner. Unlike `placements`, it keeps those that look alike."""
    found = []
    for j, prototile in enumerate(prototiles):
        triangle, arrows = prototile.triangle, prototile.arrows
        if arrows is None:
            raise InputError("Only tiles with arrows can be analysed.")
        for vertex in range(3):
            for sense in (1, -1):
                p, q, r = vertex, (vertex + sense) % 3, (vertex - sense) % 3
                edges = tuple(triangle.lengths[i] * (sense if arrows[i] == "+" else -sense) for i in (r, p, q))
                found.append(Placement(j, (p, q, r), tuple(triangle.angles[i] for i in (p, q, r)), edges))
    return tuple(found)


def mirrored(fan: Fan) -> Fan:
    return tuple(corner ^ 1 for corner in reversed(fan))


def shifts(fan: Fan) -> Iterator[Fan]:
    """A full fan, read from each of its edges."""
    return (fan[i:] + fan[:i] for i in range(len(fan)))
