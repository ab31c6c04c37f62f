"""What a search says."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from ..model import Triangle, shapes
from .classes import BreakdownClass
from .problem import Problem
from .units import SupertileCount


@dataclass(frozen=True)
class Answer:
    """The classes that a search found or, for one supertile and with arrows off, its tallies."""

    problem: Problem
    classes: tuple[BreakdownClass, ...]
    tallies: tuple[SupertileCount, ...]
    complete: bool
    reason: str | None  # why there is no class, or no filling
    seconds: float  # wall time, without start-up and compilation
    regions: int  # visited; by the backtrack method, tiles placed

    @property
    def rule_count(self) -> int:
        """The rules of all its classes together."""
        return sum(found.rule_count for found in self.classes)

    @property
    def counts(self) -> tuple[int, ...]:
        """For each supertile asked about, its dissections, or its results with all the markings.

        Empty in a search for classes, which does not count the partial results.
        """
        if self.problem.wants_classes:
            return ()
        return tuple(sum(t.results for t in self.tallies if t.supertile == j) for j in self.problem.supertiles)


def sorted_classes(classes: Iterable[BreakdownClass]) -> tuple[BreakdownClass, ...]:
    """The standard ones first, then by label."""
    return tuple(sorted(classes, key=lambda found: (not found.standard, found.label)))


def sorted_supertile_counts(tallies: Iterable[SupertileCount]) -> tuple[SupertileCount, ...]:
    """By supertile, then by marking."""
    return tuple(sorted(tallies, key=lambda tally: (tally.supertile, tally.prototiles.marking)))


@dataclass(frozen=True)
class SmallestSets:
    """What a hunt has found: each set with its classes. No set with up to `none_up_to` prototiles has a rule."""

    sets: dict[tuple[Triangle, ...], tuple[BreakdownClass, ...]]
    none_up_to: int


def by_set(classes: Iterable[BreakdownClass]) -> dict[tuple[Triangle, ...], tuple[BreakdownClass, ...]]:
    """Classes by their bare triangles."""
    groups = groupby(sorted(classes, key=_set), _set)
    return {triangles: sorted_classes(own) for triangles, own in groups}


def _set(found: BreakdownClass) -> tuple[Triangle, ...]:
    return shapes(found.prototiles)
