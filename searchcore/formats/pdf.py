"""Figures as PDF: vectors at true size, on one page or on sheets to be joined."""

import io
from collections.abc import Iterator
from typing import Any

from ..drawing import CAPTION, FONT_SIZE, INK, PIXEL, Figure, Layer, Page, Places, Style, figure, split
from ..errors import InputError
from ..model import Patch, Rule
from ..parsing import INCH
from ..progress import checkpoint
from .heading import Heading
from .rows import rows

MAX_SIDE = 5_080  # mm; Acrobat shows no larger page
_POINTS = 72 / INCH  # in a millimetre
_CORNERS_IN_PATH = 30_000


def write_pdf(thing: Rule | Patch, style: Style, heading: Heading) -> Iterator[bytes]:
    """The same picture as in SVG, or loose tiles for scissors."""
    if style.making.loose:
        from ..cutting import loose_pages

        drawing, pages = loose_pages(thing, style)
        _check_paper(pages[0].paper)
        return _document(drawing, pages, 1, heading)
    drawing = figure(thing, style)
    return _document(drawing, *pdf_pages(drawing, style), heading)


def pdf_pages(drawing: Figure, style: Style) -> tuple[list[Page], float]:
    """The pages for a figure, and the millimetres in its unit. Too large a page is an `InputError`."""
    zoom = drawing.millimetres / drawing.size.real if drawing.millimetres else PIXEL
    size = drawing.size * zoom
    pages = split(size, style.making.sheet) if style.making.sheet else [Page(size, 0j, size)]
    _check_paper(pages[0].paper)
    return pages, zoom


def _check_paper(paper: complex) -> None:
    if max(paper.real, paper.imag) > MAX_SIDE:
        raise InputError(
            f"A page has at most {MAX_SIDE:,} mm along a side, and this is {paper.real:,.0f} × {paper.imag:,.0f} mm. "
            "Give a sheet, such as A0, to split it.",
            "sheet",
        )


def _document(drawing: Figure, pages: list[Page], zoom: float, heading: Heading) -> Iterator[bytes]:
    """`zoom` is the millimetres in a unit of the figure."""
    from reportlab import rl_config
    from reportlab.pdfgen.canvas import Canvas

    rl_config.useA85 = False  # That encoding runs in plain Python, and makes the file a quarter larger.
    canvas = Canvas(file := io.BytesIO(), invariant=True, pageCompression=True)
    canvas.setTitle(heading.title)
    canvas.setSubject("; ".join(heading.notes))
    canvas.setAuthor("")
    canvas.setCreator("tilings")
    canvas.setViewerPreference("PrintScaling", "None")
    layers = [layer for layer in drawing.backdrop + drawing.layers if layer.polygons.size]
    boxes = [_boxes(layer) for layer in layers]
    for page in pages:
        checkpoint()
        _begin(canvas, page.paper)
        canvas.saveState()
        _enter(canvas, page, drawing.size * zoom)
        low, high = page.corner / zoom, (page.corner + page.size) / zoom
        for layer, (left, top, right, bottom) in zip(layers, boxes, strict=True):
            seen = (right >= low.real) & (left <= high.real) & (bottom >= low.imag) & (top <= high.imag)
            _paint(canvas, layer._replace(polygons=layer.polygons[seen] * zoom, width=layer.width * zoom))
        for text, place in drawing.captions:
            _write(canvas, text, place * zoom, "Times-Roman", FONT_SIZE * zoom, CAPTION)
        canvas.restoreState()
        _paint(canvas, Layer(page.marks, None, INK, 0.15))
        for text, place in page.labels:
            _write(canvas, text, place - canvas.stringWidth(text, "Helvetica", 2.6) / 2, "Helvetica", 2.6, INK)
        canvas.showPage()
    canvas.save()
    return iter([file.getvalue()])


def _begin(canvas: Any, paper: complex) -> None:
    """A page on which places are in millimetres from the top left."""
    canvas.setPageSize((paper.real * _POINTS, paper.imag * _POINTS))
    canvas.transform(_POINTS, 0, 0, -_POINTS, 0, paper.imag * _POINTS)
    canvas.setLineJoin(1)
    canvas.setLineCap(1)


def _enter(canvas: Any, page: Page, size: complex) -> None:
    """From here on, places are the picture's, and nothing shows outside the picture or the page's part of it."""
    canvas.translate((page.at - page.corner).real, (page.at - page.corner).imag)
    for corner, sides in ((0j, size), (page.corner, page.size)):
        window = canvas.beginPath()
        window.rect(corner.real, corner.imag, sides.real, sides.imag)
        canvas.clipPath(window, stroke=0)


def _boxes(layer: Layer) -> tuple[Places, ...]:
    x, y, pen = layer.polygons.real, layer.polygons.imag, layer.width
    return x.min(axis=1) - pen, y.min(axis=1) - pen, x.max(axis=1) + pen, y.max(axis=1) + pen


def _paint(canvas: Any, layer: Layer) -> None:
    """The paths go in as text, which is many times faster than a call for each corner."""
    if not (layer.polygons.size and (layer.fill or layer.stroke)):
        return
    if layer.fill:
        canvas.setFillColor(layer.fill)
    if layer.stroke:
        canvas.setStrokeColor(layer.stroke)
        canvas.setLineWidth(layer.width)
    corners = layer.polygons.shape[1]
    template = "%.3f %.3f m " + "%.3f %.3f l " * (corners - 1) + "h" * (layer.closed and corners > 2) + "\n"
    operator = "S" if not layer.fill else "B" if layer.stroke else "f"
    for paths in rows(template, layer.polygons, chunk=_CORNERS_IN_PATH // corners + 1):
        canvas.addLiteral(paths + operator)


def _write(canvas: Any, text: str, place: complex, font: str, size: float, colour: str) -> None:
    line = canvas.beginText()
    line.setFont(font, size)
    line.setFillColor(colour)
    line.setTextTransform(1, 0, 0, -1, place.real, place.imag)
    line.textOut(text)
    canvas.drawText(line)
