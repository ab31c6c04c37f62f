"""A run of the finder, which looks for just one rule."""

from __future__ import annotations

from functools import lru_cache
from typing import ClassVar, Self
from urllib.parse import urlencode

from django.urls import reverse

import searchcore
from searchcore import TileSet
from searchcore.finding import Goal, read_goal

from .base import KindManager, Search


class Find(Search):
    """A find. It is `complete` once it has ended, which proves nothing."""

    KIND = Search.Kind.FIND
    CANCEL_WARNING = "This ends the find. What it has tried is kept."

    objects: ClassVar[KindManager[Self]] = KindManager()

    class Meta:
        proxy = True

    @property
    def goal(self) -> Goal:
        """What it asks of the finder."""
        factor = None if self.bound else self.factor.exact
        return _goal(self.prototile_set.triangles, self.marking, factor, self.bound, self.symmetric, self.seed)

    @property
    def factors_text(self) -> str:
        """Its one factor, or its bound."""
        return f"any factor up to {self.bound:.5g}" if self.bound else str(self.factor)

    @property
    def share_done(self) -> float:
        """The share of its time that it has used, since nobody can tell how near a rule is."""
        return self.seconds / self.budget if self.budget else 0

    @property
    def can_estimate_time(self) -> bool:
        """Never: the next attempt may be the last."""
        return False

    @property
    def form_url(self) -> str:
        """Its form, filled in."""
        fields = {"n": self.factor.n, "tiles": self.prototile_set.angles, "marking": self.marking, "seed": self.seed}
        fields |= {"max_factor": f"{self.bound:.6g}"} if self.bound else {"factor": str(self.factor.exact)}
        fields["symmetric"] = "yes" * self.symmetric
        return f"{reverse('new-find')}?{urlencode({name: value for name, value in fields.items() if value})}"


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
