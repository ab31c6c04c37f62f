"""Classes of rules, with their breakdowns and first results."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from django.db import models
from django.db.models import Q
from django.urls import reverse

import searchcore
from searchcore import TileSet

from .searches import Search
from .sets import Factor, PrototileSet


class Breakdown(models.Model):
    """The sequence of edges into which one kind of edge is cut when it is inflated. Classes share these rows."""

    factor = models.ForeignKey(Factor, models.PROTECT, related_name="breakdowns")
    kind = models.PositiveSmallIntegerField(help_text="Its number in the tile set: 1 for a, 2 for b, and so on.")
    word = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["factor", "word", "kind"], name="one_row_a_breakdown")]

    def __str__(self) -> str:
        return self.word


class BreakdownClassQuerySet(models.QuerySet["BreakdownClass"]):
    """Classes by whether their rules have been counted."""

    def counted(self) -> BreakdownClassQuerySet:
        """The classes whose numbers of results are known."""
        return self.filter(magnitude__isnull=False)

    def uncounted(self) -> BreakdownClassQuerySet:
        """The classes of which only the rules are known that the finder has found."""
        return self.filter(magnitude__isnull=True)


class BreakdownClass(models.Model):
    """One row for a class, whether searches have counted it or the finder has only found a rule of it."""

    # One arrowed kind for each length: only then does a marking start with a sign.
    ARROW_CHOICE = Q(arrows__startswith="+") | Q(arrows__startswith="-")
    INSCRIBED = ARROW_CHOICE & ~Q(prototile_set__angles__contains="@")  # the paper's family

    SYMMETRY = {True: "yes", False: "no", None: "unknown"}

    label = models.TextField(unique=True)
    prototile_set = models.ForeignKey(PrototileSet, models.PROTECT, related_name="classes")
    factor = models.ForeignKey(Factor, models.PROTECT, related_name="classes")
    arrows = models.TextField(help_text="Its marking: three signs for each prototile, with letters if need be.")
    standard = models.BooleanField()
    directions = models.CharField(
        max_length=16, blank=True, default="", help_text="If standard: preserves or reverses."
    )
    breakdowns = models.ManyToManyField(Breakdown, related_name="classes")
    counts = models.TextField(help_text="The number of results of each prototile, as in '1,1,3', if it is counted.")
    magnitude = models.FloatField(null=True, help_text="log10 of the number of rules, if it is counted.")
    searches = models.ManyToManyField(Search, related_name="classes")
    surveyed = models.PositiveSmallIntegerField(db_default=0, help_text="The version that has analysed its sample.")
    dormant = models.BooleanField(db_default=False, help_text="Its sample is not analysed until its page is opened.")
    symmetry = models.CharField(
        max_length=8, blank=True, default="", db_default="", help_text="Whether some rule has an n-fold star, if asked."
    )
    symmetric_rules = models.JSONField(null=True, blank=True, help_text="The signatures and the stars of those seen.")

    objects = BreakdownClassQuerySet.as_manager()

    digest: Any  # of its stored rules, once a page has asked for it

    class Meta:
        indexes = [
            # The counts beside the filters are read from this index alone.
            models.Index(
                fields=["factor", "prototile_set", "arrows", "standard", "directions", "magnitude"], name="class_facets"
            ),
            models.Index(fields=["magnitude"], name="class_sizes"),
            models.Index(fields=["symmetry"], name="class_symmetries"),
            models.Index(fields=["surveyed"], name="class_surveys"),
            # Idle workers ask for these every other second, and a catalogue has thousands of dormant classes.
            models.Index(fields=["surveyed", "id"], condition=models.Q(dormant=False), name="waking_classes"),
        ]

    def __str__(self) -> str:
        return self.label

    def get_absolute_url(self) -> str:
        """The page of the class, whose URL is the same in every catalogue."""
        return reverse("class", args=[self.label])

    @property
    def is_inscribed(self) -> bool:
        """Whether it is of the paper's family: triangles in one circle, with one arrowed kind for each length."""
        return self.prototile_set.is_inscribed and self.arrows[0] in "+-"

    @property
    def is_counted(self) -> bool:
        """Whether its numbers of results are known. Only then can its rules be listed and picked."""
        return bool(self.counts)

    @cached_property
    def exact(self) -> searchcore.BreakdownClass:
        """The library's class, which can compute its results and rules. Its `counts` are empty unless it is counted."""
        return searchcore.BreakdownClass(
            TileSet.of(self.prototile_set.triangles, self.arrows),
            self.factor.exact,
            tuple(self.label.rpartition("-")[2].split(".")),
            tuple(map(int, self.counts.split(","))) if self.is_counted else (),
        )


class Result(models.Model):
    """One of the first few results of a class. The others are drawn when they are asked for."""

    breakdown_class = models.ForeignKey(BreakdownClass, models.CASCADE, related_name="results")
    prototile = models.PositiveSmallIntegerField()
    position = models.PositiveIntegerField(help_text="In the kernel's order.")
    signature = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["breakdown_class", "prototile", "position"], name="one_row_a_result")
        ]

    def __str__(self) -> str:
        return self.signature
