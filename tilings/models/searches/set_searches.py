"""The search of one tile set at one factor, for all its classes or for the results of its supertiles."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import ClassVar, Self

from django.db import models

import searchcore
from searchcore import TileSet
from searchcore.model import obeys_parity
from searchcore.progress import ProgressCallback
from searchcore.search import Method, Outcome, Unit, Watch, first_units, standard_arrows_note

from .base import KindManager, Search


class SetSearch(Search):
    """A search of one set. Once it is complete, what it has not found does not exist."""

    KIND = Search.Kind.SEARCH

    objects: ClassVar[KindManager[Self]] = KindManager()

    class Meta:
        proxy = True

    @cached_property
    def problem(self) -> searchcore.Problem:
        """The question that it puts to the library."""
        return self.problem_with(self.supertile, self.method)

    def problem_with(self, supertile: str | searchcore.Triangle, method: str = "regions") -> searchcore.Problem:
        """The question on the same set, factor and markings about one supertile, or if that is blank about all."""
        triangles = self.prototile_set.triangles
        return searchcore.Problem(
            self.factor.n,
            self.factor.exact,
            TileSet.of(triangles, self.marking) if self.marking else triangles,
            arrows=self.arrows,
            supertile=supertile,
            method=method,
            kinds=self.kinds,
            plain=self.plain,
        )

    @property
    def wants_classes(self) -> bool:
        """Whether its answer is a list of classes, and not counts of results or dissections."""
        return self.arrows != "off" and not self.supertile

    @property
    def note(self) -> str | None:
        """That it has asked for standard arrows where none exist."""
        return standard_arrows_note(self.prototile_set.triangles, self.arrows)

    @property
    def family_text(self) -> str:
        """The markings to which its answer is limited, as in `with standard arrows`. Blank for the arrow choices."""
        if self.arrows == "standard":
            return "with standard arrows"
        return "with this marking" if self.marking else self.markings_text and f"with {self.markings_text}"

    @property
    def can_estimate_time(self) -> bool:
        """Backtracking takes one supertile after the other, and its share is only that of the one in hand."""
        return self.method != "backtrack"

    @property
    def searcher_name(self) -> str:
        """The library's method that runs its work units."""
        return self.method

    def first_units(self, report: ProgressCallback) -> list[Unit]:
        """The work units of the whole search. There are none if the screen rules it out."""
        return first_units(self.problem, report)

    def explore(self, searcher: Method, units: Sequence[Unit], watch: Watch) -> Outcome:
        """Run some of its work units, until they are done or the watch says to stop."""
        return searcher.run(self.problem, units, watch)


class SupertileCount(models.Model):
    """How many results one supertile has with one marking, or how many dissections."""

    search = models.ForeignKey(Search, models.CASCADE, related_name="supertile_counts")
    arrows = models.TextField(blank=True)
    supertile = models.PositiveSmallIntegerField()
    results = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["search", "arrows", "supertile"], name="one_row_a_supertile_count")
        ]

    def __str__(self) -> str:
        return self.results

    @cached_property
    def exact(self) -> searchcore.search.SupertileCount:
        """The library's count, with the marking read and the number as an integer."""
        choice = TileSet.of(self.search.prototile_set.triangles, self.arrows)
        return searchcore.search.SupertileCount(choice, self.supertile, int(self.results))

    @property
    def triangle(self) -> searchcore.Triangle:
        """The prototile whose inflated copy is filled."""
        return self.search.prototile_set.triangles[self.supertile]

    @property
    def standard(self) -> bool:
        """Whether its arrows obey the parity rule. Dissections have no arrows, and do not."""
        return bool(self.arrows) and obeys_parity(self.exact.prototiles)
