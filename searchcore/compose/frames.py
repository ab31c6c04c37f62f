"""A frame by itself. Its points are complex numbers in its own unit, mm or px, from the bottom left with y up."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..parsing import Measure, Shape

Places = NDArray[np.complexfloating[Any, Any]]

ALL = "all"  # for the tiles of a frame, and for the results of a step
TRIMS = ("cut", "whole", "inside")
DISC_CORNERS = 720  # They keep within 0.005 mm of a circle that is a metre across.


@dataclass(frozen=True)
class Frame:
    """A shape, the size of the tiles in it, and its place on a tiling."""

    shape: Shape
    edge: float  # the length of the shortest edge that is drawn
    trim: str = "cut"  # tiles across the outline are cut, kept whole, or left out
    move: complex = 0j  # from the middle of the patch, to the right and up
    join: bool | str = False  # which triangles make one tile, as in a style
    turn: float = 0  # of the tiling about the frame's centre, anticlockwise in degrees
    holds_patch: bool = False  # whether the whole patch is fitted into it, which then fixes the edge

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

    @property
    def rotation(self) -> complex:
        """The factor that turns the plane into the frame."""
        return cmath.rect(1, math.radians(self.turn))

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
        place = {"tiles": ALL} if self.holds_patch else {"edge": str(edge), "trim": self.trim, "move": f"{right},{up}"}
        fields = {"fill": str(self.shape), **place, "join": join}
        return fields | ({"turn": f"{self.turn:f}".rstrip("0").removesuffix(".")} if self.turn else {})

    def depth(self, points: Places) -> NDArray[np.float64]:
        """How far points lie inside. A negative depth is at most their distance from the frame."""
        offsets = points - self.size / 2
        if self.shape.disc:
            return np.asarray(self.size.real / 2 * math.cos(math.pi / DISC_CORNERS) - abs(offsets))
        return np.asarray(np.minimum(self.size.real / 2 - abs(offsets.real), self.size.imag / 2 - abs(offsets.imag)))

    def holds(self, polygons: Places) -> NDArray[np.bool_]:
        """For each row of corners, whether it lies inside."""
        return np.asarray(np.all([self.depth(corner) > -self._noise for corner in polygons.T], axis=0))

    def meets(self, triangles: Places) -> NDArray[np.bool_]:
        """For each row of three corners, whether it overlaps the frame by more than a touch."""
        tails = triangles - self.size / 2
        sides = np.roll(tails, -1, axis=1) - tails
        outward = -1j * np.sign(sides) * np.sign((sides[:, :1].conjugate() * sides[:, 1:2]).imag)
        beyond = -(tails * outward.conjugate()).real  # how far the frame's centre lies outside each side
        half = self.size / 2 - self._noise * (1 + 1j)
        if self.shape.disc:
            nearest = tails + sides * (-tails / sides).real.clip(0, 1)
            return np.asarray((beyond <= 0).all(axis=1) | (abs(nearest) < half.real).any(axis=1))
        # Two convex polygons that do not overlap lie on either side of a side of one of them.
        apart = (beyond >= half.real * abs(outward.real) + half.imag * abs(outward.imag)).any(axis=1)
        for along, reach in ((tails.real, half.real), (tails.imag, half.imag)):
            apart |= (along >= reach).all(axis=1) | (along <= -reach).all(axis=1)
        return np.asarray(~apart)

    def cut(self, polygons: Places) -> tuple[NDArray[np.intp], list[Places]]:
        """The parts of some polygons that lie inside: the row that each comes from, and its corners, anticlockwise."""
        import shapely

        tiles = shapely.polygons(pairs(polygons))
        touching = ~shapely.is_valid(tiles)  # A joined tile may touch itself.
        tiles[touching] = shapely.make_valid(tiles[touching], method="structure")
        common = shapely.intersection(tiles, shapely.polygons(pairs(self._outlines_near(polygons))))
        parts, rows = shapely.get_parts(common, return_index=True)
        kept = shapely.area(parts) > self._noise * self.edge
        rings = shapely.get_exterior_ring(shapely.orient_polygons(parts[kept]))
        corners = np.split(shapely.get_coordinates(rings) @ [1, 1j], np.cumsum(shapely.get_num_points(rings)))
        return rows[kept], [ring[:-1] for ring in corners[:-1]]

    def clip(self, segments: Places) -> Places:
        """The parts of some segments, each a start and an end, that lie inside."""
        inside = self.holds(segments)
        tails, steps = segments[~inside, 0] - self.size / 2, np.diff(segments[~inside])[:, 0]
        with np.errstate(divide="ignore", invalid="ignore"):  # A segment may be level, upright, or far from a disc.
            if self.shape.disc:
                centre = -tails / steps
                half = np.sqrt((self.size.real / 2 / abs(steps)) ** 2 - centre.imag**2)
                crossings = np.array([[centre.real - half, centre.real + half]])
            else:
                corners = np.array([[-self.size], [self.size]]) / 2 - tails
                crossings = np.sort([corners.real / steps.real, corners.imag / steps.imag], axis=1)
            spans = np.column_stack([crossings[:, 0].max(axis=0), crossings[:, 1].min(axis=0)]).clip(0, 1)
        kept = (spans[:, 1] - spans[:, 0]) * abs(steps) > self._noise
        return np.vstack([segments[inside], self.size / 2 + tails[kept, None] + spans[kept] * steps[kept, None]])

    def _outlines_near(self, polygons: Places) -> Places:
        """The outline, or for small polygons in a disc just the sectors that they lie in, which cut far quicker."""
        if not (self.shape.disc and len(polygons)):
            return self.outline
        turns = np.unwrap(np.angle(polygons - self.size / 2), axis=1) * DISC_CORNERS / (2 * np.pi)
        first = np.floor(turns.min(axis=1)).astype(int) - 1
        if (steps := int((turns.max(axis=1) - first).max()) + 3) > DISC_CORNERS // 4:
            return self.outline
        arcs = self.outline[(first[:, None] + np.arange(steps)) % DISC_CORNERS]
        return np.column_stack([np.full(len(arcs), self.size / 2), arcs])

    @property
    def _noise(self) -> float:
        """Points that are nearer than this differ only by rounding."""
        return 1e-7 * self.edge


def pairs(points: Places) -> NDArray[np.float64]:
    """x and y along a new last axis, as shapely takes them."""
    return np.stack([points.real, points.imag], axis=-1)
