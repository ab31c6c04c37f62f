"""The hunt for the smallest sets that have a rule at one factor."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar, Self

import searchcore.search
from searchcore import Triangle, all_triangles
from searchcore.progress import ProgressCallback
from searchcore.search import Method, Outcome, Stage, Unit, Watch

from .base import KindManager, Search


class Hunt(Search):
    """A hunt. Its `prototile_set` holds the triangles that it draws from, and its classes lie on other sets."""

    KIND = Search.Kind.HUNT

    searcher_name = "regions"  # the library's method that runs its work units

    objects: ClassVar[KindManager[Self]] = KindManager()

    class Meta:
        proxy = True

    @property
    def hunt(self) -> searchcore.search.Hunt:
        """The library's description of it, which makes and runs its work units."""
        return searchcore.search.Hunt(self.factor.exact, self.prototile_set.triangles, self.arrows, self.most)

    @property
    def stage(self) -> Stage:
        """How far it has come."""
        return Stage(self.cleared, self.sieve_ended)

    @property
    def is_in_last_stage(self) -> bool:
        """Whether it ends with the stage in hand. One that has started again may have classes while it still sieves."""
        is_sieving = self.hunt.sieves(self.cleared + 1) and not self.sieve_ended
        return self.class_count > 0 and not is_sieving

    @property
    def is_exhausted(self) -> bool:
        """Whether it has cleared every size that there is."""
        return self.cleared >= len(self.prototile_set.triangles) and self.cleared >= len(self.hunt.whole)

    @property
    def finding(self) -> str:
        """What it has proved so far, with all that this is limited to."""
        own = self.prototile_set.triangles
        source = "" if own == all_triangles(own[0].n) else f" drawn from {' '.join(map(str, own))}"
        if self.class_count:
            claim = f"the smallest sets{source} have {self.cleared + 1} prototile{'s' * (self.cleared > 0)}"
        elif self.cleared:
            bound = "that holds each triangle at most twice" if self.arrows == "all" else "of any size"
            claim = f"no set {bound if self.is_exhausted else f'of up to {self.cleared}'}{source} has a rule"
        else:
            return "Nothing so far"
        return f"With standard arrows, {claim}" if self.arrows == "standard" else claim[0].upper() + claim[1:]

    def sieved_sets(self) -> list[tuple[Triangle, ...]]:
        """The sets that its sieve has come across."""
        hunt = self.hunt
        return [hunt.chosen(map(int, row.multiplicities.split("."))) for row in self.sieved.all()]

    def first_units(self, report: ProgressCallback) -> list[Unit]:
        """The work units of the first size that it has not cleared."""
        return self.hunt.first_units(self.cleared)

    def explore(self, searcher: Method, units: Sequence[Unit], watch: Watch) -> Outcome:
        """Run some of its work units, until they are done or the watch says to stop."""
        return self.hunt.run(searcher, units, watch, self.sieved_sets())
