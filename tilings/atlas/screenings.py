"""The screen over whole ranges of factors, and what is known of those that it leaves open."""

from typing import NamedTuple

import numpy as np

from searchcore import Triangle
from searchcore.algebra import length_value, spell_sum
from searchcore.search import screen_range

from ..catalogue import queries
from ..catalogue.storing import set_row
from ..models import Screening, Search


class Open(NamedTuple):
    """An open factor. There are hundreds, and the library's would take a page's time to make."""

    spelling: tuple[int, ...]
    text: str
    value: float


class Survivors(NamedTuple):
    """The factors that have passed a screening: those that a search has settled, and those that stay open."""

    screening: Screening
    searched: list[Search]
    open: list[Open]

    @property
    def none(self) -> int:
        """How many factors are proved to have no rule."""
        return self.screening.factors - len(self.open) - sum(search.class_count > 0 for search in self.searched)


def screen_up_to(triangles: tuple[Triangle, ...], bound: float) -> None:
    """Screen a set's factors up to a bound, unless the catalogue has that."""
    tiles = set_row(triangles)
    if not Screening.objects.filter(prototile_set=tiles, bound__gte=bound).exists():
        factors, allowed, left = screen_range(triangles, bound)
        own = {"factors": factors, "allowed": allowed, "open": [queries.listed(each.coefficients) for each in left]}
        Screening.objects.update_or_create(prototile_set=tiles, defaults={"bound": bound, **own})


def survivors(screening: Screening) -> Survivors:
    """What the catalogue's complete searches say of the factors that the screen has left."""
    whole = {"state": Search.State.COMPLETE, "supertile": "", "arrows__in": ("all", "standard"), "marking": ""}
    rows = queries.searches().filter(prototile_set=screening.prototile_set_id, **whole).defer("history")
    searched = {search.factor.spelling: search for search in rows.filter(factor__coefficients__in=screening.open)}
    n = screening.prototile_set.n
    lengths = [length_value(n, k) for k in range(1, n // 2 + 1)]
    return Survivors(
        screening,
        [searched[each] for each in screening.open_factors if each in searched],
        [
            Open(each, spell_sum(each), float(np.dot(each, lengths)))
            for each in screening.open_factors
            if each not in searched
        ],
    )
