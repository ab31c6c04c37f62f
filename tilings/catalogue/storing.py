"""Writing sets, factors and classes into the catalogue."""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import groupby, islice
from typing import Any, TypeVar

from django.db import connection, transaction
from django.db.models import Model

import searchcore
from searchcore import InputError, Triangle
from searchcore.model import obeys_parity, shapes

from ..models import Breakdown, BreakdownClass, Factor, PrototileSet, Search, StoredRule
from .queries import angles_of, listed

T = TypeVar("T")

CHUNK = 2_000  # values in one query
MAX_SET_TEXT = 1_500  # characters of a set with scales: with a marking, it must fit an entry of a PostgreSQL index


class Disagreement(RuntimeError):
    """Two searches have counted one class differently."""


def set_row(triangles: Sequence[Triangle]) -> PrototileSet:
    """The row of a set, which is created if need be."""
    return PrototileSet.objects.get_or_create(n=triangles[0].n, angles=_angles(triangles))[0]


def set_rows(sets: Iterable[tuple[Triangle, ...]]) -> dict[tuple[Triangle, ...], PrototileSet]:
    """The rows of many sets, in two queries. Missing ones are created."""
    named = {_angles(triangles): triangles for triangles in set(sets)}
    new = (PrototileSet(n=named[angles][0].n, angles=angles) for angles in sorted(named))
    PrototileSet.objects.bulk_create(new, CHUNK, ignore_conflicts=True)
    return {named[angles]: row for angles, row in PrototileSet.objects.in_bulk(named, field_name="angles").items()}


def _angles(triangles: Sequence[Triangle]) -> str:
    if "@" in (text := angles_of(triangles)) and len(text) > MAX_SET_TEXT:
        raise InputError(
            f"The set takes {len(text):,} characters to write with its scales; the limit here is {MAX_SET_TEXT:,}.",
            "tiles",
        )
    return text


def factor_row(factor: searchcore.Factor) -> Factor:
    """The row of a factor, which is created with its algebraic properties if need be."""
    algebra = {"value": factor.value, "is_pv": lambda: factor.is_pv, "is_unit": lambda: factor.is_unit}
    return Factor.objects.get_or_create(n=factor.n, coefficients=listed(factor.coefficients), defaults=algebra)[0]


@transaction.atomic(savepoint=False)
def store_classes(search: Search, classes: Sequence[searchcore.BreakdownClass]) -> None:
    """Add classes to a search. One that has been started again meets some that it has already."""
    if not classes:
        return
    stored = Search.objects.select_for_update(no_key=True).filter(pk=search.pk)
    class_count, rule_count = stored.values_list("class_count", "rule_count").get()
    new = dict(zip(add_classes(classes), classes, strict=True))
    links = BreakdownClass.searches.through
    for chunk in chunks(list(new)) if class_count else ():
        for pk in links.objects.filter(search=search, breakdownclass__in=chunk).values_list(
            "breakdownclass", flat=True
        ):
            del new[pk]
    rules = int(rule_count) + sum(each.rule_count for each in new.values())
    stored.update(class_count=class_count + len(new), rule_count=str(rules))
    insert(links, ["breakdownclass_id", "search_id"], [(pk, search.pk) for pk in new])


@transaction.atomic(savepoint=False)
def add_classes(classes: Iterable[searchcore.BreakdownClass]) -> list[int]:
    """Store classes of any sets and factors without linking them to a search, and give their ids in order.

    A class with empty `counts` is stored as not counted, unless the catalogue has its counts.
    """
    groups = groupby(classes, lambda each: (shapes(each.prototiles), each.factor))
    return [pk for (tiles, factor), own in groups for pk in _add_to_set(set_row(tiles), factor_row(factor), list(own))]


def _add_to_set(tiles: PrototileSet, factor: Factor, classes: Sequence[searchcore.BreakdownClass]) -> list[int]:
    """The ids of classes of one set and factor. One that was counted before must have the counts that it had."""
    # Another search of this factor may be storing the same classes and breakdowns.
    Factor.objects.select_for_update(no_key=True).values("pk").get(pk=factor.pk)
    ids: dict[str, int] = {}
    labels = [each.label for each in classes]
    for chunk in chunks(list(zip(labels, classes, strict=True))):
        found = dict(chunk)
        for pk, label, theirs in BreakdownClass.objects.filter(label__in=found).values_list("pk", "label", "counts"):
            ours = found.pop(label)
            counts = listed(ours.counts)
            if counts and not theirs:
                BreakdownClass.objects.filter(pk=pk).update(counts=counts, magnitude=_magnitude(ours))
            elif counts and counts != theirs:
                raise Disagreement(f"The class {label} has {theirs} results in the catalogue, but {counts} here.")
            ids[label] = pk
        ids |= _create_classes(tiles, factor, found)
    return [ids[label] for label in labels]


def chunks(values: Sequence[T]) -> list[Sequence[T]]:
    """Values in runs that are short enough for one query."""
    return [values[start : start + CHUNK] for start in range(0, len(values), CHUNK)]


def _create_classes(tiles: PrototileSet, factor: Factor, found: dict[str, searchcore.BreakdownClass]) -> dict[str, int]:
    columns = ["label", "prototile_set_id", "factor_id", "arrows", "standard", "directions", "counts", "magnitude"]
    owners, arrows = (tiles.pk, factor.pk), cache(lambda p: (p.marking, obeys_parity(p)))
    rows = (
        (label, *owners, *arrows(each.prototiles), each.directions or "", listed(each.counts), _magnitude(each))
        for label, each in found.items()
    )
    ids = dict(zip(found, insert(BreakdownClass, columns, rows), strict=True))
    # A rule's page has it analysed, whether or not its class is here.
    for rule, label in StoredRule.objects.filter(breakdown_class=None, label__in=ids).values_list("pk", "label"):
        StoredRule.objects.filter(pk=rule).update(breakdown_class=ids[label])
    _link_breakdowns(factor, {ids[label]: each for label, each in found.items()})
    return ids


def _magnitude(found: searchcore.BreakdownClass) -> float | None:
    return math.log10(found.rule_count) if found.counts else None


def _link_breakdowns(factor: Factor, classes: dict[int, searchcore.BreakdownClass]) -> None:
    """A word does not tell its kind: two kinds may have one, and so may kinds of different sets."""
    own = [
        (pk, (kind.number, word))
        for pk, each in classes.items()
        for kind, word in zip(each.prototiles.kinds, each.words, strict=True)
    ]
    rows = Breakdown.objects.filter(factor=factor.pk, word__in={word for _, (_, word) in own})
    known = {(kind, word): pk for pk, kind, word in rows.values_list("pk", "kind", "word")}
    new = list(dict.fromkeys(key for _, key in own if key not in known))
    known |= zip(new, insert(Breakdown, ["factor_id", "kind", "word"], ((factor.pk, *key) for key in new)), strict=True)
    links = ((pk, known[key]) for pk, key in own)
    insert(BreakdownClass.breakdowns.through, ["breakdownclass_id", "breakdown_id"], links)


@transaction.atomic(savepoint=False)
def insert(model: type[Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> list[int]:
    """The ids of new rows of plain values. `bulk_create` would take a sixth of a search's time for its objects."""
    ids: list[int] = []
    table, names, rows = model._meta.db_table, ", ".join(columns), iter(rows)
    head = f"INSERT INTO {table} ({names})"
    with connection.cursor() as cursor:
        while some := list(islice(rows, CHUNK)):
            if connection.vendor == "sqlite":  # It has RETURNING only from 3.35 on, but one writer, who counts up.
                cursor.executemany(f"{head} VALUES ({', '.join(['%s'] * len(columns))})", some)
                cursor.execute("SELECT last_insert_rowid()")
                (last,) = cursor.fetchone()
                ids += range(last + 1 - len(some), last + 1)
            else:  # psycopg would take longer to quote the values one by one than the server takes to store them.
                records = json.dumps([dict(zip(columns, row, strict=True)) for row in some])
                source = f"json_populate_recordset(NULL::{table}, %s)"
                cursor.execute(f"{head} SELECT {names} FROM {source} RETURNING id", [records])
                ids += sorted(pk for (pk,) in cursor.fetchall())  # They are given out in the order of the rows.
    return ids


def store_symmetries(verdicts: Mapping[str, tuple[str, Sequence[object] | None]]) -> None:
    """By label, whether a class is symmetric and the rules that show it. What the catalogue has decided stays."""
    if not verdicts:
        return
    undecided = BreakdownClass.objects.filter(symmetry__in=["", "unknown"]).values_list("label", "pk")
    rows = [(*verdicts[label], pk) for label, pk in undecided if label in verdicts]
    with connection.cursor() as cursor:  # `bulk_update` would build a CASE with a branch for each class.
        cursor.executemany(
            f"UPDATE {BreakdownClass._meta.db_table} SET symmetry = %s, symmetric_rules = %s WHERE id = %s",
            [(symmetry, json.dumps(rules) if rules else None, pk) for symmetry, rules, pk in rows],
        )
