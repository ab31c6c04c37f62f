"""Lists and ranges of whole numbers, as people type them."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from ..errors import InputError, quote
from .text import tidy

ENDLESS = 2**31 - 1
MAX_RANGES = 100


@dataclass(frozen=True)
class Numbers:
    """Some whole numbers, as ranges that include both their ends."""

    ranges: tuple[tuple[int, int], ...]

    def __contains__(self, number: int) -> bool:
        return any(low <= number <= high for low, high in self.ranges)

    @property
    def most(self) -> int:
        """The largest, which is `ENDLESS` if a range is open."""
        return max(high for _, high in self.ranges)

    @property
    def only(self) -> int | None:
        """The number, if there is just one."""
        return self.most if set(self.ranges) == {(self.most, self.most)} else None


def parse_numbers(text: str, read: Callable[[str], int]) -> Numbers:
    """One number, or a list of numbers and ranges. `read` reads and checks each.

    >>> [parse_numbers(text, int).ranges for text in ("5-7", "5, 8–10", "7..", "up to 4")]
    [((5, 7),), ((5, 5), (8, 10)), ((7, 2147483647),), ((0, 4),)]
    """

    def number(text: str, missing: int = 0) -> int:
        return min(read(text), ENDLESS) if text else missing

    plain = re.sub(r"\s*(?:\.{2,3}|-|\b(?:up )?to\b|\+|<=|≤)\s*", "~", tidy(text).strip("[]{}() "))
    items = [item for item in re.split(r"(?:[\s,;]|\band\b|\bor\b)+", re.sub(r"^n\s*=", "", plain)) if item]
    with suppress(ValueError):
        if "~" not in plain:  # such as 1,000
            return Numbers(((only := number(text), only),))
    if not 0 < len(items) <= MAX_RANGES or any(item == "~" or item.count("~") > 1 for item in items):
        raise InputError(f"Cannot read {quote(text)}. Give a number, a range such as 5-7, or a list such as 5, 7.")
    ends = (item.partition("~") for item in items)
    ranges = tuple((number(low), number(high if dash else low, ENDLESS)) for low, dash, high in ends)
    if any(low > high for low, high in ranges):
        raise InputError(f"A range runs upwards, as in 5-7, and {quote(text)} does not.")
    return Numbers(ranges)
