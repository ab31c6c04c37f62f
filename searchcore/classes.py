"""Breakdown classes: the rules that share a set, a factor, an arrow choice and all breakdowns."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from typing import TYPE_CHECKING

from .arrows import Choice, obeys_parity
from .breakdowns import letter
from .errors import InputError
from .factors import Factor
from .labels import read_label, write_label
from .prototiles import lengths_in_use, shapes
from .reports import Report, carry_on
from .rules import Rule

if TYPE_CHECKING:
    from .search.results import Results


@dataclass(frozen=True)
class BreakdownClass:
    """A class, with one word for each length in use and the number of results of each prototile."""

    prototiles: Choice
    factor: Factor
    words: tuple[str, ...]
    counts: tuple[int, ...]

    @staticmethod
    def from_label(label: str, report: Report = carry_on) -> BreakdownClass:
        """The class that a label names, with its results counted afresh."""
        from .search.results import Results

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

    def results(self, prototile: int, report: Report = carry_on) -> Results:
        """The results of one prototile. `report` is called during long counts, and may raise to stop them."""
        from .search.results import Results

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
