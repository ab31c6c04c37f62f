"""The atlas: the records of each n, and its sets against its factors."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.db.models import Count
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.views.decorators.http import require_POST, require_safe

from searchcore import Factor, InputError, all_triangles, half_rhombs, special_set
from searchcore.algebra import check_order, factors_up_to, length_value
from searchcore.parsing import parse_whole, read_bound
from searchcore.search import MAX_PROTOTILES

from ...atlas import grid, records, results
from ...atlas.marked_sweeps import marked_sweeps, outcomes
from ...atlas.screenings import survivors
from ...catalogue import queries
from ...catalogue.knowledge import Set
from ...http.errors import missing_if_wrong
from ...models import Hunt, Screening, Search, StoredRule
from ..excerpts import excerpt
from ..listing import worker_status
from ..paging import Page
from . import searches

MAX_FACTORS = 1_000
USUAL_FACTORS = 200  # unless a bound is asked for
CELLS_PER_PAGE = 450
SETS_PER_PAGE = 60
TRIANGLES_PER_PAGE = 400
FINDS_LISTED = 12
BAND = 34  # factors side by side


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    """The records of every n in the catalogue, in one table for each family."""
    orders = Search.objects.exclude(kind=Search.Kind.FIND).values_list("factor__n", flat=True).distinct()
    tables = {"orders": _table(orders, True), "wider": _table((), False)}
    return render(request, "tilings/atlas.html", {**tables, "kinds": records.KINDS, **_analysing()})


@require_safe
def order(request: HttpRequest, n: int) -> HttpResponse:
    """The page of one n: its records, a grid of sets against factors, its hunts, and the wider tile sets."""
    with missing_if_wrong():
        check_order(n)
    stored, best = grid.stored_sets(n), records.records(n)
    size = _size(request.GET.get("size", ""), stored)
    sets = grid.sets_of(n, size, stored)
    context: dict[str, Any] = {"n": n, "size": size, "records": _together(best), "hunts": _hunts(n), **_analysing()}
    context |= _wider(request, n) | _beyond_counting(n)
    context |= {"best": best, "swept": results.swept(n), "bounds": results.bounds(n)}
    context["sizes"] = sorted({*range(1, min(len(all_triangles(n)), 4) + 1), *map(len, stored), *filter(None, [size])})
    context["bound"] = typed = request.GET.get("max_factor", "")
    try:
        if typed.strip():
            bound = read_bound(n, typed)
            reach, factors = bound.value, factors_up_to(n, bound.limit, MAX_FACTORS)
            context["notes"] = bound.notes(bound.first_outside(n))
        else:
            reach = grid.reach(n, sets) or max(3, length_value(n, min(3, n // 2)))
            factors = _at_most(n, reach)
            reach = factors[-1].value if factors else reach
    except InputError as error:
        return render(request, "tilings/order.html", context | {"mistake": error}, status=400)
    page = Page.asked(
        request,
        "page",
        min(SETS_PER_PAGE, TRIANGLES_PER_PAGE // (size or 1), max(1, CELLS_PER_PAGE // max(len(factors), 1))),
        len(sets),
    )
    shown = sets[page.start : page.stop]
    rows = list(zip(shown, grid.cells(shown, factors), strict=True)) if shown and factors else []
    bands = [
        (factors[i : i + BAND], [(own, list(zip(factors, cells, strict=True))[i : i + BAND]) for own, cells in rows])
        for i in range(0, len(factors) if rows else 0, BAND)
    ]
    return render(
        request, "tilings/order.html", context | {"bands": bands, "page": page, "reach": reach, "live": False}
    )


@require_POST
def search(request: HttpRequest, n: int) -> HttpResponse:
    """Launch the search of a cell of the grid."""
    factor, _, tiles = request.POST.get("case", "").partition(" ")
    fields = QueryDict(mutable=True)
    fields.update({"n": str(n), "factor": factor, "tiles": tiles, "arrows": "all"})
    return searches.launch(request, fields)


def _table(orders: Iterable[int], inscribed: bool) -> list[dict[str, Any]]:
    """A row for each of these n, and for each other at which the family has a class."""
    classes = dict(records.family(inscribed).values_list("factor__n").annotate(size=Count("*")))
    return [
        {"n": n, "classes": classes.get(n, 0), "records": records.records(n, inscribed)}
        for n in sorted({*orders, *classes})
    ]


def _wider(request: HttpRequest, n: int) -> dict[str, Any]:
    """The records and the sweeps outside the paper's family."""
    sweeps, best = marked_sweeps().filter(n=n), records.records(n, inscribed=False)
    page = Page.asked(request, "sweeps", SETS_PER_PAGE, sweeps.count())
    return {
        "wider_records": _together(best) if any(record.row for record in best) else [],
        "outcomes": outcomes(list(sweeps[page.start : page.stop])),
        "sweep_page": page,
    }


def _beyond_counting(n: int) -> dict[str, Any]:
    """What the finder has found and tried, and what the screen has proved."""
    screenings = Screening.objects.filter(prototile_set__n=n).select_related("prototile_set")
    found = list(queries.found_rules().filter(breakdown_class__factor__n=n))
    # On each set the smallest factor of all, of the symmetric rules, and of the symmetric Pisot ones.
    ranks = ((row, rank) for row in reversed(found) for rank in range(1 + bool(row.symmetric) * (1 + row.factor.is_pv)))
    firsts = {(row.prototile_set.angles, rank): row for row, rank in ranks}
    return {
        "classes": excerpt(FINDS_LISTED, n=n, counted="no", sort="factor"),
        "leading": list(dict.fromkeys(firsts[key] for key in sorted(firsts))),
        "special": queries.angles_of(special_set(n)),
        "half_rhombs": half_rhombs(n) if n % 2 else None,
        "finds": queries.finds().filter(factor__n=n, rule=None).order_by("-seconds")[:FINDS_LISTED],
        "screenings": list(map(survivors, screenings)),
    }


def _together(best: list[records.Record]) -> list[list[records.Record]]:
    """One rule often holds several records."""
    groups = defaultdict(list)
    for record in best:
        groups[record.rule].append(record)
    return list(groups.values())


def _analysing() -> dict[str, Any]:
    """The records of a new catalogue come in as their rules are analysed."""
    return worker_status(waiting := StoredRule.objects.waiting().exists()) | {"analysing": waiting}


def _size(text: str, stored: list[Set]) -> int | None:
    """By default the size with the most sets in the catalogue, up to 4, or else the special set."""
    if text in ("", "special"):
        sizes = [len(each) for each in stored if len(each) <= 4]
        return max(sorted(set(sizes)), key=sizes.count) if len(sizes) > 1 and not text else None
    size = parse_whole(text, "The size of the sets")
    if not 1 <= size <= MAX_PROTOTILES:
        raise InputError(f"A set has from 1 to {MAX_PROTOTILES} triangles, not {size}.")
    return size


def _at_most(n: int, bound: float) -> list[Factor]:
    """The factors up to a bound, or up to a lower one if they are too many."""
    try:
        return factors_up_to(n, bound, USUAL_FACTORS)
    except InputError:
        return _at_most(n, min(bound * 0.8, 20))


def _hunts(n: int) -> list[tuple[list[Any], list[tuple[str, list[Hunt | None]]]]]:
    """Bands of factors, with a row of hunts among all triangles for each kind of arrows."""
    by_factor: dict[Any, dict[str, Hunt]] = defaultdict(dict)
    own = queries.hunts().filter(prototile_set__angles=queries.angles_of(all_triangles(n)))
    for hunt in own.defer("history").order_by("factor__value"):
        by_factor[hunt.factor][hunt.arrows] = hunt
    factors = list(by_factor)
    bands = (factors[i : i + BAND] for i in range(0, len(factors), BAND))
    return [
        (
            band,
            [(arrows, row) for arrows in ("all", "standard") if any(row := [by_factor[f].get(arrows) for f in band])],
        )
        for band in bands
    ]
