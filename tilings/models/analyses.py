"""The stored analyses of rules: their symmetry, vertex stars and cohomology."""

from django.db import models
from django.db.models import Q

from .classes import BreakdownClass
from .permalinks import rule_url


class Analysis(models.Model):
    """The analysis of one rule. The columns after `data` repeat what people filter by; null is "not known"."""

    key = models.CharField(max_length=64, unique=True, help_text="A hash of the name, which can be long.")
    label = models.TextField()
    signatures = models.TextField(help_text="With full stops between them.")
    breakdown_class = models.ForeignKey(BreakdownClass, models.CASCADE, "analyses", null=True)

    version = models.PositiveSmallIntegerField(default=0, help_text="Of the method; 0 while it is waiting.")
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

    class Meta:
        verbose_name_plural = "analyses"
        indexes = [
            models.Index(fields=["id"], condition=Q(version=0), name="waiting_analyses"),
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
        """The page of its rule."""
        return rule_url(self.label, self.signatures.split("."))

    @property
    def is_running(self) -> bool:
        """Whether a worker has taken it up."""
        return Analysis.objects.filter(pk=self.pk, job__holder__isnull=False).exists()

    @property
    def tiling_query(self) -> str:
        """The recipe of its symmetric tiling, if it has one, and else of a supertile."""
        return f"step={self.label}~{self.signatures.replace('.', '~')}{f'&star={self.star}' if self.symmetric else ''}"

    @property
    def tiling_url(self) -> str:
        """The page of its rule, opened at its symmetric tiling if it has one."""
        return self.get_absolute_url() + (f"?star={self.star}" if self.symmetric else "")
