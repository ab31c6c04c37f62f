"""The page of a class, and its rules and results as files."""

from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from searchcore import InputError, Patch
from searchcore.formats.svg import patch_svg
from searchcore.labels import read_label, write_label
from searchcore.prototiles import by_area

from .. import drawing
from ..models import BreakdownClass
from .common import MEDIA_TYPES, Page, attachment, in_time, results_per_page
from .errors import Missing

THUMBNAIL_WIDTH = 300


class Option(NamedTuple):
    """A result in the gallery, with the pick that takes it into the rule."""

    position: int
    patch: Patch
    pick: str
    picked: bool


@require_safe
def detail(request: HttpRequest, label: str) -> HttpResponse:
    row, report = _find(label), in_time()
    pick = drawing.parse_pick(row.exact, request.GET.get("pick", ""))
    if request.GET.get("pick") == "random":
        return redirect(f"{row.get_absolute_url()}?pick={_spell(pick)}#rule")
    galleries = []
    for j, count in enumerate(row.exact.counts):
        page = Page.asked(
            request, f"page{j}", results_per_page(row.factor.value, drawing.STORED_RESULTS), count, around=pick[j]
        )
        patches = drawing.class_results(row, j, page.positions, report)
        options = [
            Option(i, patch, _spell([*pick[:j], i, *pick[j + 1 :]]), i == pick[j])
            for i, patch in zip(page.positions, patches, strict=True)
        ]
        galleries.append({"prototile": row.exact.prototiles[j], "page": page, "options": options})
    rule = drawing.class_rule(row, pick, report)
    context = {
        "class": row.exact,
        "search": row.searches.order_by("pk").first(),
        "rule": rule,
        "signatures": zip(rule.prototiles, rule.signatures, strict=True),
        "pick": _spell(pick),
        "galleries": galleries,
    }
    return render(request, "tilings/class.html", context)


@require_safe
def download_rule(request: HttpRequest, label: str, kind: str) -> HttpResponse:
    row = _find(label)
    pick = drawing.parse_pick(row.exact, request.GET.get("pick", ""))
    content = drawing.rule_file(row.exact, drawing.class_rule(row, pick, in_time()), kind)
    return attachment(content, f"{row.label}-rule-{'.'.join(map(str, pick))}", kind)


@require_safe
def download_result(request: HttpRequest, label: str, prototile: int, position: int, kind: str) -> HttpResponse:
    row = _find(label)
    counts = row.exact.counts
    if prototile >= len(counts) or position >= counts[prototile]:
        raise Missing(f"This class has {', '.join(map(str, counts))} results for its prototiles, numbered from 0.")
    [patch] = drawing.class_results(row, prototile, [position], in_time())
    content = drawing.result_file(patch, row.exact.factor, prototile, kind)
    return attachment(content, f"{row.label}-result-{prototile}.{position}", kind)


@require_safe
@cache_control(max_age=3600)
def thumbnail(request: HttpRequest, label: str) -> HttpResponse:
    """The first result of the largest prototile."""
    row = _find(label)
    [patch] = drawing.class_results(row, by_area(row.prototile_set.triangles)[-1], [0], in_time())
    return HttpResponse(patch_svg(patch, row.label, THUMBNAIL_WIDTH, arrows=False), content_type=MEDIA_TYPES["svg"])


def _find(label: str) -> BreakdownClass:
    try:
        prototiles, factor, words = read_label(label)
    except InputError as error:
        raise Missing(str(error)) from None
    rows = BreakdownClass.objects.select_related("prototile_set", "factor")
    if row := rows.filter(label=write_label(prototiles, factor, words)).first():
        return row
    tiles = " ".join(str(prototile.triangle) for prototile in prototiles)
    query = urlencode({"n": factor.n, "factor": factor, "tiles": tiles})
    raise Missing("No search in this catalogue has found a class with this label.", query)


def _spell(pick: Sequence[int]) -> str:
    return ",".join(map(str, pick))
