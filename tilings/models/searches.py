"""Searches, hunts and sweeps. Counts are kept as decimal text, since they outgrow every numeric column."""

from __future__ import annotations

from functools import cached_property, lru_cache
from typing import Any
from urllib.parse import urlencode

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

import searchcore
from searchcore import TileSet
from searchcore.finding import Goal, read_goal
from searchcore.model import obeys_parity
from searchcore.search import Hunt, Stage, describe_markings

from .finds import FoundRule
from .sets import Factor, PrototileSet


class Markings(models.Model):
    """Which markings a search or a sweep goes through. Its "none" speaks of those, and of no others."""

    # One arrowed kind for each length, with the arrows in every way that `arrows` allows
    ARROW_CHOICES = {"kinds": 1, "plain": False, "marking": ""}

    kinds = models.PositiveSmallIntegerField(default=1, db_default=1, help_text="The most kinds of edge for a length.")
    plain = models.BooleanField(default=False, db_default=False, help_text="Whether a kind may have no arrow.")
    marking = models.TextField(blank=True, default="", db_default="", help_text="The only one, if it was given.")

    class Meta:
        abstract = True

    @property
    def marking_options(self) -> dict[str, Any]:
        """These columns, to find other rows that go through the same markings."""
        return {name: getattr(self, name) for name in self.ARROW_CHOICES}

    @property
    def has_arrow_choices(self) -> bool:
        """Whether it asks for no further kinds, no plain edges and no given marking."""
        return self.marking_options == self.ARROW_CHOICES

    @property
    def markings_text(self) -> str:
        """What it asks beyond the arrow choices, as in `up to 2 kinds for a length, plain edges allowed`."""
        return describe_markings(self.kinds, self.plain, self.marking)


class Search(Markings):
    """A search. With the method HUNT it is a hunt for the smallest sets, and with FIND a run of the finder."""

    HUNT, FIND = "hunt", "find"

    class State(models.TextChoices):
        """Where a search stands. The stored values are also those of the API and of dumps."""

        RUNNING = "running", "running"
        STOPPED = "stopped", "paused"
        SPENT = "spent", "out of time"
        CANCELLED = "cancelled", "cancelled"
        FAILED = "failed", "failed"
        COMPLETE = "complete", "complete"

    # The fields of a search that the matrices have ruled out: it is complete, though no worker has touched it.
    RULED_OUT = {"state": State.COMPLETE, "clock": None, "seconds": 0, "regions": 0}

    prototile_set = models.ForeignKey(PrototileSet, models.PROTECT, related_name="searches")
    factor = models.ForeignKey(Factor, models.PROTECT, related_name="searches")
    arrows = models.CharField(max_length=16)
    supertile = models.TextField(blank=True, help_text="Its triangle, if only one is asked about.")
    method = models.CharField(max_length=16)
    most = models.PositiveSmallIntegerField(db_default=0, help_text="Of a hunt: the largest size to search.")
    cleared = models.PositiveSmallIntegerField(db_default=0, help_text="Of a hunt: no set up to this size has a rule.")

    sieve_ended = models.BooleanField(
        default=False, db_default=False, help_text="Of a hunt: its smallest sieved sets are being searched for classes."
    )
    bound = models.FloatField(default=0, db_default=0, help_text="Of a find: its largest factor, or 0 for just one.")
    symmetric = models.BooleanField(default=False, db_default=False, help_text="Of a find: for n-fold symmetry.")
    seed = models.PositiveIntegerField(default=0, db_default=0, help_text="Of a find.")
    rule = models.ForeignKey(FoundRule, models.PROTECT, "finds", null=True, blank=True, help_text="Of a find.")
    state = models.CharField(max_length=16, choices=State, default=State.RUNNING, db_index=True)
    reason = models.TextField(blank=True, help_text="Why there is no class.")
    error = models.TextField(blank=True)
    class_count = models.BigIntegerField(default=0)
    rule_count = models.TextField(default="0")
    regions = models.BigIntegerField(default=0)
    seconds = models.FloatField(default=0)
    clock = models.DateTimeField(null=True, help_text="The moment up to which `seconds` is counted.")
    history = models.JSONField(default=list, help_text="Some moments: the seconds, regions and share done at each.")
    budget = models.FloatField(null=True, blank=True, help_text="The `seconds` at which it runs out of time.")
    allowance = models.FloatField(null=True, blank=True, help_text="The seconds that it was last given.")
    created = models.DateTimeField(default=timezone.now)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, "searches", null=True, blank=True)
    sweep = models.ForeignKey(
        "Sweep", models.SET_NULL, "launched", null=True, blank=True, help_text="That launched or resumed it."
    )
    version = models.CharField(max_length=32, help_text="Of the program that launched it.")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=[
                    *("prototile_set", "factor", "arrows", "supertile", "method", "kinds", "plain", "marking"),
                    *("bound", "symmetric", "seed"),
                ],
                name="one_row_a_search",
            )
        ]

        verbose_name_plural = "searches"

    def __str__(self) -> str:
        factors = f"any factor up to {self.bound:.5g}" if self.bound else self.factor
        return ", ".join(filter(None, [f"{factors} on {self.prototile_set}", self.markings_text]))

    def get_absolute_url(self) -> str:
        """The page of the search, the hunt or the find."""
        return reverse(self.method if self.is_hunt or self.is_find else "search", args=[self.pk])

    @property
    def is_find(self) -> bool:
        """Whether it looks for just one rule. It is `complete` once it has ended, which proves nothing."""
        return self.method == self.FIND

    @property
    def form_url(self) -> str:
        """Of a find: its form, filled in."""
        fields = {"n": self.factor.n, "tiles": self.prototile_set.angles, "marking": self.marking, "seed": self.seed}
        fields |= {"max_factor": f"{self.bound:.6g}"} if self.bound else {"factor": str(self.factor.exact)}
        fields["symmetric"] = "yes" * self.symmetric
        return f"{reverse('new-find')}?{urlencode({name: value for name, value in fields.items() if value})}"

    @property
    def goal(self) -> Goal:
        """Of a find: what it asks of the finder."""
        factor = None if self.bound else self.factor.exact
        return _goal(self.prototile_set.triangles, self.marking, factor, self.bound, self.symmetric, self.seed)

    @property
    def is_hunt(self) -> bool:
        """Whether it looks for the smallest sets, and not for the classes of one set."""
        return self.method == self.HUNT

    @property
    def is_inscribed(self) -> bool:
        """Whether it keeps to the paper's family: triangles in one circle, with one arrowed kind for each length."""
        return self.prototile_set.is_inscribed and self.kinds == 1 and not (self.plain or self.marking.strip("+-"))

    def sieved_sets(self) -> list[tuple[searchcore.Triangle, ...]]:
        """Of a hunt: the sets that its sieve has come across."""
        hunt = self.hunt
        return [hunt.chosen(map(int, row.multiplicities.split("."))) for row in self.sieved.all()]

    @property
    def stage(self) -> Stage:
        """Of a hunt: how far it has come."""
        return Stage(self.cleared, self.sieve_ended)

    @property
    def is_exhausted(self) -> bool:
        """Of a hunt: whether it has cleared every size that there is."""
        return self.cleared >= len(self.prototile_set.triangles) and self.cleared >= len(self.hunt.whole)

    @property
    def finding(self) -> str:
        """Of a hunt: what it has proved so far, with all that this is limited to."""
        own = self.prototile_set.triangles
        source = "" if own == searchcore.all_triangles(own[0].n) else f" drawn from {' '.join(map(str, own))}"
        if self.class_count:
            claim = f"the smallest sets{source} have {self.cleared + 1} prototile{'s' * (self.cleared > 0)}"
        elif self.cleared:
            bound = "that holds each triangle at most twice" if self.arrows == "all" else "of any size"
            claim = f"no set {bound if self.is_exhausted else f'of up to {self.cleared}'}{source} has a rule"
        else:
            return "Nothing so far"
        return f"With standard arrows, {claim}" if self.arrows == "standard" else claim[0].upper() + claim[1:]

    @property
    def hunt(self) -> Hunt:
        """Of a hunt: the library's description of it, which makes and runs its work units."""
        return Hunt(self.factor.exact, self.prototile_set.triangles, self.arrows, self.most)

    @cached_property
    def problem(self) -> searchcore.Problem:
        """Of a search that is no hunt: the question that it puts to the library."""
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
    def is_running(self) -> bool:
        """Whether workers may take its jobs, whether or not one has any just now."""
        return self.state == self.State.RUNNING

    @property
    def is_complete(self) -> bool:
        """Whether it has ended with all its work done, so that its answer is final."""
        return self.state == self.State.COMPLETE

    @property
    def is_ruled_out(self) -> bool:
        """Whether the matrices alone have shown that there is no rule."""
        return all(getattr(self, name) == value for name, value in self.RULED_OUT.items())


@lru_cache(maxsize=16)  # A goal keeps its factors, which take a second to list.
def _goal(
    triangles: tuple[searchcore.Triangle, ...],
    marking: str,
    factor: searchcore.Factor | None,
    bound: float,
    symmetric: bool,
    seed: int,
) -> Goal:
    tiles = TileSet.of(triangles, marking) if marking else triangles
    return read_goal(triangles[0].n, tiles, factor, bound or None, symmetric, seed)


class Sweep(Markings):
    """The searches of every factor up to a bound, on one set or on all sets of a size."""

    n = models.PositiveSmallIntegerField()
    max_factor = models.FloatField()
    sets = models.TextField(help_text="The triangles of the one set, or a number of them.")
    arrows = models.CharField(max_length=16)
    searches = models.ManyToManyField(Search, related_name="sweeps")
    created = models.DateTimeField(auto_now_add=True)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, "sweeps", null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["n", "max_factor", "sets", "arrows", "kinds", "plain", "marking"], name="one_row_a_sweep"
            )
        ]

    def __str__(self) -> str:
        return ", ".join(
            filter(None, [f"n = {self.n} up to {self.max_factor:g} on {self.sets_text}", self.markings_text])
        )

    def get_absolute_url(self) -> str:
        """The page with its totals and its searches."""
        return reverse("sweep", args=[self.pk])

    @property
    def sets_text(self) -> str:
        """The sets that it covers, as the pages name them."""
        return f"all sets of {self.sets}" if self.sets.isdigit() else self.sets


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
