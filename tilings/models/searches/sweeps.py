"""A sweep, which has no work of its own and stands for many searches."""

from functools import cached_property
from urllib.parse import urlencode

from django.conf import settings
from django.db import models
from django.urls import reverse

from .base import Markings, Search


class Sweep(Markings):
    """The searches of every factor up to a bound, on one set or on all sets of a size."""

    CANCEL_WARNING = (
        "Cancelling discards the progress of its unfinished searches. What has been found stays. Pausing keeps both."
    )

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

    @cached_property
    def note(self) -> str | None:
        """That it has asked for standard arrows where none exist, which holds for all its searches or for none."""
        first = self.searches.first() if self.arrows == "standard" else None
        return first.note if first else None

    def form_url(self, **changes: object) -> str:
        """Its form, filled in, with some fields changed."""
        fields = {"n": self.n, "max_factor": self.max_factor, "subsets" if self.sets.isdigit() else "tiles": self.sets}
        fields |= {"arrows": self.arrows, "kinds": self.kinds, "plain": "yes" * self.plain, "marking": self.marking}
        given = {name: value for name, value in {**fields, **changes}.items() if value}
        return f"{reverse('new-sweep')}?{urlencode(given)}"

    @property
    def sets_text(self) -> str:
        """The sets that it covers, as the pages name them."""
        return f"all sets of {self.sets}" if self.sets.isdigit() else self.sets
