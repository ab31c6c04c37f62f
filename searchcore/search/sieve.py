"""The sieve: all sets with standard arrows at once, for a prime n.

Each of them is part of one whole set, which has every scalene triangle twice. The sieve grows the breakdowns as the
census does, and keeps the prototiles that are still alive: a prototile dies when its supertile cannot be filled with
the living ones. Whatever set has a rule with these breakdowns stays alive. Once the words are complete, prototiles are
taken away in all ways. Up to here every probe has a budget, and only deaths are proved. Last, each set that is left is
proved to have the rule or not, unless a smaller one is known by then.

A unit's `branch` is the living prototiles and those that are not to be taken away, as bits.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from ..algebra import Factor
from ..model import OPEN, Triangle, by_area, lengths_in_use, letter, standard_choices
from ..progress import ProgressCallback
from .obstructions import obstruction
from .solver import PATIENCE, PROBE_BUDGET, Solver
from .units import Unit

UP_TO_REVERSAL = True  # Reversing all arrows turns a rule into one on the same triangles, with its words backwards.


class Sieve:
    """The tree of breakdowns and of living prototiles, for one whole set and one factor."""

    def __init__(
        self, solver: Solver, whole: tuple[Triangle, ...], factor: Factor, smallest: int, report: ProgressCallback
    ) -> None:
        """Sets with more than `smallest` prototiles are not wanted."""
        self.solver, self.whole, self.factor, self.smallest, self.report = solver, whole, factor, smallest, report
        self.choice, self.order = next(standard_choices(whole)), by_area(whole)
        self.kinds = [kind.number for kind in self.choice.kinds]
        self.sides = [[kind.number for kind in prototile.edges] for prototile in self.choice]

    def below(self, unit: Unit) -> list[Unit] | tuple[Triangle, ...]:
        """The live branches of a unit, or its set if that is final and has the rule."""
        words, (alive, kept) = unit.words.split("."), unit.branch
        if not (alive := _by_area_alone(self.whole, self.factor, alive)):
            return []
        if alive == kept:
            return self._proved(words, alive) or []
        if (k := self._next_word(words, alive)) is not None:
            branches = [(grown, self._survivors(grown, alive, k), 0) for grown in self._grown(words, alive, k)]
        else:
            branches = [*self._thinned(words, alive, kept), (words, alive, alive)]
        live = [(".".join(grown), [left, needed]) for grown, left, needed in branches if left]
        return [unit._replace(words=text, share=unit.share / len(live), branch=branch) for text, branch in live]

    def _proved(self, words: Sequence[str], alive: int) -> tuple[Triangle, ...] | None:
        if alive.bit_count() > self.smallest:
            return None
        self.solver.pose(self.choice, self.factor, words, alive)
        for j in self._members(alive):
            verdict = self.solver.probe(j, self.solver.stride)
            while verdict is None:
                self.report()
                verdict = self.solver.probe_on(self.solver.stride)
            if not verdict:
                return None
        self.smallest = alive.bit_count()
        return tuple(sorted(self.whole[j] for j in self._members(alive)))

    def _members(self, alive: int) -> list[int]:
        return [j for j in self.order if alive >> j & 1]

    def _next_word(self, words: Sequence[str], alive: int) -> int | None:
        """The one that has been begun, or else the next in the census's order."""
        unfinished = {k: word for k, word in zip(self.kinds, words, strict=True) if OPEN in word}
        wanted = (self.sides[j][side] for j in self._members(alive) for side in (0, 2, 1))
        begun = (k for k, word in unfinished.items() if word != OPEN)
        return next(begun, None) or next((k for k in wanted if k in unfinished), None)

    def _grown(self, words: Sequence[str], alive: int, k: int) -> Iterator[list[str]]:
        """The words with one more letter in that of the kind k, at its two ends in turn.

        All letters have one case. The parity rule sees to that within a supertile. And a smallest set cannot fall into
        parts that share no length: for a prime n, X is a multiple of the identity or has a positive power.
        """
        i = self.kinds.index(k)
        head, _, tail = words[i].partition(OPEN)
        at_tail, so_far = len(head) > len(tail), "".join(words).replace(OPEN, "")
        others = [*words[:i], *words[i + 1 :], head[:-1] + OPEN + tail]
        tied = UP_TO_REVERSAL and at_tail and all(word == word[::-1] for word in others)
        self.solver.pose(self.choice, self.factor, words, alive)
        for kind, last in self.solver.next_kinds(k):
            for new in letter(kind), letter(kind).upper():
                if (not so_far or new.isupper() == so_far.isupper()) and not (tied and new < head[-1]):
                    middle = "" if last else OPEN
                    word = head + middle + new + tail if at_tail else head + new + middle + tail
                    yield [*words[:i], word, *words[i + 1 :]]

    def _thinned(self, words: list[str], alive: int, kept: int) -> Iterator[tuple[list[str], int, int]]:
        """Each part of the set lacks some first prototile, and keeps those before it."""
        for j in self._members(alive & ~kept):
            if (left := self._survivors(words, alive ^ 1 << j, None)) & kept == kept:
                yield words, left, kept
            kept |= 1 << j

    def _survivors(self, words: Sequence[str], alive: int, changed: int | None) -> int:
        """Probe the prototiles that have a side of the changed kind, and all of them again after each death."""
        complete = {k for k, word in zip(self.kinds, words, strict=True) if OPEN not in word}
        self.solver.pose(self.choice, self.factor, words, alive)
        while alive := _by_area_alone(self.whole, self.factor, alive):
            self.solver.allow(alive)
            touched = (j for j in self._members(alive) if changed is None or changed in self.sides[j])
            dead = next((j for j in touched if not self._may_live(j, complete.issuperset(self.sides[j]))), None)
            if dead is None:
                break
            alive, changed = alive ^ 1 << dead, None
        return alive

    def _may_live(self, j: int, complete: bool) -> bool:
        if complete:
            self.report()
        return self.solver.probe(j, PATIENCE if complete else PROBE_BUDGET) is not False


def first_unit(whole: tuple[Triangle, ...]) -> Unit:
    """All words open, and all prototiles alive."""
    return Unit("", ".".join(OPEN for _ in lengths_in_use(whole)), None, 1.0, [2 ** len(whole) - 1, 0])


@lru_cache(maxsize=2**16)
def _by_area_alone(whole: tuple[Triangle, ...], factor: Factor, alive: int) -> int:
    """The prototiles that the areas and the lengths leave alive."""
    present = tuple(dict.fromkeys(each for j, each in enumerate(whole) if alive >> j & 1))
    dead = _ruled_out(present, factor) if present else ()
    left = alive & ~sum(1 << j for j, each in enumerate(whole) if each in dead)
    return _by_area_alone(whole, factor, left) if dead else alive


@lru_cache(maxsize=2**14)
def _ruled_out(triangles: tuple[Triangle, ...], factor: Factor) -> tuple[Triangle, ...]:
    return tuple(each for j, each in enumerate(triangles) if obstruction(triangles, factor, [j]))
