"""The list of searches, the form, and the page of one search."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

from django.db.models import Count, Prefetch, QuerySet
from django.db.models.functions import Length
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_http_methods, require_POST, require_safe

import searchcore
from searchcore import InputError, Triangle
from searchcore.formats import arcs
from searchcore.formats.answer_json import answer_data
from searchcore.formats.text import dump_json
from searchcore.labels import write_arrows
from searchcore.matrices import Matrix, substitution_matrix
from searchcore.parsing import parse_order, parse_triangles
from searchcore.search.limits import MAX_PROTOTILES

from .. import catalogue, partials
from ..examples import EXAMPLES
from ..forms import SearchForm
from ..models import BreakdownClass, Search, Tally
from ..workers import Workers
from .common import Page, attachment, image, in_time
from .errors import Missing

SEARCHES_PER_PAGE = 25
CLASSES_PER_PAGE = 24


@dataclass
class Summary:
    """What the pages say of a search."""

    search: Search

    @cached_property
    def percent(self) -> int:
        return int(100 * catalogue.share_done(self.search))

    @property
    def is_waiting(self) -> bool:
        """Whether no worker has had a job of it for a while."""
        since = timezone.now() - (self.search.clock or self.search.created)
        return self.search.is_running and since.total_seconds() > 1 and not self.search.jobs.leased().exists()

    @property
    def matrix(self) -> Matrix | None:
        """M, if it is small enough for a row of a table."""
        triangles = self.search.prototile_set.triangles
        return substitution_matrix(triangles, self.search.factor.exact) if len(triangles) <= 6 else None

    @cached_property
    def filling_count(self) -> int:
        return sum(int(tally.results) for tally in self.search.tallies.all())


def listing(request: HttpRequest, searches: QuerySet[Search], size: int = SEARCHES_PER_PAGE) -> dict[str, Any]:
    """What a page needs for a table of searches."""
    page = Page.asked(request, "page", size, searches.count())
    some = Prefetch("tallies", Tally.objects.exclude(results="0"))
    shown = list(searches.prefetch_related(some)[page.start : page.stop])
    live = any(search.is_running for search in shown)
    return {"summaries": [Summary(search) for search in shown], "page": page, "live": live, "workers": Workers.current}


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    return render(request, "tilings/searches.html", listing(request, catalogue.searches().order_by("-pk")))


@require_http_methods(["GET", "HEAD", "POST"])
def new(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        form = SearchForm(initial=SearchForm.DEFAULTS | request.GET.dict())
    else:
        form = SearchForm(request.POST)
        if form.is_valid():
            return _watch(catalogue.launch(form.problem))
    context = {"form": form, "examples": EXAMPLES, **_preview(form.data or form.initial)}
    return render(request, "tilings/new_search.html", context, status=400 if form.is_bound else 200)


@require_safe
def preview(request: HttpRequest) -> HttpResponse:
    return render(request, "tilings/parts/preview.html", _preview(request.GET))


def _preview(fields: Mapping[str, Any]) -> dict[str, Any]:
    """The problem in a form, or else as much of it as can be read."""
    form = SearchForm(fields)
    if form.is_valid():
        return {"problem": form.problem, "triangles": form.problem.triangles, "known": catalogue.find(form.problem)}
    triangles: Sequence[Triangle] = ()
    with suppress(InputError):
        triangles = parse_triangles(parse_order(fields.get("n", "")), fields.get("tiles", "special"))
    return {"triangles": triangles[:MAX_PROTOTILES], "mistake": next(iter(form.errors.values()))[0]}


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    search = get_object_or_404(catalogue.searches(), pk=pk)
    summary = Summary(search)
    tallies = search.tallies.order_by("supertile", Length("results").desc(), "-results", "arrows")
    if search.arrows != "off":
        tallies = tallies.exclude(results="0")
    wants_classes = search.problem.wants_classes
    page = Page.asked(request, "page", CLASSES_PER_PAGE, search.class_count if wants_classes else tallies.count())
    countable = wants_classes and search.is_complete and not search.problem.obstruction
    census = partials.census(search) if countable else None
    context = {
        "search": search,
        "problem": search.problem,
        "summary": summary,
        "choices": _by_choice(search, catalogue.classes_of(search)[page.start : page.stop]),
        "tallies": tallies[page.start : page.stop],
        "page": page,
        "countable": countable,
        "census": census,
        "census_page": census and (rows := Page.asked(request, "results", CLASSES_PER_PAGE, len(census.rows))),
        "census_rows": census and census.rows[rows.start : rows.stop],
        "live": search.is_running or (census and census.is_running),
        "workers": Workers.current,
    }
    return render(request, "tilings/search.html", context)


def _by_choice(search: Search, rows: Iterable[BreakdownClass]) -> list[dict[str, Any]]:
    sizes = dict(search.classes.values_list("arrows").annotate(Count("pk")))
    choices = []
    for arrows, group in groupby(rows, lambda row: row.arrows):
        shown = list(group)
        letters = ".".join(map(write_arrows, shown[0].exact.prototiles))
        drawn = search.is_complete and sizes[arrows] <= arcs.MAX_CLASSES and arcs.is_small(_classes(search, arrows))
        choices.append({"rows": shown, "size": sizes[arrows], "letters": letters, "has_figure": drawn})
    return choices


def _classes(search: Search, arrows: str) -> list[searchcore.BreakdownClass]:
    return [row.exact for row in catalogue.classes_of(search).filter(arrows=arrows)[: arcs.MAX_CLASSES + 1]]


@require_safe
def figure(request: HttpRequest, pk: int, letters: str) -> HttpResponse:
    search = get_object_or_404(catalogue.searches(), pk=pk, state=Search.State.COMPLETE)
    classes = _classes(search, letters.translate(str.maketrans("pm", "+-", ".")))
    if not classes or not arcs.is_small(classes):
        limits = f"1 to {arcs.MAX_CLASSES} classes with at most {arcs.MAX_RESULTS} results"
        raise Missing(f"The figure is drawn for arrow choices that have {limits}.")
    return image(arcs.arcs_svg(classes, in_time()))


@require_POST
def count_results(request: HttpRequest, pk: int) -> HttpResponse:
    search = get_object_or_404(catalogue.searches(), pk=pk)
    partials.launch(search)
    return _watch(search, "#results")


@require_safe
def download(request: HttpRequest, pk: int) -> HttpResponseBase:
    search = get_object_or_404(catalogue.searches(), pk=pk)
    name = f"search-n{search.factor.n}-{search.factor.exact}"
    return attachment(dump_json(answer_data(catalogue.answer(search))), name, "json")


@require_POST
def stop(request: HttpRequest, pk: int) -> HttpResponse:
    search = get_object_or_404(Search, pk=pk)
    catalogue.stop(search)
    return redirect(search)


@require_POST
def resume(request: HttpRequest, pk: int) -> HttpResponse:
    search = get_object_or_404(Search, pk=pk)
    catalogue.go_on(search)
    return _watch(search)


def _watch(search: Search, section: str = "") -> HttpResponse:
    if Workers.current:
        Workers.current.wake()
    return redirect(search.get_absolute_url() + section)
