"""Colours as people type or paste them."""

import re

from ..errors import InputError, blame, quote
from .text import tidy

MAX_COLOURS = 256


def parse_colour(text: str, field: str) -> str:
    """A colour of CSS, such as `#2a9d8f`, `teal` or `rgb(42, 157, 143)`, as `#2A9D8F`. The `#` may be missing."""
    from PIL import ImageColor

    with blame(field):
        plain = tidy(text).rstrip(".;")
        plain = re.sub(r"(?<=[0-9%])\s+(?=[0-9])", ",", plain) if "(" in plain else plain
        plain = re.sub(r"^(?:0x)?(?=(?:[0-9a-f]{3}){1,2}$|[0-9a-f]{8}$)", "#", re.sub(r"[\s_-]", "", plain))
        try:
            red, green, blue, *alpha = ImageColor.getrgb(plain)
            digits = bytes((red, green, blue)).hex()
        except ValueError:
            raise InputError(f"{quote(text)} is no colour. Give one such as #2a9d8f or teal.") from None
        if alpha and alpha[0] != 255:
            raise InputError(f"{quote(text)} is partly transparent. Give an opaque colour, such as #{digits}.")
        return f"#{digits.upper()}"


def parse_colours(text: str, field: str) -> tuple[str, ...]:
    """Colours with commas, spaces or hyphens between them, or the address of a palette that ends in them.

    >>> parse_colours("#264653, 2a9d8f; light blue", "palette")
    ('#264653', '#2A9D8F', '#ADD8E6')
    """
    with blame(field):
        plain = re.sub(r"\b(light|dark|medium|pale|deep) ", r"\1", tidy(text).rstrip("/.").rpartition("/")[2])
        words = re.findall(r"(?:rgb|hsl)\([^()]*\)|#?[^\s,;#\[\]{}()|-]+", plain)
        if not 0 < len(words) <= MAX_COLOURS:
            raise InputError(f"Give 1 to {MAX_COLOURS} colours, such as #264653,#2a9d8f; not {len(words):,}.")
        return tuple(parse_colour(word, field) for word in words)
