"""A rule as combinatorics: what it makes of each corner, edge and star. Nothing after this needs coordinates."""

from collections import Counter
from collections.abc import Iterator

from ..model import Fan, Rule, corner_placements, least_corners, shifts
from ..progress import ProgressCallback, ignore_progress

Wedge = tuple[int, int]  # a corner up to translation: the corner, and the direction of its side PQ
Edge = tuple[int, int]  # the corners whose sides PQ it is, on its left and on its right
_Chart = dict[tuple[int, int], tuple[int, int]]  # from a vertex and a direction to the corner there and its Q


class Subdivision:
    """The tables of a sound rule.

    A tile may look the same, with all its marks, after a turn or a reflection. If all its supertiles do too, the
    corners that this exchanges are one, and only the `least` of them is used. If not, the rule tells them apart, and so
    do we: the tile is `marked`, and keeps V0, V1 and V2 as the rule writes them.
    """

    def __init__(self, rule: Rule, report: ProgressCallback = ignore_progress) -> None:
        self.rule, self.n = rule, rule.n
        table = corner_placements(rule.prototiles)
        self.angles = [placement.angles[0] for placement in table]
        self.least = least_corners(rule.symmetries)
        self._following = [self.least[c - c % 6 + 2 * each.corners[1] + c % 2] for c, each in enumerate(table)]
        self.marked = tuple(j for j, kept in enumerate(rule.symmetries) if kept != rule.prototiles[j].symmetries)
        self.corners = sorted(set(self.least))
        self.fans: dict[int, tuple[Fan, ...]] = {}  # at the vertices along a corner's side PQ, from P and without Q
        self.inner_edges: set[Edge] = set()
        self.inner_stars: set[Fan] = set()
        self._children: dict[int, Counter[Wedge]] = {}
        for j in range(len(rule.patches)):
            for reflected in (0, 1):
                report()
                self._read(j, reflected)

    def following(self, wedge: Wedge) -> Wedge:
        """The next corner of the same tile, anticlockwise."""
        corner = self._following[wedge[0]]
        return corner, (wedge[1] + self.n - self.angles[corner]) % (2 * self.n)

    def wedges(self, wedge: Wedge) -> tuple[Wedge, Wedge, Wedge]:
        """All three of a tile."""
        second = self.following(wedge)
        return wedge, second, self.following(second)

    def tile(self, wedge: Wedge) -> Wedge:
        """The wedge that stands for the whole tile. It is at V0."""
        return min(self.wedges(wedge))

    def spread(self, fan: Fan, direction: int) -> Iterator[Wedge]:
        """The wedges of a fan that starts in this direction."""
        for corner in fan:
            yield corner, direction % (2 * self.n)
            direction += self.angles[corner]

    def children(self, tile: Wedge) -> Counter[Wedge]:
        """The tiles in a tile's supertile."""
        found: Counter[Wedge] = Counter()
        for (corner, direction), times in self._children[tile[0]].items():
            found[self.tile((corner, (direction + tile[1]) % (2 * self.n)))] += times
        return found

    def side(self, corner: int) -> list[int]:
        """The sides into which a side is cut, from P to Q."""
        return [fan[0] for fan in self.fans[corner]]

    def edges_along(self, edge: Edge) -> list[Edge]:
        """The edges into which an edge is cut."""
        return list(zip(self.side(edge[0]), reversed(self.side(edge[1])), strict=True))

    def stars_along(self, edge: Edge) -> list[Fan]:
        """The stars between those edges."""
        return [left + right for left, right in zip(self.fans[edge[0]][1:], self.fans[edge[1]][:0:-1], strict=True)]

    def centre(self, star: Fan) -> Fan:
        """The star at the same vertex one level on, read from the same direction."""
        return tuple(child for corner in star for child in self.fans[corner][0])

    def _laid(self, j: int, reflected: int) -> Iterator[list[tuple[tuple[int, ...], Wedge]]]:
        """For each tile of a supertile or its mirror image, the three wedges, and where they are before mirroring."""
        tiles = self.rule.patches[j].array
        for prototile, own, rotation, vertices in zip(
            *(column.tolist() for column in (tiles.prototiles, tiles.reflected, tiles.rotations, tiles.vertices)),
            strict=True,
        ):
            corner, direction = 6 * prototile + (own ^ reflected), -rotation if reflected else rotation
            if corner % 2:
                direction -= self.angles[corner]
                vertices[1:] = vertices[:0:-1]
            wedges = self.wedges((self.least[corner], direction % (2 * self.n)))
            yield list(zip(map(tuple, vertices), wedges, strict=True))

    def _read(self, j: int, reflected: int) -> None:
        n, top = self.n, 6 * j + reflected
        base = -self.angles[top] % (2 * n) if reflected else 0
        numbers = {self.rule.prototiles[j].triangle.vertices[0].coefficients: 0}
        chart: _Chart = {}
        self._children[top] = Counter()
        for tile in self._laid(j, reflected):
            ends = [numbers.setdefault(vertex, len(numbers)) for vertex, _ in tile]
            for i, (_, (corner, direction)) in enumerate(tile):
                chart[ends[i], direction] = corner, ends[(i + 1) % 3]
            corner, direction = tile[0][1]
            self._children[top][corner, direction - base] += 1

        vertex, seen = 0, set()
        for corner, direction in self.wedges((self.least[top], base)):
            fans = []
            while (vertex, direction) in chart:
                seen.add(vertex)
                fans.append(self._fan(chart, vertex, direction))
                vertex = chart[vertex, direction][1]
            self.fans[corner] = tuple(fans)
        for (vertex, direction), (corner, end) in chart.items():
            if opposite := chart.get((end, (direction + n) % (2 * n))):
                self.inner_edges.add((corner, opposite[0]))
            if vertex not in seen:
                seen.add(vertex)
                self.inner_stars.add(min(shifts(self._fan(chart, vertex, direction))))

    def _fan(self, chart: _Chart, vertex: int, start: int) -> Fan:
        """The corners from a direction on, up to the boundary or once round."""
        fan, turn = [], 0
        while turn < 2 * self.n and (found := chart.get((vertex, (start + turn) % (2 * self.n)))):
            fan.append(found[0])
            turn += self.angles[found[0]]
        return tuple(fan)
