"""Exact numbers: points of the plane, lengths, inflation factors and matrices."""

from .factors import MAX_FACTOR, Factor, factors_up_to, greatest_spelling, is_integer
from .lattices import in_unit_ball
from .lengths import (
    Length,
    all_lengths,
    as_length,
    combinations,
    diagonal,
    length,
    length_value,
    real_coefficients,
    spell_sum,
    spellings,
)
from .matrices import Column, Matrix, coordinates, length_matrix, matrix_of, multiply
from .points import MAX_N, MIN_N, Point, check_order, cyclotomic, degree, embeddings, origin, zeta

__all__ = [
    "MAX_FACTOR",
    "MAX_N",
    "MIN_N",
    "Column",
    "Factor",
    "Length",
    "Matrix",
    "Point",
    "all_lengths",
    "as_length",
    "check_order",
    "combinations",
    "coordinates",
    "cyclotomic",
    "degree",
    "diagonal",
    "embeddings",
    "factors_up_to",
    "greatest_spelling",
    "in_unit_ball",
    "is_integer",
    "length",
    "length_matrix",
    "length_value",
    "matrix_of",
    "multiply",
    "origin",
    "real_coefficients",
    "spell_sum",
    "spellings",
    "zeta",
]
