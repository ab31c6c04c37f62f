"""The classes that pass a filter, and the facets: how many each other value of a filter would give.

A group is all the classes with one factor, set, marking and direction. One query counts every group from an
index; there are few of them, so all further counting and most of the sorting happen here.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import cached_property, reduce
from operator import or_
from typing import Any, NamedTuple

from django.db.models import Case, Count, Exists, F, OuterRef, Q, QuerySet, When

from searchcore.parsing import Bound, Numbers

from ..models import Breakdown, BreakdownClass, Factor, PrototileSet, StoredRule
from . import analyses, queries
from .filters import ANY, BOUNDS, FINDINGS, ClassFilter, has_integer_square
from .markings import kinds_for_a_length

CHUNK = 1_000
_COLUMNS = ("factor", "prototile_set", "arrows", "standard", "directions")
_BY_GROUP = ("factor", "-factor", "featured")
_Link = BreakdownClass.breakdowns.through


class Group(NamedTuple):
    """The classes with one factor, set, marking and direction, and their number."""

    factor: Factor
    prototile_set: PrototileSet
    arrows: str
    standard: bool
    directions: str
    size: int

    @property
    def is_arrow_choice(self) -> bool:
        """Whether each length has one arrowed kind: only then does a marking start with a sign."""
        return self.arrows[0] in "+-"

    @property
    def kinds(self) -> int:
        """The most kinds of edge that one length has."""
        return 1 if self.is_arrow_choice else kinds_for_a_length(self.prototile_set.triangles, self.arrows)

    @property
    def rows(self) -> Q:
        """The condition that selects these classes."""
        return Q(**dict(zip(_COLUMNS, self, strict=False)))


FACETS: dict[str, Callable[[Group], Hashable]] = {
    "n": lambda group: group.factor.n,
    "tiles": lambda group: group.prototile_set,
    "factor": lambda group: group.factor,
    "pv": lambda group: group.factor.is_pv,
    "irrational": lambda group: not group.factor.is_integer,
    "lattice": lambda group: has_integer_square(group.factor.value),
    "prototiles": lambda group: len(group.prototile_set.triangles),
    "family": lambda group: "inscribed" if group.is_arrow_choice and group.prototile_set.is_inscribed else "wider",
    "unit": lambda group: group.factor.is_unit,
    "standard": lambda group: group.standard,
    "kinds": lambda group: group.kinds,
    "plain": lambda group: "." in group.arrows,
    "arrows": lambda group: group.arrows,
    "directions": lambda group: group.directions,
}
_TESTS: dict[str, Callable[[Group, Any], bool]] = {
    "tiles": lambda group, sets: group.prototile_set.triangles == sets.get(group.factor.n),
    "factor": lambda group, by_n: group.factor.n in by_n and group.factor.spelling == by_n[group.factor.n].coefficients,
    **dict.fromkeys(BOUNDS, lambda group, bound: bound.admits(group.factor.value)),
    "n": lambda group, numbers: group.factor.n in numbers,
    "kinds": lambda group, numbers: group.kinds in numbers,
    "prototiles": lambda group, numbers: len(group.prototile_set.triangles) in numbers,
}


class Selection:
    """The classes that pass a valid filter, in its order. `counted` goes before what the filter says of that."""

    def __init__(self, form: ClassFilter, usual_sort: str = "factor", counted: bool | str | None = None) -> None:
        self.wanted = {name: value for name, value in form.cleaned_data.items() if value is not None}
        asked = self.wanted.pop("counted", ANY)
        self._counted = asked if counted is None else counted
        self._form = form
        self._order = form.order
        self.sort = self.wanted.pop("sort", usual_sort)
        self.words: list[tuple[int | None, str]] = self.wanted.pop("breakdown", [])
        self.findings = {name: self.wanted.pop(name) for name in FINDINGS if name in self.wanted}
        self._unanalysed = self._narrowed()
        self._classes = self._unanalysed.filter(_having(self.findings)) if self.findings else self._unanalysed
        self._failures = [(group, self._failed(group)) for group in _groups(self._classes)]
        self.groups = [group for group, failed in self._failures if not failed]
        self.count = sum(group.size for group in self.groups)

    @classmethod
    def for_programs(cls, form: ClassFilter) -> "Selection":
        """The selection of the API and of JSON Lines. Their readers expect counts, unless they ask for `counted`."""
        return cls(form, counted=True if form.cleaned_data["counted"] is None else None)

    @cached_property
    def notes(self) -> list[str]:
        """For each bound, the factor that it just leaves out, although that rounds to it."""
        return [note for name in BOUNDS if name in self.wanted for note in self._notes_on(name)]

    def _notes_on(self, name: str) -> list[str]:
        bound: Bound = self.wanted[name]
        outside = (group.factor for group, failed in self._failures if failed == {name})
        missed = [factor.exact for factor in outside if bound.just_misses(factor.value)]
        if not missed and not self.count and (n := self._order):
            # An empty list may be cited as "none", so there a factor without classes matters too.
            missed = [self.wanted["factor"][n]] if "factor" in self.wanted else bound.first_outside(n)
        return bound.notes(missed)

    @cached_property
    def found(self) -> list[StoredRule]:
        """The finder's rules that are known to pass, in classes that are not counted, from the smallest factor."""
        uncounted = Selection(self._form, counted=False)
        if not uncounted.count:
            return []
        return list(queries.found_rules().filter(_analysed(self.findings), breakdown_class__in=uncounted._rows))

    def facet(self, name: str) -> Counter[Any]:
        """The number of classes for each value of one filter, under all the others."""
        counts: Counter[Any] = Counter()
        for group, failed in self._failures:
            if failed <= {name}:
                counts[FACETS[name](group)] += group.size
        return counts

    def chosen(self, name: str) -> set[Any]:
        """The values that a filter lets through, if it is set."""
        passed = (group for group, failed in self._failures if name not in failed)
        return {FACETS[name](group) for group in passed} if name in self.wanted else set()

    def finding_counts(self, names: Sequence[str]) -> dict[tuple[str, bool], int]:
        """The number of classes for a yes and for a no, in each of the named filters on analyses."""
        return {
            (name, answer): self.candidates.filter(_having(self.findings | {name: answer})).count()
            for name in names
            for answer in (True, False)
        }

    @cached_property
    def undecided(self) -> int:
        """How many further classes may have a rule that passes the filters on analyses."""
        left = analyses.undecided(self.candidates, self.findings).exclude(_having(self.findings))
        return left.count() if self.findings else 0

    def rules(self, rows: Sequence[BreakdownClass]) -> list[tuple[BreakdownClass, StoredRule]]:
        """The rules of some of its classes that are known to pass."""
        known: dict[int | None, dict[str, StoredRule]] = defaultdict(dict)
        for row in rows if self.findings in ({}, {"symmetric": True}) else ():
            known[row.pk] = {each.signatures: each for each in analyses.witnesses(row)}
        for each in analyses.of_classes(rows).filter(_analysed(self.findings)):
            known[each.breakdown_class_id][each.signatures] = each
        return [(row, each) for row in rows for each in known[row.pk].values()]

    @cached_property
    def candidates(self) -> QuerySet[BreakdownClass]:
        """The classes that pass all the filters but those on analyses."""
        return _passing(self._unanalysed, self._candidate_failures)

    @property
    def candidate_count(self) -> int:
        """The number of `candidates`, without a further query for them."""
        return sum(group.size for group, failed in self._candidate_failures if not failed)

    @cached_property
    def _candidate_failures(self) -> list[tuple[Group, set[str]]]:
        return (
            [(group, self._failed(group)) for group in _groups(self._unanalysed)] if self.findings else self._failures
        )

    def breakdowns(self) -> list[tuple[int, str, int]]:
        """The kinds, words and numbers of classes of the breakdowns that occur."""
        links = _Link.objects.filter(breakdownclass__in=self._rows)
        counts = dict(links.values_list("breakdown").annotate(Count("breakdown")))
        words = Breakdown.objects.filter(factor__in={group.factor for group in self.groups})
        return sorted((k, word, counts[pk]) for pk, k, word in words.values_list("pk", "kind", "word") if pk in counts)

    def page(self, start: int, stop: int) -> list[BreakdownClass]:
        """The classes from position `start` up to, and not including, `stop`."""
        if start >= self.count:
            return []
        if self.sort in _BY_GROUP:
            return self._shared(self._by_groups(start, stop))
        ids = list(self._ordered.values_list("pk", flat=True)[start:stop])
        rows = BreakdownClass.objects.in_bulk(ids)
        return self._shared([rows[pk] for pk in ids])

    def __iter__(self) -> Iterator[BreakdownClass]:
        if self.sort in _BY_GROUP:
            parts = [self._classes.filter(group.rows).order_by("label") for group in self._sorted_groups]
        else:
            parts = [self._ordered]
        for part in parts:  # without a cursor on the server, which PgBouncer would lose between two transactions
            ids = list(part.values_list("pk", flat=True))
            for chunk in (ids[start : start + CHUNK] for start in range(0, len(ids), CHUNK)):
                rows = BreakdownClass.objects.in_bulk(chunk)
                yield from self._shared([rows[pk] for pk in chunk if pk in rows])

    def _narrowed(self) -> QuerySet[BreakdownClass]:
        """Apply the filters that tell the classes on one group apart."""
        classes = BreakdownClass.objects.all()
        if self._counted != ANY:
            classes = classes.counted() if self._counted else classes.uncounted()
        for name, lookup in (("min_rules", "magnitude__gte"), ("max_rules", "magnitude__lte")):
            if name in self.wanted:
                classes = classes.filter(**{lookup: self.wanted.pop(name)})
        for kind, word in self.words:
            words = Breakdown.objects.filter(word=word, **({"kind": kind} if kind else {}))
            classes = classes.filter(pk__in=_Link.objects.filter(breakdown__in=words).values("breakdownclass"))
        return classes

    def _failed(self, group: Group) -> set[str]:
        return {
            name
            for name, value in self.wanted.items()
            if not (_TESTS[name](group, value) if name in _TESTS else FACETS[name](group) == value)
        }

    @cached_property
    def _rows(self) -> QuerySet[BreakdownClass]:
        return _passing(self._classes, self._failures)

    @property
    def _ordered(self) -> QuerySet[BreakdownClass]:
        """Labels break ties, so that two catalogues with the same classes list them alike."""
        first = {"rules": F("magnitude").asc(nulls_last=True), "-rules": F("magnitude").desc(nulls_last=True)}
        return self._rows.order_by(first.get(self.sort, "label"), "label")

    @cached_property
    def _sorted_groups(self) -> list[Group]:
        sign = -1 if self.sort[0] == "-" else 1
        groups = sorted(
            self.groups,
            key=lambda s: (sign * s.factor.value, s.factor.n, s.prototile_set.angles, not s.standard, *s[2:5]),
        )
        return sorted(groups, key=_plainness) if self.sort == "featured" else groups

    def _by_groups(self, start: int, stop: int) -> list[BreakdownClass]:
        """Only the groups that reach into the page are read."""
        shown: list[Group] = []
        before = skipped = 0
        for group in self._sorted_groups:
            if before + group.size <= start:
                skipped += group.size
            elif before < stop:
                shown.append(group)
            before += group.size
        rank = Case(*(When(group.rows, i) for i, group in enumerate(shown)))
        rows = self._classes.filter(reduce(or_, (group.rows for group in shown))).order_by(rank, "label")
        return list(rows[start - skipped : stop - skipped])

    def _shared(self, rows: Sequence[BreakdownClass]) -> list[BreakdownClass]:
        """Give rows the sets and factors that have been read already."""
        for row in rows:
            if owners := self._owners.get((row.factor_id, row.prototile_set_id)):  # A search may have added more.
                row.factor, row.prototile_set = owners
        return list(rows)

    @cached_property
    def _owners(self) -> dict[tuple[int, int], tuple[Factor, PrototileSet]]:
        return {(group.factor.pk, group.prototile_set.pk): group[:2] for group in self.groups}


def _plainness(group: Group) -> tuple[bool, bool, bool, bool]:
    """Last come the tilings that may be periodic, and before them those that only repeat a smaller n."""
    repeats = group.prototile_set.repeats_smaller_n
    return group.factor.is_integer, has_integer_square(group.factor.value), repeats, not group.factor.is_pv


def _analysed(findings: Mapping[str, Any]) -> Q:
    """The condition for the analyses with these findings."""
    return Q(
        *(
            reduce(or_, (Q(**{f"{name}__range": ends}) for ends in value.ranges))
            if isinstance(value, Numbers)
            else Q(**{name: value})
            for name, value in findings.items()
        )
    )


def _having(findings: Mapping[str, Any]) -> Q:
    """The condition for the classes that are known to have such a rule."""
    analysed = Q(Exists(StoredRule.objects.filter(_analysed(findings), breakdown_class=OuterRef("pk"))))
    if list(findings) == ["symmetric"]:
        return Q(symmetry=BreakdownClass.SYMMETRY[findings["symmetric"]]) | analysed
    return analysed


def _passing(rows: QuerySet[BreakdownClass], failures: Sequence[tuple[Group, set[str]]]) -> QuerySet[BreakdownClass]:
    """A filter looks at one column, so the values that pass in each column say nearly all.

    Only the kinds and the family take two: the same letters may share a length on one set, and not on another.
    """
    passed = [{group[i] for group, failed in failures if not failed} for i in range(len(_COLUMNS))]
    for i, column in enumerate(_COLUMNS):
        if passed[i] != {group[i] for group, _ in failures}:
            rows = rows.filter(**{f"{column}__in": passed[i]})
    strays = defaultdict(set)
    for group, failed in failures:
        if failed and all(value in own for value, own in zip(group, passed, strict=False)):
            strays[group.prototile_set].add(group.arrows)
    for tiles, markings in strays.items():
        rows = rows.exclude(prototile_set=tiles, arrows__in=markings)
    return rows


def _groups(classes: QuerySet[BreakdownClass]) -> list[Group]:
    counted = list(classes.values_list(*_COLUMNS).annotate(size=Count("*")).order_by(*_COLUMNS))
    factors = Factor.objects.in_bulk({row[0] for row in counted})
    sets = PrototileSet.objects.in_bulk({row[1] for row in counted})
    return [Group(factors[factor], sets[tiles], *rest) for factor, tiles, *rest in counted]
