"""Triangles and lengths in the regular n-gon with side 1, whose diagonals they are made of."""

import numpy as np

from ..algebra import all_lengths
from ..model import Triangle, letter
from .colours import CAPTION, colour
from .figures import Figure, Layer, Places
from .palettes import INK

RADIUS = 110
ROOM = 26  # for captions


def inscribed_figure(triangle: Triangle, position: int) -> Figure:
    """An angle of k·π/n faces k sides of the polygon.

    A triangle of another size lies concentric with the inscribed one, and whichever is larger fills the picture.
    """
    drawing, corners = _polygon(triangle.n, triangle.angles[2])
    k0, _, k2 = triangle.angles
    outer = corners[[0, k2, k2 + k0]]
    drawing.captions += [(str(k), _beside(z)) for k, z in zip(triangle.angles, outer, strict=True)]
    if triangle.is_inscribed:
        drawing.layers.append(Layer(outer[None], colour(position), INK, 1.3))
        return drawing
    size, centre = triangle.sides[0].value / Triangle(triangle.angles).sides[0].value, outer.mean()
    own, polygon, inscribed = (
        centre + (points[None] - centre) * by / max(1, size) for points, by in ((outer, size), (corners, 1), (outer, 1))
    )
    drawing.layers = [
        Layer(own, colour(position), INK, 1.3),
        Layer(polygon, None, CAPTION, 1),
        Layer(inscribed, None, CAPTION, 0.6),
    ]
    return drawing


def lengths_figure(n: int) -> Figure:
    """The diagonals of the regular n-gon from one corner, each with its letter."""
    drawing, corners = _polygon(n, 1)
    drawing.layers.append(Layer(np.array([corners[[0, k]] for k in all_lengths(n)]), None, colour(1), 2.5))
    drawing.captions += [(letter(k), _beside(corners[k])) for k in all_lengths(n)]
    return drawing


def _polygon(n: int, level: int) -> tuple[Figure, Places]:
    """The corners run anticlockwise, and the diagonal from the first to the one numbered `level` is level."""
    middle = (RADIUS + ROOM) * (1 + 1j)
    corners = middle + 1j * RADIUS * np.exp(-1j * np.pi / n * (2 * np.arange(n) - level))
    return Figure(2 * middle, RADIUS, [Layer(corners[None], None, CAPTION, 1)]), corners


def _beside(corner: complex) -> complex:
    middle = (RADIUS + ROOM) * (1 + 1j)
    return middle + (corner - middle) * (1 + 14 / RADIUS) + complex(-4, 5)
