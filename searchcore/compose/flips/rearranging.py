"""Rearranging a patch by flips. Their order and the shuffle (docs/reference/flips.md) must never change."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...model import Patch, TileArray
from ...progress import checkpoint
from ..random_numbers import MAX_SEED, RANGE, Stream, first_key, random_numbers
from .finding import Exchange, flip_index
from .moves import Move

MAX_FLIP_TILES = 100_000
MAX_FLIPS = 100_000


class Flip(NamedTuple):
    """Tiles that have another filling. If they have several, each is a flip of its own."""

    tiles: tuple[int, ...]  # positions in the patch, ascending


def find_flips(patch: Patch) -> list[Flip]:
    """The flips that are possible, in an order that geometry fixes."""
    return _Board(patch).possible()


def rearrange(patch: Patch, moves: Sequence[Move], seed: int) -> Patch:
    """The patch after the moves: first the tiles that it still has, in their order, then the new ones, marked."""
    return Patch(patch.prototiles, _play(patch, moves, seed).array())


def rearrange_and_find(patch: Patch, moves: Sequence[Move], seed: int) -> tuple[Patch, list[Flip]]:
    """`rearrange` and then `find_flips`, in half the time."""
    board = _play(patch, moves, seed)
    return Patch(patch.prototiles, board.array()) if moves else patch, board.possible()


def is_rearranged(patch: Patch) -> bool:
    """Whether a patch that `rearrange` has made holds a new tile. There may be no flip, or flips may undo others."""
    return patch.array.marked is not None and bool(patch.array.marked.any())


def _play(patch: Patch, moves: Sequence[Move], seed: int) -> "_Board":
    if not 0 <= seed <= MAX_SEED:
        raise InputError(f"A seed must be from 0 to {MAX_SEED}.")
    shuffles = [move.number for move in moves if move.shuffle]
    if min(shuffles, default=0) < 0:
        raise InputError("A shuffle cannot have a negative number of flips.")
    if sum(shuffles) + len(moves) - len(shuffles) > MAX_FLIPS:
        raise InputError(f"A rearrangement has at most {MAX_FLIPS:,} flips in all.")
    board = _Board(patch)
    chance = iter(random_numbers(first_key(seed, Stream.FLIPS), np.arange(sum(shuffles))).tolist())
    for move in moves:
        if not move.shuffle:
            board.flip(move.number)
        elif board.flips:  # Every flip can be undone, so they never run out.
            for _ in range(move.number):
                board.flip(next(chance) * len(board.flips) // RANGE)
    return board


class _Board:
    """A patch as the codes of its tiles, with its flips kept in order while it changes."""

    def __init__(self, patch: Patch) -> None:
        if len(patch.tiles) > MAX_FLIP_TILES:
            raise InputError(f"A patch of up to {MAX_FLIP_TILES:,} tiles can be rearranged, not {len(patch.tiles):,}.")
        self.start, self.flip_index = patch.array, flip_index(patch.prototiles)
        self.original = {tile: i for i, tile in enumerate(self.flip_index.codes.encode(self.start))}
        self.tiles: dict[int, int] = {}  # with the position of the original tile that each stands in for
        self.through: dict[int, list[Exchange]] = defaultdict(list)  # flips by old tile; some may have lapsed
        self.flips = sorted(flip for tile, i in self.original.items() for flip in self._lay(tile, i))

    def flip(self, number: int) -> None:
        checkpoint()
        flips = self.flips
        if not 0 <= number < len(flips):
            choice = f"its flips are numbered 0 to {len(flips) - 1}" if flips else "it has none"
            raise InputError(f"The patch has no flip {number}: {choice}.")
        old, new = flips[number]
        source = self.tiles[old[0]]
        for tile in old:
            del self.tiles[tile]
            for flip in self.through.pop(tile):
                i = bisect_left(flips, flip)
                if i < len(flips) and flips[i] == flip:
                    del flips[i]
        for tile in new:
            for flip in self._lay(tile, self.original.get(tile, source)):
                insort(flips, flip)

    def possible(self) -> list[Flip]:
        kept = [tile for tile in self.original if tile in self.tiles]
        position = {tile: i for i, tile in enumerate(kept + sorted(self.tiles.keys() - self.original.keys()))}
        return [Flip(tuple(sorted([position[tile] for tile in old]))) for old, _ in self.flips]

    def array(self) -> TileArray:
        start = self.start
        kept = [i for tile, i in self.original.items() if tile in self.tiles]
        codes = sorted(self.tiles.keys() - self.original.keys())
        new = self.flip_index.codes.decode(codes)
        sources = kept + [self.tiles[tile] for tile in codes]
        return TileArray(
            start.n,
            np.concatenate([start.prototiles[kept], new.prototiles]),
            np.concatenate([start.vertices[kept], new.vertices]),
            np.arange(len(sources)) >= len(kept),
            start.supertiles,
            None if start.parents is None else start.parents[sources],
            start.lineage,
        )

    def _lay(self, tile: int, source: int) -> list[Exchange]:
        """Add a tile, and return the flips that it completes."""
        self.tiles[tile] = source
        flips = self.flip_index.flips_at(tile, self.tiles)
        for flip in flips:
            for each in flip[0]:
                self.through[each].append(flip)
        return flips
