"""The page of a class, and its rules and results as files."""

import time
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django.conf import settings
from django.db.models import F
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.safestring import mark_safe
from django.views.decorators.http import require_safe

import searchcore
from searchcore import Patch, Prototile, RandomSubstitution, Recipe, Rule, classic_of
from searchcore.drawing import Style, joining, patch_figure
from searchcore.formats import breakdown_svg, count_tiles, patch_svg
from searchcore.model import by_area, is_redundant, read_word
from searchcore.parsing import parse_whole

from ...catalogue import analyses, files, queries, results
from ...catalogue.deadlines import in_time
from ...catalogue.names import parse_pick
from ...http.downloads import attachment, download, image
from ...http.errors import Missing
from ...http.finding import find_class, find_counted_class
from ...models import BreakdownClass
from ...models.permalinks import class_search_url
from ..image_throttle import picture_view
from ..paging import Page, results_per_page
from .patches import picture

THUMBNAIL_WIDTH = 300
RESULT_WIDTH = 420
ANALYSES_LISTED = 50
RESULTS_PER_FILE = 5_000
SECONDS_PER_FILE = 30  # of processor time


class Option(NamedTuple):
    """A result in the gallery, with the pick that takes it into the rule."""

    position: int
    pick: str
    picked: bool


class Gallery(NamedTuple):
    """One page of a prototile's results."""

    prototile: Prototile
    page: Page
    options: list[Option]
    size: tuple[int, int]  # of each picture, in pixels
    tiles: int  # in the picked result. Only where the areas are dependent can the others have more or fewer.


@require_safe
def detail(request: HttpRequest, label: str) -> HttpResponse:
    """A class with one of its rules. If it is counted, the query's `pick` chooses that rule among its results."""
    row = _to_pick_from(request, label)
    pick = _pick(request, row)
    if request.GET.get("pick") == "random":
        return redirect(f"{row.get_absolute_url()}?pick={_spell(pick)}#rule")
    if row.dormant:
        BreakdownClass.objects.filter(pk=row.pk).update(dormant=False)
    rule = results.class_rule(row, pick, in_time())
    (row,) = analyses.digest([row])
    analysed = row.rules.analysed().defer("data").order_by(F("symmetric").desc(nulls_last=True), "signatures")
    context = {
        "row": row,
        "class": row.exact,
        "search": row.searches.order_by("pk").first(),
        "form_url": class_search_url(row.exact.prototiles, row.exact.factor),
        "rule": rule,
        "rule_tiles": count_tiles(rule),
        "rule_url": queries.rule_page(row.label, rule.signatures),
        "recipe_query": f"step={'~'.join([row.label, *rule.signatures])}&prototile={_largest(row)}",
        "surveying": settings.SURVEY,
        "largest": _largest(row),
        "named": zip(row.prototile_set.triangles, rule.signatures, strict=True),
        "breakdowns": [(kind, mark_safe(breakdown_svg(row.exact, kind))) for kind in row.exact.breakdowns],
        "is_redundant": is_redundant(row.exact.prototiles, list(map(read_word, row.exact.words))),
        "pick": _spell(pick),
        "galleries": [_gallery(request, row, rule, pick, j) for j in range(len(pick))],
        "analyses": analysed[:ANALYSES_LISTED],
        "analysed": analyses.count_analysed(BreakdownClass.objects.filter(pk=row.pk), 1),
    }
    return render(request, "tilings/class.html", context)


def _gallery(request: HttpRequest, row: BreakdownClass, rule: Rule, pick: Sequence[int], j: int) -> Gallery:
    per_page = results_per_page(row.factor.value, results.STORED_RESULTS)
    page = Page.asked(request, f"page{j}", per_page, row.exact.counts[j], around=pick[j])
    options = [Option(i, _spell([*pick[:j], i, *pick[j + 1 :]]), i == pick[j]) for i in page.positions]
    # Building and drawing them all would take most of the page's time, so they are pictures of their own.
    size = patch_figure(rule.patches[j], Style(arrows=False), RESULT_WIDTH).size
    return Gallery(
        row.exact.prototiles[j], page, options, (round(size.real), round(size.imag)), len(rule.patches[j].tiles)
    )


@require_safe
def download_rule(request: HttpRequest, label: str, kind: str) -> HttpResponseBase:
    """The rule that the query's `pick` chooses, in the format of the suffix."""
    row = _to_pick_from(request, label)
    pick = _pick(request, row)
    content = files.rule_content(row.label, results.class_rule(row, pick, in_time()))
    return download(request, content, f"{row.label}-rule-{'.'.join(map(str, pick))}".rstrip("-"), kind)


@require_safe
def download_result(request: HttpRequest, label: str, prototile: int, position: int, kind: str) -> HttpResponseBase:
    """One result of one prototile, in the format of the suffix."""
    row = find_counted_class(label)
    pick = [position if j == prototile else 0 for j in range(len(row.exact.counts))]
    page = f"{row.get_absolute_url()}?pick={_spell(pick)}"
    content = files.result_content(_result(row, prototile, position), row.exact.factor, prototile, page)
    return download(request, content, f"{row.label}-result-{prototile}.{position}", kind)


@require_safe
def download_class(request: HttpRequest, label: str) -> HttpResponseBase:
    """The class, its results, and where they are too many for one file the address of the next."""
    found = find_counted_class(label).exact
    start = parse_whole(request.GET.get("from") or "0", "A position")
    return attachment(files.json_lines(_class_items(request, found, start)), found.label, "jsonl")


def _class_items(request: HttpRequest, found: searchcore.BreakdownClass, start: int) -> Iterator[dict[str, Any]]:
    """Large results are slow to build, so a file also ends in time for the deadline of its request."""
    yield files.class_item(found)
    end = time.thread_time() + SECONDS_PER_FILE
    for position, item in enumerate(files.result_items(found, start), start):
        if position == start + RESULTS_PER_FILE or (position > start and time.thread_time() > end):
            yield {"next": request.build_absolute_uri(f"?from={position}")}
            return
        yield item


@picture_view
def thumbnail(request: HttpRequest, label: str) -> HttpResponse:
    """The first result of the largest prototile, joined if it is a classic's."""
    row = find_class(label)
    if row.is_counted:  # Its other prototiles may have no result stored yet.
        [patch] = results.class_results(row, _largest(row), [0], in_time())
    else:
        patch = results.class_rule(row, None).patches[_largest(row)]
    join = bool(joining(patch.prototiles, True) and classic_of(results.class_rule(row, None, in_time())))
    return image(patch_svg(patch, row.label, THUMBNAIL_WIDTH, arrows=False, join=join))


@picture_view
def result_picture(request: HttpRequest, label: str, prototile: int, position: int) -> HttpResponse:
    """One result, for the gallery."""
    return image(patch_svg(_result(find_counted_class(label), prototile, position), width=RESULT_WIDTH))


@picture_view
def tiling(request: HttpRequest, label: str) -> HttpResponse:
    """Some of the tiling of the first rule."""
    row = find_class(label)
    step = RandomSubstitution(row.label, results.class_rule(row, None, in_time()).signatures)
    return picture(request, Recipe(step, 0, _largest(row)))


def _to_pick_from(request: HttpRequest, label: str) -> BreakdownClass:
    """The class with a label. Only a counted one has positions for a pick."""
    return find_counted_class(label) if request.GET.get("pick") else find_class(label)


def _pick(request: HttpRequest, row: BreakdownClass) -> Sequence[int]:
    return parse_pick(row.exact, request.GET.get("pick", "")) if row.is_counted else []


def _result(row: BreakdownClass, prototile: int, position: int) -> Patch:
    counts = row.exact.counts
    if prototile >= len(counts) or position >= counts[prototile]:
        raise Missing(f"This class has {', '.join(map(str, counts))} results for its prototiles, numbered from 0.")
    return results.class_results(row, prototile, [position], in_time())[0]


def _largest(row: BreakdownClass) -> int:
    return by_area(row.prototile_set.triangles)[-1]


def _spell(pick: Sequence[int]) -> str:
    return ",".join(map(str, pick))
