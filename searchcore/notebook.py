"""Pictures for notebooks. A notebook stores what it shows, so a large patch is pixels and a huge one only text."""

from . import formats
from .model import Patch, Rule, Star

MAX_SVG_TILES = 5_000
_PNG_SIZE = 100  # mm, which are 1,181 pixels


def svg(thing: Rule | Patch) -> str | None:
    """A drawing, or None for too many tiles."""
    return b"".join(formats.write(thing, "svg")).decode() if formats.count_tiles(thing) <= MAX_SVG_TILES else None


def png(thing: Rule | Patch) -> bytes | None:
    """A drawing in pixels, for more tiles than an SVG should have."""
    from .drawing import Style  # Every program loads this module, and few draw.

    if not MAX_SVG_TILES < formats.count_tiles(thing) <= formats.FORMATS["png"].max_tiles:
        return None
    # Only the default size gives way where a rule of many rows would be too tall.
    return b"".join(formats.write(thing, "png", Style(size=_PNG_SIZE if isinstance(thing, Patch) else None)))


def attach() -> None:
    """Let rules, patches and stars show themselves. They lie below all drawing, so they cannot ask for it."""
    methods: list[tuple[type, str, object]] = [(Star, "_repr_svg_", lambda star: svg(star.patch))]
    for drawn in (Rule, Patch):
        methods += [(drawn, "_repr_svg_", svg), (drawn, "_repr_png_", png)]
    for owner, name, method in methods:
        setattr(owner, name, method)
