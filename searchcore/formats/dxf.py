"""Cuts as DXF in millimetres."""

from __future__ import annotations

import io
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ..drawing import Places, Style, bounds
from ..model import Patch, Rule
from .heading import Heading
from .rows import rows

if TYPE_CHECKING:
    from ..cutting import Sheet

_MAX_TEXT = 255  # in a header variable
_COLOURS = {"marks": 7, "inner": 5, "outline": 1}  # black, blue and red in AutoCAD's index
_ENTITIES = "  0\nSECTION\n  2\nENTITIES\n"


def write_dxf(thing: Rule | Patch, style: Style, heading: Heading) -> Iterator[str]:
    """A cutting file, with lines and closed polylines in layers."""
    from ..cutting import sheet

    return _document(sheet(thing, style), heading)


def _document(cuts: Sheet, heading: Heading) -> Iterator[str]:
    """ezdxf writes all but the entities, since its object for each would take several times as long as all the rest."""
    from ezdxf import units, zoom
    from ezdxf.filemanagement import new

    drawing = new("R2010", units=units.MM)
    drawing.header.custom_vars.append("title", heading.title[:_MAX_TEXT])
    for number, note in enumerate(heading.notes, 1):
        # A long note goes on in further variables of the same name.
        for start in range(0, len(note), _MAX_TEXT):
            drawing.header.custom_vars.append(f"note {number}", note[start : start + _MAX_TEXT])
    for name in cuts.layers:
        drawing.layers.add(name, color=_COLOURS[name])
    groups = [(name, paths.round(6) + 0j) for name, layer in cuts.layers.items() for paths in layer]
    corner, size = bounds(np.concatenate([paths.ravel() for _, paths in groups]))
    low, high = (corner.real, round(corner.imag - size.imag, 6), 0), (round(corner.real + size.real, 6), corner.imag, 0)
    space = drawing.modelspace()
    space.reset_extents(low, high)
    drawing.header["$EXTMIN"], drawing.header["$EXTMAX"] = low, high  # ezdxf copies no extents that start at 0
    zoom.window(space, low[:2], high[:2])
    handle = int(drawing.entitydb.handles.next(), 16)
    drawing.entitydb.handles.reset(f"{handle + sum(len(paths) for _, paths in groups):X}")
    drawing.write(file := io.StringIO())
    head, _, tail = file.getvalue().partition(_ENTITIES)
    yield head + _ENTITIES
    for name, paths in groups:
        yield from _entities(paths, name, handle, space.layout_key)
        handle += len(paths)
    yield tail


def _entities(paths: Places, layer: str, handle: int, owner: str) -> Iterator[str]:
    # Each has its own colour too, since some cutters' programs do not look up the layer's.
    common = f"  5\n%X\n330\n{owner}\n100\nAcDbEntity\n  8\n{layer}\n 62\n{_COLOURS[layer]}\n100\n"
    if (corners := paths.shape[1]) == 2:
        template = f"  0\nLINE\n{common}AcDbLine\n 10\n%.6f\n 20\n%.6f\n 30\n0.0\n 11\n%.6f\n 21\n%.6f\n 31\n0.0\n"
    else:
        template = (
            f"  0\nLWPOLYLINE\n{common}AcDbPolyline\n 90\n{corners}\n 70\n1\n" + " 10\n%.6f\n 20\n%.6f\n" * corners
        )
    return rows(template, handle + np.arange(len(paths)), paths)
