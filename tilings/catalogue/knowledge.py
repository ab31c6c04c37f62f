"""What is known of a tile set at a factor: from searches, sweeps, hunts, the matrices, the screen and the finder.

The lists of classes, the API and the atlas all ask here, so that they cannot contradict each other.
"""

import time
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from django.db.models import Q

from searchcore import Factor, InputError, TileSet, Triangle, all_triangles
from searchcore.model import marks_by_prototile
from searchcore.search import MATRIX_REASONS, SCREENED, ReasonCode, no_standard_arrows, obstruction

from ..models import Hunt, Screening, Search, SetSearch
from ..models.permalinks import search_form_url
from . import queries
from .markings import going_through

Set = tuple[Triangle, ...]


class Scope(NamedTuple):
    """The markings that a search must go through to settle a case.

    A filter that leaves the kinds or the plain edges open lets through more markings than these, and is not `is_whole`.
    """

    arrows: str = "all"
    kinds: int = 1
    plain: bool = False
    marking: str = ""
    is_whole: bool = True

    @property
    def has_arrow_choices(self) -> bool:
        """Whether each of its markings has one arrowed kind for each length."""
        return self.kinds == 1 and not self.plain

    @property
    def text(self) -> str:
        """Its markings in words, as in `with standard arrows`."""
        if self.marking:
            return f"with the marking {' '.join(marks_by_prototile(self.marking))}"
        if self.arrows == "standard":
            return "with standard arrows"
        kinds = f"up to {self.kinds} kinds of edge" if self.kinds > 1 else "one kind of edge"
        return f"with {kinds} for each length, {'arrowed or plain' if self.plain else 'all arrowed'}"

    def searches(self, triangles: Set) -> Q:
        """The condition for the searches that go through them all."""
        if self.marking:
            return going_through(TileSet.of(triangles, self.marking))
        enough = Q(arrows__in={"all", self.arrows}, marking="", kinds__gte=self.kinds)
        return enough & Q(plain=True) if self.plain else enough


class Case(NamedTuple):
    """One factor on one set, or without `triangles` on all inscribed sets up to a size."""

    triangles: Set
    factor: Factor
    scope: Scope
    is_settled: bool  # whether all its classes are known
    reason: str = ""  # why there is none, if no complete search of this very case says so
    search: Search | None = None  # or the hunt that settles it; an open case may have an unfinished one
    is_ruled_out: bool = False  # by the areas or the lengths, and so for every marking

    @property
    def has_no_markings(self) -> bool:
        """Whether it is settled only because it asks for standard arrows, and the set has none."""
        return self.reason_code == ReasonCode.NO_STANDARD_ARROWS

    @property
    def has_no_rule(self) -> bool:
        """Whether it is proved to have no class, with any of the markings that were searched for it."""
        if self.reason:
            return not self.has_no_markings
        return self.is_settled and bool(self.search and not self.search.class_count)

    @property
    def reason_code(self) -> str:
        """The `ReasonCode` of its own reason, or else that of its search. A hunt's finding has none."""
        if self.reason:
            return getattr(self.reason, "code", "")
        return self.search.reason_code if self.search else ""

    @property
    def form_url(self) -> str:
        """The form for the search that would settle it."""
        scope = self.scope
        options = (1, False, scope.marking) if scope.marking else (scope.kinds, scope.plain)
        return search_form_url(self.factor.n, self.factor, self.triangles, scope.arrows, *options)


class Effort:
    """How long a page may go on asking the matrices about cases that have no row. The later ones count as open."""

    def __init__(self, cases: int, seconds: float) -> None:
        self._cases = cases
        self._end = time.thread_time() + seconds

    def spend(self) -> bool:
        """Whether there is enough left for one more case, which takes from 1 ms at n = 11 to 100 ms at n = 60."""
        self._cases -= 1
        return self._cases >= 0 and time.thread_time() < self._end


class Knowledge:
    """All that bears on some sets of one n, up to a factor and for the markings of a scope."""

    def __init__(self, n: int, sets: Sequence[Set], bound: float, scope: Scope, effort: Effort | None = None) -> None:
        self._n = n
        self._scope = scope
        self._names = {each: queries.angles_of(each) for each in sets}
        self._effort = effort
        self._on_sets = Q(prototile_set__angles__in=self._names.values())
        self._at_factors = Q(factor__n=n, factor__value__lte=bound + 1e-9)

    def case(self, triangles: Set, factor: Factor) -> Case:
        """What is stored comes before the matrices, which take far longer."""
        key = self._names[triangles], queries.listed(factor.coefficients)
        search, known = self._searches.get(key), Case(triangles, factor, self._scope, True)
        if self._scope.arrows == "standard" and (lack := no_standard_arrows(triangles)):
            return known._replace(reason=lack)
        if search and search.is_complete:
            return known._replace(search=search, is_ruled_out=search.is_ruled_out)
        for hunt, pool, finding in self._hunts[key[1]]:
            if hunt.cleared >= len(triangles) and pool.issuperset(triangles):
                return known._replace(reason=finding, search=hunt)
        if reason := self._verdicts[key] if key in self._verdicts else self._ask_matrices(triangles, factor):
            return known._replace(reason=reason, is_ruled_out=True)
        if key[0] in self._screenings and self._screenings[key[0]].rules_out(factor):
            return known._replace(reason=SCREENED)
        return known._replace(is_settled=False, search=search)

    def all_sets(self, size: int, factor: Factor) -> Case:
        """The inscribed sets of up to so many prototiles. A hunt finds all the classes of its smallest sets."""
        if self._scope.arrows == "standard" and (lack := no_standard_arrows(all_triangles(self._n))):
            return Case((), factor, self._scope, True, lack)
        whole = set(all_triangles(self._n))
        hunts = [hunt for hunt, pool, _ in self._hunts[queries.listed(factor.coefficients)] if pool == whole]
        for hunt in hunts:
            if hunt.cleared + (hunt.is_complete and hunt.class_count > 0) >= size or hunt.is_exhausted:
                return Case((), factor, self._scope, True, f"{hunt.finding}.", hunt)
        return Case((), factor, self._scope, False, search=next((each for each in hunts if not each.is_complete), None))

    def _ask_matrices(self, triangles: Set, factor: Factor) -> str | None:
        return _obstruction(triangles, factor) if not self._effort or self._effort.spend() else None

    @cached_property
    def _searches(self) -> dict[tuple[str, str], SetSearch]:
        """For each case a complete one if there is any, and of those the one that asks least."""
        rows = queries.searches().filter(self._on_sets, self._at_factors, self._scope.searches(next(iter(self._names))))
        rows = rows.filter(supertile="").defer("history")
        ranked = sorted(rows, key=lambda each: (each.is_complete, -each.kinds, not each.plain, -each.pk))
        return {(each.prototile_set.angles, each.factor.coefficients): each for each in ranked}

    @cached_property
    def _verdicts(self) -> dict[tuple[str, str], str]:
        """What the matrices have said to searches over any markings. It is empty where those had to run."""
        rows = queries.searches().filter(self._on_sets, self._at_factors, supertile="", marking="")
        key = "prototile_set__angles", "factor__coefficients"
        passed = rows.filter(Q(regions__gt=0) | Q(reason_code=ReasonCode.SCREENED)).values_list(*key)
        ruled_out = rows.filter(reason_code__in=MATRIX_REASONS).values_list(*key, "reason")
        return dict.fromkeys(passed, "") | {(angles, factor): reason for angles, factor, reason in ruled_out}

    @cached_property
    def _hunts(self) -> dict[str, list[tuple[Hunt, set[Triangle], str]]]:
        """By factor, each with the triangles that it draws from and with its finding."""
        rows, hunts = (
            queries.hunts().filter(self._at_factors, arrows__in={"all", self._scope.arrows}),
            defaultdict(list),
        )
        for hunt in rows.defer("history").order_by("arrows") if self._scope.has_arrow_choices else ():
            hunts[hunt.factor.coefficients].append((hunt, set(hunt.prototile_set.triangles), f"{hunt.finding}."))
        return hunts

    @cached_property
    def _screenings(self) -> dict[str, Screening]:
        rows = Screening.objects.filter(self._on_sets).select_related() if self._scope.arrows == "standard" else ()
        return {row.prototile_set.angles: row for row in rows}


@lru_cache(maxsize=50_000)
def _obstruction(triangles: Set, factor: Factor) -> str | None:
    try:
        return obstruction(triangles, factor, range(len(triangles)))
    except InputError:  # The factor is too large to tell, so its case stays open.
        return None
