"""Whether the searches that a filter covers have been run, so that an empty list of classes means "none"."""

from dataclasses import dataclass
from typing import NamedTuple

from searchcore import Factor, InputError, Triangle, special_set
from searchcore.algebra import factors_up_to
from searchcore.search import obstruction

from ..models import Search
from ..models.permalinks import search_form_url
from . import queries
from .filters import BOUNDS, ClassFilter

MAX_FACTORS = 300


class Case(NamedTuple):
    """One factor on one set."""

    factor: Factor
    search: Search | None
    ruled_out: str | None  # by the areas or the lengths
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
    cases: list[Case]

    @property
    def open_cases(self) -> list[Case]:
        """The cases in which a class may yet be found."""
        return [case for case in self.cases if not case.is_settled]


def coverage_of(form: ClassFilter) -> Coverage | None:
    """The cases that a filter covers. None if it leaves n open, or more factors than can be listed."""
    wanted, n = form.cleaned_data, form.order
    if n is None or (factors := _factors(form, n)) is None:
        return None
    triangles = wanted["tiles"][n] if wanted["tiles"] else special_set(n)
    arrows = "standard" if wanted["standard"] or wanted["directions"] else "all"
    searches = queries.searches_on(triangles).filter(supertile="", arrows__in={"all", arrows}, **Search.ARROW_CHOICES)
    best = {search.factor.spelling: search for search in sorted(searches, key=lambda search: search.is_complete)}
    cases = [
        Case(
            factor,
            best.get(factor.coefficients),
            obstruction(triangles, factor, range(len(triangles))),
            search_form_url(n, factor, triangles, arrows),
        )
        for factor in factors
    ]
    return Coverage(triangles, bool(wanted["tiles"]), cases)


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
