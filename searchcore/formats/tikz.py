"""Figures as LaTeX documents, whose picture needs only the package tikz."""

import re
from collections.abc import Iterator

from ..drawing import CAPTION, FONT_SIZE, Figure, Style, figure
from ..errors import InputError
from ..model import Patch, Rule
from ..parsing import MAX_SIZE
from .heading import Heading
from .rows import rows

DEFAULT_SIZE = 120  # within the text of an article


def write_tikz(thing: Rule | Patch, style: Style, heading: Heading) -> Iterator[str]:
    """A standalone LaTeX document with one picture."""
    drawing = figure(thing, style)
    widest = MAX_SIZE * drawing.size.real / drawing.size.imag
    if style.size and style.size > widest:
        message = f"TeX's pages are at most {MAX_SIZE:,} mm high, so this picture can be {int(widest):,} mm wide."
        raise InputError(message, "size")
    return _document(drawing, min(style.size or DEFAULT_SIZE, widest) / drawing.size.real, heading)


def _document(drawing: Figure, zoom: float, heading: Heading) -> Iterator[str]:
    used = [CAPTION] * bool(drawing.captions) + [c for layer in drawing.layers for c in (layer.fill, layer.stroke) if c]
    used += [layer.fill for layer in drawing.backdrop if layer.fill]
    names = {colour: f"tiling{i}" for i, colour in enumerate(dict.fromkeys(used))}
    yield heading.comment("%")
    yield "\\documentclass{standalone}\n\\usepackage{tikz}\n\\begin{document}\n"
    yield "\\begin{tikzpicture}[x=1mm, y=-1mm, line join=round, line cap=round]\n"
    yield from (f"\\definecolor{{{name}}}{{HTML}}{{{colour[1:].upper()}}}\n" for colour, name in names.items())
    yield f"\\useasboundingbox (0,0) rectangle ({drawing.size.real * zoom:.3f},{drawing.size.imag * zoom:.3f});\n"
    for layer in drawing.backdrop + drawing.layers:
        options = [f"fill={names[layer.fill]}"] if layer.fill else []
        options += [f"draw={names[layer.stroke]}", f"line width={layer.width * zoom:.4f}mm"] if layer.stroke else []
        if corners := layer.polygons.shape[1]:
            # TikZ takes quadratic time over a path, and keeps a path's options in TeX's memory: so a few in each.
            for outlines in rows("\n  " + "(%.3f,%.3f)--" * corners + "cycle", layer.polygons * zoom, chunk=20):
                yield f"\\path[{', '.join(options)}]{outlines};\n"
    for text, place in drawing.captions:
        # 10 pt are 3.515 mm. Scaling the node asks for no font that TeX may lack.
        options = [names[CAPTION], "anchor=base west", "inner sep=0", f"scale={FONT_SIZE * zoom / 3.515:.3f}"]
        at = f"({place.real * zoom:.3f},{place.imag * zoom:.3f})"
        yield f"\\node[{', '.join(options)}] at {at} {{${_formula(text)}$}};\n"
    yield "\\end{tikzpicture}\n\\end{document}\n"


def _formula(caption: str) -> str:
    """A triangle's name in math mode. Some packages give `@` a meaning there, so it is asked for by its code."""
    return re.sub("a([0-9]+)", r"a_{\1}", caption).replace(" ", r"\,").replace("@", r"\mbox{\char64}")
