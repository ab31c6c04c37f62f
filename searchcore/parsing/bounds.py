"""Bounds on the factor. People copy them from factors that we have printed, and so rounded."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from ..algebra import MAX_FACTOR, Factor, all_lengths, combinations, length_value
from ..errors import InputError
from .factors import parse_factor
from .text import parse_decimal

ROUNDED = 3  # With so many decimals, a bound is taken for a rounded factor.
TOLERANCE = 1e-9  # for a bound that is itself a factor


@dataclass(frozen=True)
class Bound:
    """The greatest factor that is wanted, or with `lower` the least.

    >>> factor = Factor(7, [1, 1, 1]).value  # 5.048917…
    >>> read_bound(7, "5.0489").admits(factor), read_bound(7, "5.0").admits(factor)
    (True, False)
    """

    value: float
    decimals: int | None = None  # as it was written; None for an exact factor
    lower: bool = False
    rounded: bool = False  # whether it admits the factors that round to it

    @staticmethod
    def exactly(value: float) -> "Bound":
        """An upper bound that has been stored, and means what it says however many decimals it has."""
        return Bound(value, max(0, -int(Decimal(repr(value)).normalize().as_tuple().exponent)))

    @property
    def limit(self) -> float:
        """The last number that it admits."""
        slack = self._half_digit if self.rounded else 0
        return self.value - slack if self.lower else self.value + slack

    def admits(self, value: float) -> bool:
        """Whether a factor of this value is on the right side of the bound."""
        return self._excess(value) <= TOLERANCE

    def just_misses(self, value: float) -> bool:
        """Whether a factor of this value rounds to the bound, and yet is left out."""
        return not self.admits(value) and abs(value - self.value) <= self._half_digit

    def first_outside(self, n: int) -> list[Factor]:
        """The first factor of n past the bound, or none if there are too many to compare."""
        sizes = [length_value(n, k) for k in all_lengths(n)[1:]]
        try:
            rows = combinations(sizes, min(self.value + 1, MAX_FACTOR))
        except InputError:
            return []
        # Each sum of the other lengths gets as many ones as put it just past the bound.
        sums = rows @ sizes
        room = self.limit - sums
        ones = np.ceil(room - TOLERANCE) - 1 if self.lower else np.maximum(np.floor(room + TOLERANCE) + 1, 0)
        values = sums + ones
        possible = np.flatnonzero((ones >= 0) & (values > 1 + TOLERANCE) & (values <= MAX_FACTOR))
        nearest = possible[np.argsort(abs(values[possible] - self.value))[:1]]
        return [Factor(n, [int(ones[i]), *rows[i]]) for i in nearest]

    def notes(self, factors: Iterable[Factor]) -> list[str]:
        """A sentence that names the nearest of these factors that it just misses, or none."""
        missed = [factor for factor in factors if self.just_misses(factor.value)]
        if not missed:
            return []
        factor = min(missed, key=lambda factor: self._excess(factor.value))
        decimals = self.decimals or 0
        value, side = f"{factor.value:.{max(4, decimals + 2)}f}", "below" if self.lower else "above"
        return [
            f"The factor {factor} = {value} of n = {factor.n} lies just {side} the bound {self.value:.{decimals}f}, "
            f"and is left out. The bound {value} includes it."
        ]

    @property
    def _half_digit(self) -> float:
        return 0 if self.decimals is None else 0.5 * 10.0**-self.decimals

    def _excess(self, value: float) -> float:
        return self.limit - value if self.lower else value - self.limit


def decimal_bound(text: str, lower: bool = False) -> Bound | None:
    """The bound in `6.5` or `5,0489`, or None for any other text."""
    if (number := parse_decimal(text)) is None:
        return None
    decimals = -int(number.as_tuple().exponent)
    return Bound(float(number), decimals, lower, decimals >= ROUNDED)


def read_bound(n: int, text: str) -> Bound:
    """An upper bound from a decimal, or from an exact factor."""
    return decimal_bound(text) or Bound(parse_factor(n, text).value)
