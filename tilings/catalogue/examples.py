"""The searches that a new catalogue starts with, and those that the form suggests."""

from functools import cache
from typing import NamedTuple
from urllib.parse import urlencode

from searchcore import Problem


@cache
def paper_problems() -> tuple[Problem, ...]:
    """The searches of Gähler, Kwan and Maloney."""
    return (Problem(5, "a2"), Problem(5, "1+a2"), Problem(7, "1+a2"), Problem(7, "a2+a3"), Problem(7, "1+a2+a3"))


class Example(NamedTuple):
    """A search that the form suggests, with its fields as one would type them."""

    title: str
    n: int
    factor: str
    tiles: str = "special"
    arrows: str = "all"
    supertile: str = ""
    kinds: int = 0
    plain: str = ""

    @property
    def query(self) -> str:
        """The query string that fills the form in."""
        return urlencode({name: value for name, value in self._asdict().items() if value and name != "title"})


class SweepExample(NamedTuple):
    """A sweep that its form suggests."""

    title: str
    query: str


EXAMPLES = (
    Example("Penrose’s rhombs", 5, "a2", "half-rhombs", kinds=2),
    Example("Ammann–Beenker", 8, "a3", "1,3,4 2,2,4@a4/a2"),
    Example("Sevenfold, past the paper", 7, "1+2a2+a3"),
    Example("Fivefold, the golden ratio cubed", 5, "phi^3"),
    Example("Ninefold on three triangles", 9, "a3+a4", "1,2,6 1,3,5 2,3,4"),
    Example("Eightfold, the silver ratio", 8, "a3", "1,2,5 1,3,4 2,3,3"),
    Example("Sevenfold, with one triangle twice", 7, "a2", "1,1,5 1,2,4 1,2,4 1,3,3 2,2,3", "standard"),
    Example("Half-squares with plain edges", 4, "3", plain="yes"),
    Example("One supertile, with partial results", 7, "1+a2", arrows="standard", supertile="2,2,3"),
    Example("Dissections, without arrows", 7, "a2+a3", arrows="off"),
)
SWEEP_EXAMPLES = (
    SweepExample("Sevenfold, on the special set", "n=7&max_factor=6.5"),
    SweepExample("Fivefold half-rhombs, with two kinds", "n=5&max_factor=2.7&tiles=half-rhombs&kinds=2"),
    SweepExample("Ninefold, on all sets of three triangles", "n=9&max_factor=4&subsets=3"),
    SweepExample("Eightfold, on all pairs of triangles", "n=8&max_factor=2.5&subsets=2"),
)
