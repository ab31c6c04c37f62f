"""What is asked of the finder."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from ..algebra import Factor, factors_up_to
from ..errors import InputError, blame
from ..model import TileSet, Triangle, arrow_choices, fewest_choices, standard_choices
from ..parsing import TriangleLike, parse_order, parse_whole, read_bound, read_factor
from ..search import no_standard_arrows, obstruction, read_marking, read_set

MAX_N = 31
MAX_FACTORS = 50_000
MAX_MARKINGS = 256
MAX_ROOM = 100_000  # copies of the smallest prototile in the largest supertile, whose signature must fit its limit


@dataclass(frozen=True)
class Goal:
    """Any one rule on some markings of a set, at any of some factors. `symmetric` asks for global n-fold symmetry."""

    triangles: tuple[Triangle, ...]
    markings: tuple[TileSet, ...]
    factors: tuple[Factor, ...]  # those that the areas and the lengths allow
    symmetric: bool
    seed: int


def read_goal(
    n: int | str,
    tiles: str | Sequence[TriangleLike] | TileSet = "special",
    factor: str | Factor | Sequence[int] | int | None = None,
    max_factor: str | float | None = None,
    symmetric: bool = False,
    seed: int | str = 0,
) -> Goal:
    """From values, or from text as people type it. The arrows are standard where they can be, and else any."""
    with blame("n"):
        if (n := parse_order(str(n))) > MAX_N:
            raise InputError(f"The finder takes n up to {MAX_N}, not {n}.")
    with blame("tiles"):
        choices = _markings(n, tiles)
        triangles = choices[0].triangles
    with blame("max_factor" if factor in (None, "") else "factor"):
        if (factor in (None, "")) == (max_factor in (None, "")):
            raise InputError("Give either a factor or a largest factor.")
        if factor is None or factor == "":
            bound = read_bound(n, str(max_factor)).limit
            _check_room(triangles, bound)
            factors = [each for each in factors_up_to(n, bound, MAX_FACTORS) if not _obstruction(triangles, each)]
        else:
            factors = [read_factor(n, factor)]
            _check_room(triangles, factors[0].value)
            if reason := _obstruction(triangles, factors[0]):
                raise InputError(f"There can be no rule at this factor. {reason}")
    with blame("seed"):
        return Goal(triangles, choices, tuple(factors), symmetric, parse_whole(str(seed).strip() or "0", "The seed"))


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
