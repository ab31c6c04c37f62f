"""The results of a single supertile, partial ones included, and dissections."""

import time
from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from searchcore import Patch
from searchcore.model import side_breakdowns
from searchcore.parsing import parse_whole

from ...catalogue import queries, results
from ...catalogue.deadlines import in_time
from ...catalogue.files import result_content
from ...catalogue.markings import going_through, kinds_for_a_length
from ...http.downloads import download
from ...http.errors import Missing
from ...models import BreakdownClass, Search, SupertileCount
from ..paging import Page, results_per_page

RESULTS_PER_PAGE = 24
SIFTING_SECONDS = 2


class Shown(NamedTuple):
    """A result on the page, with its edge breakdowns and a class that holds it, if any does."""

    position: int
    patch: Patch
    words: Sequence[str]  # on sides 0, 1 and 2
    member_of: BreakdownClass | None


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    """A page of a supertile's results, or with `only=partial` of those that belong to no class."""
    row = get_object_or_404(SupertileCount, pk=pk)
    search = row.search
    page = Page.asked(request, "page", results_per_page(search.factor.value, RESULTS_PER_PAGE), row.exact.results)
    # Only a complete search for classes can show that a result is partial.
    tiles = row.exact.prototiles
    complete = queries.searches().filter(
        prototile_set=search.prototile_set, factor=search.factor, supertile="", state=Search.State.COMPLETE
    )
    whole = complete.filter(going_through(tiles)).order_by("kinds").first() if row.arrows else None
    settled = whole is not None
    context = {"row": row, "search": search, "page": page, "settled": settled}
    context["redundant_left_out"] = whole and whole.kinds > 1 and kinds_for_a_length(tiles.triangles, row.arrows) > 1
    if not (settled and request.GET.get("only") == "partial"):
        return render(request, "tilings/supertile.html", context | {"shown": list(_shown(row, page.positions))})
    # Partial results have no numbering of their own, so a page of them ends where the next one starts looking.
    position = min(parse_whole(request.GET.get("from") or "0", "A position"), page.total)
    shown, end = [], time.monotonic() + SIFTING_SECONDS
    for result in _shown(row, range(position, page.total)):
        position += 1
        shown += [] if result.member_of else [result]
        if len(shown) == page.size or time.monotonic() > end:
            break
    further = position if position < page.total else None
    return render(
        request, "tilings/supertile.html", context | {"shown": shown, "only_partial": True, "further": further}
    )


@require_safe
def download_result(request: HttpRequest, pk: int, position: int, kind: str) -> HttpResponseBase:
    """The result at one position, in the format of the suffix."""
    row = get_object_or_404(SupertileCount, pk=pk)
    if position >= row.exact.results:
        raise Missing(f"This supertile has {row.results} results, numbered from 0.")
    [patch] = results.supertile_results(row, [position], in_time())
    content = result_content(patch, row.search.factor.exact, row.supertile)
    return download(request, content, f"n{patch.n}-{patch.signature}", kind)


def _shown(row: SupertileCount, positions: range) -> Iterator[Shown]:
    class_with = cache(partial(_class_with, row))  # Many results share their breakdowns.
    for position, patch in zip(positions, results.supertile_results(row, positions, in_time()), strict=True):
        words = side_breakdowns(patch, row.search.factor.exact, row.supertile) if row.arrows else ()
        yield Shown(position, patch, words, class_with(words) if words else None)


def _class_with(row: SupertileCount, words: Sequence[str]) -> BreakdownClass | None:
    """A class that holds the results with these breakdowns."""
    search = row.search
    classes = BreakdownClass.objects.filter(prototile_set=search.prototile_set, factor=search.factor, arrows=row.arrows)
    for kind, word in set(zip(row.exact.prototiles[row.supertile].edges, words, strict=True)):
        classes = classes.filter(breakdowns__kind=kind.number, breakdowns__word=word)
    return classes.order_by("label").first()
