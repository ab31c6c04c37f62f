"""A rule at its permanent address, which needs no row in the catalogue."""

from collections.abc import Sequence
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

import searchcore
from searchcore import Rule, classic_of
from searchcore.analysis import MAX_PICTURE_TILES, bragg_peaks, has_pv_square, symmetric_tile_notes, vertices_note
from searchcore.formats import diffraction_png, internal_png, peaks_csv
from searchcore.model import Star, by_area, read_label, shapes

from ...catalogue import files, queries, trials
from ...compositions.recipes import read_recipe
from ...compositions.viewer import viewer
from ...http.downloads import attachment, download
from ...http.errors import Missing
from ...http.finding import find_rule
from ...models.permalinks import class_search_url, rule_url
from ...work import control
from ..citations import Citation, is_local
from ..image_throttle import picture_view
from ..listing import worker_status
from ..paging import Page

STARS_PER_PAGE = 18
PEAKS_PER_PAGE = 60


@require_safe
def detail(request: HttpRequest, label: str, signatures: str, star: str = "") -> HttpResponse:
    """A rule with its tiling, its citation and its analysis, which is queued if it is not stored."""
    label, rule = find_rule(label, signatures)
    triangles, citation = shapes(rule.prototiles), _cite(label, rule)
    options = {name: request.GET.get(name, "") for name in ("level", "prototile", "star")}
    if not (options["star"] or options["prototile"]):
        options["star"] = star
    if not options["star"]:
        options["prototile"] = options["prototile"] or str(by_area(triangles)[-1])
    recipe = read_recipe(["~".join([label, *citation.signatures])], options)
    context = viewer(recipe, request.GET.dict()) | {
        "rule": rule,
        "classic": classic_of(rule),
        "class": searchcore.BreakdownClass(*read_label(label), ()),
        "row": queries.find_class(label),
        "is_found": queries.found_rules().filter(label=label).exists(),
        "form_url": class_search_url(rule.prototiles, rule.factor),
        "signatures": ".".join(citation.signatures),
        "named": zip(triangles, citation.signatures, strict=True),
        "tile_counts": rule.tile_counts,
        "has_star": bool(star),
        "sizes": sorted({len(patch.tiles) for patch in rule.patches}),
        "citation": citation,
        "found": request.GET.get("found"),
        **_analysis(request, label, rule, citation.signatures),
    }
    return render(request, "tilings/rule.html", context)


def _analysis(request: HttpRequest, label: str, rule: Rule, signatures: Sequence[str]) -> dict[str, Any]:
    row = control.analyse(label, signatures)
    if row is None or not row.version:
        return {"analysis": row, **worker_status(True)}
    items = (row.data.get("stars") or {}).get("items", [])
    page = Page.asked(request, "stars", STARS_PER_PAGE, len(items))
    return {
        "analysis": row,
        "occurrences": zip(rule.prototiles, (row.data.get("space") or {}).get("tiles", ()), strict=False),
        "stars": [
            (item, Star.from_name(rule.prototiles, item["name"]).patch) for item in items[page.start : page.stop]
        ],
        "star_page": page,
        "is_small": sum(map(sum, rule.tile_counts)) <= MAX_PICTURE_TILES,
        "has_peaks": row.primitive and has_pv_square(rule.factor),
        "tile_notes": symmetric_tile_notes(rule),
        "vertices_note": vertices_note(rule.prototiles),
        "groups": [
            (name, {key[3:]: value for key, value in cohomology.items() if key.startswith(f"h{name}_")})
            for cohomology in filter(None, [row.data.get("cohomology")])
            for name in (1, 2)
        ],
    }


@picture_view
def spectrum(request: HttpRequest, label: str, signatures: str, kind: str) -> HttpResponse:
    """The PNG of a tiling's diffraction, or of its vertices in internal space."""
    _, rule = find_rule(label, signatures)
    if not (picture := diffraction_png(rule, scale=True) if kind == "diffraction" else internal_png(rule)):
        raise Missing("This factor has no picture in internal space.")
    return HttpResponse(picture, content_type="image/png")


@require_safe
def peaks(request: HttpRequest, label: str, signatures: str) -> HttpResponse:
    """The table of a rule's Bragg peaks."""
    label, rule = find_rule(label, signatures)
    found = bragg_peaks(rule)
    page = Page.asked(request, "page", PEAKS_PER_PAGE, len(found))
    rows = [
        (found.indices[i], found.wave_vectors[i], abs(found.wave_vectors[i]), found.intensities[i])
        for i in page.positions
    ]
    context = {"rule": rule, "label": label, "signatures": signatures, "peaks": found, "rows": rows, "page": page}
    return render(request, "tilings/peaks.html", context | {"vertices_note": vertices_note(rule.prototiles)})


@require_safe
def download_peaks(request: HttpRequest, label: str, signatures: str) -> HttpResponseBase:
    """The same as CSV."""
    label, rule = find_rule(label, signatures)
    return attachment(peaks_csv(bragg_peaks(rule)), f"{label}-peaks", "csv")


@require_safe
def download_rule(request: HttpRequest, label: str, signatures: str, kind: str) -> HttpResponseBase:
    """The named rule in the format of the suffix."""
    label, rule = find_rule(label, signatures)
    return download(request, files.rule_content(label, rule), f"{label}-rule", kind)


@require_safe
def download_citation(request: HttpRequest, label: str, signatures: str) -> HttpResponseBase:
    """A BibTeX entry for the named rule."""
    return attachment(_cite(*find_rule(label, signatures)).bibtex, "rule", "bib")


def _cite(label: str, rule: Rule) -> Citation:
    """Dated today. Only a server that others can reach has an address to cite."""
    signatures = rule.signatures
    found = queries.found_rules().filter(key=trials.key_of(label, signatures)).first()
    path = found.get_absolute_url() if found else rule_url(label, signatures)
    public = settings.PUBLIC_URL
    site = f"{public.scheme}://{public.netloc}" if public and not is_local(public.hostname) else ""
    return Citation(label, signatures, site, path, timezone.now().date(), found.key if found else "")
