"""How far a list of classes can be trusted: which of the cases that its filter covers are settled."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import takewhile
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlencode, urlsplit

from django.urls import reverse

from searchcore import Factor, InputError, special_set
from searchcore.algebra import factors_up_to, is_integer
from searchcore.search import MAX_PROTOTILES, no_standard_arrows, usable_kinds

from ..models.permalinks import search_form_url
from . import queries
from .facets import Selection
from .filters import BOUNDS, ClassFilter, has_integer_square
from .knowledge import Case, Effort, Knowledge, Scope, Set
from .markings import kinds_for_a_length
from .no_rule import NoRule

MAX_FACTORS = 2_000
CASES_SHOWN = 300  # and the most that the matrices are asked about
MATRIX_SECONDS = 2
_OPEN = "So far, not every search in this range has been run."


class Row(NamedTuple):
    """A case as the page lists it, with the case of its standard arrows if it is open and those have no rule."""

    case: Case
    standard: Case | None

    @property
    def claim(self) -> NoRule | None:
        """What is proved to have no rule, which has a page and a citation."""
        case = self.standard or self.case
        if not (case.has_no_rule and case.triangles) or case.scope.marking:
            return None
        return NoRule(case.triangles, case.factor, case.scope._replace(is_whole=True))


@dataclass(frozen=True)
class Coverage:
    """The cases that a filter covers. Where it names no set and no size, they are only those of the special set."""

    form: ClassFilter
    selection: Selection
    is_listed: bool  # False if the filter leaves n open, or more factors than can be listed
    cases: list[Case] = field(default_factory=list)
    first_cases: list[Case] = field(default_factory=list)  # of a range that is too long to list, to its first open one

    @property
    def names_set(self) -> bool:
        """Whether its cases are on all the sets that pass the filter."""
        return bool(self.form.cleaned_data["tiles"] or self.size)

    @property
    def size(self) -> int | None:
        """If it asks for all inscribed sets of few prototiles, their largest number."""
        return _size(self.form.cleaned_data)

    @property
    def scope(self) -> Scope:
        """The markings that its cases are about."""
        return self.cases[0].scope

    @cached_property
    def open_cases(self) -> list[Case]:
        """The cases in which a class may yet be found."""
        return [case for case in self.cases if not case.is_settled]

    @property
    def is_for_all_markings(self) -> bool:
        """Whether the settled cases speak for every marking that passes the filter. Areas and lengths do."""
        return all(case.scope.is_whole or case.is_ruled_out for case in self.cases)

    @property
    def leaves_out_redundant(self) -> bool:
        """Whether a redundant class might pass the filter, although the searches have left it out."""
        searches = (case.search for case in self.cases if case.search and not case.is_ruled_out)
        return any(search.kinds > 1 for search in searches) and self.scope.kinds > 1

    @cached_property
    def state(self) -> str:
        """`complete`, `partial` or `not searched`. On inscribed sets the paper's family is enough, as `text` says."""
        is_papers = all(c.scope.has_arrow_choices and all(t.is_inscribed for t in c.triangles) for c in self.cases)
        is_enough = (self.names_set or not self.cases) and (is_papers or self.is_for_all_markings)
        if self.is_listed and not self.open_cases and is_enough:
            return "partial" if self.selection.undecided else "complete"
        if self.selection.candidate_count or self.selection.found:
            return "partial"
        if self.is_listed:
            touched = any(case.search or (case.is_settled and not case.is_ruled_out) for case in self.cases)
            return "partial" if touched or not self.open_cases else "not searched"
        own = {"factor__n__in": orders} if (orders := self.form.orders) else {}
        return "partial" if queries.work_of_all_kinds().filter(**own).exists() else "not searched"

    @property
    def is_settled(self) -> bool:
        """Whether it has cases, and all the classes of each are known."""
        return bool(self.cases) and not self.open_cases

    @cached_property
    def standard_nones(self) -> dict[Factor, Case]:
        """By factor, the open cases in which at least the standard arrows are proved to have no rule."""
        wider = [case for case in self.open_cases if case.scope.arrows == "all" and not case.scope.marking]
        found: dict[Factor, Case] = {}
        for triangles in {
            case.triangles for case in wider if case.triangles and not no_standard_arrows(case.triangles)
        }:
            factors = [case.factor for case in wider if case.triangles == triangles]
            known = Knowledge(factors[0].n, [triangles], factors[-1].value, Scope("standard"), Effort(0, 0))
            parts = (known.case(triangles, factor) for factor in factors)
            found |= {part.factor: part for part in parts if part.has_no_rule}
        return found

    @property
    def rows(self) -> list[Row]:
        """The cases for a table. Of a long range it has the first ones, and then the first that are open."""
        shown = self.cases
        if len(shown) > CASES_SHOWN:
            later = [case for case in shown[CASES_SHOWN // 2 :] if not case.is_settled]
            shown = (shown[: CASES_SHOWN // 2] + later if later else shown)[:CASES_SHOWN]
        return [Row(case, None if case.is_settled else self.standard_nones.get(case.factor)) for case in shown]

    @cached_property
    def sentences(self) -> list[str]:
        """How far the list can be trusted, with what matters most first."""
        undecided = self.selection.undecided
        unsure = f"For {undecided:,} more class{'es' * (undecided > 1)}, it is not known whether a rule passes."
        return [*self._sentences(), *[unsure] * bool(undecided)]

    @property
    def text(self) -> str:
        """The `sentences` as one text."""
        return " ".join(self.sentences)

    @property
    def form_url(self) -> str:
        """The form that searches what is missing."""
        wanted, cases = self.form.cleaned_data, self.open_cases
        if not cases:
            return search_form_url(next(iter(self.form.orders), None), self.form.data.get("factor"))
        (triangles, factor, scope, *_), n = cases[0], cases[0].factor.n
        if not triangles:
            fields = {"n": n, "factor": factor, "most": self.size, "arrows": scope.arrows}
            return f"{reverse('new-hunt')}?{urlencode(fields)}"
        if len(own := [case for case in cases if case.factor.n == n]) == 1 or wanted["factor"]:
            return cases[0].form_url
        same = {key: text for key, text in parse_qsl(urlsplit(cases[0].form_url).query) if key != "factor"}
        return f"{reverse('new-sweep')}?{urlencode(same | {'max_factor': own[-1].factor})}"

    def _sentences(self) -> list[str]:
        if not self.is_listed:
            lacking = ", ".join(["n"] * (not self.form.orders) + ["a tile set"] * (not self.names_set))
            advice = (
                f"Give {lacking and f'{lacking} and '}a modest bound on the factor to see which searches are missing."
            )
            return [*self._complete_start(self.first_cases), _OPEN, advice]
        if not self.cases:
            return ["Either no inflation factor passes these filters, or no tile set does."]
        if all(case.has_no_markings for case in self.cases):
            return [f"No standard arrows exist for {self._sets(self.cases)}.", "Other arrows may have rules."]
        if self.open_cases:
            return [*self._complete_start(self.cases), _OPEN, *self._open_sentences()]
        others = ["tile sets"] * (not self.names_set) + ["markings"] * (not self.is_for_all_markings)
        return [
            f"Complete for {self._family(self.cases)}.",
            *[f"Other {' and other '.join(others)} have not all been searched."] * bool(others),
            *["Redundant classes are left out."] * self.leaves_out_redundant,
        ]

    def _complete_start(self, cases: list[Case]) -> list[str]:
        """How far a range of one n is settled without a gap, unless only the areas and the lengths settle that."""
        start = list(takewhile(lambda case: case.is_settled, cases))
        if len(self.form.orders) > 1 or all(case.is_ruled_out for case in start):
            return []
        reach = math.floor(start[-1].factor.value * 100) / 100
        return [f"Complete up to λ = {reach:g} for {self._family(start)}."]

    def _open_sentences(self) -> list[str]:
        total = len(self.cases)
        left = len(self.open_cases)
        factors = "this factor is" if total == 1 else f"{left:,} of the {total:,} factors {'are' if left > 1 else 'is'}"
        sentences = [f"On {self._sets(self.cases)}, {factors} still open."]
        if proved := len(self.standard_nones):
            where = "this factor" if left == 1 else "any of them" if proved == left else f"{proved:,} of them"
            sentences.append(f"With standard arrows, there is no rule at {where}.")
        return sentences

    def _family(self, cases: list[Case]) -> str:
        """The sets of some settled cases, and the markings too unless the filter's own are all covered."""
        scope = cases[0].scope
        is_plain = all(case.is_ruled_out for case in cases) or (scope.is_whole and scope.arrows != "standard")
        return self._sets(cases) if is_plain else f"{self._sets(cases)}, {scope.text}"

    def _sets(self, cases: list[Case]) -> str:
        if self.size:
            return f"the inscribed sets of up to {self.size} prototiles"
        sets = {case.triangles for case in cases}
        if all(triangles == special_set(triangles[0].n) for triangles in sets):
            return f"the special set{'s' * (len(sets) > 1)}"
        return " ".join(map(str, *sets)) if len(sets) == 1 else "these sets"


def coverage_of(form: ClassFilter, selection: Selection) -> Coverage:
    """What is known of the region that a valid filter describes."""
    wanted = form.cleaned_data
    effort = Effort(CASES_SHOWN, MATRIX_SECONDS)
    cases: list[Case] = []
    for n in form.orders:
        factors = _factors(wanted, n, MAX_FACTORS - len(cases))
        if factors is None or (own := _cases(wanted, n, factors, effort)) is None:
            is_too_long = factors is None and wanted["max_factor"] and len(form.orders) == 1
            return Coverage(form, selection, False, first_cases=_first_cases(wanted, n, effort) if is_too_long else [])
        cases += own
    return Coverage(form, selection, bool(form.orders), cases)


def _cases(wanted: Mapping[str, Any], n: int, factors: list[Factor], effort: Effort) -> Iterator[Case] | None:
    """The cases at some factors. None if the filter names no set, and the special set does not pass it."""
    triangles = wanted["tiles"].get(n) if wanted["tiles"] else special_set(n)
    if not (factors and triangles):
        return iter(())
    known = Knowledge(n, [triangles], factors[-1].value, _scope(wanted, triangles), effort)
    if size := _size(wanted):
        return (known.all_sets(size, factor) for factor in factors)
    if _admits(wanted, triangles):
        return (known.case(triangles, factor) for factor in factors)
    return iter(()) if wanted["tiles"] else None


def _first_cases(wanted: Mapping[str, Any], n: int, effort: Effort) -> list[Case]:
    """The settled cases with which a range begins that is too long to list."""
    settled: list[Case] = []
    bound = 4.0
    while (factors := _factors(wanted, n, MAX_FACTORS, bound)) is not None and bound < wanted["max_factor"].limit:
        for case in _cases(wanted, n, factors[len(settled) :], effort) or ():
            if not case.is_settled:
                return settled
            settled.append(case)
        bound *= 1.2
    return settled


def _size(wanted: Mapping[str, Any]) -> int | None:
    sizes = wanted["prototiles"]
    is_hunted = sizes and sizes.most <= MAX_PROTOTILES and wanted["family"] == "inscribed" and not wanted["tiles"]
    return sizes.most if is_hunted else None


def _admits(wanted: Mapping[str, Any], triangles: Set) -> bool:
    inscribed = all(each.is_inscribed for each in triangles)
    return (inscribed or wanted["family"] != "inscribed") and len(triangles) in (
        wanted["prototiles"] or [len(triangles)]
    )


def _scope(wanted: Mapping[str, Any], triangles: Set) -> Scope:
    if wanted["standard"] or wanted["directions"]:
        return Scope(arrows="standard")
    if (marking := wanted["arrows"]) and wanted["tiles"]:
        return Scope(kinds=kinds_for_a_length(triangles, marking), plain="." in marking, marking=marking)
    if (marking and marking[0] in "+-") or wanted["family"] == "inscribed":
        return Scope()
    kinds, plain = wanted["kinds"], wanted["plain"]
    if wanted["family"] == "wider" and all(each.is_inscribed for each in triangles) and not (kinds or plain):
        # One arrowed kind would be the other family.
        return Scope(kinds=usable_kinds(triangles, 2), plain=plain is None, is_whole=False)
    is_whole = (kinds is not None or usable_kinds(triangles, 2) == 1) and plain is not None
    return Scope(kinds=usable_kinds(triangles, kinds.most if kinds else 1), plain=bool(plain), is_whole=is_whole)


def _factors(wanted: Mapping[str, Any], n: int, most: int, bound: float = math.inf) -> list[Factor] | None:
    """The factors that pass the filter, up to `bound`. None if the range has more than `most`, or no end."""
    factors: Sequence[Factor]
    if wanted["factor"]:
        factors = [wanted["factor"][n]] if n in wanted["factor"] else []
    elif (
        wanted["max_factor"] is None
        or (listed := _all_factors(n, min(bound, wanted["max_factor"].limit))) is None
        or len(listed) > most
    ):
        return None
    else:
        factors = listed
    return [
        factor
        for factor in factors
        if all(wanted[name].admits(factor.value) for name in BOUNDS if wanted[name])
        and wanted["irrational"] in (None, not is_integer(factor.coefficients))
        and wanted["lattice"] in (None, has_integer_square(factor.value))
        and (wanted["pv"] is None or wanted["pv"] == factor.is_pv)
        and (wanted["unit"] is None or wanted["unit"] == factor.is_unit)
    ]


@lru_cache(maxsize=64)
def _all_factors(n: int, bound: float) -> tuple[Factor, ...] | None:
    try:
        return tuple(factors_up_to(n, bound, MAX_FACTORS))
    except InputError:
        return None
