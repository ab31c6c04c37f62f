"""Figures as LaTeX documents, whose picture needs only the package tikz."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ..drawing import CAPTION, FONT_SIZE, PIXEL, Figure, Layer, Style, figure
from ..errors import InputError
from ..framing import FramedPatch
from ..model import Patch, Rule
from ..parsing import MAX_SIZE
from .heading import Heading
from .rows import rows

DEFAULT_SIZE = 120  # within the text of an article
PATH = 20  # polygons; TikZ takes quadratic time over a path, and keeps a path's options in TeX's memory
PART = 10_000  # corners, of which TeX's memory holds about 80,000
LARGEST_BOX = 5_600  # mm, in TeX


def write_tikz(thing: Rule | Patch, style: Style, heading: Heading) -> Iterator[str]:
    """A standalone LaTeX document with one picture."""
    if style.line and not isinstance(thing, FramedPatch):
        # A line's width is a true one, so the picture has to know its own.
        style = replace(style, size=style.size or DEFAULT_SIZE)
    drawing = figure(thing, style)
    return _document(drawing, tikz_zoom(drawing, style), heading)


def tikz_zoom(drawing: Figure, style: Style) -> float:
    """The millimetres in a unit of a figure. One that is too large for TeX is an `InputError`."""
    if drawing.millimetres and not style.size:  # Its size is that of a frame.
        if max(drawing.size.real, drawing.size.imag) * PIXEL > MAX_SIZE + 1e-6:
            raise InputError(f"TeX's pages are at most {MAX_SIZE:,} mm wide and high. SVG can be larger.", "fill")
        return PIXEL
    widest = MAX_SIZE * drawing.size.real / drawing.size.imag
    if style.size and style.size > widest:
        message = f"TeX's pages are at most {MAX_SIZE:,} mm high, so this picture can be {int(widest):,} mm wide."
        raise InputError(message, "size")
    return min(style.size or DEFAULT_SIZE, widest) / drawing.size.real


def _document(drawing: Figure, zoom: float, heading: Heading) -> Iterator[str]:
    used = [CAPTION] * bool(drawing.captions) + [c for layer in drawing.layers for c in (layer.fill, layer.stroke) if c]
    used += [layer.fill for layer in drawing.backdrop if layer.fill]
    names = {colour: f"tiling{i}" for i, colour in enumerate(dict.fromkeys(used))}
    yield heading.comment("%")
    yield "\\documentclass{standalone}\n\\usepackage{tikz}\n\\begin{document}\n"
    yield "\\begin{tikzpicture}[x=1mm, y=-1mm, line join=round, line cap=round]\n"
    yield from (f"\\definecolor{{{name}}}{{HTML}}{{{colour[1:].upper()}}}\n" for colour, name in names.items())
    yield f"\\useasboundingbox (0,0) rectangle ({drawing.size.real * zoom:.3f},{drawing.size.imag * zoom:.3f});\n"
    layers = [layer for layer in drawing.backdrop + drawing.layers if layer.polygons.size]
    heavy = sum(layer.polygons.size for layer in layers) > PART
    paths = (path for layer in layers for path in _paths(layer, zoom, names, heavy))
    yield from _in_parts(paths, drawing.size * zoom) if heavy else (text for text, _ in paths)
    for text, place in drawing.captions:
        # 10 pt are 3.515 mm. Scaling the node asks for no font that TeX may lack.
        options = [names[CAPTION], "anchor=base west", "inner sep=0", f"scale={FONT_SIZE * zoom / 3.515:.3f}"]
        at = f"({place.real * zoom:.3f},{place.imag * zoom:.3f})"
        yield f"\\node[{', '.join(options)}] at {at} {{${_formula(text)}$}};\n"
    yield "\\end{tikzpicture}\n\\end{document}\n"


def _formula(caption: str) -> str:
    """A triangle's name in math mode. Some packages give `@` a meaning there, so it is asked for by its code."""
    return re.sub("a([0-9]+)", r"a_{\1}", caption).replace(" ", r"\,").replace("@", r"\mbox{\char64}")


def _paths(layer: Layer, zoom: float, names: dict[str, str], short: bool) -> Iterator[tuple[str, int]]:
    """Commands, each with its number of corners. `short` ones repeat a shape, since beamer copies a frame's text."""
    options = [f"fill={names[layer.fill]}"] if layer.fill else []
    options += [f"draw={names[layer.stroke]}", f"line width={layer.width * zoom:.4f}mm"] if layer.stroke else []
    path, polygons, corners = f"\\path[{', '.join(options)}]", layer.polygons * zoom, layer.polygons.shape[1]
    if short:
        shapes, which, copies = np.unique(
            (polygons[:, 1:] - polygons[:, :1]).round(3), axis=0, return_inverse=True, return_counts=True
        )
        for shape in np.flatnonzero(copies > 1):
            outline = "".join(rows("--+(%.3f,%.3f)", shapes[shape] + 0j))
            for places in rows("(%.3f,%.3f),", polygons[which.ravel() == shape, 0], chunk=PATH):
                yield f"{path} foreach \\at in {{{places[:-1]}}}\n  {{\\at{outline}--cycle}};\n", PATH * corners
        polygons = polygons[copies[which.ravel()] == 1]
    for outlines in rows("\n  " + "(%.3f,%.3f)--" * corners + "cycle", polygons, chunk=PATH):
        yield f"{path}{outlines};\n", outlines.count("(")


def _in_parts(paths: Iterable[tuple[str, int]], size: complex) -> Iterator[str]:
    """TeX keeps a page in memory until it is whole. pdfTeX can write boxes out before, which clips them.

    So each part is the largest box there is, with the picture in its middle and room to scale or turn it.
    """
    left, above = (LARGEST_BOX - size.real) / 2, (LARGEST_BOX - size.imag) / 2
    yield "% With pdflatex, each part leaves TeX's memory once it is drawn.\n"
    yield "\\def\\beginpart{}\\def\\endpart{}\\ifdefined\\pdfxform\\ifnum\\pdfoutput>0\n"
    yield f"  \\def\\beginpart{{\\setbox0\\hbox to{LARGEST_BOX}mm\\bgroup\\kern{left:.0f}mm}}\n"
    yield f"  \\def\\endpart{{\\hss\\egroup\\ht0={above:.0f}mm\\dp0={LARGEST_BOX - above:.0f}mm\\immediate\\pdfxform0\n"
    yield f"    \\smash{{\\rlap{{\\kern-{left:.0f}mm\\pdfrefxform\\pdflastxform}}}}}}\n\\fi\\fi\n\\beginpart\n"
    drawn = 0
    for text, corners in paths:
        if drawn > PART:
            drawn = 0
            yield "\\endpart\\beginpart\n"
        drawn += corners
        yield text
    yield "\\endpart\n"
