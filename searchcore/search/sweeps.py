"""What is asked of a sweep: every factor up to a bound, on one set or on all sets of a size."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, product

from ..algebra import Factor, factors_up_to
from ..errors import InputError, blame
from ..model import TileSet, Triangle, all_triangles
from ..parsing import Bound, parse_option, parse_order, parse_whole, read_bound
from .problem import ARROWS, Problem, read_kinds, read_marking, read_plain, read_set

MAX_CASES = 200_000


@dataclass(frozen=True)
class SweepRange:
    """The searches of a sweep: each of some factors on each of some sets."""

    n: int
    max_factor: float  # exact, so that a stored sweep needs no record of how its bound was typed
    factors: list[Factor]
    sets: list[tuple[Triangle, ...]]
    subsets: int | None  # their size, if they are all the sets of a size
    arrows: str
    kinds: int = 1
    plain: bool = False
    marking: TileSet | None = None  # the only one that is searched, if the one set came with its marks

    def __len__(self) -> int:
        return len(self.factors) * len(self.sets)

    def problems(self) -> Iterator[Problem]:
        """From the smallest factor. One that is past the limits of a search raises `InputError`."""
        for factor, triangles in product(self.factors, self.sets):
            try:
                tiles = self.marking or triangles
                yield Problem(self.n, factor, tiles, arrows=self.arrows, kinds=self.kinds, plain=self.plain)
            except InputError as error:
                case = f"{factor} = {factor.value:.4g} on {' '.join(map(str, triangles))}"
                raise InputError(f"{case}: {error}", "max_factor" if error.field == "factor" else error.field) from None


def read_range(
    n: str,
    max_factor: str,
    tiles: str | TileSet,
    subsets: str,
    arrows: str,
    most: int = MAX_CASES,
    *,
    kinds: str = "",
    plain: str = "",
) -> SweepRange:
    """From text as people type it. Blank `tiles` and `subsets` mean the special set. A `TileSet` is one marking."""
    with blame("n"):
        order = parse_order(n)
    with blame("tiles"):
        if isinstance(tiles, str):
            marking, triangles = None, read_set(order, tiles) if tiles.strip() else None
        else:
            marking = read_marking(order, tiles)
            triangles = marking.triangles
    with blame("subsets"):
        size = parse_whole(subsets, "The size of the sets") if subsets.strip() else None
        if size is None:
            sets = [triangles or read_set(order, "special")]
        else:
            if triangles:
                raise InputError("Give either one set or a size of sets, and not both.")
            pool = all_triangles(order)
            if not 1 <= size <= len(pool):
                raise InputError(f"There are {len(pool)} triangles to choose from, so a set has 1 to {len(pool)}.")
            if math.comb(len(pool), size) > most:
                raise InputError(f"There are more than {most:,} such sets, which is the limit of a sweep here.")
            sets = list(combinations(pool, size))
    with blame("max_factor"):
        bound = read_bound(order, max_factor)
        factors = factors_up_to(order, bound.limit, most)
        if not factors:
            notes = bound.notes(bound.first_outside(order))
            raise InputError(" ".join([f"No factor for n = {order} is as small as {bound.value:g}.", *notes]))
        if len(factors) * len(sets) > most:
            raise InputError(
                f"{len(factors):,} factors on {len(sets):,} sets are more than {most:,} cases, the limit here."
            )
    last = factors[-1].value
    exact = bound.value if Bound(bound.value).admits(last) else last
    with blame("arrows"):
        return SweepRange(
            order,
            exact,
            factors,
            sets,
            size,
            parse_option(ARROWS, arrows),
            read_kinds(kinds),
            read_plain(plain),
            marking,
        )
