"""Saved compositions."""

from __future__ import annotations

from functools import cached_property

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

import searchcore
from searchcore import formats


class Composition(models.Model):
    """A recipe that somebody has saved."""

    MAX_TITLE = 200
    MAX_NOTE = 5_000
    MAX_LOOK = 200

    title = models.CharField(max_length=MAX_TITLE)
    note = models.TextField(blank=True)
    recipe = models.JSONField(help_text="As in a recipe file.")
    look = models.CharField(max_length=MAX_LOOK, blank=True, default="", help_text="The viewer's controls, as a query.")
    example = models.CharField(max_length=32, blank=True, help_text="Which of the paper's examples it is, if any.")
    created = models.DateTimeField(default=timezone.now)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, "compositions", null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["example"], condition=~Q(example=""), name="one_row_an_example")]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        """Its page in the gallery, which only this server has."""
        return reverse("composition", args=[self.pk])

    @cached_property
    def exact(self) -> searchcore.Recipe:
        """The library's recipe, which can grow the patch."""
        return formats.recipe_from(self.recipe)
