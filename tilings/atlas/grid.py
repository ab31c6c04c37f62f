"""What the catalogue knows of some inscribed sets, with one arrowed kind for each length, against some factors."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from django.db.models import Count, Max, Q, QuerySet

from searchcore import Factor, Triangle, all_triangles, special_set
from searchcore.algebra import is_integer
from searchcore.search import SCREENED, obstruction

from ..catalogue import queries
from ..models import BreakdownClass, PrototileSet, Screening, Search
from ..models.permalinks import browse_url, search_form_url

MAX_SETS = 5_000  # of one size that are listed; beyond that, only those that the catalogue has

Set = tuple[Triangle, ...]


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
    """The largest factor at which one of the sets has been searched, or has a class."""
    wanted = set(map(queries.angles_of, sets))
    reached = (
        rows.filter(factor__n=n).values_list("prototile_set__angles").annotate(Max("factor__value"))
        for rows in (_searches(), _classes())
    )
    return max((value for rows in reached for angles, value in rows if angles in wanted), default=None)


def cells(sets: Sequence[Set], factors: Sequence[Factor]) -> list[list[Cell]]:
    """The table, with a row for each set and a column for each factor."""
    on_sets = {"prototile_set__angles__in": list(map(queries.angles_of, sets))}
    key = "prototile_set__angles", "factor__coefficients"
    classes = _classes().filter(**on_sets)
    sizes = {row[:2]: row[2] for row in classes.values_list(*key).annotate(size=Count("*"))}
    searches, hunts = defaultdict(list), defaultdict(list)
    rows = _searches().filter(**on_sets, supertile="").exclude(arrows="off")
    for search in rows.defer("history"):
        searches[search.prototile_set.angles, search.factor.coefficients].append(search)
    for hunt in queries.hunts().filter(factor__n=factors[0].n, cleared__gte=len(sets[0])):
        hunts[hunt.factor.coefficients].append(hunt)

    screenings = {row.prototile_set.angles: row for row in Screening.objects.filter(**on_sets).select_related()}
    found = {
        (row.prototile_set.angles, row.factor.coefficients): row
        for row in queries.found_rules().filter(**on_sets)
        if row.breakdown_class.prototiles.is_arrow_choice
    }

    def cell(triangles: Set, factor: Factor) -> Cell:
        case = queries.angles_of(triangles), queries.listed(factor.coefficients)
        covering = [hunt for hunt in hunts[case[1]] if set(triangles) <= set(hunt.prototile_set.triangles)]
        known = _cell(triangles, factor, sizes.get(case, 0), searches[case] + covering)
        if case in found and not known.classes:
            return Cell(
                "rules", "A rule has been found, and the classes are not counted.", found[case].get_absolute_url()
            )
        if known.state == "open" and case[0] in screenings and screenings[case[0]].rules_out(factor):
            return Cell(
                "none-standard",
                f"With standard arrows: {SCREENED}",
                search_form_url(factor.n, factor, triangles, "standard"),
            )
        return known

    return [[cell(triangles, factor) for factor in factors] for triangles in sets]


def _searches() -> QuerySet[Search]:
    return queries.searches().filter(**Search.ARROW_CHOICES)


def _classes() -> QuerySet[BreakdownClass]:
    return BreakdownClass.objects.filter(BreakdownClass.ARROW_CHOICE)


def _cell(triangles: Set, factor: Factor, classes: int, searches: list[Search]) -> Cell:
    """A hunt among the searches has cleared the size of this set."""
    settled = {each.arrows: each for each in reversed(searches) if each.is_complete or each.is_hunt}
    unfinished = next((each for each in searches if not (each.is_complete or each.is_hunt)), None)
    if classes:
        whole = settled.get("all")
        text = f"{classes:,} class{'es' * (classes > 1)}{'' if whole else ', and there may be more'}."
        return Cell(
            "integer" if is_integer(factor.coefficients) else "rules",
            text,
            whole.get_absolute_url() if whole else browse_url(triangles, factor),
            classes,
        )
    if (whole := settled.get("all")) and not whole.is_hunt:
        return Cell("ruled-out" if whole.is_ruled_out else "none", whole.reason, whole.get_absolute_url())
    form = search_form_url(factor.n, factor, triangles)
    if reason := obstruction(triangles, factor, range(len(triangles))):
        return Cell("ruled-out", reason, settled["standard"].get_absolute_url() if "standard" in settled else form)
    if whole:
        return Cell("none", f"{whole.finding}.", whole.get_absolute_url())
    if unfinished:
        return Cell("incomplete", f"The search is {unfinished.get_state_display()}.", unfinished.get_absolute_url())
    if (part := settled.get("standard")) and factor.n % 2:
        reason = f"{part.finding}." if part.is_hunt else f"With standard arrows: {part.reason}"
        return Cell("none-standard", reason, part.get_absolute_url())
    return Cell("open", "Not searched.", form)
