"""The formats in which rules and patches are written, and their limits."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..drawing import Figure, Style, joining, read_making
from ..errors import InputError, quote
from ..framing import FramedPatch
from ..model import Patch, Rule
from ..parsing import parse_size
from .cut_json import write_cut_json
from .cut_svg import write_cut_svg
from .dxf import write_dxf
from .gap import write_gap
from .heading import Heading
from .pdf import pdf_pages, write_pdf
from .png import png_width, write_png
from .rule_json import write_json
from .sage import write_sage
from .svg import write_svg
from .table import write_csv
from .tikz import tikz_zoom, write_tikz
from .tile_table import write_tile_table
from .vertex_table import write_vertex_table, write_xyz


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
    # The writer's own first step with its figure, which refuses too large a page. An empty figure will do for it.
    lay_out: Callable[[Figure, Style], object] | None = None

    def check(self, tiles: int) -> None:
        """Refuse more tiles than this format takes."""
        if tiles > self.max_tiles:
            others = ", ".join(other.title for other in FORMATS.values() if tiles <= other.max_tiles)
            advice = f"Use fewer tiles, or one of {others}." if others else "Use fewer tiles."
            raise InputError(f"{self.title} takes at most {self.max_tiles:,} tiles, not {tiles:,}. {advice}", "format")


_SVG = "image/svg+xml; charset=utf-8"
_TEXT = "text/plain; charset=utf-8"
_CSV = "text/csv; charset=utf-8"
FORMATS = {
    each.name: each
    for each in (
        Format("json", "JSON", "json", "application/json", 2_000_000, write_json),
        Format("svg", "SVG", "svg", _SVG, 2_000_000, write_svg),
        Format("png", "PNG", "png", "image/png", 2_000_000, write_png, png_width),
        Format("pdf", "PDF", "pdf", "application/pdf", 1_000_000, write_pdf, pdf_pages),
        Format("tikz", "TikZ", "tex", "application/x-tex; charset=utf-8", 5_000, write_tikz, tikz_zoom),
        Format("csv", "CSV", "csv", _CSV, 2_000_000, write_csv),
        Format("tiles", "CSV of tiles", "tiles.csv", _CSV, 1_000_000, write_tile_table),
        Format("vertices", "CSV of vertices", "vertices.csv", _CSV, 2_000_000, write_vertex_table),
        Format("xyz", "XYZ", "xyz", "chemical/x-xyz", 2_000_000, write_xyz),
        Format("sage", "Sage", "sage", _TEXT, 200_000, write_sage),
        Format("gap", "GAP", "g", _TEXT, 200_000, write_gap),
        Format("cut-svg", "SVG for cutting", "cut.svg", _SVG, 200_000, write_cut_svg),
        Format("dxf", "DXF", "dxf", "image/vnd.dxf", 200_000, write_dxf),
        Format("cut-report", "Cutting report", "cut.json", "application/json", 200_000, write_cut_json),
    )
}
LOOSE_FORMATS = ("cut-svg", "dxf", "cut-report", "pdf")
_PLAIN = Style()


def write(
    thing: Rule | Patch, format: str, style: Style = _PLAIN, notes: Mapping[str, Any] | None = None
) -> Iterator[bytes]:
    """A file in pieces. Any InputError comes before the first. `notes` are further keys in JSON, or comments."""
    if not isinstance(thing, Rule | Patch):
        raise InputError(f"Only a rule or a patch can be written, not a {type(thing).__name__}.")
    if format not in list(FORMATS):
        raise InputError(f"There is no format {quote(format)}. The formats are {', '.join(FORMATS)}.", "format")
    if style.making.loose and format not in LOOSE_FORMATS:
        raise InputError(f"Loose tiles are written as {', '.join(LOOSE_FORMATS)}, and not as {format}.", "loose")
    if isinstance(thing, FramedPatch):
        style = _in_frame(thing, style)
    FORMATS[format].check(count_tiles(thing))
    joining(thing.prototiles, style.join)  # which refuses a wrong choice of kinds
    pieces = FORMATS[format].writer(thing, style, Heading(thing, style.title, notes))
    return (piece.encode() if isinstance(piece, str) else piece for piece in pieces)


def _in_frame(patch: FramedPatch, style: Style) -> Style:
    """A frame has settled the size, and which triangles make a tile."""
    if style.size:
        raise InputError("A frame has a size of its own. Leave out the size, or fill another frame.", "size")
    if style.join and joining(patch.prototiles, style.join) != joining(patch.prototiles, patch.frame.join):
        raise InputError("The frame was filled with its tiles joined otherwise. Give this join to `fill`.", "join")
    return replace(style, join=patch.frame.join)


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
    palette: str | Sequence[str] | None = None,
    background: str | None = None,
    line: float | str | None = None,
    line_colour: str | None = None,
    lines_only: bool = False,
    ancestor: int | None = None,
    sheet: str | None = None,
    kerf: float | str | None = None,
    merge: bool = False,
    sliver: float | str | None = None,
    loose: bool | int | Sequence[int] = False,
    edge: float | str | None = None,
    outline_levels: int = 1,
) -> bytes:
    """A rule or a patch as json, svg, png, pdf, tikz, csv, tiles, vertices, xyz, sage, gap, cut-svg, dxf or cut-report.

    Drawings have `arrows` where they are large enough to see, unless it says otherwise. `colour` is by prototile,
    rotation, reflection or supertile, and `outlines` draws the supertiles. `size` is the width: mm, or as in "12 in".
    `join` leaves out the edges between halves, so that rhombs are single tiles; or it names the kinds, as in "a,d".
    `palette` is a name or some colours. `line` is the width of lines: mm, or as in "1 px"; 0 leaves them out. With
    `ancestor`, colours and outlines are those of the tiles so many levels up. `outline_levels` is the number of
    levels that `outlines` draws.

    A PDF is split over sheets of the size `sheet`. Cutting files allow for the width `kerf` of a cut, and `merge`
    joins each piece that is narrower than `sliver` to a neighbour. `loose` lays out single tiles instead: those of the
    patch, or so many of each shape, with the shortest edge `edge`.

    >>> rule = named_rule("n5-1.1.3pmp-1.2.2ppm-f0.1-B.ab", ["3g0", "n0g0"])
    >>> export(rule, "svg", size="10 cm")[:4]
    b'<svg'
    """
    size = parse_size(size) if isinstance(size, str) else size
    look: dict[str, Any] = {"palette": palette, "background": background, "line": line, "line_colour": line_colour}
    look |= {"lines_only": lines_only, "ancestor": ancestor, "outline_levels": outline_levels}
    making = read_making({"sheet": sheet, "kerf": kerf, "merge": merge, "sliver": sliver, "loose": loose, "edge": edge})
    style = Style(title, arrows, colour, outlines, size, join, **look, making=making)
    return b"".join(write(thing, format, style))


def count_tiles(thing: Rule | Patch) -> int:
    """The tiles of a patch, or of all the supertiles of a rule. In a frame, a joined tile counts as one."""
    if isinstance(thing, FramedPatch):
        return thing.count
    return sum(len(patch.tiles) for patch in thing.patches) if isinstance(thing, Rule) else len(thing.tiles)
