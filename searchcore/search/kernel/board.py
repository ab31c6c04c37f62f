"""The board: what the kernel knows about a tile set and a factor, whatever the arrows.

Edges are small integers, their codes. A fixed edge of the kind k has the code 2(k-1), plus 1 if it has an arrow
that points against the direction of travel. The codes from `free` on are distances along a supertile's side whose
breakdown is still open, in ascending length; `free` itself is the empty distance.
"""

import math
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Annotated, Any

import mpmath
import numpy as np

from ...algebra import MAX_N, Factor, Length, embeddings, length_value
from ...model import MAX_BOUNDS, MAX_KINDS, TileSet, Triangle, by_area, cone_facets, lengths_in_use, readings
from ..distances import distances
from ..limits import MAX_DISTANCES, MAX_PROTOTILES
from .jit import allocate

MAX_LENGTHS = MAX_N // 2
MAX_CODES = 2 * MAX_KINDS + MAX_DISTANCES
CODE_BITS = MAX_CODES.bit_length()
MAX_COSINE_LIMBS = 28
NO_DISTANCE = -1
UNLIMITED = 2**40
MAX_WEIGHT = 15  # A larger stock bans nothing.

# The error of a height is below this, times the board's diameter, times the number of edges added up to reach
# its points. Each edge adds under 55 roundings to a coordinate: 36 in its length, 16 in a cosine, 3 in the sum.
ROUNDING = 256 * 2.0**-53


class Board:
    """The tables of a tile set and a factor, which are filled once and then only read."""

    n: int
    kinds: int  # the highest number that one may have
    free: int
    codes: int
    symbol_bits: int  # enough for an angle and a code up to `free`
    cos: Annotated[Any, float, 2 * MAX_N]
    sin: Annotated[Any, float, 2 * MAX_N]

    size: Annotated[Any, float, MAX_CODES]  # by code
    letters: Annotated[Any, np.int32, MAX_CODES]  # the number of terms a_k that it adds or subtracts
    spelling: Annotated[Any, np.int16, MAX_CODES, MAX_KINDS]  # how many edges of each kind make it up
    coefficients: Annotated[Any, int, MAX_KINDS, MAX_LENGTHS]  # of the a_k in the length of a kind
    minus: Annotated[Any, np.int32, MAX_CODES, MAX_KINDS]  # what a distance leaves after an edge of a kind
    side: Annotated[Any, int, MAX_KINDS]  # the distance of λ times the length of a kind

    tiles: int
    by_area: Annotated[Any, int, MAX_PROTOTILES]
    angles: Annotated[Any, int, MAX_PROTOTILES, 3]
    sides: Annotated[Any, int, MAX_PROTOTILES, 3]  # their kinds, from 0

    bounds: int
    dependent: bool  # whether the areas are
    stock: Annotated[Any, int, MAX_PROTOTILES, MAX_BOUNDS]  # by supertile: what the bounds read
    weights: Annotated[Any, int, MAX_PROTOTILES, MAX_BOUNDS]
    heavier: Annotated[Any, int, MAX_BOUNDS, MAX_WEIGHT + 1]  # the prototiles that weigh more than that, as bits

    rounding: float  # the error of a height, for each edge
    trusted: int  # a height made of up to this many letters is zero if its float is within the error
    cosine_limbs: int
    cosines: Annotated[Any, int, MAX_COSINE_LIMBS, 2 * MAX_N]  # 2cos(jπ/n) in fixed point

    embeddings: int
    conjugate_size: Annotated[Any, float, MAX_KINDS, MAX_LENGTHS]  # by kind and embedding
    conjugate_cos: Annotated[Any, float, 2 * MAX_N, MAX_LENGTHS]  # by direction and embedding
    conjugate_sin: Annotated[Any, float, 2 * MAX_N, MAX_LENGTHS]
    stock_from_area: Annotated[Any, float, MAX_BOUNDS, MAX_LENGTHS]
    area_rounding: float  # the error of a bound's reading, divided by the cube of a region's letters


def edge_code(edge: int) -> int:
    """The code of an edge of a breakdown."""
    return 2 * (abs(edge) - 1) + (edge < 0)


def coded_edge(code: int) -> int:
    """The signed edge that has a code."""
    return (code // 2 + 1) * (-1 if code % 2 else 1)


def board_of(tiles: TileSet, factor: Factor) -> Board:
    """The board of a tile set and a factor, good for the supertiles that have no obstruction. Threads share it."""
    return make_board(tiles.triangles, tuple(kind.number for prototile in tiles for kind in prototile.edges), factor)


@lru_cache(maxsize=8)
def make_board(triangles: tuple[Triangle, ...], numbers: tuple[int, ...], factor: Factor) -> Board:
    """The same by the numbers of the sides' kinds, so that markings which differ only in arrows share it."""
    board = allocate(Board)
    n = board.n = factor.n
    # Stored work units hold codes, which rest on there being room for the n/2 kinds of the inscribed triangles.
    kinds = board.kinds = max(n // 2, *numbers)
    board.free, board.symbol_bits = 2 * kinds, (2 * n * (2 * kinds + 1)).bit_length()
    turns = np.arange(2 * n) * math.pi / n
    board.cos[: 2 * n], board.sin[: 2 * n] = np.cos(turns), np.sin(turns)
    lengths = dict(zip(numbers, (side for triangle in triangles for side in triangle.sides), strict=True))
    _fill_edges(board, lengths, factor)
    _fill_precision(board, lengths_in_use(triangles), factor)

    count = board.tiles = len(triangles)
    board.by_area[:count] = by_area(triangles)
    board.angles[:count] = [triangle.angles for triangle in triangles]
    board.sides[:count] = np.reshape(numbers, (-1, 3)) - 1
    _fill_areas(board, triangles, factor)
    return board


def _fill_edges(board: Board, lengths: dict[int, Length], factor: Factor) -> None:
    different, free, n = tuple(sorted(set(lengths.values()))), int(board.free), factor.n
    table = distances(different, factor)
    codes = board.codes = free + len(table.values)
    board.size[free:codes] = table.values
    board.letters[free:codes] = table.spellings @ [length.weight for length in different]
    board.minus[free:codes, : board.kinds] = NO_DISTANCE
    kind_of = {length: number - 1 for number, length in lengths.items()}
    board.spelling[free:codes, [kind_of[length] for length in different]] = table.spellings
    for number, length in lengths.items():
        kind, fixed, left = number - 1, slice(2 * number - 2, 2 * number), table.minus[:, different.index(length)]
        board.size[fixed], board.letters[fixed], board.spelling[fixed, kind] = length.value, length.weight, 1
        board.coefficients[kind, : n // 2] = length.coefficients
        board.conjugate_size[kind, : len(embeddings(n))] = _conjugates(length)
        board.minus[free:codes, kind] = np.where(left < 0, NO_DISTANCE, left + free)
        if length in table.sides:
            board.side[kind] = table.sides[length] + free


@lru_cache(maxsize=1024)
def _conjugates(length: Length) -> list[float]:
    return [length.conjugate(j) for j in embeddings(length.point.n)]


def _fill_precision(board: Board, lengths: Sequence[Length], factor: Factor) -> None:
    """Prove how far floats can be trusted to recognise zero.

    A height over sin(π/n) is an algebraic integer, so if it is not zero, its norm is at least 1. Made of w
    terms a_k, its conjugate under ζ ↦ ζ^j is at most w / sin²(jπ/n). That bounds the height from below.
    """
    n = factor.n
    board.rounding = rounding = ROUNDING * (factor.value + 1) * lengths[-1].value
    others = embeddings(n)[1:]
    gap = math.sin(math.pi / n) * math.prod(math.sin(j * math.pi / n) ** 2 for j in others)
    # A region that passes has under 2w edges, so we need gap / w^len(others) > 2 · rounding · 2w.
    board.trusted = int((gap / (4 * rounding)) ** (1 / (len(others) + 1)))
    cosines = _fixed_point_cosines(n, 18 + (max(length.weight for length in lengths) - 1).bit_length())
    board.cosine_limbs = len(cosines)
    board.cosines[: len(cosines), : 2 * n] = cosines


@cache
def _fixed_point_cosines(n: int, bits: int) -> list[list[int]]:
    """2cos(jπ/n) in limbs of 32 bits, the lowest first and the highest signed.

    A sum of under 2^bits of them is an algebraic integer with conjugates below 2^(bits + 1). With this many limbs it
    is either zero or larger than 2^33 in the last place, while its error stays below 2^bits, and so below 2^30.
    """
    fraction = math.ceil(((bits + 1) * (len(embeddings(n)) - 1) + 34) / 32)
    context = mpmath.mp.clone()
    context.prec = 32 * fraction + 64
    values = [int(context.ldexp(context.cospi(context.mpf(j) / n), 32 * fraction + 1)) for j in range(2 * n)]
    low = [[value >> 32 * limb & 0xFFFFFFFF for value in values] for limb in range(fraction)]
    return [*low, [value >> 32 * fraction for value in values]]


def _fill_areas(board: Board, triangles: tuple[Triangle, ...], factor: Factor) -> None:
    """The conjugates of a region's area tell what the bounds read on it."""
    basis, rows = cone_facets(triangles)
    weights, n = np.array(rows, dtype=float).reshape(-1, len(triangles)), factor.n
    board.bounds, board.dependent = len(rows), len(basis) < len(triangles)
    board.weights[: len(triangles), : len(rows)] = weights.T
    heavier = weights[:, None, :] > np.arange(MAX_WEIGHT)[:, None]
    board.heavier[: len(rows), :MAX_WEIGHT] = heavier @ (1 << np.arange(len(triangles)))
    board.stock[: len(triangles), : len(rows)] = [stock or [0] * len(rows) for stock in readings(triangles, factor)]
    js = embeddings(n)
    count = board.embeddings = len(js)
    directions = np.outer(np.arange(2 * n), js) % (2 * n)
    board.conjugate_cos[: 2 * n, :count] = board.cos[directions]
    board.conjugate_sin[: 2 * n, :count] = board.sin[directions]
    doubled_areas = np.array(
        [board.sin[directions[t.angles[0]]] * _conjugates(t.sides[1]) * _conjugates(t.sides[2]) for t in triangles]
    ).T
    inverse = weights[:, basis] @ np.linalg.pinv(doubled_areas[:, basis])
    board.stock_from_area[: len(rows), :count] = inverse
    # A region of w letters has conjugates within w·reach of its start, whose cross products err by under
    # 16 · ROUNDING · w · (w·reach)². To that comes what the inverse lacks, on each tile that it may hold.
    reach = length_value(n, n // 2)
    lack = np.abs(inverse @ doubled_areas - weights).max(initial=0)
    lack += 16 * ROUNDING * (np.abs(inverse) @ np.abs(doubled_areas)).max(initial=0)
    most = reach**2 / doubled_areas[0].min()  # tiles, for each w²
    board.area_rounding = 16 * ROUNDING * reach**2 * np.abs(inverse).sum(axis=1).max(initial=0) + lack * most
