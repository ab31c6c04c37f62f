"""The lines of a dump, from one moment of a catalogue that may be in use."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from hashlib import sha256
from itertools import chain
from typing import Any

from django.db import connection, transaction
from django.db.models import Model, Prefetch, Q, QuerySet

from searchcore import Rule, identify
from searchcore.finding import Verdict
from searchcore.model import read_label

from .. import __version__
from ..catalogue import queries, trials
from ..config import postgresql
from ..models import (
    BreakdownClass,
    Composition,
    Edition,
    Hunt,
    Launch,
    PrototileSet,
    Result,
    Screening,
    Search,
    StoredRule,
    Sweep,
    Trial,
)
from . import FORMATS, canonical

CHUNK = 1_000
LOCAL = {"id", "tally_ids", "launches", "budget", "history", "dormant", "surveyed"}
_LAUNCHES = Prefetch("launches", Launch.objects.select_related("user").order_by("when"))


def dump_lines() -> Iterator[bytes]:
    """The whole catalogue."""
    with _snapshot():
        recipes = Composition.objects.values_list("recipe", flat=True)
        labels = (step["class"] for recipe in recipes for step in recipe["steps"])
        head = _head(Search.objects.all(), Sweep.objects.all(), BreakdownClass.objects.all(), labels)
        head["atlas"] = sorted(Edition.objects.values_list("sha256", flat=True))
        yield from sealed(chain([head], _whole()))


def selection_lines(
    searches: QuerySet[Search], sweeps: QuerySet[Sweep], strays: QuerySet[BreakdownClass], rules: Iterable[Rule]
) -> Iterator[bytes]:
    """Some searches and their sweeps, classes without their searches, and rules of those classes to analyse.

    With a find comes all that the finder has tried on its set, and the screenings come in any case. The lines lack
    the keys that are `LOCAL` to this catalogue.
    """
    named = ({"kind": "rule", "label": label, "signatures": rule.signatures} for label, rule in map(identify, rules))
    with _snapshot():
        head, finds = _head(searches, sweeps, strays), searches.filter(kind=Search.Kind.FIND)
        finder = _finder(finds, finds.values("prototile_set"))
        records = chain([head], _searches(searches), _strays(strays), _sweeps(sweeps), named, finder)
        yield from sealed({key: value for key, value in record.items() if key not in LOCAL} for record in records)


def sealed(records: Iterable[dict[str, Any]]) -> Iterator[bytes]:
    """Lines, and after them one that shows whether any has been lost or changed."""
    checksum = sha256()
    for record in records:
        line = json.dumps(record, separators=(",", ":"))
        checksum.update(canonical(line))
        yield line.encode() + b"\n"
    yield json.dumps({"kind": "end", "sha256": checksum.hexdigest()}).encode() + b"\n"


def _head(
    searches: QuerySet[Search], sweeps: QuerySet[Sweep], classes: QuerySet[BreakdownClass], labels: Iterable[str] = ()
) -> dict[str, Any]:
    """The first line, with the earliest format that can hold all these."""
    newer = (
        _has_markings(searches)
        or searches.filter(kind=Search.Kind.FIND).exists()
        or Screening.objects.exists()
        or _has_markings(sweeps)
        or classes.exclude(BreakdownClass.INSCRIBED).exists()
        or not all(read_label(label)[0].is_inscribed for label in labels)
    )
    return {"format": FORMATS[newer], "version": __version__}


def _has_markings(rows: QuerySet[Search] | QuerySet[Sweep]) -> bool:
    """Whether any has scales, or asks for more than the arrow choices."""
    scaled = Q(sets__contains="@") if rows.model is Sweep else Q(prototile_set__angles__contains="@")
    return rows.filter(scaled | ~Q(**Search.ARROW_CHOICES)).exists()


@contextmanager
def _snapshot() -> Iterator[None]:
    """A transaction that sees no later change, and holds no writer up."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
                postgresql.allow_idling()
                yield
            return
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _whole() -> Iterator[dict[str, Any]]:
    yield from _searches(queries.work_of_all_kinds())
    # These are of searches that were cancelled and started again, or have come with the atlas.
    yield from _strays(BreakdownClass.objects.counted().filter(searches=None))
    yield from _sweeps(Sweep.objects.all())
    yield from _finder(queries.finds(), PrototileSet.objects.all())
    yield from _rules()
    for row in Composition.objects.select_related("owner").order_by("pk").iterator(CHUNK):
        yield {"kind": "composition", **_fields(row, "title", "note", "recipe", "look", "example")}


def _rules() -> Iterator[dict[str, Any]]:
    """The analysed rules, and those that wait for it. An analysis that has broken off is to be tried again."""
    for rule in StoredRule.objects.exclude(version=None).order_by("label", "signatures").iterator(CHUNK):
        record: dict[str, Any] = {"kind": "rule", "label": rule.label, "signatures": rule.signatures.split(".")}
        if rule.version and not rule.next_try:
            record["analysis"] = {"version": rule.version, "error": rule.error, "data": rule.data}
        yield record


def _searches(rows: QuerySet[Search]) -> Iterator[dict[str, Any]]:
    order = "factor__n", "factor__value", "prototile_set__angles", "arrows", "supertile", "method"
    rows = rows.exclude(kind=Search.Kind.FIND).prefetch_related(_LAUNCHES)
    for search in rows.select_related("owner", "sweep").order_by(*order, *Search.ARROW_CHOICES).iterator(CHUNK):
        yield _search(search)
        if search.class_count:
            yield from _classes(search.classes.all())


def _sweeps(rows: QuerySet[Sweep]) -> Iterator[dict[str, Any]]:
    rows = rows.select_related("owner").prefetch_related(_LAUNCHES)
    for sweep in rows.order_by("n", "max_factor", "sets", "arrows", *Sweep.ARROW_CHOICES):
        yield {
            "kind": "sweep",
            **_fields(sweep, "n", "max_factor", "sets", "arrows"),
            **_markings(sweep),
            **_launches(sweep),
        }


def _finder(finds: QuerySet[Search], sets: QuerySet[Any]) -> Iterator[dict[str, Any]]:
    found = queries.found_rules().filter(breakdown_class__prototile_set__in=sets)
    for rule in found.order_by("label", "key").iterator(1):
        facts = {"tiles": rule.tiles, "star": rule.symmetric_star, "primitive": rule.primitive}
        yield {"kind": "found", "label": rule.label, "signatures": rule.signatures.split("."), **facts}
    tried = Trial.objects.filter(prototile_set__in=sets).values("prototile_set")
    yield from map(_trials, PrototileSet.objects.filter(pk__in=tried).order_by("angles"))
    for find in finds.order_by("prototile_set__angles", "bound", "factor__value", "marking", "symmetric", "seed"):
        own = _fields(find, "marking", "bound", "symmetric", "seed", "state", "error", "seconds", "version")
        yield {
            "kind": "find",
            **_set(find.prototile_set),
            "factor": find.factor.coefficients,
            **own,
            **_limits(find),
            **_launches(find),
        }
    for row in Screening.objects.order_by("prototile_set__angles"):
        own = {name: getattr(row, name) for name in ("bound", "factors", "allowed", "open")}
        yield {"kind": "screening", **_set(row.prototile_set), **own}


def _trials(tiles: PrototileSet) -> dict[str, Any]:
    """The format has one word for both kinds of undecided attempt, so `fully_tried` tells them apart."""
    attempt = "factor__coefficients", *trials.ATTEMPT
    rows = [list(row) for row in tiles.trials.order_by(*attempt).values_list(*attempt, *trials.OUTCOME, "rule__key")]
    verdict = len(attempt)  # its place in a row
    fully_tried = [number for number, row in enumerate(rows) if row[verdict] == Verdict.UNDECIDED]
    for number in fully_tried:
        rows[number][verdict] = Verdict.DOUBTFUL
    return {"kind": "trials", **_set(tiles), "rows": rows, "fully_tried": fully_tried}


def _set(tiles: PrototileSet) -> dict[str, Any]:
    return {"n": tiles.n, "tiles": tiles.angles}


def _markings(row: Search | Sweep) -> dict[str, Any]:
    return {name: value for name, value in row.marking_options.items() if value != row.ARROW_CHOICES[name]}


def _limits(search: Search) -> dict[str, Any]:
    """How long it may run. Once it is complete, that no longer matters."""
    return {} if search.is_complete else _given(search, "budget", "allowance", "over_quota")


def _launches(work: Search | Sweep) -> dict[str, Any]:
    launches = [[each.user and each.user.username, each.when.isoformat()] for each in work.launches.all()]
    return {"launches": launches} if launches else {}


def _given(row: Model, *names: str) -> dict[str, Any]:
    """The columns that are not empty, false or 0. The others are left out, since a dump has many lines."""
    return {name: value for name in names if (value := getattr(row, name))}


def _search(search: Search) -> dict[str, Any]:
    record = {
        "kind": "search",
        "n": search.factor.n,
        "factor": search.factor.coefficients,
        "tiles": search.prototile_set.angles,
        **_fields(search, "arrows", "supertile", "method", "state", "reason", "error", "regions", "seconds", "version"),
        **_markings(search),
        **_limits(search),
        **_launches(search),
        "classes": search.class_count,
    }
    if isinstance(search, Hunt):
        record |= {"most": search.most, "cleared": search.cleared}
    if search.sweep:
        record["sweep"] = [search.sweep.max_factor, search.sweep.sets] + [search.sweep.kinds] * (search.sweep.kinds > 1)
    if search.arrows == "off" or search.supertile:
        tallies = sorted(search.supertile_counts.values_list("arrows", "supertile", "results", "pk"))
        record["tallies"] = [each[:3] for each in tallies]
        record["tally_ids"] = [each[3] for each in tallies]
    if not search.is_complete:
        record["jobs"] = [
            {"kind": job.kind, "dialect": job.unit_format, "share": job.share, "units": job.units}
            for job in search.jobs.order_by("pk")
        ]
        record["parts"] = _parts(search)
        record |= _given(search, "history")
    return record


def _parts(search: Search) -> list[tuple[str, int, str, str]]:
    """A search's subtotals. A hunt has each sieved set with its size in their shape, and an empty one for the end."""
    if not isinstance(search, Hunt):
        return list(search.subtotals.order_by("pk").values_list("arrows", "supertile", "words", "results"))
    sieved = search.sieved.order_by("pk").values_list("multiplicities", flat=True)
    return [("", sum(map(int, each.split("."))), each, "1") for each in sieved] + [
        ("", 0, "", "0")
    ] * search.sieve_ended


def _classes(rows: Any) -> Iterator[dict[str, Any]]:
    results = Prefetch("results", Result.objects.order_by("prototile", "position"))
    for row in rows.order_by("label").prefetch_related(results).iterator(CHUNK):
        stored = [[each.prototile, each.position, each.signature] for each in row.results.all()]
        known = _given(row, "symmetry", "symmetric_rules", "dormant", "surveyed")
        yield {"kind": "class", "label": row.label, "counts": row.counts.split(","), "results": stored, **known}


def _strays(rows: QuerySet[BreakdownClass]) -> Iterator[dict[str, Any]]:
    return ({**record, "kind": "stray"} for record in _classes(rows))


def _fields(row: Search | Sweep | Composition, *names: str) -> dict[str, Any]:
    own = {"id": row.pk, "created": row.created.isoformat(), "owner": row.owner and row.owner.username}
    return {name: getattr(row, name) for name in names} | own
