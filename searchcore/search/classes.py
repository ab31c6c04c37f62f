"""Breakdown classes: the rules that share a set, a factor, an arrow choice and all breakdowns."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from ..algebra import Factor
from ..errors import InputError
from ..model import Choice, Rule, lengths_in_use, letter, obeys_parity, read_label, shapes, write_label
from ..progress import ProgressCallback, ignore_progress
from .results import Results


@dataclass(frozen=True)
class BreakdownClass:
    """A class, with one word for each length in use and the number of results of each prototile."""

    prototiles: Choice
    factor: Factor
    words: tuple[str, ...]
    counts: tuple[int, ...]

    @staticmethod
    def from_label(label: str, report: ProgressCallback = ignore_progress) -> BreakdownClass:
        """The class that a label names, with its results counted afresh."""
        prototiles, factor, words = read_label(label)
        counts = []
        for j, prototile in enumerate(prototiles):
            counts.append(Results(prototiles, factor, j, words, report).count)
            if not counts[-1]:
                raise InputError(f"The label names no class: {prototile.triangle} has no result with its breakdowns.")
        return BreakdownClass(prototiles, factor, words, tuple(counts))

    def __str__(self) -> str:
        return self.label

    @property
    def label(self) -> str:
        return write_label(self.prototiles, self.factor, self.words)

    @property
    def breakdowns(self) -> dict[str, str]:
        """The words by the letter of their length."""
        return dict(zip(map(letter, lengths_in_use(shapes(self.prototiles))), self.words, strict=True))

    @property
    def standard(self) -> bool:
        return obeys_parity(self.prototiles)

    @property
    def directions(self) -> str | None:
        """For a standard class, whether it `preserves` or `reverses` the edge directions."""
        if not self.standard:
            return None
        return "preserves" if self.words[0].islower() else "reverses"

    @property
    def rule_count(self) -> int:
        return math.prod(self.counts)

    def side_words(self, prototile: int) -> tuple[str, ...]:
        """The different breakdowns on the sides of one prototile, which all its results in this class share."""
        words = dict(zip(lengths_in_use(shapes(self.prototiles)), self.words, strict=True))
        return tuple(words[k] for k in lengths_in_use([self.prototiles[prototile].triangle]))

    def results(self, prototile: int, report: ProgressCallback = ignore_progress) -> Results:
        """The results of one prototile. `report` is called during long counts, and may raise to stop them."""
        return Results(self.prototiles, self.factor, prototile, self.words, report)

    def rule(self, pick: Sequence[int] | None = None) -> Rule:
        """The rule with the given position among each prototile's results; the first by default."""
        return Rule(self.factor, tuple(self.results(j)[i] for j, i in enumerate(self.check_pick(pick))))

    def random_rule(self, seed: int | None = None) -> Rule:
        """One of the rules, uniformly at random."""
        generator = Random(seed)
        return self.rule([generator.randrange(count) for count in self.counts])

    def check_pick(self, pick: Sequence[int] | None) -> Sequence[int]:
        """Return one valid position for each prototile."""
        if pick is None:
            return [0] * len(self.counts)
        if len(pick) != len(self.counts):
            raise InputError(f"Pick {len(self.counts)} results, one for each prototile, not {len(pick)}.")
        for prototile, position, count in zip(self.prototiles, pick, self.counts, strict=True):
            if not 0 <= position < count:
                raise InputError(f"The results of {prototile.triangle} are numbered 0 to {count - 1}, not {position}.")
        return pick


def results_in_classes(classes: Sequence[BreakdownClass], j: int) -> int:
    """How many results of prototile j are not partial. Classes share results, so this is not their sum."""
    return sum({found.side_words(j): found.counts[j] for found in classes}.values())
