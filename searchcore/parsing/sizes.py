"""Widths on paper, as people type them."""

import re
from numbers import Real

from ..errors import InputError, blame, quote
from .text import tidy

MIN_SIZE = 10
MAX_SIZE = 5_000  # a PDF page ends at 5,080 mm, and TeX's dimensions soon after
INCH = 25.4

UNITS = {
    r"(mm|millimet(er|re)s?)?": 1.0,
    r"cm|centimet(er|re)s?": 10.0,
    r"m|met(er|re)s?": 1000.0,
    r"in|inch(es)?": INCH,
    r"ft|foot|feet": 12 * INCH,
    r"pt": INCH / 72,
}


def parse_size(text: str) -> float:
    """The millimetres in a width such as `300`, `30 cm`, `12"` or `0,3 m`."""
    with blame("size"):
        # After a number these marks are units, unless they close a quotation. `tidy` would drop them.
        marked = re.sub(r"""^([0-9.,\s]{1,40})(?:["”“″]|''|’’)$""", r"\1in", text.strip())
        plain = tidy(re.sub(r"^([0-9.,\s]{1,40})['’′]$", r"\1ft", marked))
    if re.match(r"[1-9][0-9]{0,2},[0-9]{3}(?![0-9])", plain):
        # A comma for thousands and one for decimals are a factor of 1,000 apart, so only one reading is in range.
        plain = plain.replace(",", "" if re.search(r"[0-9\s](mm|pt|milli[a-z]+)?\.?$", plain) else ".", 1)
    if found := re.fullmatch(r"([-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+))\s*([a-z]*)\.?", plain[:80]):
        for names, millimetres in UNITS.items():
            if re.fullmatch(names, found[2]):
                return check_width(round(float(found[1].replace(",", ".")) * millimetres, 6))
    raise InputError(f"Cannot read {quote(text)} as a width. Give one such as 300 mm, 30 cm or 12 in.", "size")


def check_width(size: object) -> float:
    """A width in millimetres, if it is within the limits."""
    if not isinstance(size, Real):
        raise InputError(f"The size is a number of millimetres, not {quote(size)}.", "size")
    if size < MIN_SIZE or not size <= MAX_SIZE:
        shown = quote(size, 12).strip("'").removesuffix(".0")
        raise InputError(f"The size must be from {MIN_SIZE} to {MAX_SIZE:,} mm, not {shown} mm.", "size")
    return float(size)
