"""The page that says whether two rules give the same tilings."""

from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_http_methods

from searchcore import InputError, classic_of, compare

from ...compositions.comparing import FIELDS, read_compared
from ...compositions.lookup import MAX_BYTES

MAX_ADDRESS = 4_000  # characters in the name of a rule whose tiling is shown


@require_http_methods(["GET", "HEAD", "POST"])
def compare_rules(request: HttpRequest) -> HttpResponse:
    """The form, each rule that it names, and the verdict once there are two."""
    sides: list[dict[str, Any]] = []
    for field in FIELDS:
        text, upload = (request.POST or request.GET).get(field, ""), request.FILES.get(f"{field}-file")
        side: dict[str, Any] = {"field": field, "text": text}
        sides.append(side)
        if not (text or upload or request.method == "POST"):
            continue
        try:
            found = read_compared(field, upload.read(MAX_BYTES + 1) if upload else text)
        except InputError as error:
            side["error"] = str(error)
            continue
        step = "~".join([found.label, *found.rule.signatures])
        side |= {"found": found, "classic": classic_of(found.rule)}
        side["query"] = urlencode({"step": step, "join": "off", "arrows": "off"}) if len(step) <= MAX_ADDRESS else ""
        if upload:  # A browser forgets the file, so the form keeps the rule by its name.
            side["text"] = step
    context: dict[str, Any] = {"sides": sides}
    if all("found" in side for side in sides):
        try:
            context["comparison"] = compare(*(side["found"].rule for side in sides))
        except InputError as error:
            sides[FIELDS.index(error.field or FIELDS[0])]["error"] = str(error)
    return render(request, "tilings/compare.html", context, status=400 if any("error" in s for s in sides) else 200)
