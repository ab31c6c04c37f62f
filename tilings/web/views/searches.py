"""The list of searches, the form, and the page of one search."""

from collections.abc import Iterable
from itertools import groupby
from typing import Any

from django.contrib import messages
from django.db.models import Count
from django.db.models.functions import Length
from django.http import HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

import searchcore
from searchcore import TileSet, write_certificate
from searchcore.drawing import ARC_LIMITS, MAX_ARC_CLASSES, fits_arcs_figure
from searchcore.formats import answer_data, arcs_svg, dump_json
from searchcore.search import ReasonCode

from ...accounts.access import Access
from ...catalogue import queries
from ...catalogue.deadlines import in_time
from ...catalogue.examples import EXAMPLES, paper_problems
from ...catalogue.markings import marking_name, parse_marking
from ...catalogue.no_rule import proof_by
from ...http.downloads import attachment, image
from ...http.errors import Missing
from ...http.finding import find_certificate
from ...models import BreakdownClass, Search, Sweep
from ...models.permalinks import search_form_url
from ...work import control, partials
from ...work.forms import SearchForm
from ..citations import NoRuleCitation
from ..controls import controls_context, press
from ..form_pages import refusals
from ..image_throttle import picture_view
from ..listing import Summary, listing, worker_status
from ..paging import Page
from ..previews import search_preview

CLASSES_PER_PAGE = 24
SWEEPS_LISTED = 50
HUNTS_LISTED = 10


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    """The searches that belong to no sweep, the newest first, and the latest sweeps, hunts and finds."""
    context = listing(request, queries.searches().filter(sweep=None).order_by("-pk"))
    context["sweeps"] = Sweep.objects.order_by("-created", "pk")[:SWEEPS_LISTED]
    context["hunts"] = queries.hunts().order_by("-created", "pk")[:HUNTS_LISTED]
    context["finds"] = queries.finds().order_by("-created", "pk")[:HUNTS_LISTED]
    return render(request, "tilings/searches.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def new(request: HttpRequest) -> HttpResponse:
    """Show the form, filled in from the query, or launch what was sent."""
    if request.method == "POST":
        return launch(request, request.POST)
    return _form_page(request, SearchForm(initial=SearchForm.DEFAULTS | request.GET.dict()))


def launch(request: HttpRequest, fields: QueryDict) -> HttpResponse:
    """Go to the page of the search that the fields describe, or show them again with their errors."""
    form = SearchForm(fields, request.FILES)
    if form.is_valid():
        with refusals(form):
            return redirect(control.launch(form.problem, owner=Access.of(request).creator(), budget=form.seconds))
    return _form_page(request, form)


def _form_page(request: HttpRequest, form: SearchForm) -> HttpResponse:
    context = {
        "form": form,
        "examples": EXAMPLES,
        **search_preview(form if form.is_bound else SearchForm(form.initial)),
    }
    return render(request, "tilings/new_search.html", context, status=400 if form.is_bound else 200)


@require_http_methods(["GET", "HEAD", "POST"])
def preview(request: HttpRequest) -> HttpResponse:
    """The parts of the form's page that follow what is typed. A POST changes nothing, but can hold a file."""
    form = SearchForm(request.POST or request.GET, request.FILES)
    return render(request, "tilings/preview.html", search_preview(form))


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    """A search's progress, and a page of its classes or of its counts for each supertile."""
    search = get_object_or_404(queries.searches(), pk=pk)
    summary = Summary(search)
    supertile_counts = search.supertile_counts.order_by("supertile", Length("results").desc(), "-results", "arrows")
    if search.arrows != "off":
        supertile_counts = supertile_counts.exclude(results="0")
    wants_classes = search.problem.wants_classes
    page = Page.asked(
        request, "page", CLASSES_PER_PAGE, search.class_count if wants_classes else supertile_counts.count()
    )
    countable = wants_classes and search.is_complete and not search.problem.obstruction
    counted = partials.counted(search) if countable else None
    context = {
        "search": search,
        "problem": search.problem,
        "summary": summary,
        "tiles": search.problem.marking or TileSet.of(search.problem.triangles),
        "choices": _by_choice(search, queries.classes_of(search)[page.start : page.stop]),
        "supertile_counts": supertile_counts[page.start : page.stop],
        "page": page,
        "countable": countable,
        "in_paper": str(search.factor.exact) if search.problem in paper_problems() else None,
        "is_screened": search.reason_code == ReasonCode.SCREENED,
        "proved": summary.proved,
        "citation": (proof := proof_by(search)) and NoRuleCitation.of(proof),
        "all_arrows_url": search_form_url(search.factor.n, search.factor.exact, search.prototile_set.triangles, "all"),
        "partials": counted,
        "partials_page": counted and (rows := Page.asked(request, "results", CLASSES_PER_PAGE, len(counted.rows))),
        "partials_rows": counted and counted.rows[rows.start : rows.stop],
        **controls_context(request, search),
        **worker_status(search.is_running or bool(counted and counted.is_running)),
    }
    return render(request, "tilings/search.html", context)


def _by_choice(search: Search, rows: Iterable[BreakdownClass]) -> list[dict[str, Any]]:
    sizes = dict(search.classes.values_list("arrows").annotate(Count("pk")))
    choices = []
    for arrows, group in groupby(rows, lambda row: row.arrows):
        shown = list(group)
        letters = marking_name(arrows)
        drawn = search.is_complete and sizes[arrows] <= MAX_ARC_CLASSES and fits_arcs_figure(_classes(search, arrows))
        choices.append({"rows": shown, "size": sizes[arrows], "letters": letters, "has_figure": drawn})
    return choices


def _classes(search: Search, arrows: str) -> list[searchcore.BreakdownClass]:
    return [row.exact for row in queries.classes_of(search).filter(arrows=arrows)[: MAX_ARC_CLASSES + 1]]


@picture_view
def figure(request: HttpRequest, pk: int, letters: str) -> HttpResponse:
    """All results of one marking, with arcs between the compatible ones."""
    search = get_object_or_404(queries.searches(), pk=pk, state=Search.State.COMPLETE)
    classes = _classes(search, parse_marking(letters))
    if not classes or not fits_arcs_figure(classes):
        raise Missing(ARC_LIMITS)
    return image(arcs_svg(classes, in_time()))


@require_POST
def count_results(request: HttpRequest, pk: int) -> HttpResponse:
    """Launch the searches that count the partial results of each supertile."""
    search = get_object_or_404(queries.searches(), pk=pk)
    if unchanged := partials.launch(search, Access.of(request).creator()):
        messages.info(request, unchanged)
        return redirect(search)
    return redirect(f"{search.get_absolute_url()}#results")


@require_safe
def download(request: HttpRequest, pk: int) -> HttpResponseBase:
    """The answer so far, as `tilings search --json` writes it."""
    search = get_object_or_404(queries.searches(), pk=pk)
    name = f"search-n{search.factor.n}-{search.factor.exact}"
    return attachment(dump_json(answer_data(queries.answer(search))), name, "json")


@require_safe
def certificate(request: HttpRequest, pk: int) -> HttpResponseBase:
    """The screen's proof that the search has no rule, which is made when it is asked for."""
    search = get_object_or_404(queries.searches(), pk=pk)
    name = f"certificate-n{search.factor.n}-{search.factor.exact}"
    return attachment(write_certificate(find_certificate(search)), name, "json")


@require_POST
def change(request: HttpRequest, pk: int, action: str) -> HttpResponse:
    """Pause, resume or cancel a search, a hunt or a find."""
    return press(request, get_object_or_404(Search, pk=pk), action)
