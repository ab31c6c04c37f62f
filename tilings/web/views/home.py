"""The home page, and the pages that only explain."""

from collections import Counter
from typing import Any

from django.db.models import Count, F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from searchcore import standard_choices
from searchcore.model import write_label
from searchcore.search import ReasonCode

from ...catalogue import analyses, queries
from ...catalogue.examples import paper_problems
from ...models import BreakdownClass, Factor, Search
from ..listing import Summary, listing, worker_status
from ..showcase import showcase
from .manual import guides

RECENT_SEARCHES = 8


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    """The classics and our best finds, the paper's searches, a class of each n, and the latest other searches."""
    paper = list(filter(None, map(queries.find, paper_problems())))
    others = queries.searches().filter(sweep=None).exclude(pk__in=[search.pk for search in paper])
    context = listing(request, others.order_by("-pk"), RECENT_SEARCHES)
    loading = getattr(request, "atlas_is_loading", False)
    context |= worker_status(loading or context["live"] or any(search.is_running for search in paper))
    context |= {
        "paper": [(Summary(search), queries.classes_of(search).first()) for search in paper],
        "banner": _banner(),
        "showcase": showcase(),
        "guides": guides(),
        "orders": [] if loading else _orders(),
    }
    return render(request, "tilings/home.html", context)


def _banner() -> tuple[str, str] | None:
    """The page and the picture of a symmetric tiling at the paper's second factor, or else of any tiling there."""
    problem = paper_problems()[3]
    label = write_label(next(standard_choices(problem.triangles)), problem.factor, [])
    rows = analyses.digest(BreakdownClass.objects.filter(label__startswith=label).order_by("label"))
    if cover := next((row.digest.cover for row in rows if row.digest.cover), None):
        return cover.tiling_url, cover.picture_url
    return (rows[0].get_absolute_url(), f"{reverse('tiling', args=[rows[0].label])}?") if rows else None


def _orders() -> list[dict[str, Any]]:
    """For each n with a class, their number and one to show: a symmetric or rich one at a small irrational factor."""
    by_factor = dict(BreakdownClass.objects.values_list("factor").annotate(size=Count("*")))
    counts: Counter[int] = Counter()
    smallest: dict[int, Factor] = {}
    symmetric = set(BreakdownClass.objects.filter(symmetry="yes").values_list("factor", flat=True).distinct())
    factors = Factor.objects.in_bulk(by_factor).values()
    for factor in sorted(factors, key=lambda f: (f.n, f.is_integer, f.pk not in symmetric, f.value)):
        counts[factor.n] += by_factor[factor.pk]
        smallest.setdefault(factor.n, factor)
    order = "-symmetry", "-standard", F("magnitude").desc(nulls_last=True), "label"  # "yes" comes last in the alphabet
    covers = (factor.classes.order_by(*order)[0] for factor in smallest.values())
    return [
        {"n": n, "count": counts[n], "cover": row} for n, row in zip(smallest, analyses.digest(covers), strict=True)
    ]


@require_safe
def glossary(request: HttpRequest) -> HttpResponse:
    """The definitions to which the terms on all pages link."""
    return render(request, "tilings/glossary.html", {"small": analyses.SMALL, "sample": analyses.SAMPLE})


@require_safe
def completeness(request: HttpRequest) -> HttpResponse:
    """What a complete search proves, and how our counts compare with the paper's."""
    five, large = (queries.find(paper_problems()[i]) for i in (1, 4))
    whole = queries.searches().filter(supertile="").exclude(arrows="off")
    whole = whole.exclude(reason_code=ReasonCode.NO_STANDARD_ARROWS)  # Those have searched nothing.
    context = {
        "complete": whole.filter(state=Search.State.COMPLETE).count(),
        "unfinished": whole.exclude(state=Search.State.COMPLETE).count(),
        "without_rule": whole.filter(state=Search.State.COMPLETE, class_count=0).count(),
        "large": large if large and large.is_complete else None,
        "richest": five and five.is_complete and queries.classes_of(five).order_by("-magnitude", "label").first(),
    }
    return render(request, "tilings/completeness.html", context)
