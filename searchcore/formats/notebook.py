"""Pictures for notebooks. A notebook stores what it shows, so a large patch is pixels and a huge one only text."""

from ..patches import Patch
from ..rules import Rule
from .style import Style
from .writers import FORMATS, count_tiles, write

MAX_SVG_TILES = 5_000
_PNG_SIZE = 100  # mm, which are 1,181 pixels


def svg(thing: Rule | Patch) -> str | None:
    return b"".join(write(thing, "svg")).decode() if count_tiles(thing) <= MAX_SVG_TILES else None


def png(thing: Rule | Patch) -> bytes | None:
    if not MAX_SVG_TILES < count_tiles(thing) <= FORMATS["png"].max_tiles:
        return None
    # Only the default size gives way where a rule of many rows would be too tall.
    return b"".join(write(thing, "png", Style(size=_PNG_SIZE if isinstance(thing, Patch) else None)))
