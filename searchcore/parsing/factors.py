"""Inflation factors as people type them."""

import re
from collections.abc import Sequence

import numpy as np

from ..algebra import MAX_FACTOR, Factor, Point, all_lengths, check_order, combinations, greatest_spelling, length_value
from ..errors import InputError, quote
from .expressions import OUTSIDE_RING, parse_number
from .text import tidy

SUGGESTIONS = 3

_DECORATION = re.compile(r"^\$*\s*(?:\\?lambda|λ)\s*[_0-9{}]*\s*=|\$|\\(?:left|right|,)")
_LIST = re.compile(r"[\[({]?\s*(-?[0-9]{1,9}(?:(?:\s*[,;]\s*|\s+)-?[0-9]{1,9})+)\s*,?\s*[\])}]?")


def parse_factor(n: int, text: str) -> Factor:
    """A factor from `1+a2`, `1,1,0`, `(1+a_2)^2`, `phi` and the like. For a decimal the error suggests some."""
    check_order(n)
    plain = _DECORATION.sub("", tidy(text)).strip()
    if not plain:
        raise InputError("Give a factor, such as 1+a2.")
    if _is_decimal(n, plain):
        return _from_decimal(n, plain)
    # A full stop that ends a sentence, and whole numbers written as floats.
    plain = re.sub(r"\.$|(?<=[0-9])\.0+(?![0-9.])", "", plain)
    if listed := _LIST.fullmatch(plain):
        entries = re.findall("-?[0-9]+", listed[1])
        # `3 -1` is a difference, as it is with any other spacing.
        if re.search("[,;]", plain) or "-" not in plain:
            return Factor(n, [int(entry) for entry in entries])
    value = parse_number(n, plain)
    if value.denom() != 1:
        raise InputError(f"{quote(text)} {OUTSIDE_RING.format(n=n)}")
    return Factor(n, greatest_spelling(Point.reduce(n, value.numer())))


def _is_decimal(n: int, text: str) -> bool:
    """Where n has two lengths, `1,2` is a list and `1,62` a decimal."""
    comma = r"[1-9][0-9]*,[0-9]{2,}" if n // 2 == 2 else r"[0-9]+,[0-9]+"
    return bool(re.fullmatch(rf"(?:[-+]?[0-9]*\.[0-9]+|[0-9]+\.|{comma})(?:\.\.\.)?", text))


def _from_decimal(n: int, text: str) -> Factor:
    number = text.removesuffix("...").replace(",", ".")
    value = float(number)
    if whole := re.fullmatch(r"([0-9]{1,9})\.0*", text):
        return Factor(n, [int(whole[1])] + [0] * (n // 2 - 1))
    if not 1 < value <= MAX_FACTOR:
        listed = f" A list needs {n // 2} coefficients." if "," in text and n // 2 > 2 else ""
        raise InputError(f"A factor must be greater than 1 and at most {MAX_FACTOR:,}, not {quote(text)}.{listed}")
    near = factors_near(n, value)
    offer = ", ".join(f"{factor} = {factor.value:.4f}" for factor in near)
    message = f"{quote(text)} is a decimal, and a factor must be exact."
    message += f" The nearest are {offer}." if near else " Write it as a sum such as 1+a2."
    if "," in text:
        message += f" A list needs {n // 2} coefficients, and may stand in brackets."
    raise InputError(message, suggestions=tuple(map(str, near)))


def factors_near(n: int, value: float) -> list[Factor]:
    """The factors nearest to a number, or none where there are too many to compare."""
    sizes = [length_value(n, k) for k in all_lengths(n)[1:]]
    try:
        rows = combinations(sizes, value + 1)
    except InputError:
        return []
    ones = np.maximum(np.rint(value - rows @ sizes), 2 * ~rows.any(axis=1))
    values = ones + rows @ sizes
    _, distinct = np.unique(values.round(9), return_index=True)
    nearest = sorted((i for i in distinct if values[i] <= MAX_FACTOR), key=lambda i: abs(values[i] - value))
    return [Factor(n, [int(ones[i]), *rows[i]]) for i in nearest[:SUGGESTIONS]]


def read_factor(n: int, factor: str | Factor | Sequence[int] | int) -> Factor:
    """A factor for this n, from text, from its coefficients, or as it is."""
    if isinstance(factor, Factor):
        if factor.n != n:
            raise InputError(f"The factor belongs to n = {factor.n}, not to n = {n}.")
        return factor
    return Factor(n, factor) if isinstance(factor, list | tuple) else parse_factor(n, str(factor))
