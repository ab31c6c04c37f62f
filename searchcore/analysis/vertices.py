"""The vertices in a large disc of a rule's tilings."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..compose import Recipe, Window
from ..model import Integers, Rule, Triangle, sound


class RoundPatch(NamedTuple):
    """The vertices in a disc of a tiling, each once."""

    points: Integers  # by their coefficients
    offsets: NDArray[np.complex128]  # from the centre, in units that make the vertices' density about 1
    degrees: Integers  # how many tiles meet at each


def round_patch(rule: Rule, radius: float) -> RoundPatch:
    """About π·radius² vertices, from the middle of the roundest supertile."""
    triangles = [prototile.triangle for prototile in sound(rule).prototiles]
    j = max(range(len(triangles)), key=lambda j: _incircle(triangles[j])[1])
    areas = np.array([complex(triangle.area).real * math.sin(math.pi / rule.n) / 2 for triangle in triangles])
    counts = np.linalg.matrix_power(np.array(rule.tile_counts) / rule.factor.value**2, 16)[:, j]
    unit = math.sqrt(2 * (areas @ counts) / counts.sum())  # there are two tiles for each vertex

    centre, inradius = _incircle(triangles[j])
    level = max(1, math.ceil(math.log(radius * unit / inradius, rule.factor.value)))
    centre *= rule.factor.value**level
    tiles = Recipe(rule, level, j).grow(Window(centre, 2 * radius * unit * (1 + 1j))).array
    offsets = (tiles.xy - centre) / unit
    inside = np.abs(offsets) < radius
    points = tiles.vertices[inside]
    rows = points.view(np.dtype((np.void, points.strides[0]))).ravel()
    _, first, degrees = np.unique(rows, return_index=True, return_counts=True)
    return RoundPatch(points[first], offsets[inside][first], degrees)


def _incircle(triangle: Triangle) -> tuple[complex, float]:
    corners = [complex(vertex) for vertex in triangle.vertices]
    sides = [abs(corners[i - 1] - corners[i - 2]) for i in range(3)]
    centre = sum(side * corner for side, corner in zip(sides, corners, strict=True)) / sum(sides)
    return centre, centre.imag
