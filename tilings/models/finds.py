"""What the finder has tried and found. It belongs to the catalogue, so that each find goes on from all earlier ones."""

from __future__ import annotations

from functools import cached_property

from django.db import models
from django.urls import reverse

import searchcore
from searchcore.algebra import is_integer
from searchcore.model import read_label

from .sets import Factor, PrototileSet


class FoundRule(models.Model):
    """One rule of a class that has been found and not counted. So it is no `BreakdownClass`."""

    key = models.CharField(max_length=16, unique=True, help_text="A hash of its name, which is too long for a link.")
    label = models.TextField()
    signatures = models.TextField(help_text="With full stops between them.")
    prototile_set = models.ForeignKey(PrototileSet, models.PROTECT, related_name="found_rules")
    factor = models.ForeignKey(Factor, models.PROTECT, related_name="found_rules")
    tiles = models.PositiveIntegerField(help_text="In all its supertiles.")
    star = models.TextField(blank=True, help_text="From which a tiling with n-fold symmetry grows, if one is known.")

    def __str__(self) -> str:
        return self.label

    def get_absolute_url(self) -> str:
        """Its short address, which is the same in every catalogue that holds it."""
        return reverse("found-rule", args=[self.key])

    @cached_property
    def exact(self) -> searchcore.Rule:
        """The library's rule, verified."""
        return searchcore.named_rule(self.label, self.signatures.split("."))

    @cached_property
    def breakdown_class(self) -> searchcore.BreakdownClass:
        """Its class, without counts."""
        return searchcore.BreakdownClass(*read_label(self.label), ())


class Trial(models.Model):
    """An attempt of the finder that has been made: one window for one factor, marking and case."""

    prototile_set = models.ForeignKey(PrototileSet, models.PROTECT, related_name="trials")
    factor = models.ForeignKey(Factor, models.PROTECT, related_name="trials")
    marking = models.TextField()
    case = models.CharField(max_length=16)
    symmetric = models.BooleanField()
    radius = models.FloatField()
    retry = models.PositiveSmallIntegerField()
    seed = models.PositiveIntegerField()

    verdict = models.CharField(max_length=32)
    candidates = models.PositiveIntegerField()
    seconds = models.FloatField()
    rule = models.ForeignKey(FoundRule, models.PROTECT, "trials", null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["prototile_set", "symmetric", "seed", "factor", "marking", "case", "radius", "retry"],
                name="one_row_a_trial",
            )
        ]

    def __str__(self) -> str:
        return f"{self.factor} at the radius {self.radius}: {self.verdict}"


class Screening(models.Model):
    """What the screen has left of all irrational factors of a set up to a bound, with standard arrows."""

    prototile_set = models.OneToOneField(PrototileSet, models.PROTECT, related_name="screening")
    bound = models.FloatField()
    factors = models.PositiveIntegerField(help_text="How many there are.")
    allowed = models.PositiveIntegerField(help_text="How many of them the areas and the lengths allow.")
    open = models.JSONField(help_text="The coefficients, as text, of those that the screen does not rule out either.")

    def __str__(self) -> str:
        return f"{self.prototile_set} up to {self.bound:g}"

    @cached_property
    def open_factors(self) -> dict[tuple[int, ...], None]:
        """The coefficients of the open factors, from the smallest."""
        return dict.fromkeys(tuple(map(int, text.split(","))) for text in self.open)

    def rules_out(self, factor: searchcore.Factor) -> bool:
        """Whether it shows that there is no rule with standard arrows at this factor."""
        covered = factor.value <= self.bound and not is_integer(factor.coefficients)
        return covered and factor.coefficients not in self.open_factors
