"""How the tiles of one supertile hang together. Once that and their angles are known, floats are no longer needed.

Triangles that share whole edges fill a triangle just if their angles add up to 2π at each inner vertex, to π on the
rim, and to less at three corners. Those sums are whole numbers here.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from functools import cached_property
from itertools import permutations
from typing import NamedTuple

import numpy as np

from ..model import Relabelling
from .plane import NEAR, angles_of, corners_of, depths, sides_of, weld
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


class Dissection:
    """The tiles of a supertile, if they fill a triangle edge to edge. Otherwise `SketchError` says where they do not.

    The corners of each tile, and those of the supertile, are numbered by ascending angle. `listed` has the positions
    at which the file lists the corners of each tile.
    """

    def __init__(self, supertile: Supertile, n: int) -> None:
        self.supertile, self.n = supertile, n
        corners = corners_of(supertile.tiles)
        angles = np.rint(angles_of(corners) * n / np.pi).astype(int)
        listed = angles.argsort(axis=1, kind="stable")
        self.listed: list[Relabelling] = list(map(tuple, listed.tolist()))
        self.tile_angles: list[tuple[int, ...]] = list(map(tuple, np.sort(angles).tolist()))
        self.xy = np.take_along_axis(corners, listed, axis=1)
        self._near = NEAR * sides_of(corners).min()
        self._vertices = np.take_along_axis(np.array(weld(supertile.tiles, self._near)), listed, axis=1).tolist()
        self._edges = self._anticlockwise_edges()
        self._loose = {ends: edge for ends, edge in self._edges.items() if ends[::-1] not in self._edges}
        self._sums: Counter[int] = Counter()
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
        pairs = ((edge, self.across(edge)) for edge in self._edges.values())
        return [(edge, other) for edge, other in pairs if other and edge < other]

    def across(self, edge: Edge) -> Edge | None:
        """The same edge, run the same way, as the neighbouring tile has it."""
        a, b = self._ends(edge)
        if (other := self._edges.get((a, b))) and other.tile != edge.tile:
            return other
        other = self._edges.get((b, a))
        return Edge(other.tile, other.end, other.start) if other and other.tile != edge.tile else None

    def walk(self, order: Relabelling) -> Iterator[tuple[Edge, int, int]]:
        """All tiles, in an order that rests on geometry alone, when these corners are the supertile's V0, V1 and V2.

        Each is given by the edge that has it on its left and by which it is entered. With it come the position in
        the walk of the tile before, and which of that tile's other two edges leads here.
        """
        queue = deque([(self.sides[order[0], order[1]][0], -1, 0)])
        seen = {queue[0][0].tile}
        for position in range(len(self.xy)):
            yield (entry := queue.popleft())
            edge = entry[0]
            for way, ends in enumerate([(edge.apex, edge.end), (edge.start, edge.apex)]):
                if (other := self.across(Edge(edge.tile, *ends))) and other.tile not in seen:
                    seen.add(other.tile)
                    queue.append((other, position, way))

    def _ends(self, edge: Edge) -> tuple[int, int]:
        return self._vertices[edge.tile][edge.start], self._vertices[edge.tile][edge.end]

    def _anticlockwise_edges(self) -> dict[tuple[int, int], Edge]:
        edges: dict[tuple[int, int], Edge] = {}
        v0, v1, v2 = self.xy.T
        for tile, anticlockwise in enumerate((((v1 - v0).conjugate() * (v2 - v0)).imag > 0).tolist()):
            for start in range(3):
                edge = Edge(tile, start, (start + (1 if anticlockwise else 2)) % 3)
                if (other := edges.setdefault(self._ends(edge), edge)) is not edge:
                    raise self._fault("{} overlaps {}.", edge, other.tile)
        return edges

    def _rim(self) -> dict[tuple[int, int], list[Edge]]:
        """The edges along each side, from either of its corners to the other."""
        leaving = {start: edge for (start, _), edge in self._loose.items()}
        odd = [v for v, total in self._sums.items() if total != (self.n if v in leaving else 2 * self.n)]
        corners = sorted((v for v in odd if v in leaving and self._sums[v] < self.n), key=self._sums.__getitem__)
        if not len(odd) == len(corners) == 3 or len(leaving) < len(self._loose):
            raise self._diagnosis()
        sides = {}
        for i, corner in enumerate(corners):
            row = [leaving.pop(corner)]
            while (end := self._ends(row[-1])[1]) not in corners:
                row.append(leaving.pop(end))
            sides[i, corners.index(end)] = row
            sides[corners.index(end), i] = [Edge(tile, b, a) for tile, a, b in reversed(row)]
        if leaving or set(sides) != set(permutations(range(3), 2)):
            raise self._diagnosis()
        return sides

    def _diagnosis(self) -> SketchError:
        """An overlap, else a corner inside an edge, else a gap, at the loose edge that looks least like the rim."""
        meeting: dict[int, int] = defaultdict(int)
        for ends in self._loose:
            for vertex in ends:
                meeting[vertex] += 1

        def oddness(ends: tuple[int, int]) -> tuple[int, int]:
            return sum(self._sums[v] != self.n or meeting[v] > 2 for v in ends), sum(self._sums[v] for v in ends)

        suspects = [self._loose[ends] for ends in sorted(self._loose, key=oddness, reverse=True)[:_MOST_EXAMINED]]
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
