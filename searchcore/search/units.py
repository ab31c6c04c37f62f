"""Work units: the pieces of a search. Each is small, needs no other state, and is safe to run twice."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from itertools import accumulate
from typing import Any, NamedTuple

from ..model import OPEN, TileSet, Triangle, obeys_parity
from ..progress import ProgressCallback, ignore_progress
from .classes import BreakdownClass
from .problem import Problem, screened_out

# Raise this when a unit comes to mean something else, such as by another coding of the kernel's regions.
# Workers leave the units of a later version alone.
UNIT_FORMAT_VERSION = 2
STANDARD_SHARE = 0.9  # Where a set has standard arrow choices, nearly all the work lies in them.


class Unit(NamedTuple):
    """A marking, and either the ends of the breakdowns fixed so far or one supertile to count."""

    arrows: str  # as `TileSet.marking` writes it
    words: str  # one for each kind of edge, with OPEN for the letters still to come: "ab*c.*.b*"
    supertile: int | None
    share: float  # of the whole search, as an estimate
    branch: Sequence[Any] = ()  # of the supertile's tree, in the method's own terms; all of it if empty


class SupertileCount(NamedTuple):
    """How many results one supertile has with one marking, partial ones included, or how many dissections."""

    prototiles: TileSet
    supertile: int
    results: int


class Subtotal(NamedTuple):
    """Some of the results of one supertile. Subtotals mean nothing until all are in and have been added up."""

    arrows: str
    supertile: int
    words: str  # the breakdowns of their three sides, with full stops between, if that is asked
    results: int


class Instruction(Enum):
    """What a running search is told when it reports."""

    GO_ON = 0
    HAND_BACK = 1  # the paper's kill switch: stop as soon as no work is lost by it
    SHARE = 2  # the same, and also out of a count that cannot be split, if others can then take the rest
    DROP = 3  # stop now; a count that cannot be split will be done again


Watch = Callable[[int], Instruction]  # is told how many regions, or tiles placed, the run has come to


@dataclass
class Outcome:
    """What came of running some units. With its remaining units, it covers exactly what they did."""

    classes: list[BreakdownClass] = field(default_factory=list)
    tallies: list[SupertileCount] = field(default_factory=list)
    subtotals: list[Subtotal] = field(default_factory=list)
    remaining: list[Unit] = field(default_factory=list)
    regions: int = 0
    sieved: list[tuple[Triangle, ...]] = field(default_factory=list)  # sets on which a hunt's sieve has proved a rule

    def take_in(self, other: "Outcome") -> list[Unit]:
        """Add the findings of another, and return what that leaves to do."""
        self.classes += other.classes
        self.tallies += other.tallies
        self.subtotals += other.subtotals
        self.sieved += other.sieved
        self.regions += other.regions
        return other.remaining


class Interrupted(Exception):
    """Unwinds a count whose watch said DROP."""


def first_units(problem: Problem, report: ProgressCallback = ignore_progress) -> list[Unit]:
    """The whole search."""
    if not problem.searched_supertiles or screened_out(problem, report):
        return []
    supertiles: Sequence[int | None] = [None] if problem.wants_classes else problem.searched_supertiles
    tasks = []
    for choice in problem.choices():
        report()
        standard = problem.arrows == "all" and obeys_parity(choice)
        tasks += [(choice.marking, ".".join(OPEN * len(choice.kinds)), j, standard) for j in supertiles]
    standards = sum(standard for *_, standard in tasks)
    others = len(tasks) - standards
    heavy = STANDARD_SHARE if standards and others else float(not others)
    return [
        Unit(arrows, words, j, heavy / standards if std else (1 - heavy) / others) for arrows, words, j, std in tasks
    ]


def deal(units: Sequence[Unit], hands: int) -> list[list[Unit]]:
    """Cut units into at most `hands` runs of similar share. Neighbours stay together: they share regions."""
    total = sum(unit.share for unit in units) or 1
    dealt: list[list[Unit]] = []
    for i, (unit, upto) in enumerate(zip(units, accumulate(unit.share for unit in units), strict=True)):
        due = upto - unit.share / 2 > total * len(dealt) / hands or len(units) - i <= hands - len(dealt)
        if not dealt or (due and len(dealt) < hands):
            dealt.append([])
        dealt[-1].append(unit)
    return dealt
