"""The results of one supertile, built from the counts on demand and never listed."""

from collections.abc import Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from functools import cached_property
from random import Random
from typing import TYPE_CHECKING

from ..algebra import Factor
from ..model import Patch, Tile, TileSet, shapes
from ..progress import ProgressCallback, ignore_progress
from .limits import check_size, check_tile_set
from .obstructions import obstruction

if TYPE_CHECKING:
    from .unranking import Unranking


@dataclass(frozen=True)
class Results:
    """The results of a supertile that have the breakdowns `words`, or all of them, partial ones included.

    `results[i]` is the i-th, counted from 0. The order is the same on every machine, but it is no name:
    a result's name is its signature.
    """

    prototiles: TileSet
    factor: Factor
    supertile: int
    words: tuple[str, ...] = ()
    report: ProgressCallback = field(default=ignore_progress, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "prototiles", TileSet(self.prototiles))

    @cached_property
    def count(self) -> int:
        """How many there are, exactly."""
        if obstruction(shapes(self.prototiles), self.factor, [self.supertile]):
            return 0
        check_size(shapes(self.prototiles), self.factor)
        check_tile_set(self.prototiles)
        with self._unranking() as unranking:
            return unranking.counter.count(self.supertile, self.report)

    def __getitem__(self, index: int) -> Patch:
        if not -self.count <= index < self.count:
            raise IndexError(f"There are {self.count} results, and none numbered {index}.")
        with self._unranking() as unranking:
            tiles = tuple(unranking.tiles(self.supertile, index % self.count))
        # The signature's order of tiles is the one that never changes.
        return Patch.from_signature(self.prototiles, Patch(self.prototiles, tiles).signature)

    def __iter__(self) -> Iterator[Patch]:
        return (self[index] for index in range(self.count))

    def random(self, seed: int | None = None) -> Patch:
        """One of the results, uniformly at random."""
        return self[Random(seed).randrange(self.count) if self.count else 0]

    def tiles_in_use(self) -> set[Tile]:
        """Every tile that lies in some result. The breakdowns must be given."""
        with self._unranking() as unranking:
            return unranking.tiles_in_use(self.supertile)

    def _unranking(self) -> AbstractContextManager["Unranking"]:
        from .unranking import unranking

        return unranking(self.prototiles, self.factor, self.words, self.report)
