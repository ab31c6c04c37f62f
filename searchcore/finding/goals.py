"""What is asked of the finder."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from ..algebra import Factor
from ..errors import InputError, blame
from ..model import TileSet, Triangle, arrow_choices, cases, fewest_choices, standard_choices
from ..parsing import TriangleLike, parse_order, parse_whole, read_bound, read_factor
from ..search import no_standard_arrows, obstruction, read_marking, read_set
from .factors import promising_factors

MAX_N = 31
MAX_FACTORS = 300  # that are tried under a bound
MAX_MARKINGS = 256
MAX_SEED = 10**9
MAX_ROOM = 100_000  # copies of the smallest prototile in the largest supertile, whose signature must fit its limit


@dataclass(frozen=True)
class Goal:
    """Any one rule on a set, at a factor or at any up to a bound. `symmetric` asks for global n-fold symmetry."""

    markings: tuple[TileSet, ...]
    marking: TileSet | None  # the only one, if the set came with its marks
    factor: Factor | None
    bound: float  # 0 if the factor is given
    symmetric: bool
    seed: int

    @property
    def triangles(self) -> tuple[Triangle, ...]:
        """The set without its marks."""
        return self.markings[0].triangles

    @cached_property
    def case_count(self) -> int:
        """The cases of all its markings together."""
        return sum(len(cases(tiles)) for tiles in self.markings)

    @cached_property
    def factors(self) -> tuple[Factor, ...]:
        """Those to try, which the areas and the lengths allow."""
        return tuple(islice(self._allowed(), MAX_FACTORS))

    @cached_property
    def first_factor(self) -> Factor | None:
        """The first of `factors`, which takes less time to tell."""
        return next(self._allowed(), None)

    @property
    def obstacle(self) -> str | None:
        """Why there is nothing to try."""
        if self.factor:
            return _obstruction(self.triangles, self.factor)
        none = f"The areas and the lengths allow no irrational factor up to {self.bound:g} that has small conjugates."
        return None if self.first_factor else none

    def _allowed(self) -> Iterator[Factor]:
        asked = [self.factor] if self.factor else promising_factors(self.triangles[0].n, self.bound)
        return (each for each in asked if not _obstruction(self.triangles, each))


def read_goal(
    n: int | str,
    tiles: str | Sequence[TriangleLike] | TileSet = "special",
    factor: str | Factor | Sequence[int] | int | None = None,
    max_factor: str | float | None = None,
    symmetric: bool = False,
    seed: int | str = 0,
) -> Goal:
    """From values, or from text as people type it. A bound that is a float is exact.

    The arrows are standard where they can be, and else any.
    """
    with blame("n"):
        if (n := parse_order(str(n))) > MAX_N:
            raise InputError(f"The finder takes n up to {MAX_N}, not {n}.")
    with blame("tiles"):
        choices = _markings(n, tiles)
    with blame("max_factor" if factor in (None, "") else "factor"):
        if (factor in (None, "")) == (max_factor in (None, "")):
            raise InputError("Give either a factor or a largest factor.")
        given = None if factor is None or factor == "" else read_factor(n, factor)
        bound = 0 if given else max_factor if isinstance(max_factor, float) else read_bound(n, str(max_factor)).limit
        if not (given or bound > 1):
            raise InputError("A factor is greater than 1, so the largest factor must be too.")
        _check_room(choices[0].triangles, given.value if given else bound)
    with blame("seed"):
        if (seed := parse_whole(str(seed).strip() or "0", "The seed")) > MAX_SEED:
            raise InputError(f"The seed must be at most {MAX_SEED:,}.")
    return Goal(choices, choices[0] if isinstance(tiles, TileSet) else None, given, bound, symmetric, seed)


def _markings(n: int, tiles: str | Sequence[TriangleLike] | TileSet) -> tuple[TileSet, ...]:
    if isinstance(tiles, TileSet):
        if any(kind.plain for kind in tiles.kinds):
            raise InputError("The finder takes only edges with arrows.")
        return (read_marking(n, tiles),)
    triangles = read_set(n, tiles)
    standard = not no_standard_arrows(triangles)
    too_many = not standard and fewest_choices(triangles) > MAX_MARKINGS
    found = (
        ()
        if too_many
        else tuple(islice((standard_choices if standard else arrow_choices)(triangles), MAX_MARKINGS + 1))
    )
    if too_many or len(found) > MAX_MARKINGS:
        raise InputError(f"The set has more than {MAX_MARKINGS} arrow choices, the finder's limit. Give one in a file.")
    return found


def _obstruction(triangles: tuple[Triangle, ...], factor: Factor) -> str | None:
    return obstruction(triangles, factor, range(len(triangles)))


def _check_room(triangles: Sequence[Triangle], factor: float) -> None:
    areas = [complex(triangle.area).real for triangle in triangles]
    if factor > (largest := (MAX_ROOM * min(areas) / max(areas)) ** 0.5):
        room = f"at which a supertile has room for {MAX_ROOM:,} tiles"
        raise InputError(f"For this set the finder takes factors up to {largest:.1f}, {room}.")
