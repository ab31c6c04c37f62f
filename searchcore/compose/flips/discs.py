"""The small discs of tiles that may be flips, sorted by their outlines.

A disc grows from one edge of its outline, clockwise: each open edge in turn gets a tile or joins the outline.
Nothing tests for overlap. A disc that overlaps itself is never met in a patch, and one that does not shares its
outline only with true fillings, by the verifier's argument with winding numbers.
"""

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from ...algebra import origin
from ...model import Placement, TileArray, TileSet
from .codes import Codes

Filling = tuple[int, ...]  # the codes of tiles
Heading = tuple[int, int]  # a direction and a signed edge
Edge = tuple[int, int, Heading]  # from a point to a point, with the disc on the right
Edges = tuple[Edge, ...]


class _Laid(NamedTuple):
    """A placement with P at 0."""

    tile: int
    q: int
    r: int
    qr: Heading
    rp: Heading
    loose: bool  # whether other tiles could fill its corner at R


class Discs:
    """The search for the discs of one set of prototiles. It remembers the tiles and corners that it has met."""

    def __init__(self, prototiles: TileSet, codes: Codes) -> None:
        self.n, self.codes = codes.n, codes
        self.fitting, self.opposite = prototiles.placements_on, prototiles.opposite
        self.laid, self.fans = cache(self._laid), cache(self._fans)
        self.loose, self.reverse = cache(self._loose), cache(self._reverse)

    def fillings(self, size: int, allowed: Callable[[int, Filling], bool]) -> list[list[Filling]]:
        """For each outline, up to isometry and perhaps repeated, its fillings with at most `size` tiles.

        Each tile has been `allowed` among those laid so far. An outline is left out if it has a corner that only
        one fan of tiles fills, since all its fillings would share these.
        """
        found: dict[Edges, list[Filling]] = defaultdict(list)
        loose = self.loose

        def lay(outline: Edges, edge: Edge, rest: Edges, tiles: Filling) -> None:
            p, q, heading = edge
            last = len(tiles) == size - 1
            # The last tile can cover the next two edges at most, so the others have to do as they are.
            if last and len(rest) > 2 and not all(map(follows, rest[2:], rest[3:] + outline)):
                return
            for tile, _, r, qr, rp, tip_is_loose in self.laid(heading):
                tile, r = tile + p, r + p
                # The tip of the last tile stays a corner, unless the tile closes a gap.
                if last and not tip_is_loose and (q, r, qr) not in rest and (r, p, rp) not in rest:
                    continue
                if allowed(tile, more := (*tiles, tile)):
                    grow(outline, self._join(self._join(rest, q, r, qr), r, p, rp), more)

        def grow(outline: Edges, edges: Edges, tiles: Filling) -> None:
            while edges:
                edge, edges = edges[0], edges[1:]
                if len(tiles) < size:
                    lay(outline, edge, edges, tiles)
                if not follows(outline[-1], edge):
                    return
                outline += (edge,)
            if follows(outline[-1], outline[0]) and len({start for start, _, _ in outline}) == len(outline):
                found[outline].append(tiles)

        def follows(edge: Edge, after: Edge) -> bool:
            return edge[1] == after[0] and abs(after[2][1]) >= lowest and loose(edge[2], after[2])

        # An outline starts with an edge of the lowest kind that it has, which spares most repeats.
        for lowest in [signed for signed in self.fitting if signed > 0]:
            heading = 0, lowest
            q = self.laid(heading)[0].q
            lay(((q, 0, self.reverse(heading)),), (0, q, heading), (), ())
        return list(found.values())

    def _join(self, edges: Edges, start: int, end: int, heading: Heading) -> Edges:
        """The open edges after a new tile's edge has covered one of them, or has become the first."""
        if (edge := (start, end, heading)) in edges:
            i = edges.index(edge)
            return edges[:i] + edges[i + 1 :]
        return ((end, start, self.reverse(heading)), *edges)

    def _reverse(self, heading: Heading) -> Heading:
        direction, signed = heading
        return (direction + self.n) % (2 * self.n), self.opposite(signed)

    def _laid(self, heading: Heading) -> list[_Laid]:
        """The tiles that fit on the left of an edge from 0."""
        direction, signed = heading
        fitting = self.fitting[signed]
        corners = [placement.points(origin(self.n), direction) for placement in fitting]
        tiles = self.codes.encode(TileArray.of(self.n, list(map(Placement.tile, fitting, corners))))
        found = []
        for placement, tile, points in zip(fitting, tiles, corners, strict=True):
            q, r = self.codes.points(np.array([point.coefficients for point in points[1:]]))
            _, qr, rp = zip(placement.directions(direction), placement.edges, strict=True)
            found.append(_Laid(tile, q, r, qr, rp, self.loose(self.reverse(rp), self.reverse(qr))))
        return found

    def _loose(self, before: Heading, after: Heading) -> bool:
        """Whether several fans of tiles fill the corner between two edges of an outline."""
        direction, signed = self.reverse(before)
        return self.fans(signed, (after[0] - direction) % (2 * self.n))[after[1]] > 1

    def _fans(self, signed: int, angle: int) -> Counter[int]:
        """How many fans fill an angle on the left of an edge, by the signed edge of their last spoke."""
        count: Counter[int] = Counter()
        for placement in self.fitting[signed]:
            rest, spoke = angle - placement.angles[0], self.opposite(placement.edges[2])
            if rest >= 0:
                count.update(self.fans(spoke, rest) if rest else [spoke])
        return count
