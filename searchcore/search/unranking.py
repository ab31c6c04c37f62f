"""Building the i-th result of a supertile from the kernel's counts, without listing those before it."""

import math
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..algebra import Factor, Point, origin
from ..errors import InputError
from ..model import Placement, Tile, TileSet
from ..progress import ProgressCallback
from . import branches
from .counter import RegionCounter
from .kernel import count
from .kernel.jit import Ints
from .kernel.state import ANGLE_BITS, ANGLE_MASK
from .limits import MIB
from .runtime.switching import load

MEMORY = 256 * MIB
MAX_LIVE_REGIONS = 400_000

_idle: list[RegionCounter] = []
_lock = threading.Lock()


@contextmanager
def unranking(
    prototiles: TileSet, factor: Factor, words: Sequence[str], report: ProgressCallback
) -> Iterator["Unranking"]:
    """Borrow the counter whose memo is warm, or a fresh one if another thread has it."""
    with _lock:
        counter = _idle.pop() if _idle else None
    counter = counter or RegionCounter(MEMORY)
    counter.pose(prototiles, factor, words)
    try:
        yield Unranking(counter, prototiles, report)
    finally:
        with _lock:
            _idle[:] = [counter]


class _Piece(NamedTuple):
    """A region taken out of the kernel."""

    symbols: Ints  # its word, then its stock
    size: int
    from_apex: bool


class Unranking:
    """Walks down the search's own tree, taking at each region the tile under which the wanted result lies."""

    def __init__(self, counter: RegionCounter, prototiles: TileSet, report: ProgressCallback) -> None:
        self.report = report
        self.counter, self.board, self.state = counter, counter.board, counter.state
        self.prototiles, self.placements = prototiles, prototiles.placements
        self.n = int(self.board.n)

    def tiles(self, supertile: int, index: int) -> Iterator[Tile]:
        """The tiles of the result at this position."""
        load(count.begin)(self.board, self.state, supertile, True)
        pending = [(self.piece(0), origin(self.n), 0, index)]
        while pending:
            piece, start, direction, index = pending.pop()
            self.restart(piece)
            cuts = self.cuts()
            start, direction = self.walk(piece, start, direction)
            for position, (number, pieces) in enumerate(cuts, 1):
                if position == len(cuts) and len(pieces) < 2:
                    counts = [index + 1] * len(pieces)  # It must lie here, so spare the count.
                else:
                    counts = list(self.counts(pieces))
                if index < (total := math.prod(counts)):
                    placement = self.placements[number]
                    break
                index -= total
            tile, beside = self.lay(placement, start, direction)
            yield tile
            for left, fillings in zip(pieces, counts, strict=True):
                index, own = divmod(index, fillings)
                pending.append((left, *beside[left.from_apex], own))

    def tiles_in_use(self, supertile: int) -> set[Tile]:
        """Every tile that lies in some result."""
        load(count.begin)(self.board, self.state, supertile, True)
        pending = [(self.piece(0), origin(self.n), 0)]
        seen, tiles = set(), set()
        while pending:
            piece, start, direction = pending.pop()
            self.report()
            self.restart(piece)
            if self.state.regions[0].options > 1:
                # Choosing from the left makes different beginnings leave the same regions: ten times fewer.
                self.state.regions[0].branch = self.leftmost(piece, direction)
            cuts = self.cuts()
            start, direction = self.walk(piece, start, direction)
            for number, pieces in cuts:
                if len(cuts) == 1 or all(self.counts(pieces)):
                    tile, beside = self.lay(self.placements[number], start, direction)
                    tiles.add(tile)
                    for left in pieces:
                        if (key := (left.symbols.tobytes(), beside[left.from_apex])) not in seen:
                            seen.add(key)
                            pending.append((left, *key[1]))
            if len(seen) > MAX_LIVE_REGIONS:
                raise InputError(f"These results are too varied: they pass through over {MAX_LIVE_REGIONS:,} regions.")
        return tiles

    def leftmost(self, piece: _Piece, direction: int) -> int:
        """The edge that leaves the leftmost corner."""
        word = piece.symbols[: piece.size]
        turns = np.cumsum(self.n - (word & ANGLE_MASK)) - self.n + (word[0] & ANGLE_MASK) + direction
        advances = self.board.size[word >> ANGLE_BITS] * np.cos(turns * np.pi / self.n - 0.1)
        return int(np.argmin(np.cumsum(advances)) + 1) % piece.size

    def lay(self, placement: Placement, start: Point, direction: int) -> tuple[Tile, list[tuple[Point, int]]]:
        """The tile, and where the regions beside it begin: at its first corner, and at its apex."""
        points, directions = placement.points(start, direction), placement.directions(direction)
        beside = [(points[i], (directions[edge] + self.n) % (2 * self.n)) for i, edge in ((0, 2), (2, 1))]
        return placement.tile(points), beside

    def piece(self, number: int) -> _Piece:
        """A copy of one of the kernel's regions."""
        region = self.state.regions[number]
        return _Piece(branches.take(self.board, self.state, number), int(region.size), bool(region.from_apex))

    def restart(self, piece: _Piece) -> None:
        """Make a piece the kernel's region 0."""
        branches.put(self.board, self.state, piece.symbols)

    def counts(self, pieces: Sequence[_Piece]) -> Iterator[int]:
        """Up to the first zero: the second piece's stock is sure to be right only if the first can be filled."""
        for piece in pieces:
            self.restart(piece)
            yield (fillings := self.counter.finish_count(self.report))
            if not fillings:
                return

    def cuts(self) -> Sequence[tuple[int, list[_Piece]]]:
        """Each placement on the branching edge of region 0, with the regions that it leaves."""
        load(count.list_cuts)(self.board, self.state)
        frame, regions = self.state.frames[1], self.state.regions
        cuts: dict[int, list[_Piece]] = {}
        for number in range(frame.next, frame.end):
            pieces = cuts.setdefault(int(regions[number].placement), [])
            pieces += [self.piece(number)] if regions[number].size else []
        return list(cuts.items())

    def walk(self, piece: _Piece, start: Point, direction: int) -> tuple[Point, int]:
        """From the first edge of the piece in region 0 to its branching edge."""
        spelling, free, kind = self.board.spelling, int(self.board.free), self.prototiles.kind
        word = piece.symbols[: self.state.regions[0].branch + 1].tolist()
        for here, following in pairwise(word):
            code = here >> ANGLE_BITS
            if code < free:
                start += kind(code // 2 + 1).length.along(direction)
            else:
                for k in np.flatnonzero(spelling[code]).tolist():
                    start += kind(k + 1).length.along(direction) * int(spelling[code, k])
            direction = (direction + self.n - (following & ANGLE_MASK)) % (2 * self.n)
        return start, direction
