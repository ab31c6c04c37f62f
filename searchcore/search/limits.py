"""The sizes beyond which a search is refused. The kernel's records are laid out for them."""

import math

from ..algebra import Factor
from ..errors import InputError
from ..model import Triangle
from .distances import side_spellings

MAX_PROTOTILES = 64
MAX_CHOICES = 2**18
MAX_TILES = 5_000  # copies of the smallest prototile that the largest supertile has room for
MAX_BACKTRACK_TILES = 800  # it recurses once for each
MAX_DISTANCES = 200_000  # parts of the spellings of the supertiles' sides

MIB = 2**20
DEFAULT_MEMORY = 1024 * MIB  # for each worker
MIN_MEMORY = 16 * MIB
MAX_MEMORY = 2**20 * MIB
MAX_JOBS = 1024


def check_size(triangles: tuple[Triangle, ...], factor: Factor, method: str = "regions") -> None:
    areas = [complex(triangle.area).real for triangle in triangles]
    room = int(factor.value**2 * max(areas) / min(areas) + 1e-6)
    limit = MAX_BACKTRACK_TILES if method == "backtrack" else MAX_TILES
    if room > limit:
        raise InputError(
            f"The factor is too large for this set: a supertile has room for {room:,} of the smallest tile, "
            f"and the limit of the {method} method is {limit:,}."
        )
    parts = 0
    for k in {k for triangle in triangles for k in triangle.lengths}:
        parts += sum(math.prod(t + 1 for t in spelling) for spelling in side_spellings(triangles, factor, k))
        if parts > MAX_DISTANCES:
            raise InputError(
                "The factor is too large for this set: the supertiles' sides can be cut in more than "
                f"{MAX_DISTANCES:,} ways, which is the limit."
            )
