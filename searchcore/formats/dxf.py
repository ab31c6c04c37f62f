"""Cuts as DXF in millimetres."""

import io
from collections.abc import Iterator

from ..drawing import Style, sheet
from ..model import Patch, Rule
from .heading import Heading

_MAX_TEXT = 255  # in a header variable


def write_dxf(thing: Rule | Patch, style: Style, heading: Heading) -> Iterator[str]:
    """A cutting file, with a layer for the inner cuts and one for the outline."""
    from ezdxf import colors, units, zoom
    from ezdxf.filemanagement import new

    cuts = sheet(thing, style)
    drawing = new("R2010", units=units.MM)
    for key, text in [("title", heading.title), *((f"note {i}", note) for i, note in enumerate(heading.notes, 1))]:
        drawing.header.custom_vars.append(key, text[:_MAX_TEXT])
    space = drawing.modelspace()
    for name, lines in cuts.layers.items():
        drawing.layers.add(name, color=colors.RED)
        for x0, y0, x1, y1 in (lines.round(6) + 0j).view(float).tolist():
            space.add_line((x0, y0), (x1, y1), {"layer": name})
    space.reset_extents((0, 0, 0), (cuts.size.real, cuts.size.imag, 0))
    zoom.window(space, (0, 0), (cuts.size.real, cuts.size.imag))
    file = io.StringIO()
    drawing.write(file)
    yield file.getvalue()
