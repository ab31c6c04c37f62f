"""The ways to lay a prototile on the left of a directed edge from P to Q."""

from dataclasses import dataclass
from functools import lru_cache

from ..algebra import Point
from .edges import EdgeKind
from .prototiles import Prototile
from .tiles import Tile


@dataclass(frozen=True, slots=True)
class Placement:
    """A tile with corners P, Q and an apex R, anticlockwise. The tuples below follow that order."""

    prototile: int
    corners: tuple[int, ...]  # which of V0, V1, V2 lies at P, Q and R
    angles: tuple[int, ...]
    kinds: tuple[EdgeKind, ...]  # of PQ, QR and RP
    edges: tuple[int, ...]  # the same as numbers, negative where the arrow points clockwise

    @staticmethod
    def of(index: int, prototile: Prototile, corners: tuple[int, int, int]) -> "Placement":
        """The placement of the prototile at this position in its set, with the given vertices at P, Q and R."""
        p, q, r = corners
        angles = tuple(prototile.triangle.angles[corner] for corner in corners)
        kinds = tuple(prototile.edges[side] for side in (r, p, q))
        return Placement(index, corners, angles, kinds, prototile.relabelled((r, p, q)))

    def points(self, start: Point, direction: int) -> tuple[Point, Point, Point]:
        """P, Q and R, when PQ leaves `start` at the angle direction·π/n."""
        base, _, leg = self.kinds
        return start, start + base.length.along(direction), start + leg.length.along(direction + self.angles[0])

    def directions(self, direction: int) -> tuple[int, int, int]:
        """The directions of PQ, QR and RP."""
        n = sum(self.angles)
        return (direction, (direction + n - self.angles[1]) % (2 * n), (direction + n + self.angles[0]) % (2 * n))

    def tile(self, points: tuple[Point, Point, Point]) -> Tile:
        """The tile whose P, Q and R are these points."""
        v0, v1, v2 = (points[self.corners.index(vertex)] for vertex in range(3))
        return Tile(self.prototile, (v0, v1, v2))


@lru_cache(maxsize=1024)
def placements_of(index: int, prototile: Prototile) -> tuple[Placement, ...]:
    """Those of one prototile that look different, by the side on PQ, and unreflected before reflected."""
    found: dict[object, Placement] = {}
    for side in range(3):
        for turn in (1, -1):
            placement = Placement.of(index, prototile, ((side + turn) % 3, (side - turn) % 3, side))
            found.setdefault((placement.angles, placement.edges), placement)
    return tuple(found.values())
