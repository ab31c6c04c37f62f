"""Between our arrays of complex numbers and shapely's polygons. All lengths are in millimetres."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from ..drawing import Places

Geometry = Any  # one of shapely's, or an array of them
TOLERANCE = 1e-5  # far above the error of floats, and far below any cut
GRID = 1e-7  # to which clipped pieces are rounded, so that neighbours unite without a crack


def corners_of(polygon: Geometry) -> Places:
    """The outer corners anticlockwise, without those at which the outline runs straight on."""
    x, y = shapely.get_coordinates(shapely.orient_polygons(polygon.simplify(TOLERANCE)).exterior)[:-1].T
    return np.asarray(x + 1j * y)


def cut_round(polygon: Geometry, kerf: float) -> Places:
    """The path along which a cut of this width leaves the polygon at its true size."""
    return corners_of(polygon.buffer(kerf / 2, join_style="mitre") if kerf else polygon)


def contains(region: Geometry, points: Places) -> NDArray[np.bool_]:
    """For each point, whether it lies in the region."""
    shapely.prepare(region)
    return np.asarray(shapely.contains_xy(region, points.real, points.imag))


def widths(polygons: Geometry) -> NDArray[np.float64]:
    """The diameter of the largest circle inside each polygon."""
    return np.asarray(2 * shapely.length(shapely.maximum_inscribed_circle(polygons)))


def path_length(paths: Places) -> float:
    """The total length of rows of corners. Two corners make a line, and more a closed path."""
    return float(abs(paths - np.roll(paths, 1, axis=1)).sum() / (2 if paths.shape[1] == 2 else 1))
