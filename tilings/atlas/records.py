"""The records of an n: the smallest rules that the catalogue has analysed, or that the finder has found.

A rule counts if it is primitive, its factor is irrational, and its angles have no common divisor. Otherwise a
periodic tiling, or one of a smaller n, would hold every record. The paper's family has its own records, and all other
tile sets together have theirs.
"""

from collections.abc import Callable, Iterable
from functools import cache
from typing import NamedTuple

from django.db.models import Exists, F, Min, OuterRef, QuerySet

from searchcore import Rule
from searchcore.analysis import has_global_symmetry, is_primitive

from ..catalogue import analyses
from ..models import BreakdownClass, StoredRule

CLASSES_TRIED = 400  # for one record, when the atlas is built


class Kind(NamedTuple):
    """What a record is a record of: which rules compete, and by what they are ranked."""

    title: str
    symmetric: bool
    key: Callable[[BreakdownClass], tuple[float, float, str]]
    pv: bool = False

    @property
    def is_by_size(self) -> bool:
        """Whether the number of prototiles counts before the factor."""
        return self.key is _by_size

    def ranked(self, rows: Iterable[BreakdownClass]) -> list[BreakdownClass]:
        """The classes whose factor qualifies, the best first."""
        return sorted((row for row in rows if row.factor.is_pv or not self.pv), key=self.key)


def _by_size(row: BreakdownClass) -> tuple[float, float, str]:
    return len(row.prototile_set.triangles), row.factor.value, row.label


def _by_factor(row: BreakdownClass) -> tuple[float, float, str]:
    return row.factor.value, len(row.prototile_set.triangles), row.label


KINDS = (
    Kind("Fewest prototiles", False, _by_size),
    Kind("Smallest factor", False, _by_factor),
    Kind("Fewest prototiles with global symmetry", True, _by_size),
    Kind("Smallest factor with global symmetry", True, _by_factor),
    Kind("Smallest Pisot factor with global symmetry", True, _by_factor, pv=True),
)


class Record(NamedTuple):
    """The class and the rule that hold a record, if any does."""

    kind: Kind
    row: BreakdownClass | None = None
    rule: StoredRule | None = None


def family(inscribed: bool) -> QuerySet[BreakdownClass]:
    """The classes of the paper's family, or all the others."""
    return BreakdownClass.objects.filter(BreakdownClass.INSCRIBED if inscribed else ~BreakdownClass.INSCRIBED)


def records(n: int, inscribed: bool = True) -> list[Record]:
    """The holder of each kind of record, among the rules of this n and family that are known to be primitive."""
    own = Exists(family(inscribed).filter(pk=OuterRef("breakdown_class")))
    primitive = StoredRule.objects.filter(own, breakdown_class__factor__n=n, primitive=True)
    # A found rule needs no analysis. It must not hold every record while smaller rules wait for theirs.
    if StoredRule.objects.waiting().filter(label__startswith=f"n{n}-", is_found=False).exists():
        primitive = primitive.filter(is_found=False)
    competing = {False: primitive, True: primitive.filter(symmetric=True)}
    rivals = {symmetric: _one_class_each(rows) for symmetric, rows in competing.items()}

    @cache
    def best(row: BreakdownClass, symmetric: bool) -> StoredRule:
        same = {"breakdown_class__prototile_set": row.prototile_set, "breakdown_class__factor": row.factor}
        rows = (
            competing[symmetric]
            .filter(**same)
            .select_related("breakdown_class__prototile_set", "breakdown_class__factor")
        )
        return rows.defer("data").order_by(F("symmetric").desc(nulls_last=True), "label", "signatures")[0]

    def record(kind: Kind) -> Record:
        if not (ranked := kind.ranked(rivals[kind.symmetric])):
            return Record(kind)
        rule = best(ranked[0], kind.symmetric)
        return Record(kind, rule.breakdown_class, rule)

    return list(map(record, KINDS))


def _one_class_each(rules: QuerySet[StoredRule]) -> list[BreakdownClass]:
    """The classes of these rules that count, of which one stands for all those of its set and factor."""
    firsts = rules.values("breakdown_class__prototile_set", "breakdown_class__factor").annotate(Min("breakdown_class"))
    return _counting(BreakdownClass.objects.filter(pk__in=firsts.values("breakdown_class__min")))


def holders(classes: QuerySet[BreakdownClass]) -> list[Rule]:
    """For each kind of record, the first eligible rule in samples of some counted classes of one n and family."""
    rows, rules = _counting(classes), []
    passes = cache(_passes)
    for kind in KINDS:
        tried = kind.ranked(rows)[:CLASSES_TRIED]
        if rule := next(filter(None, (passes(row, kind.symmetric) for row in tried)), None):
            rules.append(rule)
    return list(dict.fromkeys(rules))


def _passes(row: BreakdownClass, symmetric: bool) -> Rule | None:
    rules = filter(is_primitive, map(row.exact.rule, analyses.sample(row.exact)))
    return next((rule for rule in rules if not symmetric or has_global_symmetry(rule)), None)


def _counting(classes: QuerySet[BreakdownClass]) -> list[BreakdownClass]:
    return [
        row
        for row in classes.prefetch_related("prototile_set", "factor")
        if not row.factor.is_integer and not row.prototile_set.repeats_smaller_n
    ]
