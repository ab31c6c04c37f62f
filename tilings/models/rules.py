"""Single rules, with what is known of each: that the finder has found it, and its analysis."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from django.db import models
from django.db.models import Q
from django.urls import reverse

import searchcore

from .classes import BreakdownClass
from .permalinks import rule_url
from .sets import Factor, PrototileSet


class StoredRuleQuerySet(models.QuerySet["StoredRule"]):
    """Rules by what is known of them."""

    def found(self) -> StoredRuleQuerySet:
        """The rules that the finder has found."""
        return self.filter(is_found=True)

    def analysed(self) -> StoredRuleQuerySet:
        """The rules whose analysis has ended without an error."""
        return self.filter(version__gt=0, error="")

    def waiting(self) -> StoredRuleQuerySet:
        """The rules whose analysis has been asked for, and has not ended."""
        return self.filter(version=0)


class StoredRule(models.Model):
    """One row for a rule, wherever it came from. A rule gets it when the finder finds it, or when it is analysed.

    The fields after `data` are the columns that the parts of the analysis declare. In them, null means "not known".
    """

    key = models.CharField(max_length=16, unique=True, help_text="A hash of its name, which can be long.")
    label = models.TextField()
    signatures = models.TextField(help_text="With full stops between them.")
    breakdown_class = models.ForeignKey(BreakdownClass, models.CASCADE, "rules", null=True)
    is_found = models.BooleanField(default=False, db_default=False, help_text="Whether the finder has found it.")
    tiles = models.PositiveIntegerField(null=True, help_text="In all its supertiles, if the finder has found it.")

    version = models.PositiveSmallIntegerField(
        null=True, default=0, help_text="Of its analysis: 0 while that is waiting, and null until it is asked for."
    )
    next_try = models.DateTimeField(null=True, help_text="If it has broken off: when it may be asked for again.")
    share = models.FloatField(default=0)
    stage = models.CharField(max_length=64, blank=True)
    error = models.TextField(blank=True)

    data = models.JSONField(default=dict)
    primitive = models.BooleanField(null=True)
    space_order = models.PositiveSmallIntegerField(null=True)
    star_order = models.PositiveSmallIntegerField(null=True)
    star = models.TextField(blank=True)
    symmetric = models.BooleanField(null=True, help_text="Whether it has a tiling with n-fold symmetry.")
    h1_rank = models.PositiveIntegerField(null=True)
    h2_rank = models.PositiveIntegerField(null=True)
    h2_unimodular = models.BooleanField(null=True)

    objects = StoredRuleQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["id"], condition=Q(version=0), name="waiting_analyses"),
            models.Index(fields=["breakdown_class"], condition=Q(is_found=True), name="found_rules"),
            # The filters read this alone, and never the rows with their long `data`.
            models.Index(
                fields=[
                    "breakdown_class",
                    "symmetric",
                    "h2_unimodular",
                    "primitive",
                    "space_order",
                    "h1_rank",
                    "h2_rank",
                ],
                name="analysis_findings",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.label}/{self.signatures}"

    def get_absolute_url(self) -> str:
        """Its page. The signatures of a found rule are too long for a link, so its key stands for them."""
        if self.is_found:
            return reverse("found-rule", args=[self.key])
        return rule_url(self.label, self.signatures.split("."))

    @classmethod
    def column(cls, name: str) -> models.Field[Any, Any]:
        """The field that holds a column of the analysis."""
        return next(field for field in cls._meta.fields if field.name == name)

    @cached_property
    def exact(self) -> searchcore.Rule:
        """The library's rule, verified."""
        return searchcore.named_rule(self.label, self.signatures.split("."))

    @property
    def factor(self) -> Factor:
        """The row of its inflation factor. The catalogue must hold its class, as it does for every found rule."""
        assert self.breakdown_class
        return self.breakdown_class.factor

    @property
    def prototile_set(self) -> PrototileSet:
        """The row of its triangles. The catalogue must hold its class, as it does for every found rule."""
        assert self.breakdown_class
        return self.breakdown_class.prototile_set

    @property
    def is_running(self) -> bool:
        """Whether a worker has taken its analysis up."""
        return StoredRule.objects.filter(pk=self.pk, job__holder__isnull=False).exists()

    @property
    def symmetric_star(self) -> str:
        """The star from which a tiling with n-fold symmetry grows, or the empty text if none is known."""
        return self.star if self.symmetric else ""

    @property
    def tiling_url(self) -> str:
        """Its page, opened at its symmetric tiling if it has one. A found rule's page opens there by itself."""
        if self.symmetric and not self.is_found:
            return f"{self.get_absolute_url()}?star={self.star}"
        return self.get_absolute_url()

    @property
    def picture_url(self) -> str:
        """A picture of its symmetric tiling, if it has one, and else of a supertile. The address ends in a query."""
        if self.is_found:
            return f"{reverse('found-picture', args=[self.key])}?"
        step = "~".join([self.label, *self.signatures.split(".")])
        return f"{reverse('picture')}?step={step}" + (f"&star={self.star}" if self.symmetric else "")
