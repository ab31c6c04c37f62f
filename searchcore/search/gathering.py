"""What the subtotals of a search add up to, once no unit is left."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

from ..model import TileSet, by_area
from .classes import BreakdownClass
from .problem import Problem
from .units import Outcome, Subtotal, SupertileCount, Unit

T = TypeVar("T")
Counts = Mapping[str, int]  # results by their breakdowns
Joined = tuple[dict[int, str], dict[int, int]]  # words by the number of their kind, and numbers of results by prototile


def gather(problem: Problem, subtotals: Iterable[Subtotal]) -> Outcome:
    """Tallies or classes, or else the units of the next supertile for the markings that are still alive."""
    sums: dict[str, dict[int, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
    for arrows, j, words, results in subtotals:
        sums[arrows][j][words] += results
    if not problem.wants_classes:
        choices = ((TileSet.of(problem.triangles, arrows), own) for arrows, own in sums.items())
        return Outcome(tallies=[SupertileCount(choice, j, own[j].total()) for choice, own in choices for j in own])
    # A subtotal without arrows says that a supertile has been asked for.
    order, asked = by_area(problem.triangles), 1 + len(sums.pop("", ()))
    alive = {
        arrows: joined
        for arrows, own in sorted(sums.items())
        if (joined := _join(TileSet.of(problem.triangles, arrows), order[:asked], own))
    }
    if alive and asked < len(order):
        units = [Unit(arrows, "", order[asked], 1 / len(alive)) for arrows in alive]
        return Outcome(subtotals=[Subtotal("", order[asked], "", 0)], remaining=units)
    classes = [
        BreakdownClass(TileSet.of(problem.triangles, arrows), problem.factor, _by_key(words), _by_key(counts))
        for arrows, joined in alive.items()
        for words, counts in joined
    ]
    return Outcome([found for found in classes if problem.wants(found.prototiles, found.words)])


def _join(tiles: TileSet, supertiles: Sequence[int], found: Mapping[int, Counts]) -> list[Joined]:
    """The paper's condition (3): the supertiles' results, joined on their breakdowns."""
    joined: list[Joined] = [({}, {})]
    for j in supertiles:
        kinds = [kind.number for kind in tiles[j].edges]
        shared = [k for k in kinds if joined and k in joined[0][0]]
        fitting = defaultdict(list)
        for text, results in found[j].items():
            own = dict(zip(kinds, text.split("."), strict=True))
            fitting[tuple(own[k] for k in shared)].append((own, results))
        joined = [
            (words | own, counts | {j: results})
            for words, counts in joined
            for own, results in fitting[tuple(words[k] for k in shared)]
        ]
    return joined


def _by_key(values: Mapping[int, T]) -> tuple[T, ...]:
    return tuple(values[key] for key in sorted(values))
