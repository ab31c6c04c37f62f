"""A rule at its permanent address, which needs no row in the catalogue, and looking one up."""

from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.safestring import mark_safe
from django.views.decorators.http import require_http_methods, require_safe

import searchcore
from searchcore import Imported, InputError, Reading, Recipe, Rule, SketchError, classic_of
from searchcore.analysis import symmetric_tile_notes, vertices_note
from searchcore.formats import diffraction_png, fault_svg, internal_png, sketch_fault_svg
from searchcore.model import Star, by_area, read_label, shapes

from ...catalogue import files, queries, trials
from ...compositions import lookup
from ...compositions.readings import held_labels, verdict
from ...compositions.recipes import read_recipe
from ...compositions.viewer import viewer
from ...http.downloads import attachment, download
from ...http.errors import Missing
from ...http.finding import find_rule
from ...models import BreakdownClass
from ...models.permalinks import class_search_url, composer_url, rule_url
from ...work import control
from ..citations import Citation
from ..image_throttle import picture_view
from ..listing import worker_status
from ..paging import Page

STARS_PER_PAGE = 18
SAMPLE = """supertile,x1,y1,x2,y2,x3,y3
obtuse,0,0,2.618,0,1.309,0.9511
obtuse,0,0,1.309,0.9511,1.618,0
obtuse,2.618,0,1.309,0.9511,1.618,0
acute,0,0,2.618,0,2.118,1.5388
acute,0,0,1.618,0,0.809,0.5878
acute,2.118,1.5388,1.618,0,0.809,0.5878
acute,2.118,1.5388,1.618,0,2.618,0
"""


@require_safe
def detail(request: HttpRequest, label: str, signatures: str, star: str = "") -> HttpResponse:
    """A rule with its tiling, its citation and its analysis, which is queued if it is not stored."""
    label, rule = find_rule(label, signatures)
    triangles, citation = shapes(rule.prototiles), cite(request, label, rule)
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
    if not (picture := diffraction_png(rule) if kind == "diffraction" else internal_png(rule)):
        raise Missing("This factor has no picture in internal space.")
    return HttpResponse(picture, content_type="image/png")


@require_safe
def download_rule(request: HttpRequest, label: str, signatures: str, kind: str) -> HttpResponseBase:
    """The named rule in the format of the suffix."""
    label, rule = find_rule(label, signatures)
    return download(request, files.rule_content(label, rule), f"{label}-rule", kind)


@require_safe
def download_citation(request: HttpRequest, label: str, signatures: str) -> HttpResponseBase:
    """A BibTeX entry for the named rule."""
    return attachment(cite(request, *find_rule(label, signatures)).bibtex, "rule", "bib")


@require_http_methods(["GET", "HEAD", "POST"])
def look_up(request: HttpRequest) -> HttpResponse:
    """Lead from pasted text or an upload to the page of what it names, or draw the fault of an unsound rule."""
    text, upload = (request.POST or request.GET).get("text", ""), request.FILES.get("file")
    context = {"text": text, "sample": SAMPLE, "example": BreakdownClass.objects.order_by("pk").first()}
    if request.method != "POST" and not text:
        return render(request, "tilings/lookup.html", context)
    try:
        found = lookup.look_up(upload.read(lookup.MAX_BYTES + 1) if upload else text)
    except InputError as error:
        drawing = mark_safe(sketch_fault_svg(error)) if isinstance(error, SketchError) else None
        return render(request, "tilings/lookup.html", context | {"error": str(error), "drawing": drawing}, status=400)
    if isinstance(found, Imported):
        return render(request, "tilings/lookup.html", context | {"imported": found, "readings": _readings(found)})
    if isinstance(found, lookup.Unsound):
        fault = {"fault": found.fault, "drawing": mark_safe(fault_svg(*found))}
        return render(request, "tilings/lookup.html", context | fault)
    if isinstance(found, Recipe):
        return redirect(composer_url(found))
    if found.rule is None:
        return redirect(reverse("class", args=[found.label]) + (found.pick and f"?{urlencode({'pick': found.pick})}"))
    return redirect(f"{rule_url(found.label, found.rule.signatures)}?found={'moved' if found.moved else 'sound'}")


def _readings(imported: Imported) -> list[dict[str, Any]]:
    held = held_labels(imported)
    return [
        {
            "reading": each,
            "verdict": verdict(each, held),
            "held": each.label in held,
            "url": f"{rule_url(each.label, each.signatures)}?found=sound",
            "query": _picture_query(each),
        }
        for each in imported.readings
    ]


def _picture_query(reading: Reading) -> str:
    step, largest = "~".join([reading.label, *reading.signatures]), by_area(reading.rule.prototiles.triangles)[-1]
    return urlencode({"step": step, "prototile": largest, "arrows": "off", "join": "on" if reading.classic else "off"})


def cite(request: HttpRequest, label: str, rule: Rule) -> Citation:
    """The citation of a rule at this server's URL, dated today."""
    signatures = rule.signatures
    found = queries.found_rules().filter(key=trials.key_of(label, signatures)).first()
    url = request.build_absolute_uri(found.get_absolute_url() if found else rule_url(label, signatures))
    return Citation(label, signatures, url, timezone.now().date(), found.key if found else "")
