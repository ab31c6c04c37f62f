"""The results of a single supertile, partial ones included, and dissections."""

from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from searchcore import Patch
from searchcore.verifier import side_breakdowns

from .. import drawing
from ..models import BreakdownClass, Search, Tally
from .common import Page, attachment, in_time, results_per_page
from .errors import Missing

RESULTS_PER_PAGE = 24


class Shown(NamedTuple):
    position: int
    patch: Patch
    words: Sequence[str]  # on sides 0, 1 and 2
    member_of: BreakdownClass | None


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    row = get_object_or_404(Tally, pk=pk)
    search = row.search
    page = Page.asked(request, "page", results_per_page(search.factor.value, RESULTS_PER_PAGE), row.exact.results)
    # Only a complete search for classes can show that a result is partial.
    census = Search.objects.filter(
        prototile_set=search.prototile_set,
        factor=search.factor,
        supertile="",
        arrows__in=["all", search.arrows],
        state=Search.State.COMPLETE,
    )
    settled = bool(row.arrows) and census.exists()
    class_with = cache(partial(_class_with, row))  # Many results share their breakdowns.
    shown = []
    for position, patch in zip(page.positions, drawing.tally_results(row, page.positions, in_time()), strict=True):
        words = side_breakdowns(patch, search.factor.exact, row.supertile) if row.arrows else ()
        shown.append(Shown(position, patch, words, class_with(words) if words else None))
    context = {"row": row, "search": search, "page": page, "shown": shown, "settled": settled}
    return render(request, "tilings/tally.html", context)


@require_safe
def download(request: HttpRequest, pk: int, position: int, kind: str) -> HttpResponse:
    row = get_object_or_404(Tally, pk=pk)
    if position >= row.exact.results:
        raise Missing(f"There are {row.results} of these, numbered from 0.")
    [patch] = drawing.tally_results(row, [position], in_time())
    content = drawing.result_file(patch, row.search.factor.exact, row.supertile, kind)
    return attachment(content, f"n{patch.n}-{patch.signature}", kind)


def _class_with(row: Tally, words: Sequence[str]) -> BreakdownClass | None:
    """A class that holds the results with these breakdowns. A word tells its length, so it needs no more."""
    search = row.search
    classes = BreakdownClass.objects.filter(prototile_set=search.prototile_set, factor=search.factor, arrows=row.arrows)
    for word in set(words):
        classes = classes.filter(breakdowns__word=word)
    return classes.order_by("label").first()
