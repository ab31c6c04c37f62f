"""The vertices in a large disc of a rule's tilings."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..compose import Recipe, Window
from ..model import Integers, Rule, TileSet, Triangle, isometries, sound
from .limits import MAX_PICTURE_TILES
from .orientations import UPRIGHT, Pose, isometry_to
from .spectrum import internal_planes


class RoundPatch(NamedTuple):
    """The vertices in a disc of a tiling, each once."""

    points: Integers  # by their coefficients
    offsets: NDArray[np.complex128]  # from the centre, in units that make the vertices' density about 1
    spacing: float  # the length of that unit
    degrees: Integers  # how many tiles meet at each


def hubs(tiles: TileSet) -> list[tuple[int, int]]:
    """The corners that vanish when tiles are joined, such as the middle of a rhomb, by prototile and vertex.

    Both sides at such a corner have an arrow, and a kind that occurs nowhere else. So only copies of the corner meet
    there. The third side is an edge of the joined tile. The paper's sets are shown with all their vertices.
    """
    sides = Counter(kind for tile in tiles for kind in tile.edges)
    own = [[sides[kind] == 1 and not kind.plain for kind in tile.edges] for tile in tiles]
    return [] if tiles.is_inscribed else [(j, each.index(False)) for j, each in enumerate(own) if sum(each) == 2]


def vertices_note(tiles: TileSet) -> str | None:
    """Which vertices the pictures leave out; None if they show all."""
    corners = " and ".join(f"V{i} of {tiles[j].triangle}" for j, i in hubs(tiles))
    return f"The pictures leave out the vertices at {corners}, which lie inside the joined tiles." if corners else None


def round_patch(rule: Rule, radius: float, pose: Pose = UPRIGHT) -> RoundPatch:
    """About π·radius² vertices, from the middle of the roundest supertile. The `hubs` are left out.

    The supertile is turned so that its tiling is one of those that have a tile in the given pose.
    """
    triangles = [prototile.triangle for prototile in sound(rule).prototiles]
    j = max(range(len(triangles)), key=lambda j: _incircle(triangles[j])[1])
    areas = np.array([complex(triangle.area).real * math.sin(math.pi / rule.n) / 2 for triangle in triangles])
    counts = np.linalg.matrix_power(np.array(rule.tile_counts) / rule.factor.value**2, 16)[:, j]
    shown = np.ones((len(triangles), 3), np.bool_)
    for hub in hubs(rule.prototiles):
        shown[hub] = False
    # A tile's share of a vertex is its angle there.
    shares = (shown * [triangle.angles for triangle in triangles]).sum(axis=1) / (2 * rule.n)
    unit = math.sqrt((areas @ counts) / (shares @ counts))

    centre, inradius = _incircle(triangles[j])
    level = max(1, math.ceil(math.log(radius * unit / inradius, rule.factor.value)))
    centre *= rule.factor.value**level
    tiles = Recipe(rule, level, j).grow(Window(centre, 2 * radius * unit * (1 + 1j))).array
    offsets = (tiles.xy - centre) / unit
    inside = (np.abs(offsets) < radius) & shown[tiles.prototiles]
    points = tiles.vertices[inside]
    rows = points.view(np.dtype((np.void, points.strides[0]))).ravel()
    _, first, degrees = np.unique(rows, return_index=True, return_counts=True)
    isometry = isometry_to(pose, tiles)
    reflects, turn = divmod(isometry, 2 * rule.n)
    offsets = offsets[inside][first]
    turned = (offsets.conjugate() if reflects else offsets) * np.exp(1j * np.pi * turn / rule.n)
    return RoundPatch(points[first] @ isometries(rule.n)[isometry], turned, unit, degrees)


def in_plane(points: Integers, n: int, j: int) -> NDArray[np.complex128]:
    """The images of points under ζ ↦ ζ^j."""
    return np.asarray(points @ np.exp(1j * np.pi / n * j * np.arange(points.shape[1])))


def distinct_planes(rule: Rule) -> tuple[int, ...]:
    """The planes of internal space, without those that repeat others because the vertices span a smaller ring.

    Ammann–Beenker's triangles need ζ, but its vertices only ζ². The paper's sets are shown in all planes.
    """
    planes = internal_planes(rule.factor)
    if len(planes) < 2 or rule.prototiles.is_inscribed or sum(map(sum, rule.tile_counts)) > MAX_PICTURE_TILES:
        return planes
    points, kept = round_patch(rule, 20).points, list[int]()
    for j in planes:
        images = np.array([in_plane(points - points[0], rule.n, each) for each in (*kept, j)])
        if np.linalg.matrix_rank(np.vstack([images.real, images.imag]), rtol=1e-6) > 2 * len(kept):
            kept.append(j)
    return tuple(kept)


def _incircle(triangle: Triangle) -> tuple[complex, float]:
    corners = [complex(vertex) for vertex in triangle.vertices]
    sides = [abs(corners[i - 1] - corners[i - 2]) for i in range(3)]
    centre = sum(side * corner for side, corner in zip(sides, corners, strict=True)) / sum(sides)
    return centre, centre.imag
