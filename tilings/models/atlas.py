"""Which shipped atlases a catalogue has loaded."""

from __future__ import annotations

from django.db import models


class Edition(models.Model):
    """A shipped atlas that this catalogue has had."""

    sha256 = models.CharField(max_length=64, unique=True)

    def __str__(self) -> str:
        return self.sha256
