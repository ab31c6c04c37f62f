"""The `regions` method, as Python sees it: one thread's kernel with its memo."""

import logging
import math
import os
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from functools import lru_cache
from itertools import count as counter

import numpy as np
from filelock import FileLock

from ..arrows import Choice
from ..breakdowns import read_word, write_word
from ..classes import BreakdownClass
from ..factors import Factor
from ..prototiles import lengths_in_use, shapes
from ..reports import Report
from . import branches
from .kernel import census, count, sharing
from .kernel.board import coded_edge, edge_code, make_board
from .kernel.fans import list_placements
from .kernel.jit import CACHE, allocate, load
from .kernel.memo import make_table
from .kernel.naturals import to_int
from .kernel.state import State
from .limits import DEFAULT_MEMORY
from .problem import Problem
from .team import Team
from .units import OPEN, Dropped, Order, Outcome, Part, Tally, Unit, Watch, read_choice

ALL = -1  # prototiles, as bits
PROBE_BUDGET = 200  # regions that a probe may take before it answers "unknown"
BARREN = 8_000_000  # regions since the last class, after which a census turns wary
BARREN_CHOICES = 256  # for which a solver remembers that
WARY_PROBE_BUDGET = 1_000
PATIENCE = 30_000  # regions after which a wary census puts off a proof
STRIDE = 30_000  # regions between two reports to the watch
SWAP_STRIDE = 15_000  # regions at least between two parcels for the team
PARCEL_WORDS = 2**15
TABLE_SHARE = 0.75  # of a worker's memory; the rest is for its stacks and the interpreter
EXPLAINING_BUDGET = 20_000  # regions for each question about why a search found nothing
EXPLAINING_TOTAL = 5_000_000

ENTRIES: Sequence[Callable[..., object]] = (
    count.prepare,
    count.begin,
    count.restart,
    count.list_cuts,
    count.advance,
    census.plant,
    census.grow,
    sharing.publish,
    sharing.adopt,
)
_loaded = threading.Event()
_tags = counter(1)


def load_kernel(progress: Callable[[float], object] = lambda share: None, quiet: bool = False) -> None:
    """Load the kernel, which the first time on a machine means compiling it. Other processes wait for that."""
    if not _loaded.is_set():
        if not quiet and not (CACHE and any(CACHE.rglob("*.nbi"))):
            logging.getLogger("searchcore").warning("Compiling the search kernel, once. It takes about half a minute.")
        with FileLock(CACHE / "lock") if CACHE else nullcontext():
            for done, entry in enumerate(ENTRIES, 1):
                load(entry)
                progress(done / len(ENTRIES))
        _loaded.set()


@lru_cache(maxsize=2**14)
def _tag(_prototiles: Choice, _factor: Factor, _allowed: int) -> int:
    """A number that no other arrow choice, part of it or factor has in this process."""
    return next(_tags)


def _installed_memory() -> float:
    """The system refuses a table larger than this, even one that would never be filled."""
    return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") if hasattr(os, "sysconf") else math.inf


class Solver:
    """Counts and grows on one thread, in at most `memory` bytes. Its memo serves all that it is given."""

    def __init__(self, memory: int = DEFAULT_MEMORY, team: Team | None = None) -> None:
        load_kernel()
        self._team, self._parcels_seen, self._swapped_at = team, 0, 0
        self.state, self.census = allocate(State), allocate(census.Census)
        self.table = make_table(self.state.memo, int(min(memory, _installed_memory()) * TABLE_SHARE))
        self.census.patience = PATIENCE
        self._posed: tuple[Choice, Factor] | None = None
        self._allowed: int | None = None
        self._barren: dict[int, int] = {}  # by tag, from the least recent

    def pose(self, prototiles: Choice, factor: Factor, words: Sequence[str] = (), allowed: int = ALL) -> None:
        """Set the arrow choice, the breakdowns as far as they are fixed, and the prototiles to fill with, as bits."""
        if self._posed != (prototiles, factor):
            self._posed = None
            self.board = make_board(shapes(prototiles), factor)
            self.lengths = lengths_in_use(shapes(prototiles))
            self._placements, self._allowed = list_placements(self.state.fans, prototiles), None
            self._posed = prototiles, factor
        trail = [letter for k, word in zip(self.lengths, words, strict=False) for letter in self._letters(k, word)]
        self.state.trail[: len(trail)] = trail
        self.state.letters = len(trail)
        self.allow(allowed)

    def allow(self, allowed: int) -> None:
        if self._posed and allowed != self._allowed:
            rows = self._placements[np.int64(allowed) >> self._placements["tile"] & 1 == 1]
            self.state.fans.count = len(rows)
            self.state.fans.placements[: len(rows)] = rows
            load(count.prepare)(self.board, self.state)
            self.state.tag, self._allowed = _tag(*self._posed, allowed), allowed

    def next_lengths(self, k: int) -> list[tuple[int, bool]]:
        """The lengths that fit into what is open of the word of a_k, each with whether it completes it."""
        trail = self.state.trail[: self.state.letters].tolist()
        rest = next((rest for length, *_, rest in reversed(trail) if length == k - 1), self.board.side[k - 1])
        left = self.board.minus[rest].tolist()
        return [(length, left[length - 1] == self.board.free) for length in self.lengths if left[length - 1] >= 0]

    def count(self, supertile: int, report: Report) -> int:
        """The number of fillings. `report` is called now and then, and may raise to stop it."""
        load(count.begin)(self.board, self.state, supertile, True)
        return self.finish_count(report)

    def finish_count(self, report: Report) -> int:
        while load(count.advance)(self.board, self.state, self.table, STRIDE) == count.UNKNOWN:
            report()
        return to_int(self.state.frames[0].total)

    def probe(self, supertile: int, budget: int) -> bool | None:
        """Whether there is a filling, or None if `budget` regions do not tell."""
        load(count.begin)(self.board, self.state, supertile, False)
        return self.probe_on(budget)

    def probe_on(self, budget: int) -> bool | None:
        verdict = load(count.advance)(self.board, self.state, self.table, budget)
        return None if verdict == count.UNKNOWN else verdict == count.FILLABLE

    def fillable(self, factor: Factor, report: Report) -> Callable[[Choice, int], bool | None]:
        """Whether supertiles have any result, within budgets that keep an explanation cheap."""
        end = self.state.visited + EXPLAINING_TOTAL

        @lru_cache(maxsize=4096)
        def ask(choice: Choice, supertile: int) -> bool | None:
            report()
            if self.state.visited >= end:
                return None
            self.pose(choice, factor)
            return self.probe(supertile, EXPLAINING_BUDGET)

        return ask

    def run(self, problem: Problem, units: Sequence[Unit], watch: Watch) -> Outcome:
        """Work through units until they are done or the watch says to stop."""
        outcome, start = Outcome(), int(self.state.visited)

        def ask() -> Order:
            self._swap()
            outcome.regions = int(self.state.visited) - start
            return watch(outcome.regions)

        self._swap(at_once=True)
        for i, unit in enumerate(units):
            choice = read_choice(problem.triangles, unit.arrows)
            self.pose(choice, problem.factor, unit.words.split("."))
            if unit.supertile is None:
                self._grow(unit, choice, problem.factor, outcome, ask, alone=i == len(units) - 1)
            else:
                self._tally(unit, unit.supertile, choice, outcome, ask)
            if ask() is not Order.GO_ON or outcome.remaining:
                outcome.remaining += units[i + 1 :]
                break
        return outcome

    def _swap(self, at_once: bool = False) -> None:
        if self._team and (at_once or self.state.visited >= self._swapped_at + SWAP_STRIDE):
            self._swapped_at, parcel = int(self.state.visited), np.empty(PARCEL_WORDS, np.int64)
            size = load(sharing.publish)(self.state, self.table, parcel)
            others, self._parcels_seen = self._team.swap(parcel[:size].copy(), self._parcels_seen)
            for theirs in others:
                load(sharing.adopt)(self.state, self.table, theirs)

    def _tally(self, unit: Unit, supertile: int, choice: Choice, outcome: Outcome, ask: Callable[[], Order]) -> None:
        """A branch is a factor and some regions, whose counts all multiply. An empty region is the supertile."""
        times, *pieces = unit.branch or ("1", [])
        product = int(times)
        while pieces and product:
            if piece := pieces.pop(0):
                branches.put(self.board, self.state, piece)
            else:
                load(count.begin)(self.board, self.state, supertile, True)
            while load(count.advance)(self.board, self.state, self.table, STRIDE) == count.UNKNOWN:
                if ask() is not Order.GO_ON:
                    for share, factor, left in branches.unexplored(self.board, self.state, product, pieces):
                        outcome.remaining.append(unit._replace(share=share * unit.share, branch=[str(factor), *left]))
                    return
            product *= to_int(self.state.frames[0].total)
        if unit.branch:
            outcome.parts.append(Part(unit.arrows, supertile, "", product))
        else:
            outcome.tallies.append(Tally(choice, supertile, product))

    def _grow(
        self, unit: Unit, choice: Choice, factor: Factor, outcome: Outcome, ask: Callable[[], Order], alone: bool
    ) -> None:
        def within_count(others: int) -> None:
            if (order := ask()) is Order.DROP or (order is Order.SHARE and (others or not alone)):
                raise Dropped

        arguments = self.board, self.state, self.census, self.table
        barren = self._barren.pop(self.state.tag, 0)
        fruitful = int(self.state.visited) - barren  # when the last class was found
        self._be_wary(barren >= BARREN)
        load(census.plant)(*arguments, unit.share)
        uncounted = None
        try:
            while (status := load(census.grow)(*arguments, STRIDE)) != census.EXHAUSTED:
                if status == census.FOUND:
                    words = self._words(self.state.trail[: self.state.letters].tolist())
                    uncounted = Unit(unit.arrows, ".".join(words), None, 0.0)
                    counts = tuple(self.count(j, lambda: within_count(self.census.size)) for j in range(len(choice)))
                    outcome.classes.append(BreakdownClass(choice, factor, words, counts))
                    uncounted, fruitful = None, int(self.state.visited)
                if self.state.visited - fruitful >= BARREN:
                    self._be_wary(True)  # It stays so for this unit, since it may have put off proofs.
                if status == census.BUSY:
                    within_count(self.census.size - 1)
                elif ask() is not Order.GO_ON:
                    break
        except Dropped:
            outcome.remaining += [uncounted] if uncounted else []
        self._barren[self.state.tag] = int(self.state.visited) - fruitful
        if len(self._barren) > BARREN_CHOICES:
            del self._barren[next(iter(self._barren))]
        trail = self.state.trail[: self.state.letters].tolist()
        for letters, letter, _, share in reversed(self.census.nodes[: self.census.size].tolist()):
            words = self._words([*trail[: letters - 1], letter] if letters else [])
            outcome.remaining.append(Unit(unit.arrows, ".".join(words), None, share))

    def _be_wary(self, wary: bool) -> None:
        self.census.wary, self.census.probe_budget = wary, WARY_PROBE_BUDGET if wary else PROBE_BUDGET

    def _letters(self, k: int, word: str) -> Iterator[tuple[int, bool, int, int]]:
        """The steps of the trail that grow a word."""
        head, _, tail = word.partition(OPEN)
        rest, minus = self.board.side[k - 1], self.board.minus
        for at_tail, edges in ((False, read_word(head)), (True, read_word(tail)[::-1])):
            for edge in edges:
                rest = minus[rest, abs(edge) - 1]
                yield k - 1, at_tail, edge_code(edge), rest

    def _words(self, trail: Sequence[tuple[int, bool, int, int]]) -> tuple[str, ...]:
        ends: dict[int, tuple[list[int], list[int]]] = {k: ([], []) for k in self.lengths}
        middle, empty = dict.fromkeys(self.lengths, OPEN), int(self.board.free)
        for length, at_tail, code, rest in trail:
            ends[length + 1][at_tail].append(coded_edge(code))
            if rest == empty:
                middle[length + 1] = ""
        return tuple(write_word(head) + middle[k] + write_word(tail[::-1]) for k, (head, tail) in ends.items())
