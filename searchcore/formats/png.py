"""Figures as PNG. Pillow draws without antialiasing, so we draw larger, a band at a time, and reduce."""

from __future__ import annotations

import io
import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ..drawing import CAPTION, FONT_SIZE, PIXEL, Figure, Layer, Style, figure, mix
from ..errors import InputError
from ..framing import FramedPatch
from ..model import Patch, Rule
from ..parsing import INCH
from ..progress import checkpoint
from .heading import Heading

if TYPE_CHECKING:
    from PIL.ImageDraw import ImageDraw

DPI = 300
MAX_PIXELS = 80_000_000  # Pillow warns of an attack when it opens 90 million
MAX_SIDE = 32_000  # as much as browsers and cairo take
THIN_LINE = 0.6  # mm, or about 2 pixels of a screen; so wide a line is drawn however small the tiles are
_SAMPLES = 4  # along each side of a pixel
_BAND = 2**23  # samples
_CHUNK = 2_000  # polygons between two checkpoints


def write_png(thing: Rule | Patch, style: Style, heading: Heading) -> Iterator[bytes]:
    """A picture at 300 dpi, on a transparent ground unless it has a background."""
    drawing = figure(thing, style)
    width, dpi = png_width(drawing, style)
    return _encode(drawing, width, heading, dpi, isinstance(thing, FramedPatch))


def png_width(drawing: Figure, style: Style) -> tuple[int, float]:
    """The pixels across a figure's PNG, and their number in an inch. Too large a picture is an `InputError`.

    A frame in pixels has just those, and one too large for 300 dpi has as many as there can be. The figure's layers
    are not read, so an empty one gives the same answer.
    """
    _check_line(drawing, style)
    aspect = drawing.size.imag / drawing.size.real
    widest = int(min(math.sqrt(MAX_PIXELS / aspect), MAX_SIDE / max(1, aspect)))
    if drawing.in_pixels:
        width = round(drawing.size.real)
        if width * round(drawing.size.imag) > MAX_PIXELS:
            largest = f"{widest} x {int(widest * aspect)} px"
            message = f"A PNG has at most {MAX_PIXELS:,} pixels, or {largest} in this shape. SVG can be larger."
            raise InputError(message, "fill", (largest,))
        return width, INCH / PIXEL
    width = round((drawing.millimetres or drawing.size.real * PIXEL) / INCH * DPI)
    if style.size and width > widest:
        raise InputError(
            f"A PNG has at most {MAX_PIXELS:,} pixels, and {MAX_SIDE:,} along a side. At {DPI} dpi this one can be "
            f"{int(widest / DPI * INCH):,} mm wide, not {style.size:,g}. SVG can be larger.",
            "size",
        )
    dpi = DPI * min(1, widest / width) if drawing.millimetres else DPI
    return min(width, widest), dpi


def _check_line(drawing: Figure, style: Style) -> None:
    """Refuse lines that bury the tiles. They paint each sample many times, so the time grows as their width squared."""
    millimetres = drawing.millimetres / drawing.size.real if drawing.millimetres else PIXEL
    widest = max(round(drawing.edge * millimetres, 6), THIN_LINE)
    if style.line and style.line > widest:
        fitting = f"{math.floor(10 * widest) / 10:g}mm"
        raise InputError(
            f"In a PNG a line can be as wide as the tiles' shortest edge, which here allows {fitting}, "
            f"and not {style.line:g}mm. Use a thinner line or larger tiles, or SVG or PDF.",
            "line",
            (fitting,),
        )


def _encode(drawing: Figure, width: int, heading: Heading, dpi: float, nearest: bool) -> Iterator[bytes]:
    from PIL import Image, ImageDraw, ImageFont, PngImagePlugin

    zoom = _SAMPLES * width / drawing.size.real
    image = Image.new("RGBA", (width, max(1, int(drawing.size.imag * zoom / _SAMPLES + 0.5 * nearest))))
    ground = _rgba(drawing.background) if drawing.background else 0
    font = ImageFont.load_default(max(1, FONT_SIZE * zoom))
    # The backdrop is left out, since samples leave no seams.
    heights = [(layer.polygons.imag.min(axis=1), layer.polygons.imag.max(axis=1)) for layer in drawing.layers]
    step = _BAND // _SAMPLES**2 // width
    for row in range(0, image.height, step):
        checkpoint()
        # With alpha multiplied in, reducing is a plain mean.
        band = Image.new("RGBa", (width * _SAMPLES, min(step, image.height - row) * _SAMPLES), ground)
        canvas, top, bottom = ImageDraw.Draw(band), row * _SAMPLES / zoom, (row + step) * _SAMPLES / zoom
        for layer, (highest, lowest) in zip(drawing.layers, heights, strict=True):
            polygons = layer.polygons[(lowest >= top - layer.width - 1) & (highest <= bottom + layer.width + 1)]
            # Pillow truncates towards 0, which would bend lines at the top of a band.
            samples = (polygons * zoom).round() - 1j * row * _SAMPLES
            _paint(canvas, layer._replace(polygons=samples, width=layer.width * zoom))
        for text, place in drawing.captions:
            if top - FONT_SIZE < place.imag < bottom + FONT_SIZE:
                start = place.real * zoom, round(place.imag * zoom) - row * _SAMPLES
                canvas.text(start, text, _rgba(CAPTION), font, "ls")
        image.paste(band.reduce(_SAMPLES).convert("RGBA"), (0, row))
    metadata = PngImagePlugin.PngInfo()
    metadata.add_text("Title", heading.title)
    if heading.notes:
        metadata.add_text("Description", "\n".join(heading.notes))
    file = io.BytesIO()
    image.save(file, "PNG", pnginfo=metadata, dpi=(dpi, dpi), compress_level=4)
    yield file.getvalue()


def _paint(canvas: ImageDraw, layer: Layer) -> None:
    if layer.fill and layer.closed:
        fill = _rgba(layer.fill)
        for outline in _outlines(layer):
            canvas.polygon(outline, fill)
    if layer.stroke:
        # A line is a whole number of samples wide, and paler by as much as that is too wide.
        width = math.ceil(layer.width)
        ink = _rgba(mix((layer.stroke, layer.fill or layer.stroke), (layer.width, width - layer.width)))
        for outline in _outlines(layer):
            canvas.line(outline + outline[: 2 * layer.closed], ink, width)
        if width > _SAMPLES:
            for corner in np.unique(layer.polygons).tolist():
                checkpoint()
                canvas.circle((corner.real, corner.imag), (width - 1) / 2, ink)


def _outlines(layer: Layer) -> Iterator[list[float]]:
    for start in range(0, len(layer.polygons), _CHUNK):
        checkpoint()
        yield from np.ascontiguousarray(layer.polygons[start : start + _CHUNK]).view(np.float64).tolist()


def _rgba(colour: str) -> tuple[int, ...]:
    return *bytes.fromhex(colour[1:]), 255
