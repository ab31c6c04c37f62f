"""Weights, as exact fractions: every machine must draw the same with them."""

import re
from decimal import Decimal
from fractions import Fraction

from ..errors import InputError, quote
from .text import tidy

Weight = int | float | str | Fraction

MAX_DIGITS = 40
_DECIMAL = r"(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[-+]?[0-9]{1,2})?"
_WEIGHT = re.compile(rf"(?P<top>[-+]?{_DECIMAL})(?:[/⁄](?P<bottom>{_DECIMAL})|(?P<percent>%))?")


def read_weight(given: object) -> Fraction:
    """A number, or text such as `2`, `0.25`, `0,25`, `1/3` or `25%`. A float counts as the decimal that it prints."""
    text = re.sub(r"\s*([/%])\s*", r"\1", tidy(str(given)))
    parts = _WEIGHT.fullmatch(text) if len(text) <= 2 * MAX_DIGITS + 1 else None
    if not parts:
        raise InputError(f"A weight must be a number, such as 2, 0.5 or 1/3, not {quote(given)}.")
    if re.match("[1-9][0-9]{0,2},[0-9]{3}(?![0-9])", text):
        raise InputError(f"Is the comma in {quote(given)} for thousands or for decimals? Leave it out, or use a point.")
    top, bottom = (Fraction((parts[name] or "1").replace(",", ".")) for name in ("top", "bottom"))
    if top < 0 or not bottom:
        raise InputError(f"A weight cannot be {'negative' if bottom else 'infinite'}, as {quote(given)} is.")
    weight = top / bottom / (100 if parts["percent"] else 1)
    if max(weight.numerator, weight.denominator) >= 10**MAX_DIGITS:
        raise InputError(f"A weight has at most {MAX_DIGITS} digits, and {quote(given)} has more.")
    return weight


def write_weight(weight: Fraction) -> str:
    """A decimal where that is exact, and else a fraction."""
    decimal = f"{Decimal(weight.numerator) / weight.denominator:f}"
    return decimal if Fraction(decimal) == weight else str(weight)
