"""Reading the catalogue: the one way for the pages, the API and the commands."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import Q, QuerySet

import searchcore
from searchcore import Answer, Problem, Triangle
from searchcore.model import tidy_label
from searchcore.search import SweepRange, sorted_classes, sorted_supertile_counts

from ..models import BreakdownClass, Factor, Find, Hunt, Search, SetSearch, StoredRule
from ..models.permalinks import rule_url
from .keys import key_of


def find(problem: Problem) -> SetSearch | None:
    """The stored search that asks exactly this, in whatever state."""
    return (searches_on(problem.triangles) & searches_at(problem.factor)).filter(**options_of(problem)).first()


def work_of_all_kinds() -> QuerySet[Search]:
    """The searches, hunts and finds, with their sets and factors loaded."""
    return Search.objects.select_related("prototile_set", "factor")


def searches() -> QuerySet[SetSearch]:
    """The searches for the classes of one set, with their sets and factors loaded."""
    return SetSearch.objects.select_related("prototile_set", "factor")


def hunts() -> QuerySet[Hunt]:
    """The hunts for the smallest sets, with their sets and factors loaded."""
    return Hunt.objects.select_related("prototile_set", "factor")


def finds() -> QuerySet[Find]:
    """The runs of the finder, with their sets, factors and rules loaded."""
    return Find.objects.select_related("prototile_set", "factor", "rule__breakdown_class__factor").defer("rule__data")


def found_rules() -> QuerySet[StoredRule]:
    """The finder's rules with their classes, from the smallest n and factor."""
    rows = StoredRule.objects.found().select_related("breakdown_class__prototile_set", "breakdown_class__factor")
    return rows.defer("data").order_by("breakdown_class__factor__n", "breakdown_class__factor__value", "key")


def stored_rule(label: str, signatures: Sequence[str]) -> StoredRule | None:
    """The row of a rule, if the finder has found it or its analysis has been asked for."""
    return StoredRule.objects.filter(key=key_of(label, signatures)).defer("data").first()


def rule_page(label: str, signatures: Sequence[str]) -> str:
    """The address of a rule's page, which is the short one if the finder has found the rule."""
    row = stored_rule(label, signatures)
    return row.get_absolute_url() if row else rule_url(label, signatures)


def searches_on(triangles: Iterable[Triangle]) -> QuerySet[SetSearch]:
    """The searches on exactly this set, at any factor and with any markings."""
    return searches().filter(prototile_set__angles=angles_of(triangles))


def searches_at(factor: searchcore.Factor) -> QuerySet[SetSearch]:
    """The searches at this factor, on any set."""
    return searches().filter(factor__n=factor.n, factor__coefficients=listed(factor.coefficients))


def hunts_at(factor: searchcore.Factor) -> QuerySet[Hunt]:
    """The hunts at this factor."""
    return hunts().filter(factor__n=factor.n, factor__coefficients=listed(factor.coefficients))


def finds_on(triangles: Iterable[Triangle]) -> QuerySet[Find]:
    """The finds on exactly this set."""
    return finds().filter(prototile_set__angles=angles_of(triangles))


def finds_at(factor: searchcore.Factor) -> QuerySet[Find]:
    """The finds that were asked for this factor, and those under a bound that have found their rule at it."""
    own = Factor.objects.filter(n=factor.n, coefficients=listed(factor.coefficients))
    return finds().filter(Q(bound=0, factor__in=own) | Q(rule__breakdown_class__factor__in=own))


def classes_at(factor: searchcore.Factor) -> QuerySet[BreakdownClass]:
    """The classes at this factor, on any set."""
    return BreakdownClass.objects.filter(factor__n=factor.n, factor__coefficients=listed(factor.coefficients))


def classes_on(triangles: Iterable[Triangle]) -> QuerySet[BreakdownClass]:
    """The classes on exactly this set, at any factor."""
    return BreakdownClass.objects.filter(prototile_set__angles=angles_of(triangles))


def find_class(label: str) -> BreakdownClass | None:
    """The stored class with this label, which may be as somebody has pasted it."""
    return BreakdownClass.objects.select_related("prototile_set", "factor").filter(label=tidy_label(label)).first()


def classes_of(search: Search) -> QuerySet[BreakdownClass]:
    """A search's classes: the standard ones first, and those of each marking together."""
    return search.classes.order_by("-standard", "arrows", "label").prefetch_related("prototile_set", "factor")


def answer(search: SetSearch) -> Answer:
    """What a search had found when its row was read, or more."""
    return Answer(
        search.problem,
        sorted_classes(row.exact for row in classes_of(search)),
        sorted_supertile_counts(row.exact for row in search.supertile_counts.all()),
        search.is_complete,
        search.reason or None,
        search.seconds,
        search.regions,
    )


def listed(numbers: Iterable[int]) -> str:
    """Numbers as a column holds them."""
    return ",".join(map(str, numbers))


def angles_of(triangles: Iterable[Triangle]) -> str:
    """A set as its column holds it, as in `1,2,4 1,3,3` or `1,1,3 1,2,2@(a2-1)`."""
    return " ".join(listed(each.angles) + ("" if each.is_inscribed else f"@{each.scale}") for each in triangles)


def options_of(problem: Problem) -> dict[str, Any]:
    """The columns that tell apart the searches of one set and factor."""
    supertile = angles_of([problem.supertile]) if problem.supertile else ""
    return {"arrows": problem.arrows, "supertile": supertile, "method": problem.method} | marking_options_of(problem)


def marking_options_of(asked: Problem | SweepRange) -> dict[str, Any]:
    """The columns that say which markings a search or a sweep goes through."""
    return {"kinds": asked.kinds, "plain": asked.plain, "marking": asked.marking.marking if asked.marking else ""}
