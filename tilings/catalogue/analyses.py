"""Stored analyses, and which rules of a class the catalogue analyses by itself."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from hashlib import sha256, shake_256
from itertools import count, product
from typing import Any, NamedTuple

from django.db.models import Count, Q, QuerySet
from django.utils import timezone

import searchcore
from searchcore.analysis import ANALYSIS_VERSION

from ..models import Analysis, BreakdownClass

SMALL = 24  # A class with up to so many rules is analysed in full.
SAMPLE = 8  # rules of a larger one
MAX_WAITING = 100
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
    """Store the analyst's answer to that. After an error it is unknown."""
    symmetry = BreakdownClass.SYMMETRY[outcome.get("symmetric")]
    BreakdownClass.objects.filter(label=label).update(symmetry=symmetry, symmetric_rules=outcome.get("rules") or None)


def witnesses(row: BreakdownClass) -> list[Analysis]:
    """The rules that show a class to be symmetric. Nothing else of them is known, so these are not stored."""
    rules = row.symmetric_rules or ()
    return [Analysis(label=row.label, signatures=signatures, star=star, symmetric=True) for signatures, star in rules]


def ask(label: str, signatures: Sequence[str]) -> Analysis | None:
    """A rule's analysis, which is queued unless it is stored. None if too many are waiting."""
    key, name = _key(label, signatures)
    row = Analysis.objects.filter(key=key).first()
    retry = row and row.error and row.next_try and row.next_try < timezone.now()
    if row and not (0 < row.version < ANALYSIS_VERSION or (row.version and retry)):
        return row
    if Analysis.objects.filter(version=0).count() >= MAX_WAITING:
        return None
    return Analysis.objects.update_or_create(
        key=key, defaults=name | {"version": 0, "share": 0, "stage": "", "next_try": None}
    )[0]


def keep(label: str, outcome: dict[str, Any]) -> None:
    """Store the outcome of an analysis, and copy what people filter by into its columns."""
    key, name = _key(label, outcome["signatures"])
    data = outcome.get("data", {})
    space, cohomology, symmetry = (data.get(part) or {} for part in ("space", "cohomology", "symmetry"))
    seed = symmetry.get("global", {})
    fields = {
        "version": ANALYSIS_VERSION,
        "breakdown_class": BreakdownClass.objects.filter(label=label).first(),
        "data": data,
        "error": outcome.get("error", ""),
        "next_try": None,
        "primitive": data.get("primitive"),
        "space_order": space.get("rotation_order"),
        "star_order": seed.get("order"),
        "star": seed.get("star", ""),
        "symmetric": seed.get("n_fold"),
        **{column: cohomology.get(column) for column in ("h1_rank", "h2_rank", "h2_unimodular")},
    }
    Analysis.objects.update_or_create(key=key, defaults=name | fields)


def _key(label: str, signatures: Sequence[str]) -> tuple[str, dict[str, Any]]:
    joined = ".".join(signatures)
    return sha256(f"{label}/{joined}".encode()).hexdigest(), {"label": label, "signatures": joined}


class Digest(NamedTuple):
    """What the analysed rules of a class have in common."""

    rules: int
    symmetric: int
    ranks: tuple[int, int] | None  # the least and the greatest of H²
    cover: Analysis | None  # a rule with a symmetric tiling


def digest(rows: Iterable[BreakdownClass]) -> list[BreakdownClass]:
    """Give each class its `digest`, with one query."""
    rows, by_class = list(rows), defaultdict(list)
    for each in of_classes(rows):
        by_class[each.breakdown_class_id].append(each)
    for row in rows:
        own = by_class[row.pk]
        ranks = [each.h2_rank for each in own if each.h2_rank is not None]
        symmetric = [each for each in own if each.symmetric]
        span = (min(ranks), max(ranks)) if ranks else None
        row.digest = Digest(len(own), len(symmetric), span, next(iter(symmetric + witnesses(row)), None))
    return rows


def of_classes(rows: Iterable[BreakdownClass]) -> QuerySet[Analysis]:
    """The analyses of these classes' rules that have not failed, without their long `data`."""
    return Analysis.objects.filter(breakdown_class__in=rows, error="").defer("data").order_by("signatures")


def count_analysed(classes: QuerySet[BreakdownClass], total: int) -> dict[str, int]:
    """How many of `total` classes are analysed in full, by a sample, and not yet."""
    done = classes.filter(surveyed=ANALYSIS_VERSION)
    counts = done.aggregate(done=Count("*"), in_full=Count("pk", filter=_SMALL))
    sampled, waiting = counts["done"] - counts["in_full"], total - counts["done"]
    return {"in_full": counts["in_full"], "sampled": sampled, "waiting": waiting, "sample": SAMPLE, "small": SMALL}


def undecided(classes: QuerySet[BreakdownClass], findings: Mapping[str, Any]) -> QuerySet[BreakdownClass]:
    """Those of which the analyses cannot tell whether they have a rule with these findings, unless they show one."""
    left = classes.exclude(_SMALL & Q(surveyed=ANALYSIS_VERSION))
    return left.exclude(symmetry="no") if findings.get("symmetric") else left


def wake(classes: QuerySet[BreakdownClass]) -> None:
    """Let idle workers analyse the samples of some classes of the atlas."""
    BreakdownClass.objects.filter(pk__in=classes.filter(dormant=True).values("pk")).update(dormant=False)
