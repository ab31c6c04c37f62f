"""Look up, and the search box: from a name, a few words or a file to its page."""

from typing import Any
from urllib.parse import parse_qsl, urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.safestring import mark_safe
from django.views.decorators.http import require_http_methods

from searchcore import Imported, InputError, Reading, Recipe, SketchError, classic
from searchcore.formats import decode, fault_svg, file_format, noted_page, sketch_fault_svg
from searchcore.model import by_area

from ...catalogue import queries
from ...catalogue.no_rule import read_claim
from ...compositions import labels, lookup
from ...compositions.addresses import page_of_recipe
from ...compositions.answers import page_of_answer
from ...compositions.readings import held_labels, verdict
from ...models.permalinks import composer_url
from ..addresses import page_at, view_in
from ..destinations import advice, destination

SAMPLE = """supertile,x1,y1,x2,y2,x3,y3
obtuse,0,0,2.618,0,1.309,0.9511
obtuse,0,0,1.309,0.9511,1.618,0
obtuse,2.618,0,1.309,0.9511,1.618,0
acute,0,0,2.618,0,2.118,1.5388
acute,0,0,1.618,0,0.809,0.5878
acute,2.118,1.5388,1.618,0,0.809,0.5878
acute,2.118,1.5388,1.618,0,2.618,0
"""


@require_http_methods(["GET", "HEAD", "POST"])
def look_up(request: HttpRequest) -> HttpResponse:
    """Lead from pasted text or an upload to the page of what it names, or draw the fault of an unsound rule."""
    text = (request.POST or request.GET).get("text", "")
    upload = request.FILES.get("file")
    if request.method != "POST" and not text:
        return _form(request, text)
    try:
        return _answer(request, text, upload.read(lookup.MAX_BYTES + 1) if upload else text)
    except InputError as error:
        if not upload and (address := destination(text)):
            return redirect(address)
        drawing = mark_safe(sketch_fault_svg(error)) if isinstance(error, SketchError) else None
        message = (None if upload or drawing else advice(text)) or str(error)
        return _form(request, text, 400, error=message, drawing=drawing)


def _answer(request: HttpRequest, typed: str, content: bytes | str) -> HttpResponse:
    if len(content) > lookup.MAX_BYTES:
        raise lookup.too_large()
    # The file of a patch or of a result holds no rule. It stands for the page that it names.
    content = noted_page(content) or content
    text = "" if file_format(content) else decode(content)
    if claim := read_claim(text):
        return redirect(claim.url)
    if labels.is_list(text):
        return _form(request, typed, lines=labels.look_up_lines(text))
    if page := _page_without_a_rule(request, text):
        return redirect(page)
    found = lookup.look_up(content)
    if isinstance(found, Imported):
        return _form(request, typed, imported=found, readings=_readings(found))
    if isinstance(found, lookup.Unsound):
        return _form(request, typed, fault=found.fault, drawing=mark_safe(fault_svg(*found)))
    if isinstance(found, Recipe):
        return redirect(composer_url(found))
    view = dict(parse_qsl(view_in(text)))
    if found.rule is None:
        page = reverse("class", args=[found.label])
        view |= {"pick": found.pick} if found.pick else {}
    else:
        page = queries.rule_page(found.label, found.rule.signatures)
        view["found"] = "moved" if found.moved else "sound"
    return redirect(f"{page}?{urlencode(view)}" if view else page)


def _page_without_a_rule(request: HttpRequest, text: str) -> str | None:
    """The page of a recipe, of a search's answer, or at any of our addresses that names no class and no rule."""
    return page_of_recipe(text, request.get_host()) or page_at(text, request) or page_of_answer(text)


def _form(request: HttpRequest, text: str, status: int = 200, **outcome: object) -> HttpResponse:
    example = queries.find_class(classic("tuebingen").label)
    context = {"text": text, "sample": SAMPLE, "example": example, **outcome}
    return render(request, "tilings/lookup.html", context, status=status)


def _readings(imported: Imported) -> list[dict[str, Any]]:
    held = held_labels(imported)
    return [
        {
            "reading": each,
            "verdict": verdict(each, held),
            "held": each.label in held,
            "url": f"{queries.rule_page(each.label, each.signatures)}?found=sound",
            "query": _picture_query(each),
        }
        for each in imported.readings
    ]


def _picture_query(reading: Reading) -> str:
    step, largest = "~".join([reading.label, *reading.signatures]), by_area(reading.rule.prototiles.triangles)[-1]
    return urlencode({"step": step, "prototile": largest, "arrows": "off", "join": "on" if reading.classic else "off"})
