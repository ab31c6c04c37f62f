"""Look up, and the search box: from a name, a few words or a file to its page."""

from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.safestring import mark_safe
from django.views.decorators.http import require_http_methods

from searchcore import Imported, InputError, Reading, Recipe, SketchError
from searchcore.formats import decode, fault_svg, sketch_fault_svg
from searchcore.model import by_area

from ...compositions import labels, lookup
from ...compositions.readings import held_labels, verdict
from ...models import BreakdownClass
from ...models.permalinks import composer_url, rule_url
from ..destinations import destination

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
    text, upload = (request.POST or request.GET).get("text", ""), request.FILES.get("file")
    context = {"text": text, "sample": SAMPLE, "example": BreakdownClass.objects.order_by("pk").first()}
    if request.method != "POST" and not text:
        return render(request, "tilings/lookup.html", context)
    content = upload.read(lookup.MAX_BYTES + 1) if upload else text
    try:
        if len(content) <= lookup.MAX_BYTES and labels.is_list(listed := decode(content)):
            return render(request, "tilings/lookup.html", context | {"lines": labels.look_up_lines(listed)})
        found = lookup.look_up(content)
    except InputError as error:
        if not upload and (address := destination(text)):
            return redirect(address)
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
