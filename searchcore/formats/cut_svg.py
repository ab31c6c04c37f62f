"""Cuts as SVG in millimetres: red hairlines, which is what laser cutters take for a cut."""

from collections.abc import Iterator
from typing import Any

from svgwrite.container import Group
from svgwrite.path import Path

from ..drawing import Sheet, Style, sheet
from ..model import Patch, Rule
from .heading import Heading
from .rows import rows
from .svg import document

_HAIRLINE = 0.025  # mm; some drivers engrave any line wider than 0.001 in


def write_cut_svg(thing: Rule | Patch, style: Style, heading: Heading) -> Iterator[str]:
    """A cutting file, with a group for the inner cuts and one for the outline."""
    cuts = sheet(thing, style)
    size = f"{cuts.size.real:.10g}mm", f"{cuts.size.imag:.10g}mm"
    return document(heading, size, cuts.size, _groups(cuts), overflow="visible")


def _groups(cuts: Sheet) -> Iterator[Any]:
    for name, lines in cuts.layers.items():
        group = Group(id=name, fill="none", stroke="#FF0000", stroke_width=_HAIRLINE, debug=False)
        for outlines in rows("M%.4f,%.4fL%.4f,%.4f", lines.conjugate() + 1j * cuts.size.imag):
            group.add(Path(outlines, debug=False))
        yield group
