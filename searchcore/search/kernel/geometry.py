"""Exact geometry: whether a tile fits into a region, and where its apex touches the boundary.

Floats decide whenever their error, which is bounded in board.py, allows it. Integers decide the rest.
"""

from typing import Annotated, Any

from ...algebra import MAX_N
from ..limits import MAX_TILES
from .board import NO_DISTANCE, Board
from .fans import Placement
from .jit import compiled, inlined

MAX_EDGES = 3 * MAX_TILES
MISFIT = -1
CLEAR = 0


class Vertex:
    """A point as a float, and exactly as an earlier point plus one edge."""

    x: float
    y: float
    parent: int
    code: int
    direction: int
    detour: int  # the letters between it and the polygon
    angle: int


class Polygon:
    """A region laid out with its branching edge from the origin along the real axis.

    Vertex i + 1 ends edge i, so vertex `size` is the origin again. The tile's Q and R and a spare follow.
    """

    size: int
    margin: float  # the largest error of a height
    slack: int  # the longest detours for which a height within the margin must be zero
    vertices: Annotated[Any, Vertex, MAX_EDGES + 4]
    terms: Annotated[Any, int, 2 * MAX_N]
    inside: bool  # whether the apex touches inside an edge, and not at its start


@inlined
def wrap(board: Board, direction: int) -> int:
    """A direction from -2n up to 4n, modulo 2n."""
    full = 2 * board.n
    return direction + full if direction < 0 else direction - full if direction >= full else direction


@inlined
def extend(board: Board, polygon: Polygon, index: int, parent: int, code: int, direction: int) -> None:
    """Put the vertex `index` at the end of an edge from the vertex `parent`."""
    vertex = polygon.vertices[index]
    vertex.x = polygon.vertices[parent].x + board.size[code] * board.cos[direction]
    vertex.y = polygon.vertices[parent].y + board.size[code] * board.sin[direction]
    vertex.parent, vertex.code, vertex.direction = parent, code, direction
    vertex.detour = board.letters[code] if index > polygon.size else 0


@inlined
def height(board: Board, polygon: Polygon, point: int, base: int, direction: int) -> float:
    """How far a point lies to the left of the line through `base`."""
    p, b = polygon.vertices[point], polygon.vertices[base]
    return float(board.cos[direction] * (p.y - b.y) - board.sin[direction] * (p.x - b.x))


@inlined
def side(board: Board, polygon: Polygon, point: int, base: int, direction: int) -> int:
    """The exact sign of `height`."""
    estimate = height(board, polygon, point, base, direction)
    if abs(estimate) > polygon.margin:
        return 1 if estimate > 0 else -1
    if polygon.vertices[point].detour + polygon.vertices[base].detour <= polygon.slack:
        return 0
    return _exact_side(board, polygon, point, base, direction)


@compiled
def _exact_side(board: Board, polygon: Polygon, point: int, base: int, direction: int) -> int:
    """4sin(π/n) times the height of a_k·ζ^r is 2cos((k-r)π/n) - 2cos((k+r)π/n). Add these in fixed point."""
    for j in range(2 * board.n):
        polygon.terms[j] = 0
    while point != base:
        sign = 1 if point > base else -1
        vertex = polygon.vertices[max(point, base)]
        r = wrap(board, vertex.direction - direction)
        for kind in range(board.kinds):
            edges = sign * board.spelling[vertex.code, kind]
            for k in range(board.n // 2 if edges else 0):
                polygon.terms[wrap(board, k + 1 - r)] += edges * board.coefficients[kind, k]
                polygon.terms[wrap(board, k + 1 + r)] -= edges * board.coefficients[kind, k]
        if sign > 0:
            point = vertex.parent
        else:
            base = vertex.parent
    carry, digits = 1 << 31, 0
    for limb in range(board.cosine_limbs):
        for j in range(2 * board.n):
            carry += polygon.terms[j] * board.cosines[limb, j]
        if limb > 0:  # The lowest limb holds only the error.
            digits |= carry & 0xFFFFFFFF
        carry >>= 32
    return -1 if carry < 0 else 1 if carry or digits else 0


@compiled
def fit(board: Board, polygon: Polygon, tile: Placement) -> int:
    """Lay a tile on edge 0: MISFIT, CLEAR, or the edge at whose start or inside which its apex lies."""
    size, margin = polygon.size, polygon.margin
    q, r = size + 1, size + 2
    qr, rp = board.n - tile.at_q, board.n + tile.at_p
    extend(board, polygon, q, 0, tile.pq, 0)
    extend(board, polygon, r, 0, tile.rp, tile.at_p)
    touch, before = CLEAR, 0
    for end in range(1, size + 1):
        # Most edges lie plainly beyond one of the tile's three lines.
        beyond = (
            (polygon.vertices[end].y < -margin)
            | (height(board, polygon, end, q, qr) < -margin) << 1
            | (height(board, polygon, end, r, rp) < -margin) << 2
        )
        if end > 1 and not beyond & before:
            met = _meet(board, polygon, end - 1, qr, rp)
            if met == MISFIT:
                return MISFIT
            touch = max(touch, met)
        before = beyond
    return touch


@inlined
def _meet(board: Board, polygon: Polygon, edge: int, qr: int, rp: int) -> int:
    """What `fit` says of one edge and its start."""
    p, q, r = 0, polygon.size + 1, polygon.size + 2
    start0, end0 = side(board, polygon, edge, p, p), side(board, polygon, edge + 1, p, p)
    start1, end1 = side(board, polygon, edge, q, qr), side(board, polygon, edge + 1, q, qr)
    start2, end2 = side(board, polygon, edge, p, rp), side(board, polygon, edge + 1, p, rp)
    at_apex = start1 == 0 and start2 == 0
    if edge > 1 and min(start0, start1, start2) >= 0 and not at_apex:
        return MISFIT
    direction = polygon.vertices[edge + 1].direction
    apex = side(board, polygon, r, edge, direction)
    if max(start0, end0) > 0 and max(start1, end1) > 0 and max(start2, end2) > 0:
        # None of the tile's lines separates it from the edge, so the edge's own line must.
        left, right = side(board, polygon, p, edge, direction), side(board, polygon, q, edge, direction)
        if min(left, right, apex) < 0 < max(left, right, apex):
            return MISFIT
    if at_apex or (apex == 0 and (start1 * end1 < 0 or start2 * end2 < 0)):
        polygon.inside = not at_apex
        return edge if at_apex or polygon.vertices[edge + 1].code >= board.free else MISFIT
    return CLEAR


@compiled
def distance_to_apex(board: Board, polygon: Polygon, vertex: int, direction: int) -> int:
    """The distance that leads from a vertex to the apex, which lies that way, or NO_DISTANCE."""
    apex, spare = polygon.size + 2, polygon.size + 3
    start, end = polygon.vertices[vertex], polygon.vertices[apex]
    distance = board.cos[direction] * (end.x - start.x) + board.sin[direction] * (end.y - start.y)
    low, high = board.free, board.codes
    while low < high:
        middle = (low + high) // 2
        if board.size[middle] < distance - 2 * polygon.margin:
            low = middle + 1
        else:
            high = middle
    while low < board.codes and board.size[low] <= distance + 2 * polygon.margin:
        extend(board, polygon, spare, vertex, low, direction)
        if side(board, polygon, spare, apex, wrap(board, direction + 1)) == 0:
            return low
        low += 1
    return NO_DISTANCE
