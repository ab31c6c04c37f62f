"""Cuts as SVG in millimetres: hairlines, which is what laser cutters take for a cut, in a colour for each layer."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from svgwrite.container import Group
from svgwrite.path import Path

from ..drawing import Style
from ..model import Patch, Rule
from .heading import Heading
from .rows import rows
from .svg import document

if TYPE_CHECKING:
    from ..cutting import Sheet

_HAIRLINE = 0.025  # mm; some drivers engrave any line wider than 0.001 in
# Programs that order their steps by the colours' codes then keep the order of the layers.
_COLOURS = {"marks": "#000000", "inner": "#0000FF", "outline": "#FF0000"}
_CORNERS_IN_PATH = 40_000


def write_cut_svg(thing: Rule | Patch, style: Style, heading: Heading) -> Iterator[str]:
    """A cutting file, with a group for each layer."""
    from ..cutting import sheet

    cuts = sheet(thing, style)
    size = f"{cuts.size.real:.10g}mm", f"{cuts.size.imag:.10g}mm"
    return document(heading, size, cuts.size, _groups(cuts), overflow="visible")


def _groups(cuts: Sheet) -> Iterator[Any]:
    for name, layer in cuts.layers.items():
        group = Group(id=name, fill="none", stroke=_COLOURS[name], stroke_width=_HAIRLINE, debug=False)
        for paths in layer:
            corners, places = paths.shape[1], (paths.conjugate() + 1j * cuts.size.imag).round(4) + 0j
            template = "M" + "L".join(["%.4f,%.4f"] * corners) + "Z" * (corners > 2)
            # A path for each outline, so that a loose tile can be picked up and moved.
            for text in rows(template, places, chunk=1 if name == "outline" else _CORNERS_IN_PATH // corners):
                group.add(Path(text, debug=False))
        yield group
