"""The hunt for the smallest sets that carry a rule: every set of one prototile, then of two, and so on.

The sets of one size are the leaves of a tree that decides for one triangle after the other whether it stands in the
set never, once or twice. A unit's `branch` is the size, followed by those decisions. Below a leaf hang the ordinary
units of that set. Where it can, the sieve takes over from the tree once the small sizes are done.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import TYPE_CHECKING, NamedTuple, cast

from ..algebra import Factor
from ..errors import InputError, blame
from ..model import MAX_TWINS, Triangle, is_scalene, twins
from ..parsing import TriangleLike, parse_option, parse_order, parse_whole, read_factor
from ..progress import ProgressCallback
from .limits import MAX_PROTOTILES, check_size
from .methods import Method
from .obstructions import no_standard_arrows, obstruction
from .problem import Problem, read_set
from .units import Instruction, Interrupted, Outcome, Unit, Watch, first_units

if TYPE_CHECKING:
    from .solver import Solver

ARROWS = ("all", "standard")
SIEVED_ABOVE = 7  # prototiles; smaller sets are quicker one by one, and each size that is cleared is then known
# The most prototiles with which every set stays within the limits on arrow choices and on twins.
MAX_SIZE = 7
MAX_STANDARD_SIZE = 2 * MAX_TWINS + 1  # unless the triangles cannot make more twins than that anyway


class Stage(NamedTuple):
    """How far a hunt has come."""

    cleared: int = 0  # No set with up to this many prototiles has a rule.
    sieve_ended: bool = False  # The smallest sets that the sieve has found are now searched for their classes.


@dataclass(frozen=True)
class Hunt:
    """Among the sets of up to `most` prototiles, in which each of the `triangles` stands at most twice."""

    factor: Factor
    triangles: tuple[Triangle, ...]
    arrows: str
    most: int

    @property
    def whole(self) -> tuple[Triangle, ...]:
        """The largest set."""
        return self.chosen(_most_times(each, self.arrows) for each in self.triangles)

    def chosen(self, times: Iterable[int]) -> tuple[Triangle, ...]:
        """The set that has each of the triangles so many times."""
        return tuple(each for each, taken in zip(self.triangles, times, strict=True) for _ in range(taken))

    def sieves(self, size: int) -> bool:
        """Whether the sets of this size and above are taken all at once."""
        prime = all(self.factor.n % divisor for divisor in range(2, self.factor.n))
        return self.arrows == "standard" and prime and size > SIEVED_ABOVE and len(self.whole) < MAX_PROTOTILES

    def first_units(self, cleared: int) -> list[Unit]:
        """The next stage, when no set of up to `cleared` has a rule."""
        if not self.sieves(cleared + 1):
            return [Unit("", "", None, 1.0, [cleared + 1])]
        from .sieve import first_unit

        return [first_unit(self.whole)]

    def after(self, stage: Stage, sieved: Sequence[tuple[Triangle, ...]]) -> tuple[Stage, list[Unit]]:
        """The stage that follows one without a class, and its units. There are none if the hunt has ended."""
        cleared = stage.cleared
        if stage.sieve_ended:
            raise RuntimeError("The sieve has found a set with a rule, but the search of that set has not.")
        if not self.sieves(cleared + 1):
            return Stage(cleared + 1), self.first_units(cleared + 1) if cleared + 1 < self.most else []
        if not (sets := smallest(sieved)):
            return Stage(self.most), []
        leaves = [[len(each), *map(each.count, self.triangles)] for each in sets]
        return Stage(len(sets[0]) - 1, sieve_ended=True), [Unit("", "", None, 1 / len(sets), leaf) for leaf in leaves]

    def run(
        self, method: Method, units: Sequence[Unit], watch: Watch, sieved: Iterable[tuple[Triangle, ...]] = ()
    ) -> Outcome:
        """Work through units until they are done or the watch says to stop. The sets `sieved` so far spare work."""
        from .sieve import Sieve

        solver = cast("Solver", method)
        outcome, stack, start, seen = Outcome(), list(units)[::-1], int(solver.state.visited), set()

        def ask(_regions: int = 0) -> Instruction:
            order = watch(int(solver.state.visited) - start)
            return (
                Instruction.DROP if order is Instruction.SHARE and stack else order
            )  # What asks knows nothing of the stack.

        def report() -> None:
            if ask() is Instruction.DROP:
                raise Interrupted

        fewest = min(map(len, sieved), default=self.most)
        sieve = cache(lambda: Sieve(solver, self.whole, self.factor, fewest, report))
        while stack:
            unit = stack.pop()
            try:
                if unit.arrows:
                    own = solver.run(_problem(self, tuple(unit.branch[1:])), [unit._replace(branch=())], ask)
                    below: list[Unit] | tuple[Triangle, ...] = [
                        left._replace(branch=unit.branch) for left in outcome.take_in(own)
                    ]
                else:
                    below = sieve().below(unit) if unit.words else self._below(unit, report)
            except Interrupted:
                stack.append(unit)
                break
            if isinstance(below, tuple):
                seen.add(below)
            else:
                stack += below[::-1]
            if ask() is not Instruction.GO_ON:
                break
        return Outcome(
            outcome.classes, remaining=stack[::-1], regions=int(solver.state.visited) - start, sieved=sorted(seen)
        )

    def _below(self, unit: Unit, report: ProgressCallback) -> list[Unit]:
        size, *times = unit.branch
        if len(times) == len(self.triangles):
            choices = first_units(_problem(self, tuple(times)), report)
            return [each._replace(share=each.share * unit.share, branch=unit.branch) for each in choices]
        branches = [[size, *times, more] for more in self._options(size, times)]
        return [unit._replace(share=unit.share / len(branches), branch=branch) for branch in branches]

    def _options(self, size: int, times: list[int]) -> Iterator[int]:
        triangle, *later = self.triangles[len(times) :]
        room = sum(_most_times(each, self.arrows) for each in later)
        for more in range(_most_times(triangle, self.arrows) + 1):
            missing = size - sum(times) - more
            chosen = tuple(each for each, taken in zip(self.triangles, [*times, more], strict=False) if taken)
            if 0 <= missing <= room and not _hopeless(chosen, tuple(later) if missing else (), self.factor):
                yield more


def smallest(sets: Sequence[tuple[Triangle, ...]]) -> list[tuple[Triangle, ...]]:
    """The sets with the fewest prototiles, in order."""
    least = min(map(len, sets), default=0)
    return sorted({each for each in sets if len(each) == least})


def read_hunt(
    n: int | str,
    factor: str | Factor | Sequence[int] | int,
    tiles: str | Sequence[TriangleLike] = "all",
    arrows: str = "all",
    most: int | str | None = None,
) -> Hunt:
    """From values or from text as people type it. Without `most`, it goes as far as the triangles and limits allow."""
    with blame("n"):
        n = parse_order(str(n))
    with blame("factor"):
        factor = read_factor(n, factor)
    with blame("tiles"):
        triangles = read_set(n, tiles)
        if not all(triangle.is_inscribed for triangle in triangles):
            raise InputError("A hunt takes triangles that are inscribed in one circle. Leave out their scales.")
        if twins(triangles):
            raise InputError("Give each triangle once. The sets that hold it twice are searched anyway.")
    with blame("arrows"):
        arrows = parse_option(ARROWS, arrows)
        if arrows == "standard" and (reason := no_standard_arrows(triangles)):
            raise InputError(reason)
    with blame("factor"):
        check_size(triangles, factor)
    with blame("most"):
        whole = sum(_most_times(each, arrows) for each in triangles)
        limit = MAX_SIZE if arrows == "all" else MAX_STANDARD_SIZE if whole - len(triangles) > MAX_TWINS else whole
        size = limit if most is None or not str(most).strip() else parse_whole(str(most), "The most prototiles")
        if not 1 <= min(size, whole) <= limit:
            raise InputError(f"With {arrows} arrows, these sets may have from 1 to {limit} prototiles, not {size}.")
    return Hunt(factor, triangles, arrows, min(size, whole))


def _most_times(triangle: Triangle, arrows: str) -> int:
    return 1 if arrows == "standard" and not is_scalene(triangle) else 2


@lru_cache(maxsize=2**16)
def _hopeless(chosen: tuple[Triangle, ...], undecided: tuple[Triangle, ...], factor: Factor) -> bool:
    """What all these triangles cannot make up in area or in length, fewer of them cannot either."""
    return bool(chosen and obstruction(chosen + undecided, factor, range(len(chosen))))


@lru_cache(maxsize=64)
def _problem(hunt: Hunt, times: tuple[int, ...]) -> Problem:
    return Problem(hunt.factor.n, hunt.factor, hunt.chosen(times), arrows=hunt.arrows)
