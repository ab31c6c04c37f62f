"""The list of searches, the form, and the page of one search."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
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
from searchcore.parsing import parse_duration, parse_order, parse_triangles
from searchcore.search.limits import MAX_PROTOTILES

from .. import catalogue, control, partials
from ..access import Access
from ..allowances import OverLimit
from ..drawing import in_time
from ..examples import EXAMPLES
from ..forms import LaunchForm, SearchForm
from ..models import BreakdownClass, Search, Sweep, Tally
from ..progress import Progress, describe, progress
from .common import Page, attachment, image
from .errors import Missing
from .status import crew
from .turns import picture_view

SEARCHES_PER_PAGE = 25
CLASSES_PER_PAGE = 24
SWEEPS_LISTED = 50
HUNTS_LISTED = 10


@dataclass
class Summary:
    """What the pages say of a search."""

    search: Search

    @cached_property
    def progress(self) -> Progress:
        return progress(self.search)

    @property
    def percent(self) -> int:
        return int(100 * self.progress.share)

    @property
    def pace(self) -> str:
        return describe(self.progress)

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


@contextmanager
def refusals(form: LaunchForm) -> Iterator[None]:
    """Show in a form why it cannot be launched, so that nothing typed is lost."""
    try:
        yield
    except InputError as error:
        form.refuse(error)
    except OverLimit as error:
        form.add_error(None, str(error))


def listing(request: HttpRequest, searches: QuerySet[Search], size: int = SEARCHES_PER_PAGE) -> dict[str, Any]:
    """What a page needs for a table of searches."""
    page = Page.asked(request, "page", size, searches.count())
    some = Prefetch("tallies", Tally.objects.exclude(results="0"))
    shown = list(searches.prefetch_related(some)[page.start : page.stop])
    live = any(search.is_running for search in shown)
    return {"summaries": [Summary(search) for search in shown], "page": page, **crew(live)}


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    context = listing(request, catalogue.searches().filter(sweep=None).order_by("-pk"))
    context["sweeps"] = Sweep.objects.order_by("-created", "pk")[:SWEEPS_LISTED]
    context["hunts"] = catalogue.hunts().order_by("-created", "pk")[:HUNTS_LISTED]
    return render(request, "tilings/searches.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def new(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        return launch(request, request.POST)
    return _form_page(request, SearchForm(initial=SearchForm.DEFAULTS | request.GET.dict()))


def launch(request: HttpRequest, fields: Mapping[str, Any]) -> HttpResponse:
    form = SearchForm(fields)
    if form.is_valid():
        with refusals(form):
            return redirect(control.launch(form.problem, owner=Access.of(request).creator(), budget=form.seconds))
    return _form_page(request, form)


def _form_page(request: HttpRequest, form: SearchForm) -> HttpResponse:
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
        "may_change": Access.of(request).may_change(search),
        **crew(search.is_running or bool(census and census.is_running)),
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


@picture_view
def figure(request: HttpRequest, pk: int, letters: str) -> HttpResponse:
    search = get_object_or_404(catalogue.searches(), pk=pk, state=Search.State.COMPLETE)
    classes = _classes(search, letters.translate(str.maketrans("pm", "+-", ".")))
    if not classes or not arcs.is_small(classes):
        raise Missing(arcs.LIMITS)
    return image(arcs.arcs_svg(classes, in_time()))


@require_POST
def count_results(request: HttpRequest, pk: int) -> HttpResponse:
    search = get_object_or_404(catalogue.searches(), pk=pk)
    partials.launch(search, Access.of(request).creator())
    return redirect(f"{search.get_absolute_url()}#results")


@require_safe
def download(request: HttpRequest, pk: int) -> HttpResponseBase:
    search = get_object_or_404(catalogue.searches(), pk=pk)
    name = f"search-n{search.factor.n}-{search.factor.exact}"
    return attachment(dump_json(answer_data(catalogue.answer(search))), name, "json")


@require_POST
def change(request: HttpRequest, pk: int, action: str) -> HttpResponse:
    search = get_object_or_404(Search, pk=pk)
    act(request, search, action, request.POST.get("budget", ""))
    return redirect(search)


def act(request: HttpRequest, thing: Search | Sweep, action: str, budget: str) -> None:
    """Pause, resume or cancel a search, or the searches of a sweep. What is cancelled, anybody may start again."""
    access = Access.of(request)
    searches = thing.searches.all() if isinstance(thing, Sweep) else Search.objects.filter(pk=thing.pk)
    if action == "resume":
        # What is cancelled is nobody's.
        owner = access.creator() if searches.filter(state=Search.State.CANCELLED).exists() else access.changer(thing)
        seconds = parse_duration(budget) if budget.strip() else None
        control.go_on(searches, owner=owner, budget=seconds, sweep=thing if isinstance(thing, Sweep) else None)
    else:
        # A sweep leaves alone the searches that people have launched one by one.
        own = searches.exclude(sweep=None) if isinstance(thing, Sweep) else searches
        (control.cancel if action == "cancel" else control.pause)(own, access.changer(thing))
