"""Stored analyses, and which rules of a class the catalogue analyses by itself."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta
from hashlib import shake_256
from itertools import count, product
from typing import Any, NamedTuple

from django.db.models import Count, Q, QuerySet
from django.utils import timezone

import searchcore
from searchcore.analysis import ANALYSIS_VERSION, COLUMNS, PARTS, assemble, current_parts

from ..models import BreakdownClass, StoredRule
from .keys import key_of

SMALL = 24  # A class with up to so many rules is analysed in full.
SAMPLE = 8  # rules of a larger one
MAX_WAITING = 100
NEXT_TRY = timedelta(minutes=10)  # of an analysis that has broken off
_SMALL = Q(magnitude__lte=math.log10(SMALL))


def sample(found: searchcore.BreakdownClass, size: int = SAMPLE) -> list[tuple[int, ...]]:
    """All picks of a small class. Of a large one, the first, and others drawn uniformly with its label as the seed."""
    if found.rule_count <= SMALL:
        return list(product(*map(range, found.counts)))
    picks, draws = {(0,) * len(found.counts): None}, count()
    while len(picks) < size:
        seeds = (shake_256(f"{found.label} {next(draws)}".encode()) for _ in found.counts)
        pairs = zip(seeds, found.counts, strict=True)
        picks[tuple(int.from_bytes(seed.digest(most.bit_length() // 8 + 8)) % most for seed, most in pairs)] = None
    return list(picks)


def symmetry_request(found: searchcore.BreakdownClass) -> dict[str, Any]:
    """What the analyst needs to decide whether some rule is symmetric. In a large class, one such rule is enough."""
    enough = SMALL if found.rule_count <= SMALL else 1
    return {"label": found.label, "counts": found.counts, "picks": sample(found, SMALL), "enough": enough}


def keep_symmetry(label: str, outcome: dict[str, Any]) -> None:
    """Store the analyst's answer to a `symmetry_request`. After an error the class's symmetry is unknown."""
    symmetry = BreakdownClass.SYMMETRY[outcome.get("symmetric")]
    BreakdownClass.objects.filter(label=label).update(symmetry=symmetry, symmetric_rules=outcome.get("rules") or None)


def witnesses(row: BreakdownClass) -> list[StoredRule]:
    """The rules that show a class to be symmetric. Nothing else of them is known, so these are not stored."""
    rules = row.symmetric_rules or ()
    return [StoredRule(label=row.label, signatures=names, star=star, symmetric=True) for names, star in rules]


def ask(label: str, signatures: Sequence[str]) -> StoredRule | None:
    """The row of a rule, whose analysis is queued unless it is stored. None if too many are waiting."""
    key = key_of(label, signatures)
    row = StoredRule.objects.filter(key=key).first()
    if row and not _is_due(row):
        return row
    if StoredRule.objects.waiting().count() >= MAX_WAITING:
        return None
    waiting = {"version": 0, "share": 0, "stage": ""}
    return StoredRule.objects.update_or_create(key=key, defaults=_name(label, signatures) | waiting)[0]


def stored_version(label: str, signatures: Sequence[str]) -> int:
    """The version of a rule's stored analysis, or 0 if it has none."""
    return StoredRule.objects.filter(key=key_of(label, signatures)).values_list("version", flat=True).first() or 0


def _is_due(row: StoredRule) -> bool:
    """Whether a rule's analysis was never asked for, has an outdated part, or broke off long enough ago."""
    if row.version is None or 0 < row.version < ANALYSIS_VERSION:
        return True
    return bool(row.version and row.next_try and row.next_try < timezone.now())


def stored_parts(label: str, signatures: Sequence[str]) -> dict[str, dict[str, Any]]:
    """The JSON of each part of a rule's analysis that need not be computed again, by the part's name."""
    row = StoredRule.objects.filter(key=key_of(label, signatures)).first()
    if row is None:
        return {}
    parts = current_parts(row.data)
    if row.next_try:  # The parts that broke off are among those with a note.
        for part in PARTS:
            if part.note_key and row.data.get(part.note_key):
                parts.pop(part.name, None)
    return parts


def keep_unfinished(label: str, signatures: Sequence[str], parts: Mapping[str, dict[str, Any]], why: str) -> None:
    """Store the parts that an analysis has, with a note for each that has broken off, and let it be tried again.

    If it lacks a part that cannot be left out, the rule shows an error in the place of its analysis.
    """
    missing = [part for part in PARTS if part.name not in parts]
    notes = {part.name: part.left_out(why) for part in missing if part.note_key}
    outcome = {
        "signatures": signatures,
        "data": assemble({**parts, **notes}),
        "error": why if len(notes) < len(missing) else "",
        "next_try": timezone.now() + NEXT_TRY,
    }
    keep(label, outcome)


def keep(label: str, outcome: Mapping[str, Any]) -> None:
    """Store the outcome of an analysis, and copy what people filter by into the columns of its rule.

    The outcome has the rule's `signatures`, and may have its `data`, `error`, `version` and `next_try`.
    """
    key = key_of(label, outcome["signatures"])
    data = outcome.get("data", {})
    fields = {
        "version": outcome.get("version", ANALYSIS_VERSION),
        "breakdown_class": BreakdownClass.objects.filter(label=label).first(),
        "data": data,
        "error": outcome.get("error", ""),
        "next_try": outcome.get("next_try"),
    }
    for column in COLUMNS:
        value = column.value(data)
        fields[column.name] = StoredRule.column(column.name).get_default() if value is None else value
    # The analysis of a large rule may stop at a limit. What the finder has proved of that rule still holds.
    if found := StoredRule.objects.found().filter(key=key).defer("data").first():
        fields["primitive"] = found.primitive
        if found.symmetric:
            fields |= {"star": found.star, "symmetric": True}
    StoredRule.objects.update_or_create(key=key, defaults=_name(label, outcome["signatures"]) | fields)


def _name(label: str, signatures: Sequence[str]) -> dict[str, Any]:
    return {"label": label, "signatures": ".".join(signatures)}


class Digest(NamedTuple):
    """What the stored rules of a class have in common."""

    rules: int  # that are analysed
    symmetric: int  # of those
    ranks: tuple[int, int] | None  # the least and the greatest of H²
    cover: StoredRule | None  # a rule with a symmetric tiling
    found: list[StoredRule]  # by the finder


def digest(rows: Iterable[BreakdownClass]) -> list[BreakdownClass]:
    """Give each class its `digest`, with one query."""
    rows = list(rows)
    by_class = defaultdict(list)
    for each in of_classes(rows):
        by_class[each.breakdown_class_id].append(each)
    for row in rows:
        own = by_class[row.pk]
        analysed = [each for each in own if each.version and not each.error]
        ranks = [each.h2_rank for each in analysed if each.h2_rank is not None]
        symmetric = [each for each in own if each.symmetric] + witnesses(row)
        row.digest = Digest(
            rules=len(analysed),
            symmetric=sum(bool(each.symmetric) for each in analysed),
            ranks=(min(ranks), max(ranks)) if ranks else None,
            cover=symmetric[0] if symmetric else None,
            found=[each for each in own if each.is_found],
        )
    return rows


def of_classes(rows: Iterable[BreakdownClass]) -> QuerySet[StoredRule]:
    """The rules of these classes that are found or analysed, without their long `data`."""
    known = StoredRule.objects.found() | StoredRule.objects.analysed()
    return known.filter(breakdown_class__in=rows).defer("data").order_by("signatures")


def count_analysed(classes: QuerySet[BreakdownClass], total: int) -> dict[str, int]:
    """How many of `total` classes are analysed in full, by a sample, and not yet. An uncounted one has no sample."""
    surveyed = classes.filter(surveyed=ANALYSIS_VERSION).aggregate(done=Count("*"), in_full=Count("pk", filter=_SMALL))
    uncounted = classes.filter(magnitude=None).count()
    return {
        "in_full": surveyed["in_full"],
        "sampled": surveyed["done"] - surveyed["in_full"],
        "waiting": total - surveyed["done"] - uncounted,
        "uncounted": uncounted,
        "sample": SAMPLE,
        "small": SMALL,
    }


def undecided(classes: QuerySet[BreakdownClass], findings: Mapping[str, Any]) -> QuerySet[BreakdownClass]:
    """The classes whose analyses cannot rule out that they have a rule with these findings."""
    left = classes.exclude(_SMALL & Q(surveyed=ANALYSIS_VERSION))
    return left.exclude(symmetry="no") if findings.get("symmetric") else left


def wake(classes: QuerySet[BreakdownClass]) -> None:
    """Let idle workers analyse the samples of some classes of the atlas."""
    BreakdownClass.objects.filter(pk__in=classes.filter(dormant=True).values("pk")).update(dormant=False)
