"""Breakdowns: the words of tile edges along a supertile's side.

A word is read along the side's own arrow. An edge is the integer k if it has length a_k and its arrow points
the same way, and -k if it points back. As text that is the k-th letter, in lower and upper case; past z the
alphabet starts again with a number, so a_27 is `a1`.
"""

import re
from collections.abc import Iterable
from string import ascii_lowercase

from ..errors import InputError, quote

Word = tuple[int, ...]

_LETTER = re.compile(r"([a-zA-Z])([1-9][0-9]{0,3})?")


def letter(edge: int) -> str:
    lap, place = divmod(abs(edge) - 1, 26)
    name = ascii_lowercase[place] + (str(lap) if lap else "")
    return name if edge > 0 else name.upper()


def write_word(word: Iterable[int]) -> str:
    return "".join(map(letter, word))


def read_word(text: str) -> Word:
    if _LETTER.sub("", text):
        raise InputError(f"A breakdown is a word such as 'abC', not {quote(text)}.")
    return tuple(
        (ascii_lowercase.index(name.lower()) + 1 + 26 * int(lap or 0)) * (1 if name.islower() else -1)
        for name, lap in _LETTER.findall(text)
    )


def reverse(word: Word) -> Word:
    """The same edges, read from the other end."""
    return tuple(-edge for edge in reversed(word))
