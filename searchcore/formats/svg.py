"""Prototiles, patches and rules as SVG."""

import math
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np
import svgwrite
from svgwrite.path import Path
from svgwrite.text import Text

from ..drawing import CAPTION, FONT_SIZE, Figure, Layer, Style, figure
from ..model import Patch, Rule
from .heading import Heading
from .rows import decimal_rows, rows

_CORNERS_IN_PATH = 60_000  # about 1 MB, where libxml2 refuses an attribute of 10


def to_svg(thing: Rule | Patch, title: str | None = None) -> str:
    """A drawing of a patch, or of a rule with each prototile beside its supertile."""
    return "".join(write_svg(thing, Style(), Heading(thing, title)))


def write_svg(thing: Rule | Patch, style: Style, heading: Heading) -> Iterator[str]:
    """A picture of a patch, or of a rule with each prototile beside its supertile."""
    return figure_svg(figure(thing, style), heading)


def window_svg(drawing: Figure, title: str) -> str:
    """A rectangle of a tiling, which covers any box that a page gives it."""
    # Whole steps on a fine grid take the fewest bytes.
    grid = max(4, math.ceil(50 / drawing.edge))
    paths = (_grid_path(layer, grid) for layer in drawing.backdrop + drawing.layers if layer.polygons.size)
    shown = round(drawing.size.real), round(drawing.size.imag)
    return "".join(document(Heading(title), shown, drawing.size * grid, paths, preserveAspectRatio="xMidYMid slice"))


def document(heading: Heading, size: object, view: complex, elements: Iterable[Any], **extra: str) -> Iterator[str]:
    """An SVG file, in which each of svgwrite's elements is written as it comes."""
    round_pen = {"stroke_linejoin": "round", "stroke_linecap": "round"}
    root = svgwrite.Drawing(size=size, debug=False, role="img", **round_pen, **extra)
    root["viewBox"] = f"0 0 {view.real:.10g} {view.imag:.10g}"
    root.set_desc(heading.title, "\n".join(heading.notes) or None)
    yield root.tostring().removesuffix("</svg>") + "\n"
    for element in elements:
        text = element.tostring()
        # libxml2 gives up on 10 MB of long paths in a row, unless one of its 4 kB reads ends between them.
        yield (text.replace("/>", "/>" + " " * 4096) if len(text) > 50_000 else text) + "\n"
    yield "</svg>\n"


def figure_svg(drawing: Figure, heading: Heading) -> Iterator[str]:
    """A figure in pieces, at its true size if it has one, and else at its size in pixels."""
    width, height = drawing.size.real, drawing.size.imag
    size: object = int(width), int(height)
    if (millimetres := drawing.millimetres) and not drawing.in_pixels:
        size = f"{millimetres:g}mm", f"{millimetres * height / width:g}mm"
    decimals = int(np.clip(math.ceil(math.log10(200 / drawing.edge)), 2, 6))
    paths = (path for layer in drawing.backdrop + drawing.layers for path in _paths(layer, decimals))
    font = {"font_family": "Georgia, serif", "font_size": FONT_SIZE, "fill": CAPTION}
    captions = (Text(text, (round(z.real), round(z.imag)), debug=False, **font) for text, z in drawing.captions)
    return document(heading, size, drawing.size, chain(paths, captions))


def _paths(layer: Layer, decimals: int) -> Iterator[Any]:
    if corners := layer.polygons.shape[1]:
        before, step = "M," + " ," * (corners - 1), math.ceil(_CORNERS_IN_PATH / corners)
        for start in range(0, len(layer.polygons), step):
            numbers = np.ascontiguousarray(layer.polygons[start : start + step], complex).view(float)
            yield _path(decimal_rows(numbers, decimals, before, "Z" * layer.closed), layer)


def _grid_path(layer: Layer, grid: int) -> Any:
    steps = np.diff((layer.polygons * grid).round(), prepend=0)
    template = "M%d %dl" + " ".join(["%d %d"] * (steps.shape[1] - 1)) + "z"
    return _path("".join(rows(template, steps)).replace(" -", "-"), layer._replace(width=layer.width * grid))


def _path(outlines: str, layer: Layer) -> Any:
    pen = {"stroke": layer.stroke, "stroke_width": f"{layer.width:.3g}"} if layer.stroke else {}
    return Path(outlines, fill=layer.fill or "none", debug=False, **pen)
