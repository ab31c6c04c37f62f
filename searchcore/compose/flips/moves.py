"""Flips as text: `3 s100` is flip number 3, and then a hundred at random."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from ...errors import InputError, quote

MAX_MOVES = 500


class Move(NamedTuple):
    """Flip number `number` of `find_flips` as the patch then stands, or with `shuffle` that many random flips."""

    shuffle: bool
    number: int


def read_moves(text: str) -> tuple[Move, ...]:
    """The moves in a text such as `3 s100`."""
    words = re.findall(r"[^\s,;]+", text.lower())
    if len(words) > MAX_MOVES:
        raise InputError(f"A recipe has at most {MAX_MOVES} single flips and shuffles, not {len(words):,}.")
    for word in words:
        if not re.fullmatch("s?[0-9]{1,9}", word):
            raise InputError(
                f"A flip is its number, and a shuffle is s and a count, as in '3 s100'; not {quote(word)}."
            )
    return tuple(Move(word[0] == "s", int(word.lstrip("s"))) for word in words)


def write_moves(moves: Iterable[Move]) -> str:
    """Moves as they stand in a recipe."""
    return ",".join(f"{'s' * move.shuffle}{move.number}" for move in moves)
