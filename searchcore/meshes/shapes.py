"""The prototiles of a tiling as it is drawn: its triangles, or the polygons that they are joined into."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..model import Prototile, TileSet

_POLYGONS = {3: "triangle", 4: "quadrilateral", 5: "pentagon", 6: "hexagon", 8: "octagon", 10: "decagon"}


@dataclass(frozen=True)
class TileShape:
    """A marked polygon. Its sides run anticlockwise, and the first runs from 0 along the real axis."""

    prototiles: TileSet
    edges: tuple[int, ...]  # signed
    directions: tuple[int, ...]  # in multiples of π/n

    @staticmethod
    def of(prototiles: TileSet, prototile: Prototile) -> "TileShape":
        """A triangle, with V0, V1 and V2 as its corners."""
        (k0, k1, _), (e0, e1, e2), n = prototile.triangle.angles, prototile.signed_edges, prototiles.n
        return TileShape(prototiles, (e2, e0, e1), (0, n - k1, n + k0))

    @cached_property
    def corners(self) -> NDArray[np.complex128]:
        """One where each side starts, even if that side continues the one before."""
        lengths = [self.prototiles.kind(edge).length.value for edge in self.edges]
        steps = lengths * np.exp(1j * np.pi / self.prototiles.n * np.array(self.directions))
        return np.asarray(np.cumsum(steps) - steps)

    @property
    def angles(self) -> NDArray[np.float64]:
        """The inner angles in degrees, without the straight ones."""
        return np.asarray(180 - self._turns[self._turns != 0] * 180 / self.prototiles.n)

    @property
    def sides(self) -> NDArray[np.float64]:
        """The length from each of those angles to the next."""
        corners = self.corners[self._turns != 0]
        return np.asarray(abs(np.roll(corners, -1) - corners))

    @property
    def name(self) -> str:
        """What people call it, such as `rhomb 72°` or `dart`."""
        angles, sides = self.angles, self.sides
        if len(angles) == 3:
            return "triangle " + " ".join(f"{angle:.4g}°" for angle in sorted(angles))
        if len(angles) == 4:
            equal = np.isclose(sides, np.roll(sides, 1))
            if (angles == 90).all():
                return "square" if equal.all() else "rectangle"
            if angles[0] == angles[2] and angles[1] == angles[3]:
                return f"{'rhomb' if equal.all() else 'parallelogram'} {angles.min():.4g}°"
            if equal[::2].all() or equal[1::2].all():
                return "dart" if angles.max() > 180 else "kite"
        return _POLYGONS.get(len(angles), f"{len(angles)}-gon")

    @property
    def _turns(self) -> NDArray[np.int64]:
        n = self.prototiles.n
        return np.asarray((self.directions - np.roll(self.directions, 1) + n) % (2 * n) - n)


def recognise(prototiles: TileSet, edges: list[int], directions: list[int]) -> tuple[TileShape, bool, int, int]:
    """The shape of an anticlockwise outline, whether it is reflected, its rotation, and where its first corner is.

    Of the ways to read the outline, the least word gives the shape. A symmetric tile has several such readings, and
    takes an unreflected one with the least rotation.
    """
    n, size, readings = prototiles.n, len(edges), []
    backwards = [prototiles.opposite(edge) for edge in edges], [(each + n) % (2 * n) for each in directions]
    for sense, (word, headings) in ((1, (edges, directions)), (-1, backwards)):
        for first in range(size):
            sides = [(first + sense * i - (sense < 0)) % size for i in range(size)]
            rotation = headings[sides[0]]
            turned = tuple(sense * (headings[i] - rotation) % (2 * n) for i in sides)
            readings.append((turned, tuple(word[i] for i in sides), sense < 0, rotation, first))
    turned, signed, reflected, rotation, first = min(readings)
    return TileShape(prototiles, signed, turned), reflected, rotation, first
