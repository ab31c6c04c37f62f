"""The tilings that people know by name."""

from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from searchcore import CLASSICS, Classic
from searchcore.model import OUT_OF_REACH, by_area, famous_like, is_famous

from ...http.finding import find_classic
from ...models.permalinks import rule_url


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    """The classics as pictures, and the famous tilings that are not among them. `name` picks some of each."""
    name = request.GET.get("name", "")
    found = famous_like(name)
    context = {
        "name": name,
        "is_filtered": bool(found),
        "classics": [(each, each.rule.factor, _picture_query(each)) for each in CLASSICS if each in found or not found],
        "out_of_reach": [each for each in OUT_OF_REACH if each in found or not found],
    }
    return render(request, "tilings/classics.html", context)


@require_safe
def detail(request: HttpRequest, name: str) -> HttpResponse:
    """Lead from a name, however it is spelt, to the permanent page of its rule."""
    known, query = find_classic(name), request.GET.urlencode()
    return redirect(rule_url(known.label, known.signatures) + (query and f"?{query}"))


@require_safe
def class_or_classic(request: HttpRequest, label: str) -> HttpResponse:
    """A rule's address without signatures stands for its class, unless it has a name in place of a label."""
    return detail(request, label) if is_famous(label) else redirect("class", label)


def _picture_query(known: Classic) -> str:
    largest = by_area(known.rule.prototiles.triangles)[-1]
    return urlencode({"step": known.slug, "prototile": largest})
