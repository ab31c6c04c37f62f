"""The lines of a dump, from one moment of a catalogue that may be in use."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from hashlib import sha256
from itertools import chain
from typing import Any

from django.db import connection, transaction
from django.db.models import Prefetch, QuerySet

from searchcore import Rule, identify

from .. import __version__
from ..catalogue import queries
from ..models import BreakdownClass, Composition, Result, Search, Sweep
from . import FORMAT, canonical

CHUNK = 1_000
HEAD: dict[str, Any] = {"format": FORMAT, "version": __version__}


def dump_lines() -> Iterator[bytes]:
    """The whole catalogue."""
    with _snapshot():
        yield from sealed(chain([HEAD], _whole()))


def selection_lines(searches: QuerySet[Search], sweeps: QuerySet[Sweep], rules: Iterable[Rule]) -> Iterator[bytes]:
    """Some searches and their sweeps, and rules for the receiving catalogue to analyse."""
    named = ({"kind": "rule", "label": label, "signatures": rule.signatures} for label, rule in map(identify, rules))
    with _snapshot():
        yield from sealed(chain([HEAD], _searches(searches), _sweeps(sweeps), named))


def sealed(records: Iterable[dict[str, Any]]) -> Iterator[bytes]:
    """Lines, and after them one that shows whether any has been lost or changed."""
    checksum = sha256()
    for record in records:
        line = json.dumps(record, separators=(",", ":"))
        checksum.update(canonical(line))
        yield line.encode() + b"\n"
    yield json.dumps({"kind": "end", "sha256": checksum.hexdigest()}).encode() + b"\n"


@contextmanager
def _snapshot() -> Iterator[None]:
    """A transaction that sees no later change, and holds no writer up."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
                yield
            return
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _whole() -> Iterator[dict[str, Any]]:
    yield from _searches(queries.searches_and_hunts())
    # These are of searches that were cancelled and started again.
    yield from ({**record, "kind": "stray"} for record in _classes(BreakdownClass.objects.filter(searches=None)))
    yield from _sweeps(Sweep.objects.all())
    for row in Composition.objects.select_related("owner").order_by("pk").iterator(CHUNK):
        yield {"kind": "composition", **_fields(row, "title", "note", "recipe", "look", "example")}


def _searches(rows: QuerySet[Search]) -> Iterator[dict[str, Any]]:
    order = "factor__n", "factor__value", "prototile_set__angles", "arrows", "supertile", "method"
    for search in rows.select_related("owner", "sweep").order_by(*order).iterator(CHUNK):
        yield _search(search)
        if search.class_count:
            yield from _classes(search.classes.all())


def _sweeps(rows: QuerySet[Sweep]) -> Iterator[dict[str, Any]]:
    for sweep in rows.select_related("owner").order_by("n", "max_factor", "sets", "arrows"):
        yield {"kind": "sweep", **_fields(sweep, "n", "max_factor", "sets", "arrows")}


def _search(search: Search) -> dict[str, Any]:
    record = {
        "kind": "search",
        "n": search.factor.n,
        "factor": search.factor.coefficients,
        "tiles": search.prototile_set.angles,
        **_fields(search, "arrows", "supertile", "method", "state", "reason", "error", "regions", "seconds", "version"),
        "classes": search.class_count,
    }
    if search.is_hunt:
        record |= {"most": search.most, "cleared": search.cleared}
    if search.sweep:
        record["sweep"] = [search.sweep.max_factor, search.sweep.sets]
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
    if not search.is_hunt:
        return list(search.subtotals.order_by("pk").values_list("arrows", "supertile", "words", "results"))
    sieved = search.sieved.order_by("pk").values_list("multiplicities", flat=True)
    return [("", sum(map(int, each.split("."))), each, "1") for each in sieved] + [
        ("", 0, "", "0")
    ] * search.sieve_ended


def _classes(rows: Any) -> Iterator[dict[str, Any]]:
    results = Prefetch("results", Result.objects.order_by("prototile", "position"))
    for row in rows.order_by("label").prefetch_related(results).iterator(CHUNK):
        stored = [[each.prototile, each.position, each.signature] for each in row.results.all()]
        yield {"kind": "class", "label": row.label, "counts": row.counts.split(","), "results": stored}


def _fields(row: Search | Sweep | Composition, *names: str) -> dict[str, Any]:
    own = {"created": row.created.isoformat(), "owner": row.owner and row.owner.username}
    return {name: getattr(row, name) for name in names} | own
