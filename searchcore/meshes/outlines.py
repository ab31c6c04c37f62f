"""Every tile of a mesh as a polygon with a shape, a pose and neighbours, whether or not it is joined from triangles."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..model import NONE, Bonds, Integers, Mesh
from .joined import JoinedMesh
from .mesh import PatchMesh
from .shapes import TileShape, recognise


@dataclass(frozen=True, eq=False)
class Outlines:
    """Arrays with a row for each tile. Side i of a tile runs from its corner i to the next."""

    mesh: PatchMesh
    shapes: tuple[TileShape, ...]
    which: Integers  # positions in `shapes`; NONE for a joined tile that the patch has only a part of
    corners: Integers  # the vertices to which the shape's corners go, and after them NONE
    rotations: Integers  # the direction of side 0, in multiples of π/n
    reflected: NDArray[np.bool_]  # and so running clockwise
    leads: Integers  # the triangle that stands for the tile

    @cached_property
    def xy(self) -> NDArray[np.complex128]:
        """The corners as complex numbers. A tile with fewer corners than others repeats its first."""
        return np.asarray(self.mesh.xy[np.where(self.corners == NONE, self.corners[:, :1], self.corners)])

    @cached_property
    def edges(self) -> tuple[Integers, Integers]:
        """Each edge once: its two vertices, and the tiles on its two sides. On the rim the second is NONE."""
        polygons, bonds = self._bonds()
        second = np.where(bonds.shared, polygons.faces(bonds.last), NONE)
        return polygons.ends(bonds.first), np.column_stack([polygons.faces(bonds.first), second])

    @cached_property
    def neighbours(self) -> Integers:
        """The tile across each side, or NONE."""
        polygons, bonds = self._bonds()
        first = bonds.first[bonds.shared]
        last = bonds.last[bonds.shared]
        across = np.full(len(polygons.tails), NONE)
        across[first] = polygons.faces(last)
        across[last] = polygons.faces(first)
        table = np.full(self.corners.shape, NONE)
        table[self.corners != NONE] = across
        return table

    def _bonds(self) -> tuple[Mesh, Bonds]:
        """Return the mesh whose faces are these tiles, and its edges.

        Reflected tiles run clockwise here. So the mesh is asked for bonds, to which that is all one, and not for twins.
        """
        present = self.corners != NONE
        polygons = Mesh(present.sum(axis=1), tails=self.corners[present])
        # A faulty tile may have two corners at one vertex.
        return polygons, polygons.bonds(np.flatnonzero(polygons.tails != polygons.tips))


def outlines_of(meshes: Sequence[PatchMesh]) -> list[Outlines]:
    """Return the outlines of meshes that are joined alike, with one list of shapes for all.

    Triangles have the positions of their prototiles. Joined shapes are those that occur, in the order of the first
    prototile in each.
    """
    found = [_joined(mesh) if isinstance(mesh, JoinedMesh) else _triangles(mesh) for mesh in meshes]
    if not isinstance(meshes[0], JoinedMesh):
        return found
    ranked = [
        (each.mesh.patch.array.prototiles[each.leads[each.which == i]].min(), shape)
        for each in found
        for i, shape in enumerate(each.shapes)
    ]
    ranked.sort(key=lambda pair: (pair[0], len(pair[1].sides), pair[1].directions, pair[1].edges))
    shapes = tuple(dict.fromkeys(shape for _, shape in ranked))
    return [
        replace(each, shapes=shapes, which=np.array([*map(shapes.index, each.shapes), NONE])[each.which])
        for each in found
    ]


def _triangles(mesh: PatchMesh) -> Outlines:
    tiles = mesh.tiles
    prototiles = mesh.patch.prototiles
    shapes = tuple(TileShape.of(prototiles, each) for each in prototiles)
    return Outlines(
        mesh, shapes, tiles.prototiles, mesh.corners, tiles.rotations, tiles.reflected, np.arange(len(tiles))
    )


def _joined(mesh: JoinedMesh) -> Outlines:
    groups = list(mesh.outlines())
    count = len(mesh.leads)
    corners = np.full((count, max((sides.shape[1] for _, sides in groups), default=3)), NONE)
    which = np.full(count, NONE)
    reflected = np.zeros(count, np.bool_)
    rotations = np.zeros(count, np.int64)
    shapes: dict[TileShape, int] = {}
    for tiles, sides in groups:
        which[tiles], reflected[tiles], rotations[tiles], first = _recognised(mesh, sides, mesh.whole[tiles], shapes).T
        # A tile lists its corners as its shape does: from the shape's first, and clockwise if it is reflected.
        size = sides.shape[1]
        sense = np.where(reflected[tiles], -1, 1)
        order = (first[:, None] + sense[:, None] * np.arange(size)) % size
        corners[tiles, :size] = np.take_along_axis(mesh.tails[sides], order, axis=1)
    return Outlines(mesh, tuple(shapes), which, corners, rotations, reflected, mesh.leads)


def _recognised(mesh: PatchMesh, sides: Integers, whole: NDArray[np.bool_], shapes: dict[TileShape, int]) -> Integers:
    """Return a row for each outline: its shape's number, whether it is reflected, its rotation and its first corner.

    An outline is a row of `sides`. One that is not `whole` has the shape NONE. New shapes are added to `shapes`.
    """
    size = sides.shape[1]
    words = np.hstack([mesh.signed_edges[sides], mesh.directions(sides), whole[:, None]], dtype=np.int16)
    # As bytes, rows sort much faster. Few are different, and only those are read one by one.
    as_bytes = words.view(f"V{words[0].nbytes}").ravel()
    _, examples, copies = np.unique(as_bytes, return_index=True, return_inverse=True)
    readings = []
    for *word, is_whole in words[examples].tolist():
        if is_whole:
            shape, *pose = recognise(mesh.patch.prototiles, word[:size], word[size:])
            readings.append([shapes.setdefault(shape, len(shapes)), *pose])
        else:
            readings.append([NONE, False, word[size], 0])
    return np.array(readings)[copies]
