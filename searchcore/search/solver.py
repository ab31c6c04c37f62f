"""The `regions` method on work units: it grows breakdowns into classes, and counts single supertiles."""

from collections.abc import Callable, Sequence

import numpy as np

from ..model import OPEN, TileSet, write_word
from . import branches
from .classes import BreakdownClass
from .counter import RegionCounter
from .kernel import census, count, sharing
from .kernel.board import coded_edge
from .kernel.jit import allocate
from .kernel.naturals import to_int
from .limits import DEFAULT_MEMORY
from .memo_exchange import MemoExchange, pack, topic_of, unpack
from .problem import Problem, marking_screened_out
from .runtime.switching import load
from .units import Instruction, Interrupted, Outcome, Subtotal, SupertileCount, Unit, Watch

PROBE_BUDGET = 200  # regions that a probe may take before it answers "unknown"
BARREN = 8_000_000  # regions since the last class, after which a census begins to look ahead
SCREEN_AFTER = 500_000  # regions since the last class, which cost about as much as the screen of one marking
BARREN_CHOICES = 256  # for which a solver remembers that
LOOKAHEAD_PROBE_BUDGET = 1_000
PATIENCE = 30_000  # regions after which a census that looks ahead puts off a proof
SWAP_STRIDE = 15_000  # regions at least between two parcels for the exchange
PARCEL_WORDS = 2**15
MAX_NAMES = 256  # of tile sets in one parcel


class Solver(RegionCounter):
    """Runs work units on one thread. Solvers with the same `exchange` pass each other their costly counts."""

    def __init__(self, memory: int = DEFAULT_MEMORY, exchange: MemoExchange | None = None) -> None:
        super().__init__(memory)
        self._exchange, self._swapped_at = exchange, 0
        self._names: dict[int, bytes] = {}  # by tag, of what has been posed since the last parcel
        self._seen: dict[bytes, int] = {}  # how many parcels the exchange had had when we last asked for a topic
        self.census = allocate(census.Census)
        self.census.patience = PATIENCE
        self._barren: dict[int, int] = {}  # by tag, from the least recent

    def run(self, problem: Problem, units: Sequence[Unit], watch: Watch) -> Outcome:
        """Work through units until they are done or the watch says to stop."""
        outcome, start = Outcome(), int(self.state.visited)

        def ask() -> Instruction:
            self._swap()
            outcome.regions = int(self.state.visited) - start
            return watch(outcome.regions)

        for i, unit in enumerate(units):
            choice = TileSet.of(problem.triangles, unit.arrows)
            self.pose(choice, problem.factor, unit.words.split("."))
            self._swap(at_once=i == 0)
            if unit.supertile is None:
                self._grow(unit, choice, problem, outcome, ask, alone=i == len(units) - 1)
            else:
                self._count_supertile(unit, unit.supertile, choice, outcome, ask)
            if ask() is not Instruction.GO_ON or outcome.remaining:
                outcome.remaining += units[i + 1 :]
                break
        self._swap(at_once=True)  # for those who take over what remains
        return outcome

    def _tag(self, name: bytes) -> None:
        if self._exchange:
            self._swap(at_once=len(self._names) >= MAX_NAMES)
        super()._tag(name)
        if self._exchange:
            self._names[int(self.state.tag)] = name

    def _swap(self, at_once: bool = False) -> None:
        """Pass on the costly entries that are new, and adopt those of the others."""
        if not (self._exchange and self._posed and (at_once or self.state.visited >= self._swapped_at + SWAP_STRIDE)):
            return
        self._swapped_at, topic, entries = (
            int(self.state.visited),
            topic_of(self._posed[1]),
            np.empty(PARCEL_WORDS, np.int64),
        )
        size = load(sharing.publish)(self.state, self.table, entries)
        parcel = pack(topic, self._names, entries[:size]) if size else None
        self._names = {tag: name for tag, name in self._names.items() if tag == self.state.tag}
        others, self._seen[topic] = self._exchange.swap(parcel, topic, self._seen.get(topic, 0))
        for theirs in others:
            load(sharing.adopt)(self.state, self.table, *unpack(theirs))

    def _count_supertile(
        self, unit: Unit, supertile: int, choice: TileSet, outcome: Outcome, ask: Callable[[], Instruction]
    ) -> None:
        """A branch is a factor and some regions, whose counts all multiply. An empty region is the supertile."""
        times, *pieces = unit.branch or ("1", [])
        product = int(times)
        while pieces and product:
            if piece := pieces.pop(0):
                branches.put(self.board, self.state, piece)
            else:
                load(count.begin)(self.board, self.state, supertile, True)
            while load(count.advance)(self.board, self.state, self.table, self.stride) == count.UNKNOWN:
                if ask() is not Instruction.GO_ON:
                    for share, factor, left in branches.unexplored(self.board, self.state, product, pieces):
                        outcome.remaining.append(unit._replace(share=share * unit.share, branch=[str(factor), *left]))
                    return
            product *= to_int(self.state.frames[0].total)
        if unit.branch:
            outcome.subtotals.append(Subtotal(unit.arrows, supertile, "", product))
        else:
            outcome.tallies.append(SupertileCount(choice, supertile, product))

    def _grow(
        self,
        unit: Unit,
        choice: TileSet,
        problem: Problem,
        outcome: Outcome,
        ask: Callable[[], Instruction],
        alone: bool,
    ) -> None:
        def within_count(others: int) -> None:
            if (order := ask()) is Instruction.DROP or (order is Instruction.SHARE and (others or not alone)):
                raise Interrupted

        arguments = self.board, self.state, self.census, self.table
        barren = self._barren.pop(self.state.tag, 0)
        fruitful = int(self.state.visited) - barren  # when the last class was found
        self._look_ahead(barren >= BARREN)
        load(census.plant)(*arguments, unit.share)
        uncounted = None
        try:
            while (status := load(census.grow)(*arguments, self.stride)) != census.EXHAUSTED:
                words = self._words(self.state.trail[: self.state.letters].tolist()) if status == census.FOUND else ()
                if words and problem.wants(choice, words):
                    uncounted = Unit(unit.arrows, ".".join(words), None, 0.0)
                    counts = tuple(self.count(j, lambda: within_count(self.census.size)) for j in range(len(choice)))
                    outcome.classes.append(BreakdownClass(choice, problem.factor, words, counts))
                    uncounted, fruitful = None, int(self.state.visited)
                # Most markings end sooner than their screen would. The few others can take hours.
                if self.state.visited - fruitful >= SCREEN_AFTER and marking_screened_out(problem, choice):
                    self.census.size = 0  # Nothing is left to hand back.
                    break
                if self.state.visited - fruitful >= BARREN:
                    self._look_ahead(True)  # It stays so for this unit, since it may have put off proofs.
                if status == census.BUSY:
                    within_count(self.census.size - 1)
                elif ask() is not Instruction.GO_ON:
                    break
        except Interrupted:
            outcome.remaining += [uncounted] if uncounted else []
        self._barren[self.state.tag] = int(self.state.visited) - fruitful
        if len(self._barren) > BARREN_CHOICES:
            del self._barren[next(iter(self._barren))]
        trail = self.state.trail[: self.state.letters].tolist()
        for letters, letter, _, share in reversed(self.census.nodes[: self.census.size].tolist()):
            words = self._words([*trail[: letters - 1], letter] if letters else [])
            outcome.remaining.append(Unit(unit.arrows, ".".join(words), None, share))

    def _look_ahead(self, on: bool) -> None:
        self.census.lookahead, self.census.probe_budget = on, LOOKAHEAD_PROBE_BUDGET if on else PROBE_BUDGET

    def _words(self, trail: Sequence[tuple[int, bool, int, int]]) -> tuple[str, ...]:
        ends: dict[int, tuple[list[int], list[int]]] = {k: ([], []) for k in self.kinds}
        middle, empty = dict.fromkeys(self.kinds, OPEN), int(self.board.free)
        for kind, at_tail, code, rest in trail:
            ends[kind + 1][at_tail].append(coded_edge(code))
            if rest == empty:
                middle[kind + 1] = ""
        return tuple(write_word(head) + middle[k] + write_word(tail[::-1]) for k, (head, tail) in ends.items())
