"""The pieces at the rim of a panel, and merging those that are too narrow into their neighbours."""

import heapq
from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from ..drawing import Places
from ..framing import pairs
from ..model import Integers
from ..progress import checkpoint
from .geometry import GRID, TOLERANCE, Geometry, widths


class Pieces(NamedTuple):
    """The pieces of a panel that are no whole tiles."""

    polygons: Geometry
    widths: NDArray[np.float64]
    tiles: Integers  # of which they are made
    merged: int = 0  # how often two pieces were made one
    uncut: tuple[int, ...] = ()  # the edges between those

    @staticmethod
    def of(polygons: Geometry, tiles: Integers) -> "Pieces":
        """Parts of tiles as they are."""
        return Pieces(polygons, widths(polygons), np.unique(tiles))


def merge_slivers(
    polygons: Geometry, tiles: Integers, partial: NDArray[np.bool_], edges: Integers, borders: Places, least: float
) -> Pieces:
    """Merge the narrowest piece into the neighbour with which it has the longest border, until none is below `least`.

    `polygons` are the `partial` pieces and the whole tiles beside them, and `borders` has the lines of the `edges`
    between them. A piece that holds a whole tile is no sliver.
    """
    polygons, width = polygons.copy(), np.full(len(polygons), np.inf)
    width[partial] = widths(polygons[partial])
    contacts = _contacts(polygons, borders)
    shared: defaultdict[int, Counter[int]] = defaultdict(Counter)
    for border, (one, other) in contacts.items():
        shared[one][other] = shared[other][one] = shared[one][other] + abs(borders[border, 1] - borders[border, 0])
    owners, queue = np.arange(len(polygons)), sorted((width[i], i) for i in np.flatnonzero(width < least).tolist())
    while queue:
        checkpoint()
        narrowest, sliver = heapq.heappop(queue)
        if narrowest != width[sliver] or not shared[sliver]:  # It has grown since, or it is alone.
            continue
        host = shared[sliver].most_common(1)[0][0]
        for other, length in shared.pop(sliver).items():
            del shared[other][sliver]
            if other != host:
                shared[host][other] = shared[other][host] = shared[host][other] + length
        owners[owners == sliver] = host
        polygons[host] = shapely.union(polygons[host], polygons[sliver], grid_size=GRID)
        if width[host] < least:
            width[host] = widths(polygons[host])
            if width[host] < least:
                heapq.heappush(queue, (width[host], host))
    kept = np.unique(owners[partial])
    uncut = tuple(int(edges[border]) for border, (one, other) in contacts.items() if owners[one] == owners[other])
    merged = len(owners) - len(np.unique(owners))
    return Pieces(polygons[kept], widths(polygons[kept]), np.unique(tiles[np.isin(owners, kept)]), merged, uncut)


def _contacts(polygons: Geometry, borders: Places) -> dict[int, list[int]]:
    """The two pieces beside each border that has some length."""
    middles, found = shapely.points(pairs(borders.mean(axis=1))), defaultdict(list)
    for border, piece in shapely.STRtree(polygons).query(middles, "dwithin", 10 * GRID).T.tolist():
        found[border].append(piece)
    lengths = abs(borders[:, 1] - borders[:, 0])
    return {border: two for border, two in found.items() if len(two) == 2 and lengths[border] > TOLERANCE}
