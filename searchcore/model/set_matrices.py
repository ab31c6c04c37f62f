"""The matrices M and X of a set and a factor, as far as the areas and the lengths fix them."""

from collections.abc import Sequence
from functools import lru_cache

from ..algebra import Column, Factor, Matrix, coordinates, length_matrix, matrix_of
from .triangles import Triangle, lengths_in_use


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


def set_length_matrix(triangles: Sequence[Triangle], factor: Factor) -> Matrix | None:
    """X: on all the a_k for inscribed triangles, as in the paper, and else on the set's own lengths."""
    return length_matrix(factor, () if all(each.is_inscribed for each in triangles) else lengths_in_use(triangles))
