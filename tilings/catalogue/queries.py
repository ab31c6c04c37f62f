"""Reading the catalogue: the one way for the pages, the API and the commands."""

from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet

import searchcore
from searchcore import Answer, Problem, Triangle
from searchcore.model import tidy_label
from searchcore.search import SweepRange, sorted_classes, sorted_supertile_counts

from ..models import BreakdownClass, FoundRule, Search


def find(problem: Problem) -> Search | None:
    """The stored search that asks exactly this, in whatever state."""
    return (searches_on(problem.triangles) & searches_at(problem.factor)).filter(**options_of(problem)).first()


def searches_and_hunts() -> QuerySet[Search]:
    """All rows of `Search`, with their sets and factors loaded."""
    return Search.objects.select_related("prototile_set", "factor")


def searches() -> QuerySet[Search]:
    """The searches on one set, which leaves out the hunts and the finds."""
    return searches_and_hunts().exclude(method__in=[Search.HUNT, Search.FIND])


def hunts() -> QuerySet[Search]:
    """The rows of `Search` that are hunts for the smallest sets."""
    return searches_and_hunts().filter(method=Search.HUNT)


def finds() -> QuerySet[Search]:
    """The rows of `Search` that are runs of the finder."""
    return searches_and_hunts().filter(method=Search.FIND).select_related("rule__factor").defer("rule__signatures")


def found_rules() -> QuerySet[FoundRule]:
    """The finder's rules, from the smallest n and factor, without their long signatures."""
    rows = FoundRule.objects.select_related("prototile_set", "factor").defer("signatures")
    return rows.order_by("factor__n", "factor__value", "key")


def searches_on(triangles: Iterable[Triangle]) -> QuerySet[Search]:
    """The searches on exactly this set, at any factor and with any markings."""
    return searches().filter(prototile_set__angles=angles_of(triangles))


def searches_at(factor: searchcore.Factor) -> QuerySet[Search]:
    """The searches at this factor, on any set."""
    return searches().filter(factor__n=factor.n, factor__coefficients=listed(factor.coefficients))


def classes_on(triangles: Iterable[Triangle]) -> QuerySet[BreakdownClass]:
    """The classes on exactly this set, at any factor."""
    return BreakdownClass.objects.filter(prototile_set__angles=angles_of(triangles))


def find_class(label: str) -> BreakdownClass | None:
    """The stored class with this label, which may be as somebody has pasted it."""
    return BreakdownClass.objects.select_related("prototile_set", "factor").filter(label=tidy_label(label)).first()


def classes_of(search: Search) -> QuerySet[BreakdownClass]:
    """A search's classes: the standard ones first, and those of each marking together."""
    return search.classes.order_by("-standard", "arrows", "label").prefetch_related("prototile_set", "factor")


def answer(search: Search) -> Answer:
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
