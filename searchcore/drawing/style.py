"""How a thing is to be drawn."""

from dataclasses import dataclass

from ..errors import InputError, quote
from ..meshes import Join, read_join
from ..parsing import check_width

COLOURINGS = ("prototile", "rotation", "reflection", "supertile")
MAX_TITLE = 10_000


@dataclass(frozen=True)
class Style:
    """The choices for a drawing. Formats ignore those that mean nothing to them."""

    title: str | None = None
    arrows: bool | None = None  # None: where they are large enough to see
    colour: str = "prototile"
    outlines: bool = False  # of the supertiles, where the tiles have them
    size: float | None = None  # the width in mm
    join: Join = False  # leave out the edges between halves, or those of the kinds with these letters

    def __post_init__(self) -> None:
        if not isinstance(self.title, str | None) or len(self.title or "") > MAX_TITLE:
            raise InputError(f"A title is text of at most {MAX_TITLE:,} characters.", "title")
        if self.arrows not in (True, False, None):
            raise InputError(f"arrows must be True, False or None, not {quote(self.arrows)}.", "arrows")
        check_colouring(self.colour)
        if self.outlines not in (True, False):
            raise InputError(f"outlines must be True or False, not {quote(self.outlines)}.", "outlines")
        if self.size is not None:
            object.__setattr__(self, "size", check_width(self.size))
        object.__setattr__(self, "join", read_join(self.join))


def check_colouring(colouring: str) -> None:
    """Refuse a way of colouring tiles that we do not have."""
    if colouring not in COLOURINGS:
        choices = f"{', '.join(COLOURINGS[:-1])} or {COLOURINGS[-1]}"
        raise InputError(f"Tiles are coloured by {choices}, not by {quote(colouring)}.", "colour")
