"""How a thing is to be drawn."""

from dataclasses import dataclass, field
from numbers import Integral, Real

from ..errors import InputError, blame, quote
from ..meshes import Join, read_join
from ..parsing import check_width, parse_colour, parse_length, tidy
from .making import Making
from .palettes import INK, Palette, lightness, read_palette

COLOURINGS = ("prototile", "rotation", "reflection", "supertile")
MAX_TITLE = 10_000
MAX_LINE = 100  # mm
MAX_OUTLINE_LEVELS = 4
HEAVIER = 0.6  # Each further level of outlines is wider by this share of the first.
_CHALK = "#F4F1EA"


@dataclass(frozen=True)
class Style:
    """The choices for a drawing. Formats ignore those that mean nothing to them."""

    title: str | None = None
    arrows: bool | None = None  # None: where they are large enough to see
    colour: str = "prototile"
    outlines: bool = False  # of the supertiles, where the tiles have them
    size: float | None = None  # the width in mm
    join: Join = False  # leave out the edges between halves, or those of the kinds with these letters
    palette: Palette | None = None
    background: str | None = None  # None: transparent
    line: float | None = None  # the width in mm, which may be 0; None: to suit the tiles
    line_colour: str | None = None
    lines_only: bool = False
    ancestor: int | None = None  # Colours and outlines are those of the ancestors so many levels up.
    making: Making = field(default_factory=Making)
    outline_levels: int = 1  # how many levels of supertiles the outlines show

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
        if self.palette is not None:
            object.__setattr__(self, "palette", read_palette(self.palette))
        for name in ("background", "line_colour"):
            object.__setattr__(self, name, _read_colour(getattr(self, name), name))
        object.__setattr__(self, "line", _read_line(self.line))
        if self.lines_only not in (True, False):
            raise InputError(f"lines_only must be True or False, not {quote(self.lines_only)}.", "lines_only")
        if self.lines_only and self.line == 0:
            raise InputError("Lines only and no lines would leave nothing to draw. Choose one of them.", "line")
        if self.ancestor is not None and not (isinstance(self.ancestor, Integral) and self.ancestor >= 1):
            raise InputError(f"An ancestor is 1 or more levels up, not {quote(self.ancestor)}.", "ancestor")
        if not (isinstance(self.outline_levels, Integral) and 1 <= self.outline_levels <= MAX_OUTLINE_LEVELS):
            message = f"Outlines show 1 to {MAX_OUTLINE_LEVELS} levels, not {quote(self.outline_levels)}."
            raise InputError(message, "outline_levels")

    def outlined(self, generations: int) -> list[tuple[int, float]]:
        """The levels up that get outlines in a patch of so many generations, each with its relative width of line."""
        first = self.ancestor or 1
        levels = range(first, min(first + self.outline_levels, generations + 1)) if self.outlines else ()
        return [(level, 1 + HEAVIER * (level - first)) for level in levels]

    @property
    def ink(self) -> str:
        """The colour of lines and arrows. Unless it is given, it suits what they are drawn on."""
        if self.lines_only:
            return self.line_colour or (_CHALK if self.background and lightness(self.background) < 0.45 else INK)
        return self.line_colour or (self.palette.ink if self.palette else INK)


def _read_colour(colour: object, name: str) -> str | None:
    with blame(name):
        if colour is None or (name == "background" and tidy(str(colour)) in ("none", "transparent")):
            return None
        return parse_colour(str(colour), name)


def _read_line(line: object) -> float | None:
    """The millimetres in a number or a text."""
    with blame("line"):
        if isinstance(line, str):
            line = 0 if tidy(line) in ("none", "no", "off") else parse_length(line, "line").millimetres
        if line is None:
            return None
        if not isinstance(line, Real) or not 0 <= float(line) <= MAX_LINE:
            raise InputError(f"A line is from 0 to {MAX_LINE} mm wide, not {quote(line)}.")
        return float(line)


def check_colouring(colouring: str) -> None:
    """Refuse a way of colouring tiles that we do not have."""
    if colouring not in COLOURINGS:
        choices = f"{', '.join(COLOURINGS[:-1])} or {COLOURINGS[-1]}"
        raise InputError(f"Tiles are coloured by {choices}, not by {quote(colouring)}.", "colour")
