"""How the tiles of one supertile hang together. Once that and their angles are known, floats are no longer needed.

Triangles that share whole edges fill a triangle just if their angles add up to 2π at each inner vertex, to π on the
rim, and to less at three corners. Those sums are whole numbers here.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..model import Integers, Mesh, Relabelling
from .plane import NEAR, Corners, angles_of, corners_of, depths, sides_of, weld
from .sketches import Polygon, SketchError, Supertile

_MOST_EXAMINED = 300  # loose edges, in search of the plainest cause of a fault


class Edge(NamedTuple):
    """The edge of a tile from one of its corners to another."""

    tile: int
    start: int
    end: int

    @property
    def apex(self) -> int:
        """The tile's third corner."""
        return 3 - self.start - self.end

    @property
    def reverse(self) -> "Edge":
        """The edge of the same tile between the same corners, run the other way."""
        return Edge(self.tile, self.end, self.start)


class Dissection:
    """The tiles of a supertile, if they fill a triangle edge to edge. Otherwise `SketchError` says where they do not.

    The corners of each tile, and those of the supertile, are numbered by ascending angle. `listed` has the positions
    at which the file lists the corners of each tile.
    """

    def __init__(self, supertile: Supertile, n: int) -> None:
        self.supertile = supertile
        self.n = n
        corners = corners_of(supertile.tiles)
        angles = np.rint(angles_of(corners) * n / np.pi).astype(int)
        listed = angles.argsort(axis=1, kind="stable")
        self.listed: list[Relabelling] = list(map(tuple, listed.tolist()))
        self.tile_angles: list[tuple[int, ...]] = list(map(tuple, np.sort(angles).tolist()))
        self.xy = np.take_along_axis(corners, listed, axis=1)
        self._near = NEAR * sides_of(corners).min()
        welded = np.take_along_axis(np.array(weld(supertile.tiles, self._near)), listed, axis=1)
        self._vertices = welded.tolist()
        order = _anticlockwise(self.xy)
        self._mesh = Mesh.of(np.take_along_axis(welded, order, axis=1).tolist())
        # For each side of the mesh, its tile and the corners between which it runs.
        self._edges = [Edge(tile, *ends) for tile, row in enumerate(order.tolist()) for ends in pairwise(row + row[:1])]
        self._refuse_repeats()
        self._sums: Counter[int] = Counter()  # of the angles at each vertex
        for vertices, own in zip(self._vertices, self.tile_angles, strict=True):
            self._sums.update(dict(zip(vertices, own, strict=True)))
        self.sides = self._rim()
        k0, k1, k2 = (self._sums[self._ends(self.sides[i, (i + 1) % 3][0])[0]] for i in range(3))
        self.angles = k0, k1, k2
        self.corners = [complex(self.xy[self.sides[i, (i + 1) % 3][0][:2]]) for i in range(3)]
        self.outline_listed = self._match_outline()

    @cached_property
    def joints(self) -> list[tuple[Edge, Edge]]:
        """Each inner edge, as the two tiles have it, run the same way."""
        twins = enumerate(self._mesh.twins.tolist())  # On the rim a twin is NONE, which is below every side.
        return sorted((self._edges[side], self._edges[twin].reverse) for side, twin in twins if twin > side)

    def walk(self, order: Relabelling) -> Iterator[tuple[Edge, int, int]]:
        """All tiles, in an order that rests on geometry alone, when these corners are the supertile's V0, V1 and V2.

        Each is given by the edge that has it on its left and by which it is entered. With it come the position in
        the walk of the tile before, and which of that tile's other two edges leads here.
        """
        first = self.sides[order[0], order[1]][0]
        own = self._mesh.sides_of(np.array([first.tile])).tolist()
        side = next(side for side in own if self._edges[side].apex == first.apex)
        # If V0, V1 and V2 run clockwise, the walk sees the mirror image, in which every side runs the other way.
        mirrored = self._edges[side] != first
        entries, parents, ways = self._mesh.walk(side, -1 if mirrored else 1)
        yield first, -1, 0
        for entry, parent, way in zip(entries[1:].tolist(), parents.tolist(), ways.tolist(), strict=True):
            yield self._edges[entry].reverse if mirrored else self._edges[entry], parent, way

    def _ends(self, edge: Edge) -> tuple[int, int]:
        return self._vertices[edge.tile][edge.start], self._vertices[edge.tile][edge.end]

    def _refuse_repeats(self) -> None:
        """Raise an error if two tiles lie on the same side of an edge."""
        repeated, earlier = self._mesh.repeats()
        if len(repeated):
            edge, other = min((self._edges[a], self._edges[b]) for a, b in zip(repeated, earlier, strict=True))
            raise self._fault("{} overlaps {}.", edge, other.tile)

    def _rim(self) -> dict[tuple[int, int], list[Edge]]:
        """Return the edges along each side, from either of its corners to the other."""
        mesh = self._mesh
        rim = mesh.rim
        leaving = dict(zip(mesh.tails[rim].tolist(), rim.tolist(), strict=True))
        odd = [v for v, total in self._sums.items() if total != (self.n if v in leaving else 2 * self.n)]
        corners = sorted((v for v in odd if v in leaving and self._sums[v] < self.n), key=self._sums.__getitem__)
        if not len(odd) == len(corners) == 3 or len(leaving) < len(rim):
            raise self._diagnosis()
        loop = mesh.loop(leaving[corners[0]])
        if len(loop) < len(rim):
            raise self._diagnosis()
        bends = sorted(loop.index(leaving[corner]) for corner in corners)
        sides = {}
        for start, end in pairwise([*bends, len(loop)]):
            row = [self._edges[side] for side in loop[start:end]]
            i = corners.index(self._ends(row[0])[0])
            j = corners.index(self._ends(row[-1])[1])
            sides[i, j] = row
            sides[j, i] = [edge.reverse for edge in reversed(row)]
        return sides

    def _diagnosis(self) -> SketchError:
        """An overlap, else a corner inside an edge, else a gap, at the loose edge that looks least like the rim."""
        loose = sorted(self._edges[side] for side in self._mesh.rim.tolist())
        meeting = Counter(vertex for edge in loose for vertex in self._ends(edge))

        def oddness(edge: Edge) -> tuple[int, int]:
            ends = self._ends(edge)
            return sum(self._sums[v] != self.n or meeting[v] > 2 for v in ends), sum(self._sums[v] for v in ends)

        suspects = sorted(loose, key=oddness, reverse=True)[:_MOST_EXAMINED]
        for edge in suspects:
            start, end, apex = self.xy[edge.tile, [edge.start, edge.end, edge.apex]]
            for probe in (0.45 * (start + end) + 0.1 * apex, (start + end + apex) / 3):
                covering = np.flatnonzero(depths(probe, self.xy) > 0)
                if others := [tile for tile in covering.tolist() if tile != edge.tile]:
                    return self._fault("{} overlaps {}.", edge, others[0])
        for edge in suspects:
            start, end = self.xy[edge.tile, [edge.start, edge.end]]
            along = (self.xy - start) * np.sign(end - start).conjugate()
            inside = (abs(along.imag) < self._near) & (
                abs(along.real - abs(end - start) / 2) < abs(end - start) / 2 - self._near
            )
            if inside.any():
                message = "the rule is not edge to edge: an edge of {} has a corner of {} inside it."
                return self._fault(message, edge, int(inside.any(axis=1).argmax()))
        return self._fault("there is a gap beside {}: the tiles of its supertile do not fill a triangle.", suspects[0])

    def _match_outline(self) -> Relabelling | None:
        """The positions at which the file lists the supertile's corners, if it does. A bare prototile says nothing."""
        outline = self.supertile.outline
        if outline is None:
            return None
        if len(outline.corners) != 3:
            raise SketchError(f"the outline of {self.supertile.place} is no triangle.", self.supertile)
        given = corners_of([outline])
        apart = abs(np.array(self.corners)[:, None] - given)
        if apart.min(axis=1).max() <= 2 * self._near:
            return tuple(apart.argmin(axis=1).tolist())
        similar = abs(np.sort(angles_of(given)[0]) - np.array(self.angles) * np.pi / self.n).max() < NEAR
        if similar and abs(outline.area) < abs(Polygon(tuple(self.corners), "").area):
            return None
        for i, j in ((0, 1), (1, 2), (2, 0)):
            depth = depths(np.array([self.corners[i], self.corners[j]]), given)
            if depth.min() < -2 * self._near:
                edge = self.sides[(i, j) if depth[0] < depth[1] else (j, i)][0]
                raise self._fault("{} reaches beyond the outline of its supertile.", edge)
        middles = np.array([(self.corners[i] + self.corners[(i + 1) % 3]) / 2 for i in range(3)])
        i = int(depths(middles, given).argmax())
        raise self._fault("there is a gap between {} and the outline of its supertile.", self.sides[i, (i + 1) % 3][0])

    def _fault(self, message: str, edge: Edge, *others: int) -> SketchError:
        tiles = [self.supertile.tiles[i] for i in (edge.tile, *others)]
        ends = self.xy[edge.tile, [edge.start, edge.end]].tolist()
        return SketchError(message.format(*(tile.place for tile in tiles)), self.supertile, tiles, ends)


def _anticlockwise(triangles: Corners) -> Integers:
    """Return a row for each triangle with the positions of its corners, anticlockwise from the first."""
    v0, v1, v2 = triangles.T
    is_anticlockwise = ((v1 - v0).conjugate() * (v2 - v0)).imag > 0
    return np.where(is_anticlockwise[:, None], [0, 1, 2], [0, 2, 1])
