"""Fan tables: for one tile set, which tiles can start or end the filling of a corner.

A corner is an angle between an incoming and an outgoing edge of a boundary that runs anticlockwise. A fan
fills it with tiles whose kinds and arrows match. Sets of placements on one edge are bit masks.
"""

from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

from ...algebra import MAX_N
from ...model import MAX_KINDS, TileSet
from ..limits import MAX_FITTING, MAX_PROTOTILES
from .board import Board, edge_code
from .jit import compiled, inlined, wrapped

MAX_PLACEMENTS = 6 * MAX_PROTOTILES
FIXED_CODES = 2 * MAX_KINDS
CORNERS = 2 * MAX_N * (FIXED_CODES + 1) ** 2


class Placement:
    """A tile with corners P, Q, R anticlockwise and the edge PQ on the boundary."""

    tile: int
    at_p: int
    at_q: int
    pq: int
    qr: int
    rp: int


class Fans:
    """The placements of a tile set, and the corners that each can start or end."""

    arrowed: int  # a bit for each code of an edge that has an arrow
    backwards: Annotated[Any, int, MAX_PROTOTILES, 3]  # whether a side's arrow is `-`
    count: int
    placements: Annotated[Any, Placement, MAX_PLACEMENTS]
    on_edge: Annotated[Any, np.int16, FIXED_CODES, MAX_FITTING]  # the placement of each bit
    of_tile: Annotated[Any, int, MAX_PROTOTILES, FIXED_CODES]  # the bits that use a prototile
    first: Annotated[Any, int, CORNERS]  # the placements on the outgoing edge that start a fan
    last: Annotated[Any, int, CORNERS]  # the placements on the incoming edge that end one


def list_placements(fans: Fans, prototiles: TileSet) -> NDArray[np.void]:
    """Note the arrows, and return all placements, as rows for `fans.placements`."""
    rows = [(p.prototile, *p.angles[:2], *map(edge_code, p.edges)) for p in prototiles.placements]
    fans.arrowed = sum(3 << edge_code(kind.number) for kind in prototiles.kinds if not kind.plain)
    fans.backwards[: len(prototiles)] = np.less([prototile.signed_edges for prototile in prototiles], 0)
    return np.array(rows, fans.placements.dtype)


@inlined
def opposite(fans: Fans, code: int) -> int:
    """A fixed edge, travelled the other way."""
    return code ^ fans.arrowed >> code & 1


@inlined
def corner(board: Board, angle: int, incoming: int, outgoing: int) -> int:
    """The position of a corner in the tables. All distances are alike there: they match any edge."""
    free = board.free
    return (angle * (free + 1) + min(incoming, free)) * (free + 1) + min(outgoing, free)


@compiled
def tabulate(board: Board, fans: Fans) -> None:
    """Fill the tables for the placements that have been listed."""
    free = board.free
    for i in range(2 * board.n * (free + 1) ** 2):
        fans.first[i] = fans.last[i] = 0
    for tile in range(board.tiles):
        for code in range(free):
            fans.of_tile[tile, code] = 0
    # A fan is one tile and a narrower fan, so the angles go upwards.
    for angle in range(1, 2 * board.n):
        for code in range(free):
            place = 0
            for index in range(fans.count):
                if fans.placements[index].pq == code:
                    fans.on_edge[code, place] = index
                    _add(board, fans, angle, fans.placements[index], wrapped(1 << place))
                    place += 1


@inlined
def _add(board: Board, fans: Fans, angle: int, tile: Placement, bit: int) -> None:
    free = board.free
    fans.of_tile[tile.tile, tile.pq] |= bit
    for other in range(free + 1):
        rest = angle - tile.at_p
        closes = rest == 0 and (other == tile.rp or other == free)
        if closes or (rest > 0 and fans.first[corner(board, rest, other, opposite(fans, tile.rp))]):
            fans.first[corner(board, angle, other, tile.pq)] |= bit
            fans.first[corner(board, angle, other, free)] |= bit
        rest = angle - tile.at_q
        closes = rest == 0 and (other == tile.qr or other == free)
        if closes or (rest > 0 and fans.last[corner(board, rest, opposite(fans, tile.qr), other)]):
            fans.last[corner(board, angle, tile.pq, other)] |= bit
