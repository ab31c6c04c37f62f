"""Lengths with their units, and the shapes of frames and sheets, as people type them."""

import re
import unicodedata
from typing import NamedTuple

from ..errors import InputError, blame, quote
from .sizes import INCH, UNITS
from .text import tidy

MILLIMETRES = {"mm": 1.0, "px": INCH / 96}  # in one unit; a pixel is that of CSS
SIDES = {"mm": (10, 50_000), "px": (16, 32_000)}  # the least and the greatest of a shape

_NUMBER = r"[-+]?(?:[0-9]+ [0-9]+/[1-9][0-9]*|[0-9]+/[1-9][0-9]*|[0-9]{1,3}(?: [0-9]{3})+|[0-9]+[.,]?[0-9]*|[.,][0-9]+)"
_PAPERS = {"letter": (215.9, 279.4), "legal": (215.9, 355.6), "tabloid": (279.4, 431.8)} | {
    # Each is half of the one before, rounded down.
    f"{series}{k}": (sides[k % 2] >> (k + 1) // 2, sides[1 - k % 2] >> k // 2)
    for series, sides in (("a", (841, 1189)), ("b", (1000, 1414)))
    for k in range(11)
}
_SCREENS = {"720p": (1280, 720), "1440p": (2560, 1440), "5k": (5120, 2880), "8k": (7680, 4320)}
_SCREENS |= dict.fromkeys(("fullhd", "fhd", "1080p"), (1920, 1080)) | dict.fromkeys(("4k", "uhd"), (3840, 2160))
# Nobody means millimetres by these.
_RESOLUTIONS = {*_SCREENS.values(), (1024, 768), (1366, 768), (1920, 1200), (2560, 1600), (2880, 1800), (3440, 1440)}
_EXAMPLES = "60 x 40 cm, A3 landscape, 1920 x 1080 px or disc 30 cm"


class Measure(NamedTuple):
    """A length in mm or in px."""

    value: float
    unit: str

    def __str__(self) -> str:
        return f"{_spell(self.value)}{self.unit}"

    @property
    def millimetres(self) -> float:
        """The length on paper, where an inch has 96 pixels."""
        return self.to("mm")

    def to(self, unit: str) -> float:
        """The length in mm or px, rounded so that its text gives it back."""
        return round(self.value * MILLIMETRES[self.unit] / MILLIMETRES[unit], 6)


class Shape(NamedTuple):
    """A rectangle, or the disc in a square, measured in mm or in px."""

    width: float
    height: float
    unit: str
    disc: bool = False

    def __str__(self) -> str:
        sides = f"disc {_spell(self.width)}" if self.disc else f"{_spell(self.width)} x {_spell(self.height)}"
        return f"{sides} {self.unit}"

    @property
    def millimetres(self) -> float:
        """The millimetres in its unit."""
        return MILLIMETRES[self.unit]


def parse_length(text: str, field: str, usual: str = "") -> Measure:
    """A length that is not negative. A bare number is in the `usual` unit; without one, only 0 can be bare.

    >>> parse_length("0,3 mm", "line"), str(parse_length('1 1/2"', "edge"))
    (Measure(value=0.3, unit='mm'), '38.1mm')
    """
    with blame(field):
        if not (term := _term(_plain(text))) or term.number.startswith("-"):
            raise InputError(f"Cannot read {quote(text)} as a length. Give one such as 2 cm, 0.3 mm, 1/2 in or 40 px.")
        if not (term.unit or usual or term.is_zero):
            raise _question(text, [f"{term.number} {unit}" for unit in ("mm", "cm", "in", "px")])
        return term.measure(usual or "mm")


def parse_angle(text: str, field: str) -> float:
    """The degrees in `45`, `-22,5°` or `90 deg`."""
    with blame(field):
        term = _term(re.sub(r" ?(?:°|deg(?:rees?)?)$", "", _plain(text.replace("º", "°"))))
        if not term or term.unit or abs(degrees := term.measure("mm").value) > 360:
            raise InputError(f"Give an angle from -360 to 360 degrees, such as 45; not {quote(text)}.")
        return degrees


def parse_offset(text: str, field: str, usual: str = "") -> tuple[Measure, Measure]:
    """Two lengths with signs, such as `5cm,-2cm` or `0,5; 2 cm`. A unit on one of them serves both."""
    with blame(field):
        plain = _plain(text).strip("()[] ")
        # A comma may also be a decimal point, so it parts the two only if nothing else does.
        pair = _pair(plain, r"\s*[;*x]\s*|,?\s+") or _pair(plain, r"\s*,\s*")
        if not pair:
            raise InputError(f"Cannot read {quote(text)} as two lengths, to the right and up, such as 5cm,-2cm.")
        x, y = pair
        if not (unit := y.unit or x.unit or usual) and not (x.is_zero and y.is_zero):
            raise _question(text, [f"{x.number}; {y.number} {unit}" for unit in ("mm", "cm", "in")])
        return x.measure(unit or "mm"), y.measure(unit or "mm")


def parse_shape(text: str, field: str = "fill") -> Shape:
    """A rectangle, a paper size, a screen or a disc. A paper size is upright unless it says `landscape`.

    >>> [str(parse_shape(text)) for text in ("0,6 × 0,4 m", "a4 landscape", "1920x1080", 'disc 12"')]
    ['600 x 400 mm', '297 x 210 mm', '1920 x 1080 px', 'disc 304.8 mm']
    """
    with blame(field):
        plain = _plain(text)
        turn = re.search("landscape|portrait|horizontal|vertical|upright", plain)
        shape = _shape(plain.replace(turn[0], "").strip(" ,-_()") if turn else plain, text)
        if turn and (shape.width > shape.height) != (turn[0] in ("landscape", "horizontal")):
            shape = shape._replace(width=shape.height, height=shape.width)
        if not _within_limits(shape):
            least, most = SIDES[shape.unit]
            raise InputError(f"A side must be from {least} to {most:,} {shape.unit}, and {quote(text)} is {shape}.")
        if shape.unit == "px" and (shape.width % 1 or shape.height % 1):
            raise InputError(f"A side has a whole number of pixels, and {quote(text)} is {shape}.")
        return shape


class _Term(NamedTuple):
    """A number and its unit, if it has one, both still as text."""

    number: str
    unit: str

    @property
    def is_zero(self) -> bool:
        return not self.measure("mm").value

    def measure(self, usual: str) -> Measure:
        unit, digits = self.unit or usual, self.number.lstrip("+-")
        size = _millimetres(unit)
        if fraction := re.fullmatch(r"(?:([0-9]+) )?([0-9]+)/([0-9]+)", digits):
            value = int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3])
        else:  # 1,200 mm are more than a metre, and 1,200 m are less than two.
            thousands = (size or 1) <= 1 and re.fullmatch("[1-9][0-9]{0,2},[0-9]{3}", digits)
            value = float(digits.replace(" ", "").replace(",", "" if thousands else "."))
        value *= -1 if self.number.startswith("-") else 1
        return Measure(round(value * size, 6), "mm") if size else Measure(round(value, 6), "px")


def _shape(plain: str, text: str) -> Shape:
    name = re.sub(r"^(?:din|iso|us)|paper$", "", re.sub(r"[\s_-]", "", plain))
    if name in _PAPERS:
        return Shape(*_PAPERS[name], "mm")
    if name in _SCREENS:
        return Shape(*_SCREENS[name], "px")
    words = r"dis[ck]|circle|round|diameter|radius|square|[ø⌀∅]"
    rest = re.sub(rf"{words}|\b(?:of|with|a)\b|[:=]", " ", plain).strip(" ,")
    disc = bool(re.search(words, plain)) and "square" not in plain
    if (term := _term(rest)) and not re.search(words, plain):
        raise _question(text, [f"square {rest}", f"disc {rest}"])
    pair = (term, term) if term else None if disc else _pair(rest, r"\s*(?:[*x✕✖⨯]|by)\s*")
    if not pair:
        raise InputError(f"Cannot read {quote(text)} as a size. Give one such as {_EXAMPLES}.")

    def shape_in(usual: str) -> Shape:
        # No side is as short as 1.200 mm, so that point marks thousands.
        terms = (each._replace(number=re.sub(r"^([1-9])\.([0-9]{3})$", r"\1,\2", each.number)) for each in pair)
        width, height = (each.measure(usual) for each in terms)
        if width.unit != height.unit:
            raise InputError(f"{quote(text)} has pixels on one side only. Give one such as {_EXAMPLES}.")
        times = 2 if "radius" in plain else 1
        return Shape(times * width.value, times * height.value, width.unit, disc)

    if unit := pair[1].unit or pair[0].unit:
        return shape_in(unit)
    readings = {unit: shape_in(unit) for unit in ("mm", "cm", "m", "in", "px")}
    pixels = readings["px"]
    if {(pixels.width, pixels.height), (pixels.height, pixels.width)} & _RESOLUTIONS:
        return pixels
    units = [unit for unit, shape in readings.items() if _within_limits(shape)]
    if len(units) > 1:
        raise _question(text, [f"{plain} {unit}" for unit in units])
    return readings[units[0] if units else "mm"]


def _within_limits(shape: Shape) -> bool:
    least, most = SIDES[shape.unit]
    return least <= min(shape.width, shape.height) and max(shape.width, shape.height) <= most


def _plain(text: str) -> str:
    """Tidy text, in which the marks for inches and feet have become words, and ½ has become 1/2."""
    tidy(text)  # which refuses one that is too long
    text = re.sub(r"""^\s*["'“‘](.*)["'”’]\s*$""", r"\1", text)
    text = re.sub("[¼-¾⅐-⅞]", lambda part: " " + unicodedata.normalize("NFKC", part[0]), text).replace("⁄", "/")
    text = re.sub(r"""(?<=[0-9])\s?(?:["”“″]|''|’’)""", "in ", text)
    plain = " ".join(tidy(re.sub(r"(?<=[0-9])\s?['’′]", "ft ", text)).split()).removesuffix(".")
    return re.sub(
        r"\b([0-9]{1,9}) ?ft ?([0-9]{1,9}) ?in", lambda both: f"{12 * int(both[1]) + int(both[2])}in", plain[:200]
    )


def _term(plain: str) -> _Term | None:
    found = re.fullmatch(rf"({_NUMBER}) ?([a-z]*)\.?", plain.strip())
    known = found and (_millimetres(found[2]) or re.fullmatch("px|pixels?", found[2]))
    return _Term(found[1], found[2]) if found and known else None


def _pair(plain: str, between: str) -> tuple[_Term, _Term] | None:
    """The two terms on either side of a separator, if just one of the separators parts two."""
    sides = ((_term(plain[: at.start()]), _term(plain[at.end() :])) for at in re.finditer(between, plain))
    pairs = [(first, second) for first, second in sides if first and second]
    return pairs[0] if len(pairs) == 1 else None


def _millimetres(unit: str) -> float | None:
    """Those in a unit of length, which pixels are not."""
    return next((size for names, size in UNITS.items() if re.fullmatch(names, unit)), None)


def _question(text: str, readings: list[str]) -> InputError:
    choices = f"{', '.join(readings[:-1])} or {readings[-1]}"
    return InputError(f"Does {quote(text)} mean {choices}?", suggestions=tuple(readings))


def _spell(number: float) -> str:
    return f"{number + 0:.6f}".rstrip("0").removesuffix(".")
