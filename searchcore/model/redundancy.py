"""Redundant classes: those in which two kinds of edges could be one, because they break down alike for ever."""

from collections.abc import Hashable, Mapping, Sequence

from .breakdowns import Word
from .tile_sets import TileSet


def alike_edges(tiles: TileSet, words: Sequence[Word]) -> dict[int, int]:
    """A number for each signed edge, which two of them share just if no substitution tells them apart.

    The edges start in groups by length, and a group is split until its breakdowns agree, group for group.
    """
    breakdowns: dict[int, Word] = {}
    for kind, word in zip(tiles.kinds, words, strict=True):
        breakdowns |= {kind.signed(False): tiles.reverse(word), kind.number: word}
    groups = _numbered({edge: tiles.kind(edge).length for edge in breakdowns})
    while True:
        finer = _numbered({edge: (groups[edge], *map(groups.get, word)) for edge, word in breakdowns.items()})
        if finer == groups:
            return groups
        groups = finer


def is_redundant(tiles: TileSet, words: Sequence[Word]) -> bool:
    """Whether the class with these breakdowns has two kinds that could be one."""
    if len({kind.length for kind in tiles.kinds}) == len(tiles.kinds):
        return False
    groups = alike_edges(tiles, words)
    return len({(group, abs(edge)) for edge, group in groups.items()}) > len(set(groups.values()))


def _numbered(keys: Mapping[int, Hashable]) -> dict[int, int]:
    numbers: dict[Hashable, int] = {}
    return {edge: numbers.setdefault(key, len(numbers)) for edge, key in keys.items()}
