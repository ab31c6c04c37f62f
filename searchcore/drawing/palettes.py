"""Palettes by name, and of people's own colours."""

from collections.abc import Sequence
from difflib import get_close_matches
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError, blame, quote
from ..parsing import parse_colours, tidy

INK = "#23262f"


class Palette(NamedTuple):
    """Colours in the order in which prototiles take them, and a colour for the lines between them."""

    colours: tuple[str, ...]
    ink: str = INK
    name: str = ""

    def take(self, count: int) -> list[str]:
        """So many colours. Where there are too few, a named palette blends more, and any other starts again."""
        if self.name and count > len(self.colours):
            return self.ramp(count)
        return [self.colours[i % len(self.colours)] for i in range(count)]

    def ramp(self, count: int) -> list[str]:
        """So many even steps through the colours. Those of a named palette run from light to dark."""
        stops = sorted(self.colours, key=lightness, reverse=True) if self.name else self.colours
        places = np.linspace(0, len(stops) - 1, count)
        return [mix(stops, np.maximum(0, 1 - abs(np.arange(len(stops)) - place))) for place in places]


PALETTES = {
    name: Palette(tuple(colours.split()), ink, name)
    for name, colours, ink in (
        ("lagoon", "#1F6F82 #8FD0C2 #F4EBD0 #123F5A #43A6A0", "#0C2B3D"),
        ("sunset", "#F7B267 #D9574F #7A3263 #FDE3B0 #3B2250", "#2A1838"),
        ("terracotta", "#C8683F #EFD6B0 #8A3F2A #DE9E68 #4F2B22", "#FBF3E4"),
        ("forest", "#3F7050 #BCCB8A #1F4438 #EFEBCB #7BA164", "#142C25"),
        ("delft", "#F5F3EA #2A529B #9DBBE0 #16295C #5C88C5", "#16295C"),
        ("blossom", "#F3BFC3 #FCEDE4 #C9758F #7D4A6E #E39AA8", "#5E3A55"),
        ("midnight", "#16213E #27406B #0D1326 #3F6595 #1E3054", "#D9B968"),
        ("gold", "#D9A93F #40362A #F3DD9B #A5762E #6E5027", "#14110E"),
        ("bauhaus", "#F1E9D6 #D2402E #1F4E8C #F2B632 #25252A", "#1A1A1E"),
        ("pastel", "#A3CFE0 #F6BBA5 #F8E5A6 #B0D6A8 #BBA9D8", "#FFFFFF"),
        ("slate", "#39424E #56626F #252B34 #7C8896 #A9B3BE", "#171B21"),
        ("greys", "#F2F2F2 #B4B4B4 #787878 #D5D5D5 #484848", "#1A1A1A"),
    )
}


def read_palette(palette: object) -> Palette:
    """A palette by its name, or of the colours in a text or a list.

    >>> read_palette("Lagoon").name, read_palette(["#264653", "teal"]).colours
    ('lagoon', ('#264653', '#008080'))
    """
    if isinstance(palette, Palette):
        return palette
    text = ",".join(map(str, palette)) if isinstance(palette, list | tuple) else str(palette)
    with blame("palette"):
        name = tidy(text).removesuffix(".").replace("gray", "grey")
    if name in PALETTES:
        return PALETTES[name]
    try:
        return Palette(parse_colours(text, "palette"))
    except InputError:
        if not name.isalpha():
            raise
    raise InputError(
        f"There is no palette {quote(text)}. Give colours such as #264653,#2a9d8f, or one of {', '.join(PALETTES)}.",
        "palette",
        tuple(get_close_matches(name, PALETTES)),
    )


def mix(colours: Sequence[str], weights: ArrayLike) -> str:
    """The weighted mean of some colours such as `#77AADD`."""
    channels = np.average([list(bytes.fromhex(each[1:])) for each in colours], axis=0, weights=np.asarray(weights))
    return "#" + bytes(map(round, channels)).hex().upper()


def lightness(colour: str) -> float:
    """From 0 for black to 1 for white, as the eye weighs red, green and blue."""
    return float(np.dot(list(bytes.fromhex(colour[1:])), (0.299, 0.587, 0.114)) / 255)
