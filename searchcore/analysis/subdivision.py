"""A rule as combinatorics: what it makes of each corner, edge and star. Nothing after this needs coordinates."""

from collections import Counter
from collections.abc import Iterator

from ..model import NONE, Fan, Rule, Supertiles, corner_number, corner_placements, least_corners, shifts, tile_corners
from ..progress import ProgressCallback, ignore_progress

Wedge = tuple[int, int]  # a corner up to translation: the corner, and the direction of its side PQ
Edge = tuple[int, int]  # the corners whose sides PQ it is, on its left and on its right


class Subdivision:
    """The tables of a sound rule.

    A tile may look the same, with all its marks, after a turn or a reflection. If all its supertiles do too, the
    corners that this exchanges are one, and only the `least` of them is used. If not, the rule tells them apart, and so
    do we: the tile is `marked`, and keeps V0, V1 and V2 as the rule writes them.
    """

    def __init__(self, rule: Rule, report: ProgressCallback = ignore_progress) -> None:
        self.rule = rule
        self.n = rule.n
        self.angles = [placement.angles[0] for placement in corner_placements(rule.prototiles)]
        self.least = least_corners(rule.symmetries)
        self._following = [self.least[corners[1]] for corners in tile_corners(rule.prototiles)]
        self.marked = tuple(j for j, kept in enumerate(rule.symmetries) if kept != rule.prototiles[j].symmetries)
        self.corners = sorted(set(self.least))
        self.fans: dict[int, tuple[Fan, ...]] = {}  # at the vertices along a corner's side PQ, from P and without Q
        self.inner_edges: set[Edge] = set()
        self.inner_stars: set[Fan] = set()
        self._children: dict[int, Counter[Wedge]] = {}
        report()
        supertiles = Supertiles.of(rule.patches)
        for reflected, each in enumerate([supertiles, supertiles.mirrored()]):
            report()
            self._read(each, reflected)
            for j in range(len(rule.patches)):
                report()
                self._children[corner_number(j, 0, reflected)] = Counter(self._first_wedges(j, reflected))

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

    def _read(self, supertiles: Supertiles, reflected: int) -> None:
        """Enter the fans, edges and stars of the supertiles, or of their mirror images, into the tables."""
        mesh = supertiles.tiles.mesh
        corners = [self.least[corner] for corner in supertiles.tiles.corners.tolist()]

        def as_fan(spokes: list[int]) -> Fan:
            return tuple([corners[side] for side in spokes])

        for j, rims in enumerate(supertiles.rims):
            for vertex, rim in enumerate(rims):
                corner = self.least[corner_number(j, vertex, reflected)]
                self.fans[corner] = tuple([as_fan(mesh.fan(side)) for side in rim.tolist()])
        for corner, twin in zip(corners, mesh.twins.tolist(), strict=True):
            if twin != NONE:
                self.inner_edges.add((corner, corners[twin]))
        self.inner_stars.update(min(shifts(star)) for star in set(map(as_fan, mesh.stars())))

    def _first_wedges(self, j: int, reflected: int) -> Iterator[Wedge]:
        """Yield the wedge at V0 of each tile in a supertile or its mirror image, whose own wedge has direction 0."""
        tiles = self.rule.patches[j].array
        # Mirrored in the real axis, a supertile's side PQ points below that axis by its angle at V0.
        base = -self.angles[corner_number(j, 0, reflected)] % (2 * self.n) if reflected else 0
        columns = tiles.prototiles.tolist(), tiles.reflected.tolist(), tiles.rotations.tolist()
        for prototile, own, rotation in zip(*columns, strict=True):
            clockwise = own != reflected
            corner = corner_number(prototile, 0, clockwise)
            direction = -rotation if reflected else rotation  # from V0 to V1
            if clockwise:  # Then the side PQ leads to V2.
                direction -= self.angles[corner]
            yield self.least[corner], direction % (2 * self.n) - base
