"""Whether the searches that a filter covers have been run, so that an empty list of classes means "none"."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models import Q

from searchcore import Factor, InputError, TileSet, Triangle, special_set
from searchcore.algebra import factors_up_to
from searchcore.search import SCREENED, obstruction, usable_kinds

from ..models import Screening, Search
from ..models.permalinks import search_form_url
from . import queries
from .filters import BOUNDS, ClassFilter
from .markings import going_through, kinds_for_a_length

MAX_FACTORS = 300


class Scope(NamedTuple):
    """The markings that a search must go through to settle a case.

    A filter that leaves the kinds or the plain edges open lets through more markings than these, and is not `is_whole`.
    """

    arrows: str = "all"
    kinds: int = 1
    plain: bool = False
    marking: str = ""
    is_whole: bool = True

    def searches(self, triangles: tuple[Triangle, ...]) -> Q:
        """The condition for the searches that go through them all."""
        if self.marking:
            return going_through(TileSet.of(triangles, self.marking))
        enough = Q(arrows__in={"all", self.arrows}, marking="", kinds__gte=self.kinds)
        return enough & Q(plain=True) if self.plain else enough


class Case(NamedTuple):
    """One factor on one set."""

    factor: Factor
    search: Search | None
    ruled_out: str | None  # by the areas, the lengths or the screen
    form_url: str

    @property
    def is_settled(self) -> bool:
        """Whether all its classes are known, by a complete search or because there can be none."""
        return bool(self.ruled_out or (self.search and self.search.is_complete))


@dataclass(frozen=True)
class Coverage:
    """The cases that a filter covers. Where it names no set, they are only those of the special set."""

    triangles: tuple[Triangle, ...]
    names_set: bool
    scope: Scope
    cases: list[Case]

    @property
    def open_cases(self) -> list[Case]:
        """The cases in which a class may yet be found."""
        return [case for case in self.cases if not case.is_settled]

    @property
    def is_for_all_markings(self) -> bool:
        """Whether the settled cases speak for every marking that passes the filter. Areas and lengths do."""
        return self.scope.is_whole or all(case.ruled_out for case in self.cases)

    @property
    def leaves_out_redundant(self) -> bool:
        """Whether a redundant class might pass the filter, although the searches have left it out."""
        searches = (case.search for case in self.cases if case.search and not case.ruled_out)
        return self.scope.kinds > 1 and any(search.kinds > 1 for search in searches)


def coverage_of(form: ClassFilter) -> Coverage | None:
    """The cases that a filter covers. None if it leaves n open, or more factors than can be listed."""
    wanted, n = form.cleaned_data, form.order
    if n is None or (factors := _factors(form, n)) is None:
        return None
    triangles = wanted["tiles"][n] if wanted["tiles"] else special_set(n)
    scope = _scope(wanted, triangles)
    searches = queries.searches_on(triangles).filter(scope.searches(triangles), supertile="")
    ranked = sorted(searches, key=lambda search: (search.is_complete, -search.kinds))
    best = {search.factor.spelling: search for search in ranked}
    options = (1, False, scope.marking) if scope.marking else (scope.kinds, scope.plain)
    screenings = Screening.objects.filter(prototile_set__angles=queries.angles_of(triangles))
    screening = screenings.first() if scope.arrows == "standard" else None
    cases = [
        Case(
            factor,
            best.get(factor.coefficients),
            obstruction(triangles, factor, range(len(triangles)))
            or (SCREENED if screening and screening.rules_out(factor) else None),
            search_form_url(n, factor, triangles, scope.arrows, *options),
        )
        for factor in factors
    ]
    return Coverage(triangles, bool(wanted["tiles"]), scope, cases)


def _scope(wanted: Mapping[str, Any], triangles: tuple[Triangle, ...]) -> Scope:
    if wanted["standard"] or wanted["directions"]:
        return Scope(arrows="standard")
    if (marking := wanted["arrows"]) and wanted["tiles"]:
        kinds = kinds_for_a_length(triangles, marking)
        return Scope(kinds=kinds, plain="." in marking, marking=marking)
    if marking and marking[0] in "+-":
        return Scope()
    kinds, plain = wanted["kinds"], wanted["plain"]
    is_whole = (kinds is not None or usable_kinds(triangles, 2) == 1) and plain is not None
    return Scope(kinds=usable_kinds(triangles, kinds or 1), plain=bool(plain), is_whole=is_whole)


def _factors(form: ClassFilter, n: int) -> list[Factor] | None:
    wanted = form.cleaned_data
    if wanted["factor"]:
        factors = [wanted["factor"][n]]
    elif wanted["max_factor"] is None:
        return None
    else:
        try:
            factors = factors_up_to(n, wanted["max_factor"].limit, MAX_FACTORS)
        except InputError:
            return None
    return [
        factor
        for factor in factors
        if all(wanted[name].admits(factor.value) for name in BOUNDS if wanted[name])
        and wanted["pv"] in (None, factor.is_pv)
        and wanted["unit"] in (None, factor.is_unit)
    ]
