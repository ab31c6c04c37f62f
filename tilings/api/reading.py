"""The routes that read. They answer with the same filters and files as the pages."""

import json
from collections.abc import Collection
from typing import Annotated, Any

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from ninja import Path, Query

from searchcore import CLASSICS, Imported, InputError, Recipe, bragg_peaks, classic, compare, import_rule
from searchcore.compose import make_recipe
from searchcore.errors import quote
from searchcore.formats import FORMATS, answer_data, decode, write_certificate
from searchcore.parsing import parse_option

from ..catalogue import analyses, files, queries, results, trials
from ..catalogue.coverage import coverage_of
from ..catalogue.deadlines import in_time
from ..catalogue.facets import Selection
from ..catalogue.filters import FINDINGS, ClassFilter
from ..compositions import gallery, labels, lookup
from ..compositions.comparing import read_compared
from ..compositions.readings import as_catalogued, held_labels, reading_data
from ..compositions.recipes import read_recipe
from ..http import errors
from ..http.downloads import download, send_patch
from ..http.finding import find_certificate, find_classic, find_counted_class, find_rule
from ..models import Composition, Sweep
from ..models.permalinks import rule_url
from ..work import control, finds, hunts, sweeps
from ..work.progress import search_item
from . import schemas
from .describing import answers, any_format, body, parameters, router
from .picture_parameters import FRAME, STYLE

MAX_LIMIT = 1_000
MAX_RESULTS = 100

Limit = Annotated[int, Query(ge=0, le=MAX_LIMIT, description="The largest number of items to return.")]
Offset = Annotated[int, Query(ge=0, le=10**15, description="The number of items to skip.")]
PISOT = classic("tuebingen")  # an example that has peaks
Label = Annotated[str, Path(example=schemas.LABEL)]
Signatures = Annotated[str, Path(example=schemas.SIGNATURES)]
RuleName = Annotated[str, Query(description="The name, label or address of a rule.", example="penrose-kites")]
Format = Annotated[str, Query(description=f"One of {', '.join(FORMATS)}.")]


FILTERS = {name: str(field.help_text) for name, field in ClassFilter.base_fields.items()}
GROWTH = {name: f"For a rule file: the {name} of its patch." for name in ("level", "prototile", "star")}
FILE = {"application/json": {"schema": {"type": "object"}}}
NAME = {"text/plain": {"schema": {"type": "string"}, "example": f"{schemas.LABEL} {schemas.SIGNATURES}"}}
FLOATS = {
    "application/json": {"schema": {}, "example": [{"tiles": [[[0, 0], [1, 0], [1, 1]], [[2, 0], [1, 0], [1, 1]]]}]},
    **{kind: {"schema": {"type": "string"}} for kind in ("text/csv", "image/svg+xml")},
}
RECIPE = {"application/json": {"schema": {"type": "object"}, "example": schemas.RECIPE}}


@router.get("/classes", response=answers(schemas.Classes), openapi_extra=parameters(FILTERS))
def list_classes(request: HttpRequest, limit: Limit = 100, offset: Offset = 0) -> object:
    """The classes in the catalogue that pass the filters. `/classes.jsonl` streams all of them."""
    _refuse_strangers(request, [*FILTERS, "limit", "offset"])
    selection = Selection.for_programs(form := ClassFilter(request.GET).checked())
    rows, coverage = selection.page(offset, offset + limit) if limit else [], coverage_of(form, selection)
    analysed = analyses.count_analysed(selection.candidates, selection.candidate_count) if selection.findings else None
    return {
        "count": selection.count,
        "items": [files.class_item(row.exact) for row in rows],
        "coverage": {"state": coverage.state, "text": coverage.text},
        "analysed": analysed,
        "notes": selection.notes,
        "found": [trials.found_item(row) for row in selection.found[:MAX_LIMIT]],
    }


@router.get("/rules", response=answers(schemas.Listing[schemas.PassingRule]), openapi_extra=parameters(FILTERS))
def list_rules(request: HttpRequest, limit: Limit = 100, offset: Offset = 0) -> object:
    """The rules that are known to pass the filters. `count`, `limit` and `offset` count their classes."""
    _refuse_strangers(request, [*FILTERS, "limit", "offset"])
    selection = Selection.for_programs(ClassFilter(request.GET).checked())
    rules = (each for _, each in selection.rules(selection.page(offset, offset + limit) if limit else []))
    items = [
        {"label": each.label, "signatures": each.signatures.split("."), "star": each.star or None}
        | {name: getattr(each, name) for name in FINDINGS}
        for each in rules
    ]
    return {"count": selection.count, "items": items}


@router.get("/classes/{label}", response=answers(schemas.Class))
def get_class(request: HttpRequest, label: Label) -> object:
    """One class of the catalogue, with its breakdowns and its numbers of results. It must be counted."""
    return files.class_item(find_counted_class(label).exact)


@router.get("/classes/{label}/results/{prototile}", response=answers(schemas.Results))
def list_results(
    request: HttpRequest,
    label: Label,
    prototile: int,
    limit: Annotated[int, Query(ge=0, le=MAX_RESULTS, description="The largest number of items to return.")] = 10,
    offset: Annotated[int, Query(ge=0, description="The number of items to skip.")] = 0,
) -> object:
    """The ways to fill one supertile within a class. The prototile is given by its position in the tile set."""
    row, report = find_counted_class(label), in_time()
    if not 0 <= prototile < len(row.exact.counts):
        raise errors.Missing(f"The prototiles of this class are numbered 0 to {len(row.exact.counts) - 1}.")
    count = row.exact.counts[prototile]
    positions = range(offset, min(offset + limit, count))
    drawn = zip(results.class_results(row, prototile, positions, report), positions, strict=True)
    return {"count": str(count), "items": [files.result_item(patch, prototile, i) for patch, i in drawn]}


@router.get("/classics", response=answers(schemas.Classics))
def list_classics(request: HttpRequest) -> object:
    """The tilings that people know by name, each with its credit and its permanent label and signatures."""
    items = [
        {
            "name": each.name,
            "slug": each.slug,
            "credit": each.credit,
            "caution": each.caution or None,
            "label": each.label,
            "signatures": each.signatures,
        }
        for each in CLASSICS
    ]
    return {"count": len(items), "items": items}


@router.get("/rules/{name}", response=answers(dict[str, Any]), openapi_extra=parameters(STYLE) | any_format())
def get_classic(
    request: HttpRequest, name: Annotated[str, Path(example="penrose-rhombs")], format: Format = "json"
) -> HttpResponseBase:
    """The rule of a classic, by its name in any spelling."""
    known = find_classic(name)
    return download(request, files.rule_content(known.label, known.rule), known.slug, _suffix(format))


@router.get(
    "/rules/{label}/{signatures}", response=answers(dict[str, Any]), openapi_extra=parameters(STYLE) | any_format()
)
def get_rule(request: HttpRequest, label: Label, signatures: Signatures, format: Format = "json") -> HttpResponseBase:
    """A rule by its permanent name, whether or not its search has been run. Full stops separate the signatures."""
    label, rule = find_rule(label, signatures)
    return download(request, files.rule_content(label, rule), f"{label}-rule", _suffix(format))


@router.get("/rules/{label}/{signatures}/peaks", response=answers(schemas.Peaks))
def get_peaks(
    request: HttpRequest,
    label: Annotated[str, Path(example=PISOT.label)],
    signatures: Annotated[str, Path(example=".".join(PISOT.signatures))],
    star: str = "",
    prototile: str = "",
    level: str = "",
) -> object:
    """The Bragg peaks of a primitive rule with a Pisot factor, from the strongest.

    They are turned as the patch is that grows from the `star` or the `prototile` to that `level`.
    """
    rule = find_rule(label, signatures)[1]
    peaks = bragg_peaks(rule, make_recipe([rule], {"star": star, "prototile": prototile, "level": level}))
    basis, waves = ([(z.real, z.imag) for z in each.tolist()] for each in (peaks.basis, peaks.wave_vectors))
    return {
        "basis": basis,
        "indices": peaks.indices.tolist(),
        "wave_vectors": waves,
        "intensities": peaks.intensities.tolist(),
    }


@router.get("/rules/{label}/{signatures}/analysis", response=answers(schemas.Analysis))
def get_analysis(request: HttpRequest, label: Label, signatures: Signatures) -> object:
    """A rule's frequencies, symmetry and cohomology. The first request starts the analysis: repeat until done."""
    label, rule = find_rule(label, signatures)
    row = control.analyse(label, rule.signatures)
    if row is None or not row.version:
        return {"done": False, "share": row.share if row else 0}
    return {
        "done": True,
        "share": 1,
        "error": row.error or None,
        "analysis": row.data if row.data and not row.error else None,
    }


@router.post(
    "/lookup", response=answers(schemas.Verdict), openapi_extra=body("A rule's name, or a rule file.", NAME | FILE)
)
def look_up(request: HttpRequest) -> object:
    """Verify a rule, and give its permanent name."""
    found = lookup.look_up(_content(request))
    if isinstance(found, lookup.Unsound):
        return {"sound": False, "fault": str(found.fault)}
    if isinstance(found, Imported):
        readings = _readings(request, found)
        return {"sound": True, **readings[0], "readings": readings, "caveat": found.caveat or None}
    if isinstance(found, Recipe) or found.rule is None:
        raise InputError("This is not a rule. Send a rule file, or a label with its signatures.")
    signatures = found.rule.signatures
    url = request.build_absolute_uri(rule_url(found.label, signatures))
    known = bool(queries.find_class(found.label))
    return {"sound": True, "label": found.label, "signatures": signatures, "url": url, "in_catalogue": known}


@router.post("/lookup/lines", response=answers(list[schemas.Line]), openapi_extra=body("A name on each line.", NAME))
def look_up_lines(request: HttpRequest) -> object:
    """What each line names, and the number of rules in its class if the catalogue has that."""
    return [line.data for line in labels.look_up_lines(decode(_content(request)))]


@router.get("/compare", response=answers(schemas.Comparison))
def compare_named(request: HttpRequest, first: RuleName, second: RuleName) -> object:
    """Whether two rules give the same tilings by bare triangles, up to similarity, and why."""
    return compare(read_compared("first", first).rule, read_compared("second", second).rule)


@router.post("/compare", response=answers(schemas.Comparison))
def compare_sent(request: HttpRequest, pair: schemas.RulePair) -> object:
    """The same for two rules in the body, each as a name or as the JSON of its file. Nothing is stored."""
    first, second = (each if isinstance(each, str) else json.dumps(each) for each in (pair.first, pair.second))
    return compare_named(request, first, second)


@router.post(
    "/import", response=answers(schemas.Readings), openapi_extra=body("Supertiles as JSON, CSV or SVG.", FLOATS)
)
def import_floats(request: HttpRequest) -> object:
    """Make a rule in floats exact, and list its sound readings. Nothing is stored."""
    imported = as_catalogued(import_rule(_content(request)))
    return {"readings": _readings(request, imported), "complete": imported.complete, "caveat": imported.caveat or None}


def _readings(request: HttpRequest, imported: Imported) -> list[dict[str, Any]]:
    held = held_labels(imported)
    return [
        reading_data(each, held) | {"url": request.build_absolute_uri(rule_url(each.label, each.signatures))}
        for each in imported.readings
    ]


@router.post(
    "/patch",
    response=answers(dict[str, Any]),
    openapi_extra=body("A recipe file or a rule file.", RECIPE) | parameters(STYLE | GROWTH | FRAME) | any_format(),
)
def make_patch(request: HttpRequest, format: Format = "json") -> HttpResponseBase:
    """The patch of a recipe, or of a rule. Nothing is stored."""
    found = lookup.look_up(content := _content(request))
    if isinstance(found, lookup.Unsound):
        raise InputError(f"The rule is not sound. {found.fault}")
    if isinstance(found, Imported):
        found = lookup.meant_rule(found)
    if isinstance(found, Recipe):
        return send_patch(request, found, _suffix(format), lookup.recipe_fields(content))
    step = "~".join([found.label, *(found.rule.signatures if found.rule else ())])
    return send_patch(request, read_recipe([step], request.GET.dict()), _suffix(format))


@router.get("/searches", response=answers(schemas.Listing[schemas.Search]))
def list_searches(request: HttpRequest, n: int | None = None, limit: Limit = 100, offset: Offset = 0) -> object:
    """The searches in the order of their launch, without their classes."""
    _refuse_strangers(request, ["n", "limit", "offset"])
    searches = queries.searches().filter(**({} if n is None else {"factor__n": n})).order_by("pk")
    return {"count": searches.count(), "items": [search_item(each) for each in searches[offset : offset + limit]]}


@router.get("/searches/{int:id}", response=answers(dict[str, Any]))
def get_search(request: HttpRequest, id: int) -> object:
    """What a search has found so far, as `tilings search --json` writes it."""
    return answer_data(queries.answer(get_object_or_404(queries.searches(), pk=id)))


@router.get("/searches/{int:id}/progress", response=answers(schemas.Search))
def get_progress(request: HttpRequest, id: int) -> object:
    """The state of a search and an estimate of its time left, without its classes."""
    return search_item(get_object_or_404(queries.searches(), pk=id))


@router.get("/searches/{int:id}/certificate", response=answers(dict[str, Any]))
def get_certificate(request: HttpRequest, id: int) -> object:
    """The screen's proof that a search has no rule, which `tilings verify` checks."""
    return json.loads(write_certificate(find_certificate(get_object_or_404(queries.searches(), pk=id))))


@router.get("/finds", response=answers(schemas.Listing[schemas.Find]))
def list_finds(
    request: HttpRequest,
    n: int | None = None,
    limit: Annotated[int, Query(ge=0, le=MAX_RESULTS, description="The largest number of items to return.")] = 10,
    offset: Offset = 0,
) -> object:
    """The runs of the finder in the order of their launch."""
    _refuse_strangers(request, ["n", "limit", "offset"])
    rows = queries.finds().filter(**({} if n is None else {"factor__n": n})).order_by("pk")
    return {"count": rows.count(), "items": [finds.find_data(each) for each in rows[offset : offset + limit]]}


@router.get("/finds/{int:id}", response=answers(schemas.Find))
def get_find(request: HttpRequest, id: int) -> object:
    """What a run of the finder has tried, and its rule if it has found one."""
    return finds.find_data(get_object_or_404(queries.finds(), pk=id))


@router.get("/hunts", response=answers(schemas.Listing[schemas.Hunt]))
def list_hunts(request: HttpRequest, n: int | None = None, limit: Limit = 100, offset: Offset = 0) -> object:
    """The hunts in the order of their launch, with the sets that each has found."""
    _refuse_strangers(request, ["n", "limit", "offset"])
    rows = queries.hunts().filter(**({} if n is None else {"factor__n": n})).order_by("pk")
    return {"count": rows.count(), "items": [hunts.hunt_data(each) for each in rows[offset : offset + limit]]}


@router.get("/hunts/{int:id}", response=answers(schemas.Hunt))
def get_hunt(request: HttpRequest, id: int) -> object:
    """What a hunt has proved so far, and the smallest sets if it has found them."""
    return hunts.hunt_data(get_object_or_404(queries.hunts(), pk=id))


@router.get("/sweeps/{int:id}", response=answers(schemas.Sweep))
def get_sweep(request: HttpRequest, id: int) -> object:
    """The totals of a sweep, and the state of each of its searches."""
    return sweeps.sweep_data(get_object_or_404(Sweep, pk=id))


@router.get("/compositions", response=answers(schemas.Listing[schemas.Composition]))
def list_compositions(request: HttpRequest, limit: Limit = 100, offset: Offset = 0) -> object:
    """The gallery: the paper's examples and what people have saved."""
    gallery.add_examples()
    return {
        "count": Composition.objects.count(),
        "items": list(Composition.objects.order_by("pk")[offset : offset + limit]),
    }


@router.get("/compositions/{int:id}", response=answers(schemas.Composition))
def get_composition(request: HttpRequest, id: int) -> object:
    """A saved composition, with its recipe."""
    return get_object_or_404(Composition, pk=id)


def _content(request: HttpRequest) -> bytes:
    """The body, or the file of a form."""
    if request.content_type == "multipart/form-data":
        return b"".join(file.read(lookup.MAX_BYTES + 1) for file in list(request.FILES.dict().values())[:1])  # type: ignore[union-attr]
    return request.body


def _suffix(format: str) -> str:
    return FORMATS[parse_option(tuple(FORMATS), format)].suffix


def _refuse_strangers(request: HttpRequest, known: Collection[str]) -> None:
    """A filter that we do not have would otherwise let everything through."""
    for name in (name for name in request.GET if name not in known and not name.startswith("utm_")):
        raise InputError(f"There is no parameter {quote(name)}. There are {', '.join(known)}.")
