"""The ways to lay a prototile on the left of a directed edge from P to Q."""

from dataclasses import dataclass
from functools import lru_cache

from ..algebra import Point, step
from .prototiles import Prototile
from .tiles import Tile


@dataclass(frozen=True, slots=True)
class Placement:
    """A tile with corners P, Q and an apex R, anticlockwise. The tuples below follow that order."""

    prototile: int
    corners: tuple[int, ...]  # which of V0, V1, V2 lies at P, Q and R
    angles: tuple[int, ...]
    edges: tuple[int, ...]  # PQ, QR and RP: k for a_k, negative where the arrow points clockwise

    def points(self, start: Point, direction: int) -> tuple[Point, Point, Point]:
        """P, Q and R, when PQ leaves `start` at the angle direction·π/n."""
        n = start.n
        end = start + step(n, abs(self.edges[0]), direction % (2 * n))
        return start, end, start + step(n, abs(self.edges[2]), (direction + self.angles[0]) % (2 * n))

    def directions(self, direction: int) -> tuple[int, int, int]:
        """The directions of PQ, QR and RP."""
        n = sum(self.angles)
        return (direction, (direction + n - self.angles[1]) % (2 * n), (direction + n + self.angles[0]) % (2 * n))

    def tile(self, points: tuple[Point, Point, Point]) -> Tile:
        v0, v1, v2 = (points[self.corners.index(vertex)] for vertex in range(3))
        return Tile(self.prototile, (v0, v1, v2))


@lru_cache(maxsize=256)
def placements(prototiles: tuple[Prototile, ...]) -> tuple[Placement, ...]:
    """All placements, by prototile, then by the side on PQ, then unreflected before reflected.

    One that looks the same as an earlier one of its prototile, arrows included, is left out.
    Signatures number placements in this order, so it must never change.
    """
    return tuple(each for index, prototile in enumerate(prototiles) for each in _of_prototile(index, prototile))


@lru_cache(maxsize=1024)
def _of_prototile(index: int, prototile: Prototile) -> tuple[Placement, ...]:
    found: dict[object, Placement] = {}
    triangle = prototile.triangle
    for side in range(3):
        for turn in (1, -1):
            corners = ((side + turn) % 3, (side - turn) % 3, side)
            edges = tuple(
                triangle.lengths[i] * (_sign(prototile.arrows[i]) * turn if prototile.arrows else 1)
                for i in (corners[2], corners[0], corners[1])
            )
            angles = tuple(triangle.angles[corner] for corner in corners)
            found.setdefault((angles, edges), Placement(index, corners, angles, edges))
    return tuple(found.values())


def _sign(arrow: str) -> int:
    return 1 if arrow == "+" else -1
