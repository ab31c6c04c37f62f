"""Coordinates as programs and spreadsheets write them."""

import re
import unicodedata

from ...model import DASHES

_FLOAT = re.compile(r"[-+]?(?:[0-9]{1,30}[.,]?[0-9]{0,200}|[.,][0-9]{1,200})(?:[eE][-+]?[0-9]{1,3})?")
_GROUPED = re.compile(r"[-+]?[0-9]{1,3}([,.'’ ])[0-9]{3}(?:\1[0-9]{3}){0,4}(?!\1)[.,][0-9]{1,200}")
_SIGNS = str.maketrans(DASHES, "-" * len(DASHES), "\ufeff\u200b")


def read_float(text: str) -> float | None:
    """The number in a text, with a decimal point or a decimal comma. None if it is no number.

    >>> [read_float(text) for text in ("-1.5e2", "0,618", "1.234,5", "x")]
    [-150.0, 0.618, 1234.5, None]
    """
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    text = text.strip().removeprefix("'")
    if grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    return float(text.replace(",", ".")) if _FLOAT.fullmatch(text) else None
