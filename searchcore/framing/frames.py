"""A frame by itself. Its points are complex numbers in its own unit, mm or px, from the bottom left with y up."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..meshes import Join
from ..parsing import Measure, Shape

Places = NDArray[np.complexfloating[Any, Any]]

TRIMS = ("cut", "whole", "inside")
DISC_CORNERS = 720  # They keep within 0.005 mm of a circle that is a metre across.


@dataclass(frozen=True)
class Frame:
    """A shape, the size of the tiles in it, and its place on a tiling."""

    shape: Shape
    edge: float  # the length of the shortest edge that is drawn
    trim: str = "cut"  # tiles across the outline are cut, kept whole, or left out
    move: complex = 0j  # from the middle of the patch, to the right and up
    join: Join = False  # which triangles make one tile

    @property
    def size(self) -> complex:
        """Its width and height."""
        return complex(self.shape.width, self.shape.height)

    @property
    def millimetres(self) -> float:
        """The millimetres in its unit."""
        return self.shape.millimetres

    @property
    def area(self) -> float:
        """In its unit, squared."""
        return self.shape.width * self.shape.height * (math.pi / 4 if self.shape.disc else 1)

    @cached_property
    def outline(self) -> Places:
        """Its corners, anticlockwise."""
        if self.shape.disc:
            circle = np.exp(2j * np.pi / DISC_CORNERS * np.arange(DISC_CORNERS))
            return np.asarray((self.size + self.size.real * circle) / 2)
        return np.array([0, self.size.real, self.size, 1j * self.size.imag])

    @property
    def options(self) -> dict[str, str]:
        """Its fields as the text of an address or a recipe file."""
        edge, right, up = (Measure(length, self.shape.unit) for length in (self.edge, self.move.real, self.move.imag))
        join = self.join if isinstance(self.join, str) else "on" if self.join else "off"
        return {"fill": str(self.shape), "edge": str(edge), "trim": self.trim, "move": f"{right},{up}", "join": join}

    def depth(self, points: Places) -> NDArray[np.float64]:
        """How far points lie inside. A negative depth is at most their distance from the frame."""
        offsets = points - self.size / 2
        if self.shape.disc:
            return np.asarray(self.size.real / 2 * math.cos(math.pi / DISC_CORNERS) - abs(offsets))
        return np.asarray(np.minimum(self.size.real / 2 - abs(offsets.real), self.size.imag / 2 - abs(offsets.imag)))

    def holds(self, polygons: Places) -> NDArray[np.bool_]:
        """For each row of corners, whether it lies inside."""
        return np.asarray((self.depth(polygons) > -self._noise).all(axis=1))

    def cut(self, polygons: Places) -> tuple[NDArray[np.intp], list[Places]]:
        """The parts of some polygons that lie inside: the row that each comes from, and its corners, anticlockwise."""
        import shapely

        # A joined tile may touch itself, which shapely takes for a fault.
        parts, rows = self._within(shapely.make_valid(shapely.polygons(_pairs(polygons)), method="structure"))
        kept = shapely.area(parts) > self._noise * self.edge
        rings = shapely.get_exterior_ring(shapely.orient_polygons(parts[kept]))
        corners = np.split(shapely.get_coordinates(rings) @ [1, 1j], np.cumsum(shapely.get_num_points(rings)))
        return rows[kept], [ring[:-1] for ring in corners[:-1]]

    def clip(self, segments: Places) -> Places:
        """The parts of some segments, each a start and an end, that lie inside."""
        import shapely

        inside = self.holds(segments)
        parts = self._within(shapely.linestrings(_pairs(segments[~inside])))[0]
        parts = parts[shapely.length(parts) > self._noise]
        ends = [shapely.get_coordinates(shapely.get_point(parts, end)) @ [1, 1j] for end in (0, -1)]
        return np.vstack([segments[inside], np.column_stack(ends)])

    def _within(self, geometries: Any) -> tuple[Any, NDArray[np.intp]]:
        import shapely

        common = shapely.intersection(geometries, shapely.polygons(_pairs(self.outline)))
        parts, rows = shapely.get_parts(common, return_index=True)
        return parts, rows

    @property
    def _noise(self) -> float:
        """Points that are nearer than this differ only by rounding."""
        return 1e-7 * self.edge


def _pairs(points: Places) -> NDArray[np.float64]:
    return np.stack([points.real, points.imag], axis=-1)
