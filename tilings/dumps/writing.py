"""The lines of a dump, from one moment of a catalogue that may be in use."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from hashlib import sha256
from itertools import chain
from typing import Any

from django.db import connection, transaction
from django.db.models import Prefetch, Q, QuerySet

from searchcore import Rule, identify
from searchcore.model import read_label

from .. import __version__
from ..catalogue import queries, trials
from ..config import postgresql
from ..models import BreakdownClass, Composition, Hunt, PrototileSet, Result, Screening, Search, Sweep, Trial
from . import FORMATS, canonical

CHUNK = 1_000


def dump_lines() -> Iterator[bytes]:
    """The whole catalogue."""
    with _snapshot():
        recipes = Composition.objects.values_list("recipe", flat=True)
        labels = (step["class"] for recipe in recipes for step in recipe["steps"])
        head = _head(Search.objects.all(), Sweep.objects.all(), BreakdownClass.objects.all(), labels)
        yield from sealed(chain([head], _whole()))


def selection_lines(
    searches: QuerySet[Search], sweeps: QuerySet[Sweep], strays: QuerySet[BreakdownClass], rules: Iterable[Rule]
) -> Iterator[bytes]:
    """Some searches and their sweeps, classes without their searches, and rules of those classes to analyse.

    With a find comes all that the finder has tried on its set. The screenings come in any case, and so does what
    is known of each class's symmetry.
    """
    named = ({"kind": "rule", "label": label, "signatures": rule.signatures} for label, rule in map(identify, rules))
    with _snapshot():
        head, finds = _head(searches, sweeps, strays), searches.filter(kind=Search.Kind.FIND)
        finder = _finder(finds, finds.values("prototile_set"))
        yield from sealed(
            chain([head], _searches(searches, True), _strays(strays, True), _sweeps(sweeps), named, finder)
        )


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
    for row in Composition.objects.select_related("owner").order_by("pk").iterator(CHUNK):
        yield {"kind": "composition", **_fields(row, "title", "note", "recipe", "look", "example")}


def _searches(rows: QuerySet[Search], symmetry: bool = False) -> Iterator[dict[str, Any]]:
    order = "factor__n", "factor__value", "prototile_set__angles", "arrows", "supertile", "method"
    rows = rows.exclude(kind=Search.Kind.FIND)
    for search in rows.select_related("owner", "sweep").order_by(*order, *Search.ARROW_CHOICES).iterator(CHUNK):
        yield _search(search)
        if search.class_count:
            yield from _classes(search.classes.all(), symmetry)


def _sweeps(rows: QuerySet[Sweep]) -> Iterator[dict[str, Any]]:
    for sweep in rows.select_related("owner").order_by("n", "max_factor", "sets", "arrows", *Sweep.ARROW_CHOICES):
        yield {"kind": "sweep", **_fields(sweep, "n", "max_factor", "sets", "arrows"), **_markings(sweep)}


def _finder(finds: QuerySet[Search], sets: QuerySet[Any]) -> Iterator[dict[str, Any]]:
    for rule in (
        queries.found_rules().filter(breakdown_class__prototile_set__in=sets).order_by("label", "key").iterator(1)
    ):
        signatures = rule.signatures.split(".")
        yield {
            "kind": "found",
            "label": rule.label,
            "signatures": signatures,
            "tiles": rule.tiles,
            "star": rule.symmetric_star,
        }
    columns = "factor__coefficients", *trials.ATTEMPT, *trials.OUTCOME, "rule__key"
    for tiles in PrototileSet.objects.filter(
        pk__in=Trial.objects.filter(prototile_set__in=sets).values("prototile_set")
    ).order_by("angles"):
        yield {"kind": "trials", **_set(tiles), "rows": list(tiles.trials.order_by(*columns[:7]).values_list(*columns))}
    for find in finds.order_by("prototile_set__angles", "bound", "factor__value", "marking", "symmetric", "seed"):
        own = _fields(find, "marking", "bound", "symmetric", "seed", "state", "error", "seconds", "version")
        yield {"kind": "find", **_set(find.prototile_set), "factor": find.factor.coefficients, **own}
    for row in Screening.objects.order_by("prototile_set__angles"):
        own = {name: getattr(row, name) for name in ("bound", "factors", "allowed", "open")}
        yield {"kind": "screening", **_set(row.prototile_set), **own}


def _set(tiles: PrototileSet) -> dict[str, Any]:
    return {"n": tiles.n, "tiles": tiles.angles}


def _markings(row: Search | Sweep) -> dict[str, Any]:
    return {name: value for name, value in row.marking_options.items() if value != row.ARROW_CHOICES[name]}


def _search(search: Search) -> dict[str, Any]:
    record = {
        "kind": "search",
        "n": search.factor.n,
        "factor": search.factor.coefficients,
        "tiles": search.prototile_set.angles,
        **_fields(search, "arrows", "supertile", "method", "state", "reason", "error", "regions", "seconds", "version"),
        **_markings(search),
        "classes": search.class_count,
    }
    if isinstance(search, Hunt):
        record |= {"most": search.most, "cleared": search.cleared}
    if search.sweep:
        record["sweep"] = [search.sweep.max_factor, search.sweep.sets] + [search.sweep.kinds] * (search.sweep.kinds > 1)
    if search.arrows == "off" or search.supertile:
        record["tallies"] = sorted(search.supertile_counts.values_list("arrows", "supertile", "results"))
    if not search.is_complete:
        record["jobs"] = [
            {"kind": job.kind, "dialect": job.unit_format, "share": job.share, "units": job.units}
            for job in search.jobs.order_by("pk")
        ]
        record["parts"] = _parts(search)
    return record


def _parts(search: Search) -> list[tuple[str, int, str, str]]:
    """A search's subtotals. A hunt has each sieved set with its size in their shape, and an empty one for the end."""
    if not isinstance(search, Hunt):
        return list(search.subtotals.order_by("pk").values_list("arrows", "supertile", "words", "results"))
    sieved = search.sieved.order_by("pk").values_list("multiplicities", flat=True)
    return [("", sum(map(int, each.split("."))), each, "1") for each in sieved] + [
        ("", 0, "", "0")
    ] * search.sieve_ended


def _classes(rows: Any, symmetry: bool) -> Iterator[dict[str, Any]]:
    results = Prefetch("results", Result.objects.order_by("prototile", "position"))
    for row in rows.order_by("label").prefetch_related(results).iterator(CHUNK):
        stored = [[each.prototile, each.position, each.signature] for each in row.results.all()]
        known = {name: value for name in ("symmetry", "symmetric_rules") if symmetry and (value := getattr(row, name))}
        yield {"kind": "class", "label": row.label, "counts": row.counts.split(","), "results": stored, **known}


def _strays(rows: QuerySet[BreakdownClass], symmetry: bool = False) -> Iterator[dict[str, Any]]:
    return ({**record, "kind": "stray"} for record in _classes(rows, symmetry))


def _fields(row: Search | Sweep | Composition, *names: str) -> dict[str, Any]:
    own = {"created": row.created.isoformat(), "owner": row.owner and row.owner.username}
    return {name: getattr(row, name) for name in names} | own
