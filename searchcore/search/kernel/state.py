"""The working memory of one thread."""

from typing import Annotated, Any

from ..limits import MAX_TILES
from .board import MAX_LENGTHS
from .fans import FIXED_CODES, Fans
from .geometry import MAX_EDGES, Polygon
from .jit import inlined
from .memo import Memo
from .naturals import Natural

MAX_SYMBOLS = 2**23
MAX_REGIONS = 2**18
ANGLE_BITS = 8
ANGLE_MASK = (1 << ANGLE_BITS) - 1


class Region:
    """A simple polygon that is still to be filled, as a cyclic word of symbols, anticlockwise.

    The word is followed by the region's stock: what each bound reads on its area, or UNLIMITED.
    """

    start: int
    size: int  # 0 when nothing is left
    branch: int  # the edge on which tiles are tried
    options: int  # how many
    placement: int  # the tile that left this region
    from_apex: bool  # whether the word starts with that tile's edge RQ, and not with PR
    paired: bool  # whether the tile also left the next region, so that their counts multiply


class Frame:
    """A region being counted. The regions that its tiles leave are numbered from `next` up to `end`."""

    region: int
    next: int
    end: int
    top: int  # the first unused symbol
    visited: int  # `State.visited` when it was entered
    total: Natural
    factor: Natural  # the count of the first region of a pair


class Letter:
    """One step in growing the breakdowns."""

    kind: int  # from 0, of the word that it joins
    at_tail: bool
    code: int
    rest: int  # the distance that stays open in that word


class State:
    """The stacks of a count, the breakdowns so far, and the memo."""

    fans: Fans
    tag: int  # sets the memo's keys of this board and marking apart from all others
    memo: Memo
    polygon: Polygon
    visited: int  # regions, ever
    counting: bool  # False while one filling is enough
    depth: int
    one: Natural
    recalled: Natural
    banned: Annotated[Any, int, FIXED_CODES]  # by edge: the placements that are out of stock
    x: Annotated[Any, float, MAX_LENGTHS]  # by embedding: the shoelace's point and its sum
    y: Annotated[Any, float, MAX_LENGTHS]
    area: Annotated[Any, float, MAX_LENGTHS]
    regions: Annotated[Any, Region, MAX_REGIONS]
    frames: Annotated[Any, Frame, MAX_TILES + 2]
    symbols: Annotated[Any, int, MAX_SYMBOLS]
    letters: int
    trail: Annotated[Any, Letter, MAX_EDGES * 3]


@inlined
def symbol(angle: int, code: int) -> int:
    """An edge, with the interior angle at its start."""
    return code << ANGLE_BITS | angle


@inlined
def angle_of(symbol: int) -> int:
    """The interior angle at the start of a symbol's edge."""
    return symbol & ANGLE_MASK


@inlined
def code_of(symbol: int) -> int:
    """The code of a symbol's edge."""
    return symbol >> ANGLE_BITS
