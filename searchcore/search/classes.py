"""Breakdown classes: the rules that share a tile set, a factor and all breakdowns."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from ..algebra import Factor
from ..errors import InputError
from ..model import Rule, TileSet, obeys_parity, read_label, write_label
from ..progress import ProgressCallback, ignore_progress
from .results import Results


@dataclass(frozen=True)
class BreakdownClass:
    """A class: a tile set and a factor, a breakdown for each kind of edge, and each prototile's number of results.

    >>> found = BreakdownClass.from_label("n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1.1-BAC.CBACB.CBACCB")
    >>> found.counts, found.rule_count
    ((3, 5, 36), 540)
    >>> found.rule([2, 4, 35])
    <Rule for n = 7, λ = 1+a2+a3: 81 tiles in 3 supertiles>
    """

    prototiles: TileSet
    factor: Factor
    words: tuple[str, ...]
    counts: tuple[int, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "prototiles", TileSet(self.prototiles))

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
        """Its permanent name."""
        return write_label(self.prototiles, self.factor, self.words)

    @property
    def breakdowns(self) -> dict[str, str]:
        """The words by the letter of their kind of edge."""
        return {kind.letter: word for kind, word in zip(self.prototiles.kinds, self.words, strict=True)}

    @property
    def standard(self) -> bool:
        """Whether it has one arrowed kind for each length, and obeys the parity rule."""
        return obeys_parity(self.prototiles)

    @property
    def directions(self) -> str | None:
        """For a standard class, whether it `preserves` or `reverses` the edge directions."""
        if not self.standard:
            return None
        return "preserves" if self.words[0].islower() else "reverses"

    @property
    def rule_count(self) -> int:
        """A rule takes any one result for each prototile, so this is the product of the counts."""
        return math.prod(self.counts)

    def side_words(self, prototile: int) -> tuple[str, ...]:
        """The different breakdowns on the sides of one prototile, which all its results in this class share."""
        words = zip(self.prototiles.kinds, self.words, strict=True)
        return tuple(word for kind, word in words if kind in self.prototiles[prototile].edges)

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
