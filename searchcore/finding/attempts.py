"""An attempt: one window for one factor, marking and case. Attempts are independent of each other."""

import math
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..algebra import degree, embeddings
from ..model import TileSet
from ..parsing import parse_triangles


class Attempt(NamedTuple):
    """All that an attempt depends on, as values that JSON can hold."""

    n: int
    factor: str
    tiles: str
    marking: str
    case: str
    symmetric: bool
    radius: float
    retry: int = 0  # how often the solver has run out of patience in this window
    seed: int = 0

    @property
    def tile_set(self) -> TileSet:
        """The triangles with the marking."""
        return TileSet.of(parse_triangles(self.n, self.tiles), self.marking)


class Verdict(StrEnum):
    """How an attempt has ended. Only the screen's verdict goes beyond the window."""

    FOUND = "found"
    SCREENED = "ruled out by the screen"
    NONE_IN_WINDOW = "none in this window"
    UNDECIDED = "left undecided"
    # No attempt ends so any more. Version 0.3.0 stored this also when it had mistaken its parent's memory for its own.
    DOUBTFUL = "undecided"
    TOO_LARGE = "too large for the memory"


class Trial(NamedTuple):
    """An attempt that has been made. One that has found a rule has its label and signatures."""

    attempt: Attempt
    verdict: Verdict
    candidates: int = 0  # tiles in the window
    seconds: float = 0
    label: str = ""
    signatures: tuple[str, ...] = ()


@lru_cache(maxsize=64)
def plane_scales(tiles: TileSet) -> list[float]:
    """What each plane of internal space is multiplied by, so that the tiles' sides are equally long in all."""
    sides = [side for triangle in tiles.triangles for side in triangle.sides]
    sizes = [math.hypot(*(side.conjugate(j) for side in sides)) for j in embeddings(tiles.n)[1:]]
    return [sum(sizes) / len(sizes) / size for size in sizes]


@lru_cache(maxsize=64)
def least_radius(tiles: TileSet) -> float:
    """That of the window which holds just as many points of Z[ζ] as a tiling has vertices: one for two tiles."""
    n, planes = tiles.n, len(embeddings(tiles.n)) - 1
    roots = np.exp(1j * np.pi / n * np.outer(np.arange(degree(n)), embeddings(n))) * [1, *plane_scales(tiles)]
    area = np.mean([complex(triangle.area).real for triangle in tiles.triangles]) * math.sin(math.pi / n) / 2
    volume = abs(np.linalg.det(roots.view(float))) / (2 * area)
    return math.pow(volume * math.factorial(planes) / math.pi**planes, 0.5 / planes)
