"""Pictures for notebooks. A notebook stores what it shows, so a large patch is pixels and a huge one only text."""

from .drawing import Style
from .formats import FORMATS, count_tiles, write
from .model import Patch, Rule, Star

MAX_SVG_TILES = 5_000
_PNG_SIZE = 100  # mm, which are 1,181 pixels


def svg(thing: Rule | Patch) -> str | None:
    """A drawing, or None for too many tiles."""
    return b"".join(write(thing, "svg")).decode() if count_tiles(thing) <= MAX_SVG_TILES else None


def png(thing: Rule | Patch) -> bytes | None:
    """A drawing in pixels, for more tiles than an SVG should have."""
    if not MAX_SVG_TILES < count_tiles(thing) <= FORMATS["png"].max_tiles:
        return None
    # Only the default size gives way where a rule of many rows would be too tall.
    return b"".join(write(thing, "png", Style(size=_PNG_SIZE if isinstance(thing, Patch) else None)))


def attach() -> None:
    """Let rules, patches and stars show themselves. They lie below all drawing, so they cannot ask for it."""
    methods: list[tuple[type, str, object]] = [(Star, "_repr_svg_", lambda star: svg(star.patch))]
    for drawn in (Rule, Patch):
        methods += [(drawn, "_repr_svg_", svg), (drawn, "_repr_png_", png)]
    for owner, name, method in methods:
        setattr(owner, name, method)
