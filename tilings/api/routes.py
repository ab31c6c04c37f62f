"""The routes under /api/. They answer with the same filters and files as the pages."""

from collections.abc import Collection
from typing import Annotated, Any

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from ninja import NinjaAPI, Query
from ninja.errors import ValidationError
from ninja.openapi.docs import DocsBase

from searchcore import InputError, Recipe
from searchcore.errors import quote
from searchcore.formats.answer_json import answer_data
from searchcore.formats.recipe_json import recipe_parts
from searchcore.formats.text import load_json
from searchcore.formats.writers import FORMATS
from searchcore.parsing import parse_option

from .. import __version__, catalogue, drawing, files, gallery, lookup
from ..addresses import rule_url
from ..filters import ClassFilter
from ..models import Composition, Search
from ..shelves import Selection
from ..views import classes, errors, patches, rules
from ..views.common import download, in_time
from . import schemas

MAX_LIMIT = 1_000
MAX_RESULTS = 100

Limit = Annotated[int, Query(ge=0, le=MAX_LIMIT, description="The most items to give.")]
Offset = Annotated[int, Query(ge=0, le=10**15, description="How many items to leave out.")]
Format = Annotated[str, Query(description=f"One of {', '.join(FORMATS)}.")]


class Docs(DocsBase):
    def render_page(self, request: HttpRequest, api: NinjaAPI, **_: Any) -> HttpResponse:
        settings = {"url": self.get_openapi_url(api, {}), "validatorUrl": None, "tryItOutEnabled": True}
        return render(request, "tilings/api.html", {"settings": settings})


api = NinjaAPI(title="tilings", version=__version__, docs=Docs(), urls_namespace="api")


def _answers(schema: object) -> dict[object, object]:
    return {200: schema, frozenset({400, 404}): schemas.Problem}


def _parameters(help_texts: dict[str, str]) -> dict[str, Any]:
    """Parameters that our own parsers read, since they take more than a type can say."""
    described = ({"name": name, "description": text} for name, text in help_texts.items())
    return {"parameters": [{"in": "query", "schema": {"type": "string"}, **each} for each in described]}


def _body(description: str) -> dict[str, Any]:
    content = {"application/json": {"schema": {"type": "object"}}}
    return {"requestBody": {"description": description, "required": True, "content": content}}


FILTERS = {name: str(field.help_text) for name, field in ClassFilter.base_fields.items()}
STYLE = {
    "colour": "By prototile, rotation, reflection or supertile.",
    "arrows": "on or off; by default where they are large enough to see.",
    "outlines": "on to draw the supertiles.",
    "size": "The width of a drawing, such as 30cm.",
    "title": "The title of the file.",
}


@api.exception_handler(Exception)
@api.exception_handler(Http404)
@api.exception_handler(ValidationError)
def _explain(request: HttpRequest, error: Exception) -> HttpResponse:
    if isinstance(error, Http404):
        return errors.not_found(request, error)
    if isinstance(error, ValidationError):
        first = error.errors[0]
        error = InputError(f"{first['loc'][-1]}: {first['msg']}.")
    if response := errors.explain(request, error):
        return response
    raise error


@api.get("/classes", response=_answers(schemas.Listing[schemas.Class]), openapi_extra=_parameters(FILTERS))
def list_classes(request: HttpRequest, limit: Limit = 100, offset: Offset = 0) -> object:
    """The classes in the catalogue that pass the filters. `/classes.jsonl` streams all of them."""
    _refuse_strangers(request, [*FILTERS, "limit", "offset"])
    selection = Selection(ClassFilter(request.GET).checked())
    rows = selection.page(offset, offset + limit) if limit else []
    return {"count": selection.count, "items": [files.class_item(row.exact) for row in rows]}


@api.get("/classes/{label}", response=_answers(schemas.Class))
def get_class(request: HttpRequest, label: str) -> object:
    return files.class_item(classes.find(label).exact)


@api.get("/classes/{label}/results/{prototile}", response=_answers(schemas.Results))
def list_results(
    request: HttpRequest,
    label: str,
    prototile: int,
    limit: Annotated[int, Query(ge=0, le=MAX_RESULTS, description="The most items to give.")] = 10,
    offset: Annotated[int, Query(ge=0, description="How many items to leave out.")] = 0,
) -> object:
    """The results of one prototile, which is given by its position in the set."""
    row, report = classes.find(label), in_time()
    if not 0 <= prototile < len(row.exact.counts):
        raise errors.Missing(f"The prototiles of this class are numbered 0 to {len(row.exact.counts) - 1}.")
    count = row.exact.counts[prototile]
    positions = range(offset, min(offset + limit, count))
    results = zip(drawing.class_results(row, prototile, positions, report), positions, strict=True)
    return {"count": str(count), "items": [files.result_item(patch, prototile, i) for patch, i in results]}


@api.get("/rules/{label}/{signatures}", response=_answers(dict[str, Any]), openapi_extra=_parameters(STYLE))
def get_rule(request: HttpRequest, label: str, signatures: str, format: Format = "json") -> HttpResponseBase:
    """A rule by its permanent name, whether or not its search has been run. Full stops part the signatures."""
    label, rule = rules.find(label, signatures)
    return download(request, files.rule_content(label, rule), f"{label}-rule", _suffix(format))


@api.post("/lookup", response=_answers(schemas.Verdict), openapi_extra=_body("A rule file."))
def look_up(request: HttpRequest) -> object:
    """Verify a rule, and give its permanent name."""
    found = lookup.look_up(request.body)
    if isinstance(found, lookup.Unsound):
        return {"sound": False, "fault": str(found.fault)}
    if isinstance(found, Recipe) or found.rule is None:
        raise InputError("This is not a rule. Send a rule file, or a label with its signatures.")
    signatures = found.rule.signatures
    url = request.build_absolute_uri(rule_url(found.label, signatures))
    known = bool(catalogue.find_class(found.label))
    return {"sound": True, "label": found.label, "signatures": signatures, "url": url, "in_catalogue": known}


@api.post("/patch", response=_answers(dict[str, Any]), openapi_extra=_body("A recipe file.") | _parameters(STYLE))
def make_patch(request: HttpRequest, format: Format = "json") -> HttpResponseBase:
    """The patch of a recipe. Nothing is stored."""
    return patches.send_patch(request, patches.read_recipe(*recipe_parts(load_json(request.body))), _suffix(format))


@api.get("/searches", response=_answers(schemas.Listing[schemas.Search]))
def list_searches(request: HttpRequest, n: int | None = None, limit: Limit = 100, offset: Offset = 0) -> object:
    _refuse_strangers(request, ["n", "limit", "offset"])
    searches = catalogue.searches().filter(**({} if n is None else {"factor__n": n})).order_by("pk")
    return {"count": searches.count(), "items": [_search_item(each) for each in searches[offset : offset + limit]]}


@api.get("/searches/{int:id}", response=_answers(dict[str, Any]))
def get_search(request: HttpRequest, id: int) -> object:
    """The answer so far, as `tilings search --json` writes it."""
    return answer_data(catalogue.answer(get_object_or_404(catalogue.searches(), pk=id)))


@api.get("/compositions", response=_answers(schemas.Listing[schemas.Composition]))
def list_compositions(request: HttpRequest, limit: Limit = 100, offset: Offset = 0) -> object:
    gallery.add_examples()
    return {
        "count": Composition.objects.count(),
        "items": list(Composition.objects.order_by("pk")[offset : offset + limit]),
    }


@api.get("/compositions/{int:id}", response=_answers(schemas.Composition))
def get_composition(request: HttpRequest, id: int) -> object:
    return get_object_or_404(Composition, pk=id)


def _search_item(search: Search) -> dict[str, Any]:
    return {
        "id": search.pk,
        "n": search.factor.n,
        "factor": search.factor.spelling,
        "prototiles": [triangle.angles for triangle in search.prototile_set.triangles],
        "arrows": search.arrows,
        "supertile": search.supertile.split(",") if search.supertile else None,
        "method": search.method,
        "state": search.state,
        "complete": search.is_complete,
        "reason": search.reason or None,
        "classes": search.class_count,
        "rules": search.rule_count,
    }


def _suffix(format: str) -> str:
    return FORMATS[parse_option(tuple(FORMATS), format)].suffix


def _refuse_strangers(request: HttpRequest, known: Collection[str]) -> None:
    """A misspelt filter would otherwise let everything through."""
    for name in request.GET.keys() - known:
        raise InputError(f"There is no parameter {quote(name)}. There are {', '.join(known)}.")
