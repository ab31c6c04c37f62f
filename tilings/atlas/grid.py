"""What the catalogue knows of some inscribed sets, with one arrowed kind for each length, against some factors."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from django.db.models import Count, Max, Q, QuerySet

from searchcore import Factor, all_triangles, special_set
from searchcore.algebra import is_integer

from ..catalogue import queries
from ..catalogue.knowledge import Case, Knowledge, Scope, Set
from ..catalogue.no_rule import NoRule
from ..models import BreakdownClass, PrototileSet, Search, SetSearch
from ..models.classes import BreakdownClassQuerySet
from ..models.permalinks import browse_url

MAX_SETS = 5_000  # of one size that are listed; beyond that, only those that the catalogue has


class Cell(NamedTuple):
    """What is known of one set at one factor, and the page that says more."""

    state: str  # rules, integer, none, ruled-out, none-standard, incomplete or open
    text: str
    url: str
    classes: int = 0


def stored_sets(n: int) -> list[Set]:
    """The sets that have been searched or have a class. The triangles that a hunt draws from are no set."""
    searched = _searches().filter(factor__n=n).values("prototile_set")
    found = _classes().filter(factor__n=n).values("prototile_set")
    rows = PrototileSet.objects.filter(Q(pk__in=searched) | Q(pk__in=found))
    return [row.triangles for row in rows if row.is_inscribed]


def sets_of(n: int, size: int | None, stored: Sequence[Set]) -> list[Set]:
    """The sets of a size, those with a class first. Without a size, the special set."""
    if size is None:
        return [special_set(n)]
    pool = all_triangles(n)
    listed = combinations(pool, size) if math.comb(len(pool), size) <= MAX_SETS else ()
    rich = set(_classes().filter(factor__n=n).values_list("prototile_set__angles", flat=True).distinct())
    sets = {*listed, *(each for each in stored if len(each) == size)}
    return sorted(sets, key=lambda each: (queries.angles_of(each) not in rich, each))


def reach(n: int, sets: Sequence[Set]) -> float | None:
    """The largest factor at which one of the sets has been searched, or has a counted class."""
    wanted = set(map(queries.angles_of, sets))
    reached = (
        rows.filter(factor__n=n).values_list("prototile_set__angles").annotate(Max("factor__value"))
        for rows in (_searches(), _classes().counted())
    )
    return max((value for rows in reached for angles, value in rows if angles in wanted), default=None)


def cells(sets: Sequence[Set], factors: Sequence[Factor]) -> list[list[Cell]]:
    """The table, with a row for each set and a column for each factor."""
    classes = _classes().filter(prototile_set__angles__in=list(map(queries.angles_of, sets)))
    counted = classes.values_list("prototile_set__angles", "factor__coefficients").annotate(size=Count("*"))
    sizes, spelt = {row[:2]: row[2] for row in counted}, [queries.listed(each.coefficients) for each in factors]
    whole, standard = (Knowledge(factors[0].n, sets, factors[-1].value, Scope(each)) for each in ("all", "standard"))

    def row(triangles: Set, name: str) -> list[Cell]:
        own = zip(factors, spelt, strict=True)
        return [_cell(whole.case(triangles, factor), sizes.get((name, text), 0), standard) for factor, text in own]

    return [row(each, queries.angles_of(each)) for each in sets]


def _searches() -> QuerySet[SetSearch]:
    return queries.searches().filter(**Search.ARROW_CHOICES)


def _classes() -> BreakdownClassQuerySet:
    return BreakdownClass.objects.filter(BreakdownClass.ARROW_CHOICE)


def _cell(case: Case, classes: int, standard: Knowledge) -> Cell:
    triangles, factor, search = case.triangles, case.factor, case.search
    if classes:
        text = f"{classes:,} class{'es' * (classes > 1)}{'' if case.is_settled else ', and there may be more'}."
        url = search.get_absolute_url() if search and case.is_settled else browse_url(triangles, factor)
        return Cell("integer" if is_integer(factor.coefficients) else "rules", text, url, classes)
    if case.is_settled:
        return Cell("ruled-out" if case.is_ruled_out else "none", *_why_not(case))
    if search:
        return Cell("incomplete", f"The search is {search.state_text}.", search.get_absolute_url())
    if (part := standard.case(triangles, factor)).is_settled and not part.has_no_markings:
        reason, url = _why_not(part)
        return Cell("none-standard", reason if reason.startswith("With") else f"With standard arrows: {reason}", url)
    return Cell("open", "Not searched.", case.form_url)


def _why_not(case: Case) -> tuple[str, str]:
    """The reason that a settled case has no class, and the page that says more."""
    if not case.search:
        return case.reason, NoRule(case.triangles, case.factor, case.scope).url
    return case.reason or case.search.reason or "Only other markings have rules.", case.search.get_absolute_url()
