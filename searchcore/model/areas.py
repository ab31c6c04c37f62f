"""The substitution matrix M, as far as the prototiles' areas fix it."""

from collections.abc import Sequence
from functools import lru_cache

from ..algebra import Column, Factor, Matrix, coordinates, matrix_of
from .prototiles import Triangle


def substitution_matrix(triangles: Sequence[Triangle], factor: Factor) -> Matrix | None:
    """M, whose column j counts the tiles in λT_j; None where the areas give no matrix or several."""
    return matrix_of(tile_counts(tuple(triangles), factor))


@lru_cache(maxsize=64)
def tile_counts(triangles: tuple[Triangle, ...], factor: Factor) -> list[Column | None] | None:
    """The columns of M, with None for a supertile whose area is no combination of the prototiles' areas.

    None altogether where the areas are dependent.
    """
    areas = [triangle.area for triangle in triangles]
    return coordinates(areas, [factor.point * factor.point * area for area in areas])
