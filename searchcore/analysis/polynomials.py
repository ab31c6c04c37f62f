"""Eigenvalues without the zeros, exactly: as irreducible polynomials with multiplicities."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import TypeVar

from flint import fmpz_mat, fmpz_poly

from .closure import recurrent

T = TypeVar("T")
Polynomial = tuple[int, ...]  # the coefficients of 1, x, x², …
Eigenvalues = Counter[Polynomial]


def eigenvalues(characteristic: fmpz_poly, power: int) -> Eigenvalues:
    """Those of a map's power on one of `power` spaces that the map runs through in turn.

    Apart from a power of x, the map's polynomial on their sum is the wanted one at x^power.
    """
    coefficients = characteristic.coeffs()
    zeros = next(i for i, coefficient in enumerate(coefficients) if coefficient)
    _, factors = fmpz_poly(coefficients[zeros::power]).factor()
    return Counter({tuple(map(int, factor.coeffs())): times for factor, times in factors})


def of_substitution(letters: Iterable[T], images: Callable[[T], Iterable[T]], power: int) -> Eigenvalues:
    """For the matrix that counts each letter among the images of each."""
    counts = {letter: Counter(images(letter)) for letter in letters}
    kept = recurrent(counts, counts.__getitem__)
    return eigenvalues(fmpz_mat([[counts[row][column] for column in kept] for row in kept]).charpoly(), power)


def of_function(letters: Iterable[T], image: Callable[[T], T], power: int) -> Eigenvalues:
    """The same where each letter has one image: a cycle of length k gives x^k - 1."""
    left = recurrent(letters, lambda letter: [image(letter)])
    cycles: Counter[int] = Counter()
    while left:
        letter, length = left.pop(), 1
        while (letter := image(letter)) in left:
            left.remove(letter)
            length += 1
        cycles[length] += 1
    found: Eigenvalues = Counter()
    for length, times in cycles.items():
        found += repeated(eigenvalues(fmpz_poly([-1, *[0] * (length - 1), 1]), power), times)
    return found


def repeated(values: Eigenvalues, times: int) -> Eigenvalues:
    """The eigenvalues of a direct sum of so many copies."""
    return Counter({polynomial: multiplicity * times for polynomial, multiplicity in values.items()})


def power_sums(values: Eigenvalues, count: int) -> list[int]:
    """The sums of their first, second, … powers, by Newton's identities."""
    totals = [0] * count
    for polynomial, multiplicity in values.items():
        descending, sums = [*polynomial[-2::-1], *[0] * count], list[int]()
        for k in range(count):
            sums.append(-(k + 1) * descending[k] - sum(descending[i] * sums[k - 1 - i] for i in range(k)))
            totals[k] += multiplicity * sums[k]
    return totals


def raised(base: str, exponent: int) -> str:
    """A power, as a sentence has it."""
    return base + (str(exponent).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")) if exponent > 1 else "")
