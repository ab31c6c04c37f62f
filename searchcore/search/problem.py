"""What is asked of a search."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ..algebra import Factor, Matrix, length_matrix
from ..errors import InputError, blame
from ..model import (
    Choice,
    Prototile,
    Triangle,
    arrow_choices,
    check_twins,
    count_choices,
    fewest_choices,
    standard_choices,
    substitution_matrix,
    twins,
)
from ..parsing import TriangleLike, member, parse_option, parse_order, read_factor, read_triangles
from .limits import MAX_CHOICES, MAX_PROTOTILES, check_size
from .obstructions import no_standard_arrows, obstruction

ARROWS = ("all", "standard", "off")
METHODS = ("regions", "backtrack")


@dataclass(frozen=True, init=False)
class Problem:
    """A search: `Problem(7, "1+a2")`. Each argument may be a value or text as people type it.

    `tiles` is "special", "all" or some triangles. `arrows` is "all", "standard" or "off". With `supertile`,
    only that triangle is filled. Bad input, and a search past the limits, raise `InputError`, whose `field`
    is the argument's name. Problems that mean the same are equal.
    """

    factor: Factor
    triangles: tuple[Triangle, ...]
    arrows: str
    supertile: Triangle | None
    method: str

    def __init__(
        self,
        n: int | str,
        factor: str | Factor | Sequence[int] | int,
        tiles: str | Sequence[TriangleLike] = "special",
        *,
        arrows: str = "all",
        supertile: TriangleLike | None = None,
        method: str = "regions",
    ) -> None:
        fields = self.__dict__
        with blame("n"):
            n = parse_order(str(n))
        with blame("factor"):
            fields["factor"] = read_factor(n, factor)
        with blame("tiles"):
            fields["triangles"] = read_set(n, tiles)
        with blame("arrows"):
            fields["arrows"] = parse_option(ARROWS, arrows)
            if self.arrows == "off" and (doubled := twins(self.triangles)):
                raise InputError(
                    f"{self.triangles[doubled[0]]} is in the set twice, and only arrows tell the two apart."
                )
        with blame("supertile"):
            fields["supertile"] = member(n, self.triangles, supertile) if supertile else None
        with blame("method"):
            fields["method"] = parse_option(METHODS, method)
        # What the matrices rule out costs nothing, however large it is.
        if self.searched_supertiles:
            with blame("factor"):
                check_size(self.triangles, self.factor, self.method)
            with blame("arrows"):
                self._check_choices()

    @property
    def n(self) -> int:
        return self.factor.n

    @property
    def length_matrix(self) -> Matrix | None:
        return length_matrix(self.factor)

    @property
    def substitution_matrix(self) -> Matrix | None:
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
    def obstruction(self) -> str | None:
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
    def verdict(self) -> str | None:
        """The obstruction, if it leaves nothing to search."""
        return None if self.searched_supertiles else self.obstruction

    def choices(self) -> Iterator[Choice]:
        """The arrow choices to search; with arrows off, the bare set."""
        if self.arrows == "off":
            return iter([tuple(Prototile(triangle, None) for triangle in self.triangles)])
        return (standard_choices if self.arrows == "standard" else arrow_choices)(self.triangles)

    def _check_choices(self) -> None:
        if self.arrows == "off":
            return
        standard = self.arrows == "standard"
        plainly_too_many = not standard and fewest_choices(self.triangles) > MAX_CHOICES
        if plainly_too_many or count_choices(self.triangles, standard) > MAX_CHOICES:
            advice = "standard arrows" if self.n % 2 and not standard else "arrows off"
            raise InputError(
                f"This set has more than {MAX_CHOICES:,} {'standard ' * standard}arrow choices, which is the limit. "
                f"Take fewer triangles, or {advice}."
            )


def read_set(n: int, tiles: str | Sequence[TriangleLike]) -> tuple[Triangle, ...]:
    triangles = sorted(t for given in ([tiles] if isinstance(tiles, str) else tiles) for t in read_triangles(n, given))
    if not triangles:
        raise InputError(f"The set is empty. Give 'special', 'all', or triangles such as 1,1,{n - 2}.")
    check_twins(triangles)
    if len(triangles) > MAX_PROTOTILES:
        raise InputError(f"The set has {len(triangles)} triangles; the limit is {MAX_PROTOTILES}.")
    return tuple(triangles)
