"""The tiles in a frame: exact and whole as a patch, and as the pieces that the frame leaves of them."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..compose import Frame, Places
from ..errors import InputError
from ..meshes import JoinedMesh, PatchMesh, joining
from ..model import Integers, Patch, embed


class Pieces(NamedTuple):
    """Polygons with one number of corners, anticlockwise and in the frame's coordinates."""

    tiles: Integers  # for each, the number of its joined tile, or else of its triangle
    corners: Places
    cut: bool  # whether the frame has taken a part of each

    @property
    def areas(self) -> NDArray[np.float64]:
        """In the frame's unit, squared."""
        spokes = self.corners - self.corners[:, :1]
        return np.asarray((spokes[:, :-1].conjugate() * spokes[:, 1:]).imag.sum(axis=1) / 2)


@dataclass(frozen=True, init=False, repr=False)
class FramedPatch(Patch):
    """The triangles of all the tiles that a frame keeps, uncut and in the coordinates of the whole patch."""

    frame: Frame
    centre: complex  # of the frame, in the plane

    def __init__(self, patch: Patch, frame: Frame, centre: complex) -> None:
        vars(self).update(prototiles=patch.prototiles, frame=frame, centre=centre)
        vars(self)["tiles"] = patch.array[self._kept(patch)]
        if not self.tiles:
            raise InputError("No tile lies wholly inside this frame. Give a smaller edge, or cut the tiles.", "trim")

    @property
    def zoom(self) -> float:
        """The frame's units in a length of 1 in the plane."""
        return self.frame.edge / joining(self.prototiles, self.frame.join).shortest

    def place(self, points: Places) -> Places:
        """Where points of the plane lie in the frame."""
        return (points - self.centre) * (self.zoom * self.frame.rotation) + self.frame.size / 2

    @cached_property
    def joined(self) -> JoinedMesh | None:
        """Its joined tiles, if the frame joins any."""
        how = joining(self.prototiles, self.frame.join)
        return JoinedMesh(self, how) if how else None

    @cached_property
    def mesh(self) -> PatchMesh:
        """Its vertices, and the edges that are drawn."""
        return self.joined or PatchMesh(self)

    @property
    def count(self) -> int:
        """The number of tiles, of which a joined one is one."""
        return len(self.joined.leads if self.joined else self.tiles)

    @cached_property
    def outlines(self) -> list[Pieces]:
        """The tiles before any is cut."""
        if mesh := self.joined:
            return [Pieces(each.tiles, self.place(mesh.xy)[each.corners], False) for each in mesh.polygons]
        corners = self.place(self.array.xy)
        corners = np.where(self.array.reflected[:, None], corners[:, ::-1], corners)
        return [Pieces(np.arange(len(corners)), corners, False)]

    @cached_property
    def pieces(self) -> list[Pieces]:
        """What is left of the tiles. One that is not convex, such as a dart, may be cut into several pieces."""
        if self.frame.trim != "cut":
            return self.outlines
        whole, parts = [], defaultdict(list)
        for tiles, corners, _ in self.outlines:
            inside = self.frame.holds(corners)
            whole += [Pieces(tiles[inside], corners[inside], False)] if inside.any() else []
            rows, polygons = self.frame.cut(corners[~inside])
            for tile, polygon in zip(tiles[~inside][rows], polygons, strict=True):
                parts[len(polygon)].append((tile, polygon))
        groups = (zip(*parts[corners], strict=True) for corners in sorted(parts))
        return whole + [Pieces(np.array(tiles), np.array(corners), True) for tiles, corners in groups]

    def _kept(self, patch: Patch) -> NDArray[np.bool_]:
        """For each triangle, whether the frame keeps its tile. Only those near the outline need a close look."""
        frame, how, tiles = self.frame, joining(patch.prototiles, self.frame.join), patch.array
        longest = max(kind.length.value for kind in patch.prototiles.kinds)
        band = self.zoom * (how.reach + longest) + abs(frame.size) / 1e5  # A disc's depths are off by less than that.
        depths = frame.depth(self.place(embed(tiles.n, tiles.vertices[:, 0])))
        kept, near = depths > band, np.flatnonzero(abs(depths) <= band)
        rim = Patch(patch.prototiles, tiles[near])
        chosen = (frame.holds if frame.trim == "inside" else frame.meets)(self.place(rim.array.xy))
        if how:
            joined = JoinedMesh(rim, how).joined
            chosen = ~np.isin(joined, joined[~chosen]) if frame.trim == "inside" else np.isin(joined, joined[chosen])
        kept[near] = chosen
        return kept
