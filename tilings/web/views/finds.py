"""The finder's form, and the page of a find."""

from itertools import groupby
from typing import NamedTuple

from django.db.models import Count, Max, Q, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_http_methods, require_safe

from searchcore.finding import Verdict

from ...catalogue import queries, trials
from ...models import Factor, Find
from ...work import finds
from ...work.forms import FindForm
from ..controls import controls_context
from ..form_pages import form_page
from ..listing import Summary, worker_status
from ..paging import Page

FACTORS_PER_PAGE = 25


class Tried(NamedTuple):
    """The attempts at one factor."""

    factor: Factor
    attempts: int
    seconds: float
    clear_to: float | None  # the radius up to which every marking and case has no rule
    candidates: int
    outcome: str


@require_http_methods(["GET", "HEAD", "POST"])
def new(request: HttpRequest) -> HttpResponse:
    """Show the form, or launch its find and go to that page."""
    return form_page(
        request,
        FindForm,
        lambda form, owner: finds.launch(form.goal, owner=owner, budget=form.seconds),
        "tilings/new_find.html",
    )


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    """A find's rule if it has one, and what has been tried at each factor."""
    find = get_object_or_404(queries.finds(), pk=pk)
    tried = sorted(_tried(find), key=lambda each: (each.outcome != Verdict.FOUND, -each.seconds))
    page = Page.asked(request, "page", FACTORS_PER_PAGE, len(tried))
    context = {
        "search": find,
        "summary": Summary(find),
        "finding": finds.finding_of(find),
        "tried": tried[page.start : page.stop],
        "page": page,
        **controls_context(request, find),
        **worker_status(find.is_running),
    }
    return render(request, "tilings/find.html", context)


def _tried(find: Find) -> list[Tried]:
    lines = (
        trials.bearing_on(find)
        .values("factor", "marking", "case")
        .annotate(
            attempts=Count("*"),
            time=Sum("seconds"),
            size=Max("candidates"),
            clear_to=Max("radius", filter=Q(verdict=Verdict.NONE_IN_WINDOW)),
            **{each.name: Count("pk", filter=Q(verdict=each)) for each in Verdict},
        )
        .order_by("factor")
    )
    by_factor = {pk: list(own) for pk, own in groupby(lines, lambda line: line["factor"])}
    tried = []
    for pk, factor in Factor.objects.in_bulk(by_factor).items():
        own = by_factor[pk]
        radii = [line["clear_to"] or 0 for line in own if not line[Verdict.SCREENED.name]]
        whole = len(own) == find.goal.case_count
        outcome = next(
            (
                each
                for each in (Verdict.FOUND, Verdict.UNDECIDED, Verdict.DOUBTFUL, Verdict.TOO_LARGE)
                if any(line[each.name] for line in own)
            ),
            "",
        )
        tried.append(
            Tried(
                factor,
                sum(line["attempts"] for line in own),
                sum(line["time"] for line in own),
                min(radii, default=None) if whole else None,
                max(line["size"] for line in own),
                Verdict.SCREENED if whole and not radii else outcome,
            )
        )
    return tried
