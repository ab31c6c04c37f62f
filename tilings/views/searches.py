"""The catalogue of searches, the form, and the page of one search."""

from dataclasses import dataclass
from functools import cached_property

from django.db.models.functions import Length
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from searchcore.formats.answer_json import answer_data
from searchcore.formats.text import dump_json

from .. import catalogue
from ..examples import EXAMPLES, paper_problems
from ..forms import SearchForm
from ..models import BreakdownClass, Search
from ..workers import Workers
from .common import Page, attachment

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

    @cached_property
    def class_count(self) -> int:
        return self.search.classes.count()

    @cached_property
    def rule_count(self) -> int:
        return catalogue.rule_count(self.search)

    @cached_property
    def filling_count(self) -> int:
        return sum(map(int, self.search.tallies.exclude(results="0").values_list("results", flat=True)))

    @cached_property
    def cover(self) -> BreakdownClass | None:
        return catalogue.classes_of(self.search).first()


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    paper = list(filter(None, map(catalogue.find, paper_problems())))
    others = catalogue.searches().exclude(pk__in=[search.pk for search in paper]).order_by("-pk")
    page = Page.asked(request, "page", SEARCHES_PER_PAGE, others.count())
    recent = list(others[page.start : page.stop])
    context = {
        "paper": [Summary(search) for search in paper],
        "recent": [Summary(search) for search in recent],
        "page": page,
        "live": any(search.is_running for search in paper + recent),
        "workers": Workers.current,
    }
    return render(request, "tilings/home.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def new(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        form = SearchForm(initial=SearchForm.DEFAULTS | request.GET.dict())
    else:
        form = SearchForm(request.POST)
        if form.is_valid():
            return _watch(catalogue.launch(form.problem))
    context = {"form": form, "examples": EXAMPLES}
    return render(request, "tilings/new_search.html", context, status=400 if form.is_bound else 200)


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    search = get_object_or_404(catalogue.searches(), pk=pk)
    summary = Summary(search)
    tallies = search.tallies.order_by("supertile", Length("results").desc(), "-results", "arrows")
    if search.arrows != "off":
        tallies = tallies.exclude(results="0")
    wants_classes = search.problem.wants_classes
    page = Page.asked(request, "page", CLASSES_PER_PAGE, summary.class_count if wants_classes else tallies.count())
    context = {
        "search": search,
        "problem": search.problem,
        "summary": summary,
        "classes": catalogue.classes_of(search)[page.start : page.stop],
        "tallies": tallies[page.start : page.stop],
        "page": page,
        "live": search.is_running,
        "workers": Workers.current,
    }
    return render(request, "tilings/search.html", context)


@require_safe
def download(request: HttpRequest, pk: int) -> HttpResponse:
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


def _watch(search: Search) -> HttpResponse:
    if Workers.current:
        Workers.current.wake()
    return redirect(search)
