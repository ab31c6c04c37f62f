"""How many of a supertile's results are partial.

A search for classes never counts them. So when somebody asks, each supertile gets a search of its own.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction

from searchcore import TileSet
from searchcore.search import results_in_classes

from ..catalogue import queries
from ..models import SetSearch, SupertileCount
from . import control


class Share(NamedTuple):
    """The results of one prototile with one arrow choice, or with all."""

    results: int
    partial: int
    count_id: int | None = None


@dataclass(frozen=True)
class Partials:
    """The searches of the single supertiles, and once they are complete the table of their counts."""

    searches: list[SetSearch]
    rows: list[tuple[TileSet, list[Share]]]  # the arrow choices with any result; those with classes first
    totals: list[Share]

    @property
    def is_running(self) -> bool:
        """Whether any supertile is still being counted."""
        return any(search.is_running for search in self.searches)

    @property
    def is_complete(self) -> bool:
        """Whether every supertile has been counted, so that the table is filled."""
        return all(search.is_complete for search in self.searches)


@transaction.atomic
def launch(search: SetSearch, owner: User | None) -> str | None:
    """Launch one search for each supertile of a search for classes. Return the reason if that cannot count them all."""
    if not (search.wants_classes and search.is_complete):
        return "Partial results can be counted only for a search for classes, once it is complete."
    counts = [control.launch(search.problem_with(triangle), owner=owner) for triangle in search.prototile_set.triangles]
    if halted := next((each for each in counts if not (each.is_running or each.is_complete)), None):
        return (
            f"The count for {halted.problem.supertile} is {halted.state_text}, and only {halted.keepers} can resume it."
        )
    return None


def counted(search: SetSearch) -> Partials | None:
    """The partial results of a complete search for classes, or None if nobody has asked for them."""
    triangles = search.prototile_set.triangles
    same = queries.searches().filter(prototile_set=search.prototile_set, factor=search.factor, arrows=search.arrows)
    searches = list(same.filter(method="regions", **search.marking_options).exclude(supertile=""))
    if len(searches) < len(set(triangles)):
        return None
    if not all(each.is_complete for each in searches):
        return Partials(searches, [], [])
    in_classes = _in_classes(search, search.created)
    shares: dict[str, list[Share]] = defaultdict(lambda: [Share(0, 0)] * len(triangles))
    for count in SupertileCount.objects.filter(search__in=searches).exclude(results="0").order_by("arrows"):
        results = int(count.results)
        partial = results - in_classes.get((count.arrows, count.supertile), 0)
        shares[count.arrows][count.supertile] = Share(results, partial, count.pk)
    rows = sorted(shares.items(), key=lambda row: ((row[0], 0) not in in_classes, -sum(s.results for s in row[1])))
    totals = [
        Share(sum(row[j].results for _, row in rows), sum(row[j].partial for _, row in rows))
        for j in range(len(triangles))
    ]
    return Partials(searches, [(TileSet.of(triangles, arrows), row) for arrows, row in rows], totals)


@lru_cache(maxsize=64)
def _in_classes(search: SetSearch, _created: object) -> dict[tuple[str, int], int]:
    """By arrows and prototile. The time tells a search from an earlier one with its number."""
    found: dict[tuple[str, int], int] = {}
    for choice, group in groupby((row.exact for row in queries.classes_of(search)), lambda each: each.prototiles):
        classes = list(group)
        found |= {(choice.marking, j): results_in_classes(classes, j) for j in range(len(choice))}
    return found
