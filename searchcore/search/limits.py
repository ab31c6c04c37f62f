"""The sizes beyond which a search is refused. The kernel's records are laid out for them."""

import math
from collections import Counter
from collections.abc import Sequence

from ..algebra import Factor
from ..errors import InputError
from ..model import MAX_KINDS, TileSet, Triangle, lengths_in_use
from .distances import side_spellings

MAX_PROTOTILES = 64
MAX_CHOICES = 2**18
MAX_MARKINGS = 50_000  # with several kinds or plain edges, by a lower bound on their number
MAX_FITTING = 64  # tiles that fit on one edge, which are the bits of a word
MAX_LENGTH_WEIGHT = 1_000  # terms a_k in a length, for which the exact tests have digits enough
MAX_TILES = 5_000  # copies of the smallest prototile that the largest supertile has room for
MAX_BACKTRACK_TILES = 800  # it recurses once for each
MAX_DISTANCES = 200_000  # parts of the spellings of the supertiles' sides

MIB = 2**20
DEFAULT_MEMORY = 1024 * MIB  # for each worker
MIN_MEMORY = 16 * MIB
MAX_MEMORY = 2**20 * MIB
MAX_JOBS = 1024


def check_size(triangles: tuple[Triangle, ...], factor: Factor, method: str = "regions") -> None:
    """Refuse a factor whose supertiles hold too many tiles, or whose sides can be cut in too many ways."""
    areas = [complex(triangle.area).real for triangle in triangles]
    room = int(factor.value**2 * max(areas) / min(areas) + 1e-6)
    limit = MAX_BACKTRACK_TILES if method == "backtrack" else MAX_TILES
    if room > limit:
        raise InputError(
            f"The factor is too large for this set: a supertile has room for {room:,} of the smallest tile, "
            f"and the limit of the {method} method is {limit:,}."
        )
    parts = 0
    for side in lengths_in_use(triangles):
        parts += sum(math.prod(t + 1 for t in spelling) for spelling in side_spellings(triangles, factor, side))
        if parts > MAX_DISTANCES:
            raise InputError(
                "The factor is too large for this set: the supertiles' sides can be cut in more than "
                f"{MAX_DISTANCES:,} ways, which is the limit."
            )


def check_set(triangles: Sequence[Triangle]) -> None:
    """Refuse too many triangles, or too many lengths."""
    if len(triangles) > MAX_PROTOTILES:
        raise InputError(f"The set has {len(triangles)} triangles; the limit is {MAX_PROTOTILES}.")
    if (lengths := len(lengths_in_use(triangles))) > MAX_KINDS:
        raise InputError(f"The set has {lengths} different lengths; the limit is {MAX_KINDS}.")


def check_tile_set(tiles: TileSet) -> None:
    """Refuse a tile set whose edges the kernel has no room for."""
    _check_edges(tiles.triangles, len(tiles.kinds), max(map(len, tiles.placements_on.values())))


def check_markings(triangles: Sequence[Triangle], kinds: int, plain: bool) -> None:
    """The same for all markings of a set. A side fits on an arrowed edge in one way, and on a plain one in two."""
    sides = Counter(side for triangle in triangles for side in triangle.sides).values()
    _check_edges(triangles, sum(min(kinds, count) for count in sides), max(sides) * (1 + plain))


def _check_edges(triangles: Sequence[Triangle], kinds: int, fitting: int) -> None:
    if kinds > MAX_KINDS:
        raise InputError(f"That makes up to {kinds} kinds of edges; the limit is {MAX_KINDS}.")
    if fitting > MAX_FITTING:
        raise InputError(f"Up to {fitting} tiles of this set fit on one edge; the limit is {MAX_FITTING}.")
    if (weight := max(side.weight for side in lengths_in_use(triangles))) > MAX_LENGTH_WEIGHT:
        raise InputError(
            f"The triangles' scales are too intricate: at the set's own scale, a side takes {weight:,} of the "
            f"lengths a_k to write, and the limit is {MAX_LENGTH_WEIGHT:,}."
        )
