"""Exact numbers: points of the plane, lengths, inflation factors and matrices."""

from .factors import MAX_FACTOR, Factor, factors_up_to, greatest_spelling, is_integer, spell_sum
from .lengths import all_lengths, combinations, length, length_value, spellings, step, total
from .matrices import Column, Matrix, coordinates, length_matrix, matrix_of, multiply
from .points import MAX_N, MIN_N, Point, check_order, cyclotomic, degree, embeddings, origin, zeta

__all__ = [
    "MAX_FACTOR",
    "MAX_N",
    "MIN_N",
    "Column",
    "Factor",
    "Matrix",
    "Point",
    "all_lengths",
    "check_order",
    "combinations",
    "coordinates",
    "cyclotomic",
    "degree",
    "embeddings",
    "factors_up_to",
    "greatest_spelling",
    "is_integer",
    "length",
    "length_matrix",
    "length_value",
    "matrix_of",
    "multiply",
    "origin",
    "spell_sum",
    "spellings",
    "step",
    "total",
    "zeta",
]
