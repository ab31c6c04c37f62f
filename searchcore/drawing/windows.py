"""A rectangle from the middle of a tiling, as thumbnails and banners show it."""

import math
from itertools import accumulate
from operator import mul

import numpy as np

from ..compose import Recipe, Window
from ..meshes import joining
from .figures import Figure, alone, window_figure
from .style import Style


def middle_figure(recipe: Recipe, tiles: int, width: int, height: int, style: Style) -> Figure:
    """About so many tiles around the middle, from the first level that is large enough, if there is one.

    Flips belong to one patch, so a recipe with flips is shown at its own level.
    """
    centre, inradius = inner_circle(recipe)
    mean_area = np.mean([_area(alone(recipe.prototiles, j).array.xy[0]) for j in range(len(recipe.prototiles))])
    mean_area *= 1.5 if joining(recipe.prototiles, style.join) else 1  # Joined tiles are larger.
    size = complex(width, height) * math.sqrt(tiles * mean_area / width / height)
    scales = list(accumulate((recipe.steps[i].factor.value for i in recipe.sequence), mul, initial=1.0))
    large = (level for level, scale in enumerate(scales) if scale * inradius > abs(size) / 2)
    level = recipe.level if recipe.flips else next(large, recipe.deepest)
    centre, size = centre * scales[level], size * min(1, 2 * inradius * scales[level] / abs(size))
    window = Window(centre, size, joining(recipe.prototiles, style.join).reach)
    return window_figure(recipe.patch() if recipe.flips else recipe.at(level).grow(window), centre, size, width, style)


def inner_circle(recipe: Recipe) -> tuple[complex, float]:
    """The centre and the radius of a circle inside the tiles at level 0."""
    tiles = recipe.start.xy
    sides = abs(np.roll(tiles, 1, axis=1) - np.roll(tiles, 2, axis=1))
    if not recipe.star:
        return complex(np.average(tiles[0], weights=sides[0])), _area(tiles[0]) * 2 / sides.sum()
    return 0j, min(_area(tile) * 2 / own[abs(tile).argmin()] for tile, own in zip(tiles, sides, strict=True))


def _area(corners: np.typing.NDArray[np.complex128]) -> float:
    return float(abs(((corners[1] - corners[0]).conjugate() * (corners[2] - corners[0])).imag) / 2)
