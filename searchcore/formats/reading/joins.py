"""The ways in which a file of a rule may have joined its tiles. No file notes that."""

from collections.abc import Iterator
from itertools import combinations

from ...errors import InputError
from ...meshes import Join, joining
from ...model import TileSet

MAX_KINDS = 6  # of a tile set whose kinds are tried in every combination


def possible_joins(tiles: TileSet) -> Iterator[Join]:
    """No join, then the usual one, and then every other choice of kinds that can be left out."""
    yield False
    if usual := joining(tiles, True):
        yield True
    letters = [kind.letter for kind in tiles.kinds] if len(tiles.kinds) <= MAX_KINDS else []
    for size in range(1, len(letters)):
        for chosen in map(",".join, combinations(letters, size)):
            try:
                is_new = joining(tiles, chosen) != usual
            except InputError:
                continue
            if is_new:
                yield chosen
