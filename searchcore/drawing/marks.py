"""The marks that tell the kinds of edges apart: one, two or more arrowheads, and on plain edges none or some ticks."""

from collections import Counter
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model import Integers, TileSet

_ARROWHEAD = np.array([1, -0.9 + 0.6j, -0.45, -0.9 - 0.6j])
_TICK = np.array([0.12 + 0.65j, -0.12 + 0.65j, -0.12 - 0.65j, 0.12 - 0.65j])
_LONGEST = 2.5  # from the first of a row to the last, so that it fits the shortest edge


@lru_cache(maxsize=256)
def edge_marks(prototiles: TileSet) -> dict[int, NDArray[np.complex128]]:
    """By the number of a kind, the polygons that mark an edge which runs through 0 to the right.

    Lengths speak for themselves. Of the kinds of one length, each has one arrowhead or tick more than the next,
    which gives Penrose's rhombs the double arrows where de Bruijn has them.
    """
    marks, left = {}, Counter((kind.length, kind.plain) for kind in prototiles.kinds)
    for kind in prototiles.kinds:
        count = left[kind.length, kind.plain] - kind.plain
        left[kind.length, kind.plain] -= 1
        shape, pitch = (_TICK, 0.6) if kind.plain else (_ARROWHEAD, 1.25)
        row = shape + pitch * (np.arange(count)[:, None] - (count - 1) / 2)
        marks[kind.number] = row * _LONGEST / (pitch * (count - 1)) if pitch * (count - 1) > _LONGEST else row
    return marks


def place_marks(
    prototiles: TileSet, kinds: Integers, middles: NDArray[Any], heads: NDArray[Any]
) -> NDArray[np.complex128]:
    """The marks of some edges, in their order. `heads` has the direction and the size of each one's arrowhead."""
    marks = edge_marks(prototiles)
    owners = np.repeat(list(marks), [len(each) for each in marks.values()])
    first, last = np.searchsorted(owners, kinds), np.searchsorted(owners, kinds, "right")
    edges = np.repeat(np.arange(len(kinds)), last - first)
    rows = first[edges] + np.arange(len(edges)) - np.searchsorted(edges, edges)
    return np.asarray(middles[edges, None] + heads[edges, None] * np.vstack(list(marks.values()))[rows])
