"""The kernel as Python sees it: one thread's counts of fillings, with their memo."""

import math
import os
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

import numpy as np

from ..algebra import Factor
from ..model import OPEN, TileSet, read_word
from ..progress import ProgressCallback
from .kernel import count
from .kernel.board import board_of, edge_code
from .kernel.fans import list_placements
from .kernel.jit import allocate
from .kernel.memo import make_table
from .kernel.naturals import to_int
from .kernel.state import State
from .limits import DEFAULT_MEMORY
from .memo_exchange import memo_name, tag_of
from .runtime.switching import is_compiled, load, prepare_kernel

ALL = -1  # prototiles, as bits
STRIDE = 30_000
INTERPRETED_STRIDE = 200
TABLE_SHARE = 0.75  # of a worker's memory; the rest is for its stacks and the interpreter
EXPLAINING_BUDGET = 20_000  # regions for each question about why a search found nothing
EXPLAINING_TOTAL = 5_000_000


def _installed_memory() -> float:
    """The system refuses a table larger than this, even one that would never be filled."""
    return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") if hasattr(os, "sysconf") else math.inf


class RegionCounter:
    """Counts the fillings of supertiles on one thread, in at most `memory` bytes. Its memo serves all its counts."""

    def __init__(self, memory: int = DEFAULT_MEMORY) -> None:
        prepare_kernel()
        self.state = allocate(State)
        self.table = make_table(self.state.memo, int(min(memory, _installed_memory()) * TABLE_SHARE))
        self._posed: tuple[TileSet, Factor] | None = None
        self._allowed: int | None = None

    @property
    def stride(self) -> int:
        """The regions between two reports of progress."""
        return STRIDE if is_compiled() else INTERPRETED_STRIDE

    def pose(self, prototiles: TileSet, factor: Factor, words: Sequence[str] = (), allowed: int = ALL) -> None:
        """Set the marking, the breakdowns as far as they are fixed, and the prototiles to fill with, as bits."""
        if self._posed != (prototiles, factor):
            self._posed = None
            self.board = board_of(prototiles, factor)
            self.kinds = [kind.number for kind in prototiles.kinds]
            self._placements, self._allowed = list_placements(self.state.fans, prototiles), None
            self._posed = prototiles, factor
        trail = [letter for k, word in zip(self.kinds, words, strict=False) for letter in self._letters(k, word)]
        self.state.trail[: len(trail)] = trail
        self.state.letters = len(trail)
        self.allow(allowed)

    def allow(self, allowed: int) -> None:
        """Fill only with these prototiles, given as bits."""
        if self._posed and allowed != self._allowed:
            rows = self._placements[np.int64(allowed) >> self._placements["tile"] & 1 == 1]
            self.state.fans.count = len(rows)
            self.state.fans.placements[: len(rows)] = rows
            load(count.prepare)(self.board, self.state)
            self._allowed = allowed
            self._tag(memo_name(*self._posed, allowed))

    def _tag(self, name: bytes) -> None:
        self.state.tag = tag_of(name)

    def next_kinds(self, k: int) -> list[tuple[int, bool]]:
        """The kinds that fit into what is open of the word of the kind k, each with whether it completes it."""
        trail = self.state.trail[: self.state.letters].tolist()
        rest = next((rest for kind, *_, rest in reversed(trail) if kind == k - 1), self.board.side[k - 1])
        left = self.board.minus[rest].tolist()
        return [(kind, left[kind - 1] == self.board.free) for kind in self.kinds if left[kind - 1] >= 0]

    def count(self, supertile: int, report: ProgressCallback) -> int:
        """The number of fillings. `report` is called now and then, and may raise to stop it."""
        load(count.begin)(self.board, self.state, supertile, True)
        return self.finish_count(report)

    def finish_count(self, report: ProgressCallback) -> int:
        """Go on with the count in hand, to its end."""
        while load(count.advance)(self.board, self.state, self.table, self.stride) == count.UNKNOWN:
            report()
        return to_int(self.state.frames[0].total)

    def probe(self, supertile: int, budget: int) -> bool | None:
        """Whether there is a filling, or None if `budget` regions do not tell."""
        load(count.begin)(self.board, self.state, supertile, False)
        return self.probe_on(budget)

    def probe_on(self, budget: int) -> bool | None:
        """Give the probe in hand `budget` more regions."""
        while budget > 0:
            step = min(budget, self.stride)
            if (verdict := load(count.advance)(self.board, self.state, self.table, step)) != count.UNKNOWN:
                return verdict == count.FILLABLE
            budget -= step
        return None

    def fillable(self, factor: Factor, report: ProgressCallback) -> Callable[[TileSet, int], bool | None]:
        """Whether supertiles have any result, within budgets that keep an explanation cheap."""
        end = self.state.visited + EXPLAINING_TOTAL

        @lru_cache(maxsize=4096)
        def ask(choice: TileSet, supertile: int) -> bool | None:
            report()
            if self.state.visited >= end:
                return None
            self.pose(choice, factor)
            return self.probe(supertile, EXPLAINING_BUDGET)

        return ask

    def _letters(self, k: int, word: str) -> Iterator[tuple[int, bool, int, int]]:
        """The steps of the trail that grow a word."""
        head, _, tail = word.partition(OPEN)
        rest, minus = self.board.side[k - 1], self.board.minus
        for at_tail, edges in ((False, read_word(head)), (True, read_word(tail)[::-1])):
            for edge in edges:
                rest = minus[rest, abs(edge) - 1]
                yield k - 1, at_tail, edge_code(edge), rest
