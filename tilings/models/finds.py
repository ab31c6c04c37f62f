"""What the finder and the screen have tried. It belongs to the catalogue, so each find goes on from earlier ones."""

from __future__ import annotations

from functools import cached_property

from django.db import models

import searchcore
from searchcore.algebra import is_integer

from .rules import StoredRule
from .sets import Factor, PrototileSet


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
    rule = models.ForeignKey(StoredRule, models.PROTECT, "trials", null=True)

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
