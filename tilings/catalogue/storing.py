"""Writing sets, factors and classes into the catalogue."""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import chain, groupby, islice
from typing import Any

from django.db import connection, transaction
from django.db.models import Model

import searchcore
from searchcore import Triangle
from searchcore.model import length_kinds, obeys_parity, shapes

from ..models import Analysis, Breakdown, BreakdownClass, Factor, PrototileSet, Search
from .queries import angles_of, listed

CHUNK = 2_000  # values in one query


class Disagreement(RuntimeError):
    """Two searches have counted one class differently."""


def set_row(triangles: Sequence[Triangle]) -> PrototileSet:
    """The row of a set, which is created if need be."""
    return PrototileSet.objects.get_or_create(n=triangles[0].n, angles=angles_of(triangles))[0]


def set_rows(sets: Iterable[tuple[Triangle, ...]]) -> dict[tuple[Triangle, ...], PrototileSet]:
    """The rows of many sets, in two queries. Missing ones are created."""
    named = {angles_of(triangles): triangles for triangles in set(sets)}
    new = (PrototileSet(n=named[angles][0].n, angles=angles) for angles in sorted(named))
    PrototileSet.objects.bulk_create(new, CHUNK, ignore_conflicts=True)
    return {named[angles]: row for angles, row in PrototileSet.objects.in_bulk(named, field_name="angles").items()}


def factor_row(factor: searchcore.Factor) -> Factor:
    """The row of a factor, which is created with its algebraic properties if need be."""
    algebra = {"value": factor.value, "is_pv": lambda: factor.is_pv, "is_unit": lambda: factor.is_unit}
    return Factor.objects.get_or_create(n=factor.n, coefficients=listed(factor.coefficients), defaults=algebra)[0]


@transaction.atomic(savepoint=False)
def store_classes(search: Search, classes: Sequence[searchcore.BreakdownClass]) -> None:
    """Add classes that a search has not had yet."""
    if not classes:
        return
    stored = Search.objects.select_for_update(no_key=True).filter(pk=search.pk)
    class_count, rule_count = stored.values_list("class_count", "rule_count").get()
    rules = int(rule_count) + sum(each.rule_count for each in classes)
    stored.update(class_count=class_count + len(classes), rule_count=str(rules))
    ids = add_classes(classes) if search.is_hunt else _add_to_set(search.prototile_set, search.factor, classes)
    links = [(pk, search.pk) for pk in ids]
    insert(BreakdownClass.searches.through, ["breakdownclass_id", "search_id"], links)


def add_classes(classes: Iterable[searchcore.BreakdownClass]) -> list[int]:
    """Store classes of any sets and factors without linking them to a search, and give their ids."""
    groups = groupby(classes, lambda each: (shapes(each.prototiles), each.factor))
    return [pk for (tiles, factor), own in groups for pk in _add_to_set(set_row(tiles), factor_row(factor), list(own))]


def _add_to_set(tiles: PrototileSet, factor: Factor, classes: Sequence[searchcore.BreakdownClass]) -> list[int]:
    """The ids of classes of one set and factor. One that is there already must have the counts that it had."""
    # Another search of this factor may be storing the same classes and breakdowns.
    Factor.objects.select_for_update(no_key=True).values("pk").get(pk=factor.pk)
    ids = []
    for start in range(0, len(classes), CHUNK):
        found = {each.label: each for each in classes[start : start + CHUNK]}
        for pk, label, theirs in BreakdownClass.objects.filter(label__in=found).values_list("pk", "label", "counts"):
            if theirs != (counts := listed(found.pop(label).counts)):
                raise Disagreement(f"The class {label} has {theirs} results in the catalogue, but {counts} here.")
            ids.append(pk)
        ids += _create_classes(tiles, factor, found)
    return ids


def _create_classes(tiles: PrototileSet, factor: Factor, found: dict[str, searchcore.BreakdownClass]) -> Iterable[int]:
    columns = ["label", "prototile_set_id", "factor_id", "arrows", "standard", "directions", "counts", "magnitude"]
    owners, arrows = (tiles.pk, factor.pk), cache(lambda p: (p.marking, obeys_parity(p)))
    rows = (
        (
            label,
            *owners,
            *arrows(each.prototiles),
            each.directions or "",
            listed(each.counts),
            math.log10(each.rule_count),
        )
        for label, each in found.items()
    )
    ids = dict(zip(found, insert(BreakdownClass, columns, rows), strict=True))
    # A rule's page has it analysed, whether or not its class is here.
    for analysis, label in Analysis.objects.filter(breakdown_class=None, label__in=ids).values_list("pk", "label"):
        Analysis.objects.filter(pk=analysis).update(breakdown_class=ids[label])
    lengths = sorted(kind.number for kind in length_kinds(tiles.triangles).values())
    words = {word: k for each in found.values() for k, word in zip(lengths, each.words, strict=True)}
    known = dict(Breakdown.objects.filter(factor=factor.pk, word__in=words).values_list("word", "pk"))
    new = [(factor.pk, k, word) for word, k in words.items() if word not in known]
    known |= zip([word for *_, word in new], insert(Breakdown, ["factor_id", "length", "word"], new), strict=True)
    links = ((ids[label], known[word]) for label, each in found.items() for word in each.words)
    insert(BreakdownClass.breakdowns.through, ["breakdownclass_id", "breakdown_id"], links)
    return ids.values()


def insert(model: type[Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> list[int]:
    """The ids of new rows of plain values. `bulk_create` would take a sixth of a search's time for its objects."""
    ids: list[int] = []
    row, rows = f"({', '.join(['%s'] * len(columns))})", iter(rows)
    head = f"INSERT INTO {model._meta.db_table} ({', '.join(columns)}) VALUES"
    with connection.cursor() as cursor:
        while some := list(islice(rows, CHUNK)):
            cursor.execute(f"{head} {', '.join([row] * len(some))} RETURNING id", list(chain.from_iterable(some)))
            ids += sorted(pk for (pk,) in cursor.fetchall())  # They are given out in the order of the rows.
    return ids
