"""The scan line: an order of tiles that geometry fixes, and all the ways to fill a region in that order.

A line moves across the plane, one tenth of a radian off the upright, so that it never meets two points at once.
Edges are ordered by the end that it meets first, and then anticlockwise. A tile comes with its first edge. So the
first open edge of a partly filled region always belongs to the next tile, and that tile opens only later edges.
"""

import cmath
import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..algebra import Point
from ..errors import InputError
from ..model import Patch, Tile, TileMesh, TileSet
from ..progress import ProgressCallback
from .diagrams import END, Diagram, Option, Piece

TILT = cmath.exp(-0.1j)
MAX_FRONTS = 400_000


class Edge(NamedTuple):
    """An edge along its arrow, or as the line meets it if it is plain, with the side of it that is meant."""

    tail: Point
    head: Point
    left: bool
    kind: int
    word: str = ""  # the breakdown that it is to get

    @property
    def twin(self) -> "Edge":
        """The other side of the same edge."""
        return Edge(self.tail, self.head, not self.left, self.kind, self.word)


Candidate = tuple[Piece, Sequence[Edge]]


def edges(prototiles: TileSet, tile: Tile) -> Iterator[Edge]:
    """Yield sides 0, 1 and 2 of a tile, seen from within."""
    v0, v1, v2 = map(_tilted, tile.vertices)
    anticlockwise = ((v1 - v0).conjugate() * (v2 - v0)).imag > 0
    prototile = prototiles[tile.prototile]
    for side, (sign, kind) in enumerate(zip(prototile.arrows or "", prototile.edges, strict=True)):
        start = tile.vertices[(side + 1) % 3]
        end = tile.vertices[(side + 2) % 3]
        along = _tilted(start).real < _tilted(end).real if kind.plain else sign == "+"
        yield Edge(*((start, end) if along else (end, start)), anticlockwise == along, kind.number)


def outline(patch: Patch) -> set[Edge]:
    """Return the edges on the rim of a patch, seen from within."""
    mesh = TileMesh(patch.array)
    rim = mesh.rim
    tiles = mesh.faces(rim).tolist()
    sides = mesh.by_side(np.tile(np.arange(3), (len(patch.prototiles), 1)))[rim].tolist()
    own = {tile: list(edges(patch.prototiles, patch.tiles[tile])) for tile in set(tiles)}
    return {own[tile][side] for tile, side in zip(tiles, sides, strict=True)}


def in_order(prototiles: TileSet, tiles: Iterable[Tile]) -> list[Tile]:
    """The tiles as the scan line comes to them."""
    return sorted(tiles, key=lambda tile: min(map(_rank, edges(prototiles, tile))))


def upright(prototiles: TileSet, tile: Tile) -> Tile:
    """Of the ways in which a symmetric tile can lie in its place, the one whose vertices the line meets first."""
    looks = map(tile.relabelled, prototiles[tile.prototile].symmetries)
    return min(looks, key=lambda look: [_tilted(vertex).real for vertex in look.vertices])


def fillings(
    diagram: Diagram, candidates: Sequence[Candidate], boundary: Iterable[Edge], report: ProgressCallback
) -> int:
    """Add the node from which all fillings of a region are equally likely. Alternatives keep the order given.

    A front, the set of open edges, is a bit mask. Tiles whose edges cancel it fill the region exactly, by the
    verifier's argument, so overlaps need no test: they never reach the empty front.
    """
    ranked = sorted({side for _, sides in candidates for edge in sides for side in (edge, edge.twin)}, key=_rank)
    bit = {edge: 1 << i for i, edge in enumerate(ranked)}
    laid_on = defaultdict(list)
    for piece, sides in candidates:
        laid_on[min(map(bit.__getitem__, sides))].append((piece, [(bit[edge], bit[edge.twin]) for edge in sides]))

    start = sum(bit[edge] for edge in boundary)
    moves: dict[int, list[tuple[Piece, int]]] = {}
    pending, known = [(start & -start, start)], {start, 0}
    while pending:
        first, front = heapq.heappop(pending)
        moves[front] = [(piece, after) for piece, bits in laid_on[first] if (after := _lay(front, bits)) is not None]
        for _, after in moves[front]:
            if after not in known:
                known.add(after)
                heapq.heappush(pending, (after & -after, after))
        if len(known) > MAX_FRONTS:
            raise InputError(f"There are too many ways to fill a supertile: over {MAX_FRONTS:,} partly filled ones.")
        report()

    # Backwards, each front becomes the run of tiles that it forces, and the fork after that.
    runs = {0: Option(1, (), END)}
    for front, possible in reversed(moves.items()):
        options = [
            runs[after]._replace(pieces=(diagram.piece(piece), *runs[after].pieces))
            for piece, after in possible
            if after in runs
        ]
        if front == start:
            break
        if len(options) > 1:
            runs[front] = Option(sum(option.weight for option in options), (), diagram.node(options))
        elif options:
            runs[front] = options[0]
    return diagram.node(options)


def _lay(front: int, bits: Iterable[tuple[int, int]]) -> int | None:
    """Each side of the tile closes an open edge, or opens the other side of its own."""
    for own, twin in bits:
        if front & twin:
            return None
        front ^= own if front & own else twin
    return front


def _rank(edge: Edge) -> tuple[float, float]:
    first, last = sorted(map(_tilted, edge[:2]), key=lambda z: z.real)
    return first.real, cmath.phase(last - first)


@lru_cache(maxsize=2**16)
def _tilted(point: Point) -> complex:
    return complex(point) * TILT
