"""Exact inflation, a whole level at a time.

A tile is its variant, its V0 and its orientation. A variant is a prototile with one set of breakdowns. An orientation
is a rotation r by r·π/n, plus 2n if the tile is reflected first. Each step of a recipe is a decision diagram, in
which every path from a variant's root is one way to fill its supertile.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..algebra import Point, degree, zeta
from ..model import Integers, Patch, TileArray, TileSet, embed, isometries
from ..progress import checkpoint
from .diagrams import END, Diagram, thresholds
from .random_numbers import Keys, child_keys, random_numbers


class Window(NamedTuple):
    """A rectangle of the finished patch."""

    centre: complex
    size: complex
    margin: float = 0  # kept round it at each level, on that level's scale, so that joined tiles are whole
    rotation: complex = 1  # which turns the plane so that the rectangle is level


class _Level(NamedTuple):
    variants: Integers
    orientations: Integers
    origins: Integers
    keys: Keys


def grow(
    first: Diagram, diagrams: Sequence[Diagram], start: TileArray, keys: Keys, window: Window | None = None
) -> Patch:
    """Substitute some tiles by each diagram in turn. With a window, only the tiles near it are made."""
    prototiles, n = first.prototiles, first.factor.n
    of_variant = np.array([variant.prototile for variant in first.variants], np.int16)
    level = _Level(start.prototiles, start.orientations, start.vertices[:, 0], keys)
    if not diagrams:
        return Patch(prototiles, _tiles(prototiles, of_variant, level))
    parents, history = np.arange(len(start)), []
    for depth, diagram in enumerate(diagrams):
        checkpoint()
        history.append(_Generation(level, parents, diagram.factor.point))
        if window:
            below = math.prod(each.factor.value for each in diagrams[depth + 1 :])
            places = _places(prototiles, of_variant, level) * (diagram.factor.value * below)
            offsets = (places - window.centre) * window.rotation
            near = np.flatnonzero(_meets(offsets, window.size + (2 + 2j) * window.margin * below))
            level = _Level(level.variants[near], level.orientations[near], level.origins[near], level.keys[near])
        level, parents = _substitute(level, diagram, last=depth == len(diagrams) - 1)
        parents = near[parents] if window else parents
    above = history[-1].level
    tiles, small = _tiles(prototiles, of_variant, level), _tiles(prototiles, of_variant, above)
    supertiles = TileArray(n, small.prototiles, _times(small.vertices, diagram.factor.point))
    # A drawing points out the tiles of a result that belongs to no class.
    partial = np.array([variant.partial for variant in diagram.variants])
    marked = partial[above.variants][parents] if partial.any() else None
    lineage = _Lineage(prototiles, of_variant, history[::-1])
    return Patch(prototiles, TileArray(n, tiles.prototiles, tiles.vertices, marked, supertiles, parents, lineage))


class _Generation(NamedTuple):
    level: _Level
    parents: Integers
    factor: Point  # by which it was inflated


@dataclass(frozen=True, eq=False)
class _Lineage(Sequence[tuple[TileArray, Integers]]):
    """The levels above the supertiles. Few patches are asked for them, so each is worked out only then."""

    prototiles: TileSet
    of_variant: Integers
    generations: list[_Generation]  # from the supertiles up

    def __len__(self) -> int:
        return len(self.generations) - 1

    def __getitem__(self, index: Any) -> Any:
        position = range(len(self))[index]  # which counts a negative index from the end, and checks the bounds
        *below, top = self.generations[: position + 2]  # Entry 0 is the level above the supertiles.
        positions = np.arange(len(below[0].parents))
        for each in below:
            positions = each.parents[positions]
        small = _tiles(self.prototiles, self.of_variant, top.level)
        factor = math.prod((each.factor for each in below), start=top.factor)
        return TileArray(small.n, small.prototiles, _times(small.vertices, factor)), positions


def _substitute(level: _Level, diagram: Diagram, last: bool) -> tuple[_Level, Integers]:
    """The next level, and the parent of each of its tiles."""
    table, n = _table(diagram), diagram.factor.n
    pieces, counts = table.choose(level.variants, level.keys)
    parents = np.repeat(np.arange(len(counts), dtype=np.int32), counts)

    # Each piece is moved only once for each orientation in which it is needed.
    pairs = pieces * (4 * n) + np.repeat(level.orientations, counts)
    needed = np.zeros(len(table.origins) * 4 * n, np.bool_)
    needed[pairs] = True
    piece, outer = np.divmod(np.flatnonzero(needed), 4 * n)
    row = (np.cumsum(needed, dtype=np.int32) - 1)[pairs]
    offsets = np.empty((len(piece), degree(n)), np.int32)
    for orientation in np.unique(outer):
        offsets[outer == orientation] = table.origins[piece[outer == orientation]] @ isometries(n)[orientation]
    (mirror, turn), (own_mirror, own_turn) = np.divmod(outer, 2 * n), np.divmod(table.orientations[piece], 2 * n)
    orientations = (mirror ^ own_mirror) * 2 * n + (turn + (1 - 2 * mirror) * own_turn) % (2 * n)

    origins = np.repeat(_times(level.origins, diagram.factor.point), counts, axis=0)
    origins += offsets.take(row, axis=0)
    keys = level.keys[:0] if last else child_keys(level.keys[parents], _ranges(np.zeros_like(counts), counts))
    variants = diagram.piece_variants[piece].astype(np.int32)
    return _Level(variants[row], orientations.astype(np.int16)[row], origins, keys), parents


class _Table:
    """A diagram as arrays."""

    def __init__(self, diagram: Diagram) -> None:
        tiles = TileArray.of(diagram.factor.n, [piece.tile for piece in diagram.pieces])
        self.origins, self.orientations = tiles.vertices[:, 0], tiles.orientations
        self.roots = np.array([variant.root for variant in diagram.variants])
        options = [option for node in diagram.nodes for option in node]
        self.thresholds = np.array(
            [bound for node in diagram.nodes for bound in thresholds([each.weight for each in node])]
        )
        self.widths = np.array([len(node) for node in diagram.nodes])
        self.firsts = np.cumsum(self.widths) - self.widths
        self.next = np.array([option.next for option in options])
        self.sizes = np.array([len(option.pieces) for option in options])
        self.starts = np.cumsum(self.sizes) - self.sizes
        self.pieces = np.array([piece for option in options for piece in option.pieces], np.int32)

    def choose(self, variants: Integers, keys: Keys) -> tuple[Integers, Integers]:
        """The pieces of all these supertiles, one supertile after the other, and how many each has."""
        walkers, nodes = np.arange(len(variants)), self.roots[variants]
        rounds: list[tuple[Integers, Integers]] = []
        forks = np.zeros(len(variants), np.int64)
        while len(walkers):
            options = self._pick(nodes, random_numbers(keys[walkers], len(rounds)))
            rounds.append((walkers, options))
            nodes = self.next[options]
            if (ended := nodes == END).any():
                forks[walkers[ended]] = len(rounds)
                walkers, nodes = walkers[~ended], nodes[~ended]
        firsts = np.cumsum(forks) - forks
        options = np.empty(forks.sum(), np.int64)
        for number, (walkers, picked) in enumerate(rounds):
            options[firsts[walkers] + number] = picked
        sizes = self.sizes[options]
        return self.pieces[_ranges(self.starts[options], sizes)], np.add.reduceat(sizes, firsts)

    def _pick(self, nodes: Integers, drawn: Keys) -> Integers:
        """For each node, the option that its random number chooses, by a binary search in all the nodes at once."""
        options, widths = self.firsts[nodes], self.widths[nodes]
        for _ in range(int(widths.max() - 1).bit_length()):
            half = widths >> 1
            # Where one option is left, `half` is 0, so it does not matter which threshold is read.
            options += half * (drawn >= self.thresholds[options + half - 1])
            widths -= half
        return np.asarray(options)


_table = lru_cache(maxsize=32)(_Table)


def _ranges(starts: Integers, sizes: Integers) -> Integers:
    """The ranges with these starts and sizes, joined."""
    shifts = np.repeat((starts - np.cumsum(sizes) + sizes).astype(np.int32), sizes)
    return np.asarray(shifts + np.arange(len(shifts), dtype=np.int32))


def _tiles(prototiles: TileSet, of_variant: Integers, level: _Level) -> TileArray:
    n, which = prototiles[0].triangle.n, of_variant[level.variants]
    vertices = _corners(prototiles).take(which.astype(np.int32) * (4 * n) + level.orientations, axis=0)
    vertices = vertices.astype(level.origins.dtype, copy=False)
    vertices += level.origins[:, None]
    return TileArray(n, which, vertices)


def _places(prototiles: TileSet, of_variant: Integers, level: _Level) -> NDArray[np.complex128]:
    """The corners in the plane, without the cost of their exact coordinates."""
    n = prototiles.n
    shapes = embed(n, _corners(prototiles))[of_variant[level.variants].astype(np.int32) * (4 * n) + level.orientations]
    return np.asarray(shapes + embed(n, level.origins)[:, None])


def _meets(corners: NDArray[np.complex128], size: complex) -> NDArray[np.bool_]:
    offsets = np.ascontiguousarray(corners.T)  # numpy reduces short rows slowly
    x, y = offsets.real / size.real, offsets.imag / size.imag
    return np.asarray((x.min(axis=0) < 0.5) & (x.max(axis=0) > -0.5) & (y.min(axis=0) < 0.5) & (y.max(axis=0) > -0.5))


def _times(points: Integers, number: Point) -> Integers:
    """The products, in 32 bits where that leaves room for a supertile's own coordinates."""
    products = points @ _matrix([number * zeta(number.n, i) for i in range(degree(number.n))])
    return np.asarray(products, np.int32 if np.abs(products).max() < 2**30 else np.int64)


@lru_cache(maxsize=32)
def _corners(prototiles: TileSet) -> Integers:
    """The vertices of each prototile in each orientation."""
    vertices = np.array([_matrix(prototile.triangle.vertices) for prototile in prototiles])
    moved = vertices[:, None] @ isometries(prototiles[0].triangle.n)
    return np.asarray(moved.reshape(-1, *vertices.shape[1:]), np.int32)


def _matrix(rows: Sequence[Point]) -> Integers:
    return np.array([row.coefficients for row in rows], np.int64)
