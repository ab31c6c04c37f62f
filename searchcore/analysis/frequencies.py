"""How often each prototile occurs in the tilings of a primitive rule, exactly."""

import math
from dataclasses import dataclass
from fractions import Fraction

from flint import fmpz_mat

from ..algebra import Point, degree, length, length_value, origin, zeta
from ..model import Rule


@dataclass(frozen=True)
class Frequency:
    """A share of all tiles, by its coefficients of a_1 … a_d. With d = φ(2n)/2 these are a basis of the field."""

    n: int
    coefficients: tuple[Fraction, ...]

    def __float__(self) -> float:
        return math.fsum(times * length_value(self.n, k) for k, times in enumerate(self.coefficients, 1))

    def __str__(self) -> str:
        """Such as `(3-a2+2a3)/7`."""
        denominator = math.lcm(*(times.denominator for times in self.coefficients))
        terms = [
            f"{'-' if times < 0 else '+'}{abs(times) if abs(times) > 1 or k == 1 else ''}{f'a{k}' * (k > 1)}"
            for k, coefficient in enumerate(self.coefficients, 1)
            if (times := int(coefficient * denominator))
        ]
        text = "".join(terms).removeprefix("+")
        if denominator == 1:
            return text
        return f"({text})/{denominator}" if len(terms) > 1 else f"{text}/{denominator}"


def frequencies(rule: Rule) -> tuple[Frequency, ...]:
    """The eigenvector of M for λ², with sum 1.

    As λ² is a simple root of M's characteristic polynomial χ, the columns of χ(M) / (M - λ²) are such eigenvectors,
    and positive. Horner's scheme gives the first one with no division.
    """
    n, matrix, root = rule.n, fmpz_mat(rule.tile_counts), rule.factor.point * rule.factor.point
    size, quotient = matrix.nrows(), origin(n)
    first, vector = fmpz_mat([[int(j == 0)] for j in range(size)]), fmpz_mat(size, degree(n))
    for coefficient in reversed(matrix.charpoly().coeffs()[1:]):
        quotient = quotient * root + zeta(n, 0) * int(coefficient)
        vector = matrix * vector + first * fmpz_mat([quotient.coefficients])
    total = Point(n, tuple(map(int, (fmpz_mat([[1] * size]) * vector).entries())))
    basis = fmpz_mat([(total * length(n, k)).coefficients for k in range(1, degree(n) // 2 + 1)])
    shares = (basis * basis.transpose()).solve(basis * vector.transpose()).transpose()
    return tuple(Frequency(n, tuple(Fraction(int(x.p), int(x.q)) for x in row)) for row in shares.tolist())
