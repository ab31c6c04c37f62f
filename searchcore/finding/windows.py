"""The window: the vertices of one supertile whose place in internal space is near to where its corners put them."""

import cmath
from functools import cached_property, lru_cache

import numpy as np

from ..algebra import Factor, Point, degree, embeddings
from ..model import EdgeKind, Pose, TileSet
from . import loops
from .attempts import plane_scales
from .loops import NONE, Array


class TooLarge(Exception):
    """The window holds more than the memory allows."""


def step_of(tiles: TileSet, kind: EdgeKind, direction: int) -> int:
    """The number of a step: an edge of some kind, in some direction."""
    return 2 * tiles.n * tiles.kinds.index(kind) + direction % (2 * tiles.n)


def pose_row(tiles: TileSet, pose: Pose) -> list[int]:
    """A pose as `loops.lay` takes it."""
    _, to_v2, to_v1 = tiles[pose.prototile].edges
    angle = tiles[pose.prototile].triangle.angles[0] * (-1 if pose.reflected else 1)
    row = [step_of(tiles, to_v1, pose.rotation), step_of(tiles, to_v2, pose.rotation + angle)]
    for kind, tail, direction, left in pose.sides:
        row += [tail, step_of(tiles, kind, direction), not left]
    return row


class Window:
    """The candidate vertices and edges of a supertile. Vertex 0 is its V0.

    The window is a ball in internal space, after each plane has been scaled by how long the tiles' sides are in it.
    """

    def __init__(self, tiles: TileSet, factor: Factor, supertile: int, radius: float, most: int) -> None:
        n = tiles.n
        self.n, self._vectors = n, _vectors(tiles)
        roots = np.exp(1j * np.pi / n * np.outer(np.arange(degree(n)), embeddings(n)))
        roots[:, 1:] *= plane_scales(tiles)
        corners = np.array([(factor.point * v).coefficients for v in tiles[supertile].triangle.vertices[1:]])
        moves, ends = ((np.ascontiguousarray(rows @ roots)).view(float) for rows in (self._vectors, corners))
        moves[:, 2:] -= moves[:, :2] @ np.linalg.solve(ends[:, :2], ends[:, 2:])
        v1, v2 = (complex(*end) for end in ends[:, :2])
        inward = [1j * cmath.rect(1, cmath.phase(side)) for side in (v2 - v1, -v2)]
        sides = np.array([[normal.real, normal.imag, -normal.real * v1.real] for normal in inward])
        # A key is linear in the point. Two points with one key would only cost a rule, at odds of 2^-64 for each pair.
        keys = self._vectors @ np.random.default_rng(0).integers(-(2**63), 2**63, degree(n))
        self._births, self.starts, self.steps, self.heads = loops.grow(keys, moves.T.copy(), sides, radius, most)
        if not len(self._births):
            raise TooLarge

    def edge(self, vertex: int, step: int) -> int:
        """The edge that leaves a vertex by a step, or NONE."""
        return loops.edge_at(self.starts, self.steps, vertex, step)

    def vertex(self, point: Point) -> int:
        """The vertex at a point, or NONE."""
        found = np.flatnonzero((self._points == point.coefficients).all(axis=1))
        return int(found[0]) if len(found) else NONE

    def point(self, vertex: int) -> Point:
        """Where a vertex is, exactly."""
        return Point(self.n, tuple(self._points[vertex].tolist()))

    @cached_property
    def _points(self) -> Array:
        return loops.coordinates(self._births, self._vectors)


@lru_cache(maxsize=16)
def _vectors(tiles: TileSet) -> Array:
    return np.array([kind.length.along(turn).coefficients for kind in tiles.kinds for turn in range(2 * tiles.n)])
