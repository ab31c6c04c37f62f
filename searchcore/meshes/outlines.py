"""Every tile of a mesh as a polygon with a shape, a pose and neighbours, whether or not it is joined from triangles."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..model import Integers
from .joined import JoinedMesh
from .mesh import Mesh
from .shapes import TileShape, recognise

NONE = -1


@dataclass(frozen=True, eq=False)
class Outlines:
    """Arrays with a row for each tile. Side i of a tile runs from its corner i to the next."""

    mesh: Mesh
    shapes: tuple[TileShape, ...]
    which: Integers  # positions in `shapes`; NONE for a joined tile that the patch has only a part of
    corners: Integers  # the vertices to which the shape's corners go, and after them NONE
    rotations: Integers  # the direction of side 0, in multiples of π/n
    reflected: NDArray[np.bool_]  # and so running clockwise
    leads: Integers  # the triangle that stands for the tile

    @cached_property
    def xy(self) -> NDArray[np.complex128]:
        """The corners as complex numbers. A tile with fewer corners than others repeats its first."""
        return np.asarray(self.mesh.xy[self._closed])

    @cached_property
    def edges(self) -> tuple[Integers, Integers]:
        """Each edge once: its two vertices, and the tiles on its two sides. On the rim the second is NONE."""
        ends, first, second = self._pairs
        return ends, np.column_stack([first, second]) // self.corners.shape[1]

    @cached_property
    def neighbours(self) -> Integers:
        """The tile across each side, or NONE."""
        _, first, second = self._pairs
        across, shared, width = np.full(self.corners.size, NONE), second != NONE, self.corners.shape[1]
        across[first], across[second[shared]] = second // width, first[shared] // width
        return across.reshape(self.corners.shape)

    @property
    def _closed(self) -> Integers:
        return np.where(self.corners == NONE, self.corners[:, :1], self.corners)

    @cached_property
    def _pairs(self) -> tuple[Integers, Integers, Integers]:
        """For each edge its ends, and the flat positions of the sides that lie on it."""
        tails, tips = self._closed.ravel(), np.roll(self._closed, -1, axis=1).ravel()
        sides = np.flatnonzero(tails != tips)
        keys = (np.minimum(tails, tips) * len(self.mesh.vertices) + np.maximum(tails, tips))[sides]
        order = np.argsort(keys, kind="stable")
        starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
        lasts = starts + np.diff(starts, append=len(keys)) - 1
        first, last = sides[order[starts]], sides[order[lasts]]
        return np.column_stack([tails[first], tips[first]]), first, np.where(first == last, NONE, last)


def outlines_of(meshes: Sequence[Mesh]) -> list[Outlines]:
    """The outlines of meshes that are joined alike, with one list of shapes for all.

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


def _triangles(mesh: Mesh) -> Outlines:
    tiles, prototiles = mesh.patch.array, mesh.patch.prototiles
    shapes = tuple(TileShape.of(prototiles, each) for each in prototiles)
    return Outlines(
        mesh, shapes, tiles.prototiles, mesh.corners, tiles.rotations, tiles.reflected, np.arange(len(tiles))
    )


def _joined(mesh: JoinedMesh) -> Outlines:
    count, width = len(mesh.leads), max((group.corners.shape[1] for group in mesh.polygons), default=3)
    corners, shapes = np.full((count, width), NONE), dict[TileShape, int]()
    poses = np.tile([NONE, 0, 0], (count, 1))
    for tiles, _, own in mesh.polygons:
        size, whole = own.shape[1], mesh.whole[tiles]
        words = np.hstack([*_sides(mesh, own), whole[:, None]]).astype(np.int16)
        # As bytes, rows sort much faster. Few are different, and only those are read one by one.
        _, examples, copies = np.unique(words.view(f"V{words[0].nbytes}").ravel(), True, True)
        readings = []
        for *word, is_whole in words[examples].tolist():
            if is_whole:
                shape, *pose = recognise(mesh.patch.prototiles, word[:size], word[size:])
                readings.append([shapes.setdefault(shape, len(shapes)), *pose])
            else:
                readings.append([NONE, False, word[size], 0])
        read = np.array(readings)[copies]
        poses[tiles] = read[:, :3]
        order = (read[:, 3:] + (1 - 2 * read[:, 1:2]) * np.arange(size)) % size
        corners[tiles, :size] = np.take_along_axis(own, order, axis=1)
    which, reflected, rotations = poses.T
    return Outlines(mesh, tuple(shapes), which, corners, rotations, reflected.astype(bool), mesh.leads)


def _sides(mesh: Mesh, corners: Integers) -> tuple[Integers, Integers]:
    """The signed edge and the direction of each side of some polygons."""
    (ends, kinds), n, following = mesh.edges, mesh.patch.n, np.roll(corners, -1, axis=1)
    keys = ends.min(axis=1) * len(mesh.vertices) + ends.max(axis=1)
    order = np.argsort(keys)
    wanted = np.minimum(corners, following) * len(mesh.vertices) + np.maximum(corners, following)
    edges = order[np.searchsorted(keys[order], wanted)]
    plain = np.isin(kinds, [kind.number for kind in mesh.patch.prototiles.kinds if kind.plain])
    signed = np.where(plain[edges] | (ends[edges, 0] == corners), kinds[edges], -kinds[edges])
    return signed, np.rint(np.angle(mesh.xy[following] - mesh.xy[corners]) * n / np.pi).astype(np.int64) % (2 * n)
