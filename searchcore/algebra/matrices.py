"""Matrices of rational numbers, with one column for each thing that is inflated."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from flint import fmpz_mat

from .factors import Factor
from .lengths import Length, all_lengths, length
from .points import Point

Column = tuple[Fraction, ...]
Matrix = tuple[tuple[Fraction, ...], ...]  # by rows


def length_matrix(factor: Factor, lengths: Sequence[Length] = ()) -> Matrix | None:
    """The matrix whose column j gives λ times length j as a rational combination of the lengths.

    None where there is no such combination, or more than one. The lengths are by default all the a_k.
    """
    basis = [each.point for each in lengths] or [length(factor.n, k) for k in all_lengths(factor.n)]
    return matrix_of(coordinates(basis, [factor.point * a for a in basis]))


def multiply(matrices: Iterable[Matrix], size: int) -> Matrix:
    """The product of square matrices of integers, from left to right."""
    product = fmpz_mat([[int(i == j) for j in range(size)] for i in range(size)])
    for matrix in matrices:
        product *= fmpz_mat([[int(entry) for entry in row] for row in matrix])
    return tuple(tuple(Fraction(int(entry)) for entry in row) for row in product.tolist())


def coordinates(basis: Sequence[Point], numbers: Sequence[Point]) -> list[Column | None] | None:
    """The rational coordinates of each number in the basis, with None for a number outside its span.

    Returns None in place of the list if `basis` is linearly dependent.
    """
    size = len(basis)
    matrix = fmpz_mat([list(number.coefficients) for number in (*basis, *numbers)]).transpose()
    echelon, denominator, _ = matrix.rref()
    rows = echelon.tolist()
    # The basis is independent just if each of its columns has a pivot, which puts the last one on the diagonal.
    if size > len(rows) or not rows[size - 1][size - 1]:
        return None
    return [
        None if any(column[size:]) else tuple(Fraction(int(entry), int(denominator)) for entry in column[:size])
        for column in list(zip(*rows, strict=True))[size:]
    ]


def matrix_of(columns: list[Column | None] | None) -> Matrix | None:
    """The rows of the matrix with these columns, or None if a column is missing."""
    return None if columns is None or None in columns else tuple(zip(*filter(None, columns), strict=True))
