"""The formats in which rules and patches are written, and their limits."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ..drawing import Style, joining
from ..errors import InputError, quote
from ..model import Patch, Rule
from ..parsing import parse_size
from .cut_svg import write_cut_svg
from .dxf import write_dxf
from .gap import write_gap
from .heading import Heading
from .png import write_png
from .rule_json import write_json
from .sage import write_sage
from .svg import write_svg
from .table import write_csv
from .tikz import write_tikz


@dataclass(frozen=True)
class Format:
    """A file format: its names, the most tiles that it takes, and the function that writes it."""

    name: str
    title: str
    suffix: str
    media_type: str
    max_tiles: int
    # It raises any InputError when it is called, and not when its pieces are read.
    writer: Callable[[Rule | Patch, Style, Heading], Iterator[str] | Iterator[bytes]]

    def check(self, tiles: int) -> None:
        """Refuse more tiles than this format takes."""
        if tiles > self.max_tiles:
            others = ", ".join(other.title for other in FORMATS.values() if tiles <= other.max_tiles)
            advice = f"Use fewer tiles, or one of {others}." if others else "Use fewer tiles."
            raise InputError(f"{self.title} takes at most {self.max_tiles:,} tiles, not {tiles:,}. {advice}", "format")


_SVG = "image/svg+xml; charset=utf-8"
_TEXT = "text/plain; charset=utf-8"
FORMATS = {
    each.name: each
    for each in (
        Format("json", "JSON", "json", "application/json", 2_000_000, write_json),
        Format("svg", "SVG", "svg", _SVG, 2_000_000, write_svg),
        Format("png", "PNG", "png", "image/png", 2_000_000, write_png),
        Format("tikz", "TikZ", "tex", "application/x-tex; charset=utf-8", 5_000, write_tikz),
        Format("csv", "CSV", "csv", "text/csv; charset=utf-8", 2_000_000, write_csv),
        Format("sage", "Sage", "sage", _TEXT, 200_000, write_sage),
        Format("gap", "GAP", "g", _TEXT, 200_000, write_gap),
        Format("cut-svg", "SVG for cutting", "cut.svg", _SVG, 200_000, write_cut_svg),
        Format("dxf", "DXF", "dxf", "image/vnd.dxf", 100_000, write_dxf),
    )
}
_PLAIN = Style()


def write(
    thing: Rule | Patch, format: str, style: Style = _PLAIN, notes: Mapping[str, Any] | None = None
) -> Iterator[bytes]:
    """A file in pieces. Any InputError comes before the first. `notes` are further keys in JSON, or comments."""
    if not isinstance(thing, Rule | Patch):
        raise InputError(f"Only a rule or a patch can be written, not a {type(thing).__name__}.")
    if format not in list(FORMATS):
        raise InputError(f"There is no format {quote(format)}. The formats are {', '.join(FORMATS)}.", "format")
    FORMATS[format].check(count_tiles(thing))
    joining(thing.prototiles, style.join)  # which refuses a wrong choice of kinds
    pieces = FORMATS[format].writer(thing, style, Heading(thing, style.title, notes))
    return (piece.encode() if isinstance(piece, str) else piece for piece in pieces)


def export(
    thing: Rule | Patch,
    format: str = "json",
    *,
    title: str | None = None,
    arrows: bool | None = None,
    colour: str = "prototile",
    outlines: bool = False,
    size: float | str | None = None,
    join: bool | str = False,
) -> bytes:
    """A rule or a patch as json, svg, png, tikz, csv, sage, gap, cut-svg or dxf.

    Drawings have `arrows` where they are large enough to see, unless it says otherwise. `colour` is by prototile,
    rotation, reflection or supertile, and `outlines` draws the supertiles. `size` is the width: mm, or as in "12 in".
    `join` leaves out the edges between halves, so that rhombs are single tiles; or it names the kinds, as in "a,d".

    >>> rule = named_rule("n5-1.1.3pmp-1.2.2ppm-f0.1-B.ab", ["3g0", "n0g0"])
    >>> export(rule, "svg", size="10 cm")[:4]
    b'<svg'
    """
    style = Style(title, arrows, colour, outlines, parse_size(size) if isinstance(size, str) else size, join)
    return b"".join(write(thing, format, style))


def count_tiles(thing: Rule | Patch) -> int:
    """The tiles of a patch, or of all the supertiles of a rule."""
    return sum(len(patch.tiles) for patch in thing.patches) if isinstance(thing, Rule) else len(thing.tiles)
