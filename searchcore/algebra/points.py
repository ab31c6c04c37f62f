"""Points of the plane, exactly: the ring Z[ζ] with ζ = exp(iπ/n)."""

from __future__ import annotations

import cmath
import math
import operator
from dataclasses import dataclass
from functools import cache

from flint import fmpq_poly, fmpz_poly

from ..errors import InputError

MIN_N = 4
MAX_N = 60


def check_order(n: int) -> int:
    """Return n if it is an order of symmetry that we handle."""
    if not MIN_N <= n <= MAX_N:
        raise InputError(f"n must be from {MIN_N} to {MAX_N}, not {n}.", "n")
    return n


@cache
def cyclotomic(n: int) -> fmpz_poly:
    """The minimal polynomial of ζ."""
    return fmpz_poly.cyclotomic(2 * check_order(n))


def degree(n: int) -> int:
    """The number of coefficients of a point, φ(2n)."""
    return int(cyclotomic(n).degree())


@cache
def embeddings(n: int) -> tuple[int, ...]:
    """The j for which ζ ↦ ζ^j gives each real embedding once, the identity first."""
    return tuple(j for j in range(1, n) if math.gcd(j, 2 * n) == 1)


@dataclass(frozen=True, slots=True)
class Point:
    """An element of Z[ζ], by its integer coefficients of 1, ζ, ζ², ….

    >>> i = Point(4, (0, 0, 1, 0))
    >>> (i * i).coefficients, i.conjugate().coefficients
    ((-1, 0, 0, 0), (0, 0, -1, 0))
    """

    n: int
    coefficients: tuple[int, ...]

    @staticmethod
    def reduce(n: int, polynomial: fmpz_poly) -> Point:
        """The value of a polynomial at ζ."""
        head = tuple(map(int, (polynomial % cyclotomic(n)).coeffs()))
        return Point(n, head + (0,) * (degree(n) - len(head)))

    @property
    def polynomial(self) -> fmpz_poly:
        """The polynomial whose value at ζ this is."""
        return fmpz_poly(list(self.coefficients))

    def __add__(self, other: Point) -> Point:
        return Point(self.n, tuple(map(operator.add, self.coefficients, other.coefficients)))

    def __sub__(self, other: Point) -> Point:
        return Point(self.n, tuple(map(operator.sub, self.coefficients, other.coefficients)))

    def __mul__(self, other: Point | int) -> Point:
        if isinstance(other, int):
            return Point(self.n, tuple(c * other for c in self.coefficients))
        return Point.reduce(self.n, self.polynomial * other.polynomial)

    def over(self, other: Point) -> tuple[Point, int]:
        """The quotient in Q(ζ), as a point and the least positive integer by which that is to be divided."""
        modulus = fmpq_poly(cyclotomic(self.n))
        quotient = fmpq_poly(self.polynomial) * fmpq_poly(other.polynomial).xgcd(modulus)[1] % modulus
        return Point.reduce(self.n, quotient.numer()), int(quotient.denom())

    def conjugate(self) -> Point:
        """The mirror image in the real axis."""
        return sum((zeta(self.n, -power) * c for power, c in enumerate(self.coefficients) if c), origin(self.n))

    def __complex__(self) -> complex:
        return complex(sum(map(operator.mul, self.coefficients, _roots(self.n))))


@cache
def _roots(n: int) -> tuple[complex, ...]:
    return tuple(cmath.rect(1, k * math.pi / n) for k in range(degree(n)))


@cache
def origin(n: int) -> Point:
    """The point 0."""
    return Point(n, (0,) * degree(n))


@cache
def zeta(n: int, power: int = 1) -> Point:
    """The unit vector at the angle power·π/n."""
    return Point.reduce(n, fmpz_poly([0] * (power % (2 * n)) + [1]))
