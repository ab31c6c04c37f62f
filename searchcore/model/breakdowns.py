"""Breakdowns: the words of tile edges along a supertile's side.

A word is read along the side's own arrow. Each edge is the number of its kind, or the negative if its arrow
points back. As text those are letters in lower and upper case.
"""

import re
from collections.abc import Iterable
from string import ascii_lowercase

from ..errors import InputError, quote
from .edges import letter

Word = tuple[int, ...]

OPEN = "*"  # in a word that a search is still growing, for the letters to come

_LETTER = re.compile(r"([a-zA-Z])([1-9][0-9]{0,3})?")


def write_word(word: Iterable[int]) -> str:
    """Signed edges as letters."""
    return "".join(map(letter, word))


def read_word(text: str) -> Word:
    """The signed edges that some letters stand for."""
    if _LETTER.sub("", text):
        raise InputError(f"A breakdown is a word such as 'abC', not {quote(text)}.")
    return tuple(
        (ascii_lowercase.index(name.lower()) + 1 + 26 * int(lap or 0)) * (1 if name.islower() else -1)
        for name, lap in _LETTER.findall(text)
    )
