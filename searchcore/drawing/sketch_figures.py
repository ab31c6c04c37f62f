"""The picture of a fault in a rule that somebody has brought."""

import numpy as np

from ..importing import Polygon, SketchError
from .colours import ALARM, CAPTION, WHITE
from .figures import WIDTH, Figure, Layer, circle, framed
from .palettes import INK, mix


def sketch_fault_figure(fault: SketchError) -> Figure:
    """The supertile as the file has it, with the tiles at fault in red, and the edge in question."""
    supertile = fault.supertile
    outlines = [supertile.outline] if supertile.outline else []
    points = np.array([z for each in (*supertile.tiles, *outlines) for z in each.corners])
    # No taller than wide, wherever the file has turned it.
    drawing, origin = framed(points, WIDTH * min(1, max(np.ptp(points.real) / (np.ptp(points.imag) or 1), 0.25)))

    def add(polygons: list[Polygon], fill: str | None, stroke: str, width: float) -> None:
        for size in {len(each.corners) for each in polygons}:
            rows = [each.corners[:: 1 if each.area > 0 else -1] for each in polygons if len(each.corners) == size]
            drawing.layers.append(Layer(drawing.place(np.array(rows), origin), fill, stroke, width))

    add(outlines, None, CAPTION, 5)
    add(list(supertile.tiles), mix((CAPTION, WHITE), (1, 3)), INK, 1 if len(supertile.tiles) < 500 else 0.3)
    for tile, paleness in zip(fault.tiles, (1, 4), strict=False):
        add([tile], mix((ALARM, WHITE), (1, paleness)), ALARM, 1.5)
    if fault.edge:
        ends = drawing.place(np.array(fault.edge), origin)
        drawing.layers += [Layer(ends[None], None, ALARM, 4), Layer(ends[:, None] + 5 * circle(24), WHITE, ALARM, 3)]
    return drawing
