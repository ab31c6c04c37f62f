"""How far a list of classes can be trusted: which of the cases that its filter covers are settled."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from django.urls import reverse

from searchcore import Factor, InputError, special_set
from searchcore.algebra import factors_up_to, is_integer
from searchcore.search import MAX_PROTOTILES, usable_kinds

from ..models.permalinks import search_form_url
from . import queries
from .facets import Selection
from .filters import BOUNDS, ClassFilter, has_integer_square
from .knowledge import Case, Knowledge, Scope, Set
from .markings import kinds_for_a_length

MAX_FACTORS = 300
_OPEN = "So far, not every search in this range has been run."


@dataclass(frozen=True)
class Coverage:
    """The cases that a filter covers. Where it names no set and no size, they are only those of the special set."""

    form: ClassFilter
    selection: Selection
    is_listed: bool  # False if the filter leaves n open, or more factors than can be listed
    cases: list[Case] = field(default_factory=list)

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
        return "partial" if queries.searches_and_hunts().filter(**own).exists() else "not searched"

    @property
    def text(self) -> str:
        """The same in sentences."""
        undecided = self.selection.undecided
        unsure = f"For {undecided:,} more class{'es' * (undecided > 1)}, it is not known whether a rule passes."
        return " ".join([*self._sentences(), *[unsure] * bool(undecided)])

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
            lacking = "n, " * (not self.form.orders) + "a tile set and " * (not self.names_set)
            return [_OPEN, f"Give {lacking}a modest bound on the factor to see which searches are missing."]
        if not self.cases:
            return ["Either no inflation factor passes these filters, or no tile set does."]
        total, left = len(self.cases), len(self.open_cases)
        if left:
            factors = "this factor is" if total == 1 else f"{left} of the {total} factors {'are' if left > 1 else 'is'}"
            return [_OPEN, f"On {self._sets}, {factors} still open."]
        if self.is_for_all_markings:
            markings = ""
        else:
            kinds = f"up to {self.scope.kinds} kinds of edge" if self.scope.kinds > 1 else "one kind of edge"
            markings = f", with {kinds} for each length, {'arrowed or plain' if self.scope.plain else 'all arrowed'}"
        return [
            f"Every case in this range is settled on {self._sets}{markings}.",
            *["These filters let other markings through too, and for them this list is not complete."] * bool(markings),
            *["Redundant classes are left out."] * self.leaves_out_redundant,
            *["Other tile sets may have further classes."] * (not self.names_set),
        ]

    @property
    def _sets(self) -> str:
        if self.size:
            return f"the inscribed sets of up to {self.size} prototiles"
        sets = {case.triangles for case in self.cases}
        if not self.names_set:
            return f"the special set{'s' * (len(sets) > 1)}"
        return " ".join(map(str, *sets)) if len(sets) == 1 else "these sets"


def coverage_of(form: ClassFilter, selection: Selection) -> Coverage:
    """What is known of the region that a valid filter describes."""
    wanted, cases = form.cleaned_data, list[Case]()
    for n in form.orders:
        if (factors := _factors(wanted, n, MAX_FACTORS - len(cases))) is None:
            return Coverage(form, selection, False)
        triangles = wanted["tiles"].get(n) if wanted["tiles"] else special_set(n)
        if not (factors and triangles):
            continue
        known = Knowledge(n, [triangles], max(each.value for each in factors), _scope(wanted, triangles))
        if size := _size(wanted):
            cases += [known.all_sets(size, factor) for factor in factors]
        elif _admits(wanted, triangles):
            cases += [known.case(triangles, factor) for factor in factors]
        elif not wanted["tiles"]:
            return Coverage(form, selection, False)
    return Coverage(form, selection, bool(form.orders), cases)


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


def _factors(wanted: Mapping[str, Any], n: int, most: int) -> list[Factor] | None:
    if wanted["factor"]:
        factors = [wanted["factor"][n]] if n in wanted["factor"] else []
    elif wanted["max_factor"] is None:
        return None
    else:
        try:
            factors = factors_up_to(n, wanted["max_factor"].limit, most)
        except InputError:
            return None
    return [
        factor
        for factor in factors
        if all(wanted[name].admits(factor.value) for name in BOUNDS if wanted[name])
        and wanted["irrational"] in (None, not is_integer(factor.coefficients))
        and wanted["lattice"] in (None, has_integer_square(factor.value))
        and (wanted["pv"] is None or wanted["pv"] == factor.is_pv)
        and (wanted["unit"] is None or wanted["unit"] == factor.is_unit)
    ]
