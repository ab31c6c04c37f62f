"""The lines and polylines of a DXF file."""

import io
from collections.abc import Iterator
from typing import Any

from ezdxf.filemanagement import read

from ...errors import InputError
from .paths import Drawing, Path, drawing, is_polygon


def read_dxf(text: str) -> Drawing:
    """The straight paths in the model space, on the layers that are shown."""
    try:
        document = read(io.StringIO("".join(f"{line.rstrip()}\n" for line in text.split("\n"))))
        paths = list(_paths(document))
    except Exception:  # ezdxf lets many kinds of errors out on a damaged file.
        raise InputError("The file begins as DXF, but it is damaged or cut short.") from None
    return drawing(paths, 1e-6)


def _paths(document: Any) -> Iterator[Path]:
    hidden = {layer.dxf.name for layer in document.layers if layer.is_off() or layer.is_frozen()}
    for entity in document.modelspace().query("LINE LWPOLYLINE POLYLINE"):
        if entity.dxf.layer in hidden:
            continue
        if entity.dxftype() == "LINE":
            yield Path([complex(end.x, end.y) for end in (entity.dxf.start, entity.dxf.end)], False)
        elif not entity.has_arc:
            points = entity.points() if entity.dxftype() == "POLYLINE" else entity.vertices_in_wcs()
            corners = [complex(point.x, point.y) for point in points]
            yield Path(corners, is_polygon(corners, entity.is_closed), entity.dxf.layer)
