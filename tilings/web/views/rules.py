"""The page of a rule, wherever it came from. Its permanent address needs no row in the catalogue."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

import searchcore
from searchcore import Recipe, Rule, classic_of
from searchcore.analysis import (
    MAX_PICTURE_TILES,
    PARTS,
    bragg_peaks,
    has_pv_square,
    symmetric_tile_notes,
    vertices_note,
)
from searchcore.formats import count_tiles, diffraction_png, internal_png, peaks_csv
from searchcore.model import Star, by_area, read_label, shapes

from ...catalogue import files, queries
from ...compositions.recipes import read_recipe
from ...compositions.spectra import spectra_queries, start_query
from ...compositions.viewer import page_viewer
from ...http.downloads import attachment, download
from ...http.errors import Missing
from ...http.finding import find_key, find_rule
from ...models import StoredRule
from ...models.permalinks import class_search_url, rule_url
from ...work import control
from ..citations import Citation, public_site
from ..image_throttle import picture_view
from ..listing import worker_status
from ..paging import Page
from . import patches

STARS_PER_PAGE = 18
PEAKS_PER_PAGE = 60
BESIDE_THE_PICTURE = ("basics", "cohomology")  # The other parts of an analysis follow below, in their order.


def by_key(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """Serve a view of a rule at its short address too, where a key stands for the label and the signatures."""

    @wraps(view)
    def with_name(request: HttpRequest, key: str, **arguments: str) -> HttpResponseBase:
        label, signatures = find_key(key)
        return view(request, label=label, signatures=signatures, **arguments)

    return with_name


@require_safe
def detail(request: HttpRequest, label: str, signatures: str) -> HttpResponse:
    """A rule with its tiling, its citation and its analysis, which is queued if it is not stored."""
    label, rule = find_rule(label, signatures)
    found = _as_found(label, rule)
    citation = _cite(label, rule, found)
    viewer = page_viewer(*_opening(label, rule, found), request.GET.dict())
    context = viewer | {
        "rule": rule,
        "classic": classic_of(rule),
        "class": searchcore.BreakdownClass(*read_label(label), ()),
        "row": queries.find_class(label),
        "is_found": bool(found),
        "form_url": class_search_url(rule.prototiles, rule.factor),
        "signatures": ".".join(citation.signatures),
        "named": zip(shapes(rule.prototiles), citation.signatures, strict=True),
        "tile_counts": rule.tile_counts,
        "has_star": bool(found and found.symmetric),
        "sizes": sorted({len(patch.tiles) for patch in rule.patches}),
        "rule_tiles": count_tiles(rule),
        "citation": citation,
        "looked_up": request.GET.get("found"),
        **_analysis(request, label, rule, citation.signatures, viewer["recipe"]),
    }
    return render(request, "tilings/rule.html", context)


@picture_view
def picture(request: HttpRequest, label: str, signatures: str) -> HttpResponse:
    """Some of the tiling with which a rule's page opens."""
    label, rule = find_rule(label, signatures)
    return patches.picture(request, _shown(request, label, rule))


def _as_found(label: str, rule: Rule) -> StoredRule | None:
    """The row of a rule if the finder has found it."""
    row = queries.stored_rule(label, rule.signatures)
    return row if row and row.is_found else None


def _opening(label: str, rule: Rule, found: StoredRule | None) -> tuple[list[str], dict[str, str]]:
    """The steps and the start of the patch that a rule's page opens with: the finder's star, or the largest tile."""
    steps = ["~".join([label, *rule.signatures])]
    if found and found.symmetric:
        return steps, {"star": found.star}
    return steps, {"prototile": str(by_area(shapes(rule.prototiles))[-1])}


def _shown(request: HttpRequest, label: str, rule: Rule) -> Recipe:
    """The patch that a rule's page shows with this query."""
    steps, own = _opening(label, rule, _as_found(label, rule))
    asked = {name: text for name in ("level", "prototile", "star") if (text := request.GET.get(name, "").strip())}
    return read_recipe(steps, asked if "star" in asked else own | asked)


def _analysis(
    request: HttpRequest, label: str, rule: Rule, signatures: Sequence[str], recipe: Recipe
) -> dict[str, Any]:
    """The context of a rule's analysis: its row, and what the templates of its parts need beside the JSON."""
    row = control.analyse(label, signatures)
    if row is None or not row.version:
        return {"analysis": row, **worker_status(True)}
    space = row.data.get("space") or {}
    stars = (row.data.get("stars") or {}).get("items", [])
    page = Page.asked(request, "stars", STARS_PER_PAGE, len(stars))
    shown = stars[page.start : page.stop]
    return {
        "analysis": row,
        "parts_below": [part.name for part in PARTS if part.name not in BESIDE_THE_PICTURE],
        "occurrences": zip(rule.prototiles, space.get("tiles", ()), strict=False),
        "stars": [(star, Star.from_name(rule.prototiles, star["name"]).patch) for star in shown],
        "star_page": page,
        "tile_notes": symmetric_tile_notes(rule),
        "groups": _groups(row.data.get("cohomology")),
        "is_small": sum(map(sum, rule.tile_counts)) <= MAX_PICTURE_TILES,
        "has_peaks": row.primitive and has_pv_square(rule.factor),
        "queries": spectra_queries(recipe, join=bool(classic_of(rule))),
        "vertices_note": vertices_note(rule.prototiles),
    }


def _groups(cohomology: dict[str, Any] | None) -> list[tuple[int, dict[str, Any]]]:
    """Each degree of the cohomology with its group, whose keys lose their prefix: h1_rank becomes rank."""
    if not cohomology:
        return []
    groups = []
    for degree in (1, 2):
        prefix = f"h{degree}_"
        group = {key.removeprefix(prefix): value for key, value in cohomology.items() if key.startswith(prefix)}
        groups.append((degree, group))
    return groups


@picture_view
def spectrum(request: HttpRequest, label: str, signatures: str, kind: str) -> HttpResponse:
    """The PNG of a tiling's diffraction, or of its vertices in internal space."""
    label, rule = find_rule(label, signatures)
    like = _shown(request, label, rule)
    picture = diffraction_png(rule, scale=True, like=like) if kind == "diffraction" else internal_png(rule, like=like)
    if not picture:
        raise Missing("This factor has no picture in internal space.")
    return HttpResponse(picture, content_type="image/png")


@require_safe
def peaks(request: HttpRequest, label: str, signatures: str) -> HttpResponse:
    """The table of a rule's Bragg peaks."""
    label, rule = find_rule(label, signatures)
    like = _shown(request, label, rule)
    found = bragg_peaks(rule, like)
    page = Page.asked(request, "page", PEAKS_PER_PAGE, len(found))
    rows = [
        (found.indices[i], found.wave_vectors[i], abs(found.wave_vectors[i]), found.intensities[i])
        for i in page.positions
    ]
    context = {"rule": rule, "label": label, "signatures": signatures, "peaks": found, "rows": rows, "page": page}
    context |= {"like": like, "query": start_query(like), "vertices_note": vertices_note(rule.prototiles)}
    return render(request, "tilings/peaks.html", context)


@require_safe
def download_peaks(request: HttpRequest, label: str, signatures: str) -> HttpResponseBase:
    """The table of a rule's Bragg peaks as CSV."""
    label, rule = find_rule(label, signatures)
    like = _shown(request, label, rule)
    return attachment(peaks_csv(bragg_peaks(rule, like)), f"{label}-peaks", "csv")


@require_safe
def download_rule(request: HttpRequest, label: str, signatures: str, kind: str) -> HttpResponseBase:
    """The named rule in the format of the suffix."""
    label, rule = find_rule(label, signatures)
    return download(request, files.rule_content(label, rule), f"{label}-rule", kind)


@require_safe
def download_citation(request: HttpRequest, label: str, signatures: str) -> HttpResponseBase:
    """A BibTeX entry for the named rule."""
    label, rule = find_rule(label, signatures)
    return attachment(_cite(label, rule, _as_found(label, rule)).bibtex, "rule", "bib")


def _cite(label: str, rule: Rule, found: StoredRule | None) -> Citation:
    """Dated today. Only a server that others can reach has an address to cite."""
    signatures = rule.signatures
    path = found.get_absolute_url() if found else rule_url(label, signatures)
    return Citation(label, signatures, public_site(), path, timezone.now().date(), found.key if found else "")
