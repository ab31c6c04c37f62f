"""The choices for turning a drawing into an object: the sheets, the kerf, slivers and loose tiles."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from ..errors import InputError, blame, quote
from ..parsing import MAX_SIZE, parse_answer, parse_length, parse_shape, tidy

MAX_LOOSE = 20_000
MIN_SHEET = 50
# The least and the greatest of each length, in mm.
_LIMITS = {"kerf": (0, 10), "sliver": (0.01, 1_000), "edge": (2, 2_000)}


@dataclass(frozen=True)
class Making:
    """Checked choices, with lengths in millimetres. `read_making` gives them."""

    sheet: complex | None = None  # the width and height of the paper or the stock
    kerf: float = 0  # the width of a cut
    sliver: float | None = None  # the width below which a piece is a sliver; None: by the size of the tiles
    merge: bool = False  # slivers into their neighbours
    loose: bool | tuple[int, ...] = False  # True: the tiles of the patch; else so many of all shapes, or of each
    edge: float | None = None  # the shortest of loose tiles that have no frame


def read_making(options: Mapping[str, object]) -> Making:
    """The choices among some options, as text or as numbers. Those that are missing or blank take their defaults.

    >>> read_making({"sheet": "A4", "kerf": "0,2", "loose": "20, 12", "edge": "3 cm"})
    Making(sheet=(210+297j), kerf=0.2, sliver=None, merge=False, loose=(20, 12), edge=30.0)
    """
    given = {name: text for name, value in options.items() if (text := _text(name, value)).strip()}
    with blame("merge"):
        merge = parse_answer(given.get("merge", "off"))
    with blame("loose"):
        loose = _loose(given.get("loose", "off"))
    if "fill" in given or not loose:  # Then the edge is the frame's.
        given.pop("edge", None)
    lengths = {name: _length(given[name], name) for name in _LIMITS if name in given}
    sheet = _sheet(given["sheet"]) if "sheet" in given else None
    return Making(sheet, lengths.get("kerf", 0), lengths.get("sliver"), merge, loose, lengths.get("edge"))


def _text(name: str, value: object) -> str:
    if name in _LIMITS and isinstance(value, int | float) and not isinstance(value, bool):
        return f"{value:f} mm"
    return "" if value is None else str(value)


def _length(text: str, name: str) -> float:
    # Nobody gives a kerf in centimetres, but an edge of 3 may well be meant so.
    length, (least, most) = parse_length(text, name, "" if name == "edge" else "mm").millimetres, _LIMITS[name]
    if not least <= length <= most:
        raise InputError(f"The {name} must be from {least} to {most:,} mm, not {length:,g} mm.", name)
    return length


def _sheet(text: str) -> complex:
    shape = parse_shape(text, "sheet")
    if shape.disc or shape.unit != "mm":
        raise InputError(f"A sheet is a paper size or a rectangle such as 60 x 40 cm, not {quote(text)}.", "sheet")
    if min(shape.width, shape.height) < MIN_SHEET or max(shape.width, shape.height) > MAX_SIZE:
        raise InputError(f"A sheet's sides must be from {MIN_SHEET} to {MAX_SIZE:,} mm, and this is {shape}.", "sheet")
    return complex(shape.width, shape.height)


def _loose(text: str) -> bool | tuple[int, ...]:
    # A comma parts two numbers, unless zeros after it show that it marks thousands.
    plain = re.sub(r"[, ](?=0[0-9]{2}\b)", "", tidy(text).strip("()[]. ")).removesuffix("each")
    if not re.fullmatch(r"(?:[0-9]{1,9}(?:(?:[\s,;+]|and)+|$))+", plain):
        try:
            return parse_answer(text)
        except InputError:
            choices = "on, a number for every shape, or one for each, as in 20,12"
            raise InputError(f"Loose takes {choices}; not {quote(text)}.") from None
    counts = tuple(map(int, re.findall("[0-9]+", plain)))
    if sum(counts) > MAX_LOOSE:
        raise InputError(f"A file has at most {MAX_LOOSE:,} loose tiles, not {sum(counts):,}.")
    return any(counts) and counts
