"""The keys that each route reads. Every request passes here, so no view meets a misspelt one."""

from collections.abc import Callable, Collection
from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils.datastructures import MultiValueDict
from django.utils.deprecation import MiddlewareMixin

from searchcore import InputError
from searchcore.compose import FRAME_KEYS, OPTIONS, STYLE_KEYS
from searchcore.parsing import read_fields
from searchcore.search import MAX_PROTOTILES

from ..catalogue.filters import ClassFilter
from ..work.forms import FindForm, HuntForm, SearchForm, SweepForm
from .errors import explain

FILTERS = tuple(ClassFilter.base_fields)
RECIPE = ("step", *OPTIONS)
PICTURE = ("shape", *STYLE_KEYS)
VIEWER = ("level", "prototile", "star", *STYLE_KEYS)
SLICE = ("limit", "offset")

# Of the query and of the form. The pages are known by name, and the API's routes, which methods share, by path.
KEYS: dict[str, Collection[str]] = {
    **dict.fromkeys(("home", "set", "factor", "searches", "compositions"), ("page",)),
    **dict.fromkeys(("hunt", "find"), ("page", "budget")),
    **dict.fromkeys(("new-search", "preview"), SearchForm.base_fields),
    **dict.fromkeys(("new-sweep", "sweep-preview"), SweepForm.base_fields),
    "new-hunt": HuntForm.base_fields,
    "new-find": FindForm.base_fields,
    "peaks": ("page", "level", "prototile", "star"),
    **dict.fromkeys(("peaks-file", "diffraction", "internal"), ("level", "prototile", "star")),
    "api/rules/<label>/<signatures>/peaks": ("level", "prototile", "star"),
    "classics": ("name",),
    "search": ("page", "results", "budget"),
    "sweep": ("page", "show", "budget"),
    **dict.fromkeys(("change-search", "change-sweep"), ("budget",)),
    "order": ("page", "size", "max_factor", "sweeps"),
    "atlas-search": ("case",),
    "account": ("page", "do", "had", "old_password", "new_password1", "new_password2"),
    "login": ("username", "password", "next"),
    "supertile": ("page", "only", "from"),
    **dict.fromkeys(("browse", "analyse-classes"), (*FILTERS, "page", "view")),
    "work": ("whose",),
    "classes-file": FILTERS,
    "class": ("pick", *(f"page{j}" for j in range(MAX_PROTOTILES))),
    "class-file": ("from",),
    "rule-file": ("pick", *STYLE_KEYS),
    **dict.fromkeys(("supertile-file", "result-file", "named-rule-file", "found-file"), STYLE_KEYS),
    **dict.fromkeys(("tiling", "composition-picture", "found-picture"), PICTURE),
    "lookup": ("text", "file"),
    "compare": ("first", "second", "first-file", "second-file"),
    **dict.fromkeys(("rule", "found-rule"), (*VIEWER, "stars", "found")),
    "composer": (*RECIPE, *STYLE_KEYS, "rearrange", "do", "count", "note", "opened", "basis", "offer", "offer-page"),
    **dict.fromkeys(("patch-file", "recipe-file"), (*RECIPE, *FRAME_KEYS, *STYLE_KEYS)),
    "download": (*RECIPE, *FRAME_KEYS, *STYLE_KEYS, "purpose", "colours", "lines", "set"),
    "combined-rule-file": (*RECIPE, *STYLE_KEYS),
    "picture": (*RECIPE, *PICTURE),
    "composition": (*VIEWER, "note", "delete", "seed"),
    **dict.fromkeys(("api/classes", "api/rules"), (*FILTERS, *SLICE)),
    **dict.fromkeys(("api/classes/<label>/results/<prototile>", "api/compositions"), SLICE),
    **dict.fromkeys(("api/searches", "api/hunts", "api/finds"), ("n", *SLICE)),
    **dict.fromkeys((f"api/{each}/<int:id>/<action:action>" for each in ("searches", "sweeps", "finds")), ("budget",)),
    **dict.fromkeys(("api/rules/<label>/<signatures>", "api/rules/<name>"), ("format", *STYLE_KEYS)),
    "api/compare": ("first", "second"),
    "api/patch": ("format", *OPTIONS, *FRAME_KEYS, *STYLE_KEYS),
}


class KeyMiddleware(MiddlewareMixin):
    """Spells the keys of a request as its view expects them, or refuses one that is a slip."""

    def process_view(self, request: HttpRequest, _view: Callable[..., Any], *_: object) -> HttpResponse | None:
        """None lets the request go on to its view. Routes that are not in `KEYS` pass as they are."""
        match = request.resolver_match
        assert match
        in_api = match.namespace == "api"
        if not (known := KEYS.get(match.route if in_api else match.view_name)):
            return None
        try:
            _respell(request.GET, known)
            if not in_api:  # It reads its bodies itself, whatever type they claim to have.
                _respell(request.POST, known)
                _respell(request.FILES, known)
        except InputError as error:
            return explain(request, error)
        return None


def _respell(fields: "MultiValueDict[str, Any]", known: Collection[str]) -> None:
    typed = [(key, value) for key, values in fields.lists() for value in values]
    if (spelt := read_fields(typed, known)) != typed:
        if isinstance(fields, QueryDict):
            fields._mutable = True
        fields.clear()
        for key, value in spelt:
            fields.appendlist(key, value)
