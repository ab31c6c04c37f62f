"""The little geometry in floats that a sketch needs before it is exact."""

from collections.abc import Sequence
from itertools import product

import numpy as np
from numpy.typing import NDArray

from .sketches import Polygon

# No angle is less than 3°, so the vertices of a tiling are further apart than this part of its shortest edge.
NEAR = 0.02

Corners = NDArray[np.complex128]


def corners_of(triangles: Sequence[Polygon]) -> Corners:
    """A row of three corners for each triangle."""
    return np.array([each.corners for each in triangles], complex).reshape(-1, 3)


def sides_of(corners: Corners) -> NDArray[np.float64]:
    """The length of the side opposite each corner."""
    return np.asarray(abs(np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1)))


def angles_of(corners: Corners) -> NDArray[np.float64]:
    """The angle at each corner, in radians."""
    ahead, behind = np.roll(corners, -1, axis=1) - corners, np.roll(corners, 1, axis=1) - corners
    return np.asarray(abs(np.angle(ahead * behind.conjugate())))


def depths(points: Corners | complex, corners: Corners) -> NDArray[np.float64]:
    """How far points lie inside triangles, and negative outside. Give one point or one triangle."""
    sides = np.roll(corners, -1, axis=1) - corners
    sense = np.sign((sides[:, :1].conjugate() * sides[:, 1:2]).imag)
    offsets = np.reshape(points, (-1, 1)) - corners
    return np.asarray(((offsets * np.sign(sides).conjugate()).imag * sense).min(axis=1))


def hull_corners(points: Corners) -> tuple[complex, ...]:
    """The corners of the triangle that some points fill, if they fill one."""
    a = points[abs(points - points[0]).argmax()]
    b = points[abs(points - a).argmax()]
    c = points[abs(((points - a) * (b - a).conjugate()).imag).argmax()]
    return complex(a), complex(b), complex(c)


def weld(polygons: Sequence[Polygon], near: float) -> list[tuple[int, ...]]:
    """The corners of each polygon as numbers, which are equal where the corners are within `near` of each other."""
    cells: dict[tuple[int, int], tuple[complex, int]] = {}

    def number(z: complex) -> int:
        x, y = round(z.real / near), round(z.imag / near)
        if (x, y) in cells:
            return cells[x, y][1]
        around = (cells[cell] for cell in product((x - 1, x, x + 1), (y - 1, y, y + 1)) if cell in cells)
        cells[x, y] = z, next((known for other, known in around if abs(other - z) <= near), len(cells))
        return cells[x, y][1]

    return [tuple(map(number, each.corners)) for each in polygons]
