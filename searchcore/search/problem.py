"""What is asked of a search."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from ..algebra import Factor, Matrix
from ..errors import InputError, blame, quote
from ..model import (
    MAX_KINDS,
    Prototile,
    TileSet,
    Triangle,
    all_differ,
    at_fixed_scale,
    cases,
    check_twins,
    count_choices,
    fewest_choices,
    fewest_markings,
    is_redundant,
    markings,
    read_word,
    representative,
    set_length_matrix,
    standard_choices,
    substitution_matrix,
    twins,
)
from ..parsing import (
    TriangleLike,
    member,
    parse_answer,
    parse_option,
    parse_order,
    parse_whole,
    read_factor,
    read_triangles,
)
from ..progress import ProgressCallback, ignore_progress, remembered
from .limits import MAX_CHOICES, MAX_MARKINGS, check_markings, check_set, check_size, check_tile_set
from .obstructions import no_standard_arrows, obstruction
from .reason_codes import Reason
from .screening.certificates import Certificate
from .screening.proving import is_refuted, prove

ARROWS = ("all", "standard", "off")
METHODS = ("regions", "backtrack")
SCREEN_FROM = 10  # the least factor at which the screen runs before a search
FEW_CHOICES = 16  # that the screen goes through in a second or two
MAX_COUNTED = 2_000  # markings that are gone through only to be counted


@dataclass(frozen=True, init=False)
class Problem:
    """A search for substitution rules. Each argument may be a value, or text as people type it.

    >>> problem = Problem(5, "phi", "half-rhombs", kinds=2)
    >>> str(problem.factor), len(list(problem.choices()))
    ('a2', 18)

    `tiles` is "special", "all", "half-rhombs" or some triangles. The search goes through all their markings with up to
    `kinds` kinds of edge for each length, with plain edges if `plain`. If `tiles` is a `TileSet`, it takes just that
    marking. `arrows` is "all", "standard" or "off". With `supertile`, only that triangle is filled.

    Bad input, and a search past the limits, raise `InputError`, whose `field` is the argument's name. Problems that
    mean the same are equal.
    """

    factor: Factor
    triangles: tuple[Triangle, ...]
    arrows: str
    supertile: Triangle | None
    method: str
    kinds: int
    plain: bool
    marking: TileSet | None

    def __init__(
        self,
        n: int | str,
        factor: str | Factor | Sequence[int] | int,
        tiles: str | Sequence[TriangleLike] | Sequence[Prototile] = "special",
        *,
        arrows: str = "all",
        supertile: TriangleLike | None = None,
        method: str = "regions",
        kinds: int | str = 1,
        plain: bool | str = False,
    ) -> None:
        fields = self.__dict__
        with blame("n"):
            n = parse_order(str(n))
        with blame("factor"):
            fields["factor"] = read_factor(n, factor)
        with blame("tiles"):
            marked = [each for each in tiles if isinstance(each, Prototile) and each.arrows]
            bare = (
                tiles
                if isinstance(tiles, str)
                else [each.triangle if isinstance(each, Prototile) else each for each in tiles]
            )
            fields["marking"] = read_marking(n, marked) if marked and len(marked) == len(tiles) else None
            fields["triangles"] = self.marking.triangles if self.marking else read_set(n, bare)
        with blame("arrows"):
            fields["arrows"] = parse_option(ARROWS, arrows)
            if self.arrows == "off" and (doubled := twins(self.triangles)):
                raise InputError(
                    f"{self.triangles[doubled[0]]} is in the set twice, and only arrows tell the two apart."
                )
            if self.marking and self.arrows != "all":
                raise InputError(
                    f"The tile set has its arrows already. For arrows {self.arrows}, give its bare triangles."
                )
        self._read_options(kinds, plain)
        with blame("supertile"):
            fields["supertile"] = member(n, self.triangles, supertile) if supertile else None
        with blame("method"):
            fields["method"] = parse_option(METHODS, method)
        # What the matrices rule out costs nothing, however large it is.
        if self.searched_supertiles:
            with blame("tiles"):
                if self.marking or self.arrows == "off":
                    check_tile_set(next(self.choices()))
                else:
                    check_markings(self.triangles, self.kinds, self.plain)
            with blame("arrows"):
                self._check_choices()
            with blame("factor"):
                self._check_size()

    @property
    def n(self) -> int:
        """All angles are multiples of π/n."""
        return self.factor.n

    @property
    def length_matrix(self) -> Matrix | None:
        """X, whose column j spells λ times length j; None where that is not unique."""
        return set_length_matrix(self.triangles, self.factor)

    @property
    def substitution_matrix(self) -> Matrix | None:
        """M, whose column j counts the tiles in supertile j; None where the areas do not fix it."""
        return substitution_matrix(self.triangles, self.factor)

    @property
    def wants_classes(self) -> bool:
        """True if the answer is a list of classes, False if it is counts of results or dissections."""
        return self.arrows != "off" and self.supertile is None

    @property
    def supertiles(self) -> Sequence[int]:
        """The positions of the prototiles whose supertiles are asked about."""
        return [j for j, triangle in enumerate(self.triangles) if self.supertile in (None, triangle)]

    @cached_property
    def obstruction(self) -> Reason | None:
        """Why there can be no rule, if that is plain without a search."""
        reason = obstruction(self.triangles, self.factor, self.supertiles)
        return reason or (no_standard_arrows(self.triangles) if self.arrows == "standard" else None)

    @cached_property
    def searched_supertiles(self) -> Sequence[int]:
        """Those that need a search. Dissections of one supertile do not depend on the others."""
        if self.arrows != "off":
            return [] if self.obstruction else self.supertiles
        return [j for j in self.supertiles if not obstruction(self.triangles, self.factor, [j])]

    @property
    def verdict(self) -> Reason | None:
        """The obstruction, if it leaves nothing to search."""
        return None if self.searched_supertiles else self.obstruction

    def choices(self) -> Iterator[TileSet]:
        """The markings to search; with arrows off, the bare set."""
        if self.marking or self.arrows == "off":
            return iter([self.marking or TileSet.of(self.triangles)])
        if self.arrows == "standard":
            return standard_choices(self.triangles)
        return markings(self.triangles, self.kinds, self.plain)

    @property
    def marking_count(self) -> int | None:
        """How many markings the answer speaks of. None with arrows off, and where it would take long to tell."""
        if self.marking or self.arrows == "off":
            return 1 if self.marking else None
        return _count_markings(self.triangles, self.arrows == "standard", self.kinds, self.plain)

    def wants(self, tiles: TileSet, words: Sequence[str]) -> bool:
        """Whether a class belongs to the answer: a search over markings leaves out the redundant ones."""
        return self.kinds == 1 or not is_redundant(tiles, [read_word(word) for word in words])

    def _read_options(self, kinds: int | str, plain: bool | str) -> None:
        fields = self.__dict__
        asked, fields["plain"] = read_kinds(kinds), read_plain(plain)
        fields["kinds"] = usable_kinds(self.triangles, asked)
        with blame("kinds" if asked > 1 else "plain"):
            if (asked > 1 or self.plain) and self.marking:
                raise InputError("The tile set has its marks already. To search all markings, give its bare triangles.")
            if (asked > 1 or self.plain) and self.arrows != "all":
                what = (
                    "Standard arrows mean one arrowed kind"
                    if self.arrows == "standard"
                    else "Arrows off means one kind"
                )
                raise InputError(f"{what} for each length. Several kinds and plain edges need all arrows.")

    def _check_size(self) -> None:
        """What the screen rules out needs no search either. Through all arrow choices, it would delay a refusal."""
        try:
            check_size(self.triangles, self.factor, self.method)
        except InputError:
            is_quick = self.marking or (
                self.arrows == "standard" and count_choices(self.triangles, True) <= FEW_CHOICES
            )
            if not (is_quick and screened_out(self)):
                raise

    def _check_choices(self) -> None:
        if self.arrows == "off" or self.marking:
            return
        if self.kinds > 1 or self.plain:
            if fewest_markings(self.triangles, self.kinds, self.plain) > MAX_MARKINGS:
                raise InputError(
                    f"This set has more than {MAX_MARKINGS:,} such markings, which is the limit. "
                    "Take fewer triangles, fewer kinds or no plain edges, or give one marking in a file.",
                    "kinds" if self.kinds > 1 else "plain",
                )
            return
        standard = self.arrows == "standard"
        plainly_too_many = not standard and fewest_choices(self.triangles) > MAX_CHOICES
        if plainly_too_many or count_choices(self.triangles, standard) > MAX_CHOICES:
            advice = "standard arrows" if self.n % 2 and not standard else "arrows off"
            raise InputError(
                f"This set has more than {MAX_CHOICES:,} {'standard ' * standard}arrow choices, which is the limit. "
                f"Take fewer triangles, or {advice}."
            )


@lru_cache(maxsize=256)
def _count_markings(triangles: tuple[Triangle, ...], standard: bool, kinds: int, plain: bool) -> int | None:
    if kinds > 1 or plain:
        few = fewest_markings(triangles, kinds, plain) <= MAX_COUNTED
        return sum(1 for _ in markings(triangles, kinds, plain)) if few else None
    if not standard and fewest_choices(triangles) > MAX_COUNTED:
        return None
    count = count_choices(triangles, standard)
    if not (doubled := len(twins(triangles))):
        return count
    few = count << doubled <= MAX_COUNTED  # With twins it is only a bound, and each must be looked at.
    return sum(1 for _ in (standard_choices(triangles) if standard else markings(triangles))) if few else None


def screen(problem: Problem, report: ProgressCallback = ignore_progress) -> Certificate | None:
    """A certificate that a problem has no rule, from a linear program. None says nothing either way."""
    if not _can_be_screened(problem):
        return None
    arrows = problem.marking.marking if problem.marking else problem.arrows
    return screen_set(problem.triangles, problem.factor, arrows, report=report)


@remembered(64)
def screen_set(
    triangles: tuple[Triangle, ...], factor: Factor, arrows: str, *, report: ProgressCallback
) -> Certificate | None:
    """The screen of a set of any size, for "all" or "standard" arrows or for one marking."""
    return prove(triangles, factor, arrows, report)


def screened_out(problem: Problem, report: ProgressCallback = ignore_progress) -> bool:
    """Whether the screen spares a search. At small factors the search is as quick, and gives a more exact reason."""
    return _is_screened_first(problem) and bool(screen(problem, report))


def is_worth_screening(triangles: tuple[Triangle, ...], factor: Factor) -> bool:
    """Whether the screen of the standard arrows takes a second or two, at a factor where their search takes longer."""
    return factor.value >= SCREEN_FROM and 0 < count_choices(triangles, standard=True) <= FEW_CHOICES


def marking_screened_out(problem: Problem, marking: TileSet) -> bool:
    """Whether the screen spares the search of one marking, by proving that it has no rule."""
    applies = _is_screened_first(problem) and _can_be_screened(problem)
    return applies and all(is_refuted(marking, case, problem.factor) for case in cases(marking))


def _is_screened_first(problem: Problem) -> bool:
    return problem.factor.value >= SCREEN_FROM and problem.method == "regions"


def _can_be_screened(problem: Problem) -> bool:
    return problem.wants_classes and problem.kinds == 1 and not problem.plain and not problem.obstruction


def read_set(n: int, tiles: str | Sequence[TriangleLike]) -> tuple[Triangle, ...]:
    """A set of triangles from values or from text, in its fixed order and at its fixed scale."""
    triangles = read_triangles(n, [tiles] if isinstance(tiles, str) else tiles)
    if not triangles:
        raise InputError(f"The set is empty. Give 'special', 'all', or triangles such as 1,1,{n - 2}.")
    check_twins(triangles)
    check_set(triangles)
    return at_fixed_scale(triangles)


def read_kinds(given: int | str) -> int:
    """How many kinds of edge a length may have. Blank means one."""
    with blame("kinds"):
        if not 1 <= (kinds := parse_whole(str(given).strip() or "1", "The number of kinds")) <= MAX_KINDS:
            raise InputError(f"A length may have from 1 to {MAX_KINDS} kinds of edge, not {quote(kinds)}.")
    return kinds


def usable_kinds(triangles: Sequence[Triangle], kinds: int) -> int:
    """So many kinds for a length, or fewer if no length is that of so many sides."""
    return min(kinds, max(Counter(side for triangle in triangles for side in triangle.sides).values()))


def describe_markings(kinds: int, plain: bool, marking: str) -> str:
    """What a search asks beyond the arrow choices, in words. Blank if it asks nothing more."""
    options = [f"up to {kinds} kinds for a length"] * (kinds > 1) + ["plain edges allowed"] * plain
    return f"only the marking {marking}" if marking else ", ".join(options)


def read_plain(given: bool | str) -> bool:
    """Whether edges may be plain. Blank means no."""
    with blame("plain"):
        return parse_answer(str(given).strip() or "no")


def read_marking(n: int, prototiles: Sequence[Prototile]) -> TileSet:
    """The representative of a given tile set, in the fixed order and at the fixed scale of its triangles."""
    given = TileSet(sorted(prototiles, key=lambda prototile: prototile.triangle))
    if given.n != n:
        raise InputError(f"The tile set belongs to n = {given.n}, not to n = {n}.")
    if not all_differ(given):
        raise InputError("The tile set has one prototile twice, with the same marks.")
    check_set(given.triangles)
    return representative(TileSet.of(at_fixed_scale(given.triangles), representative(given).marking))
