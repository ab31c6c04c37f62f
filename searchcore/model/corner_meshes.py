"""Patches without coordinates: a mesh, and the corner of a prototile at the start of each side.

Corners are numbered as in `corners.py`. Where tiles meet edge to edge, these fix a patch up to an isometry.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .corners import corner_number
from .mesh import Mesh
from .patches import Patch
from .tile_meshes import TileMesh
from .tiles import Integers, TileArray


class CornerMesh(NamedTuple):
    """A mesh with a corner for each side. The side is the side PQ of that corner."""

    mesh: Mesh
    corners: Integers

    @staticmethod
    def of(mesh: TileMesh) -> CornerMesh:
        """Return the mesh of some tiles together with their corners."""
        prototiles = range(mesh.tiles.prototiles.max(initial=0) + 1)
        unreflected = np.array([[corner_number(j, vertex, 0) for vertex in range(3)] for j in prototiles])
        return CornerMesh(mesh, mesh.by_vertex(unreflected) + mesh.reflected)

    def only(self, tiles: Integers) -> CornerMesh:
        """Return the part that has these tiles, in this order."""
        return CornerMesh(self.mesh.only(tiles), self.corners[self.mesh.sides_of(tiles)])


class Supertiles(NamedTuple):
    """The supertiles of all prototiles in one mesh, one after the other, and where their tiles touch their sides."""

    tiles: CornerMesh
    # For each supertile and each of its vertices V_i, the sides that run anticlockwise from there to the next vertex.
    rims: list[list[Integers]]

    @staticmethod
    def of(patches: Sequence[Patch]) -> Supertiles:
        """Read patches that each fill a convex supertile edge to edge, with the supertile's V0 at the point 0.

        >>> supertiles = Supertiles.of(classic("penrose-rhombs").rule.patches)
        >>> [[len(rim) for rim in rims] for rims in supertiles.rims]
        [[2, 1, 2], [2, 1, 1]]
        """
        prototiles = patches[0].prototiles
        tiles, at_origin = _side_by_side([patch.array for patch in patches])
        mesh = TileMesh(tiles)

        # The tiles' angles add up to π at each vertex of the rim, except at a supertile's own vertices.
        angles = mesh.by_vertex(np.array([each.triangle.angles for each in prototiles]))
        is_bend = (np.bincount(mesh.tails, angles) != tiles.n)[mesh.tails].tolist()
        is_origin = np.zeros(len(mesh.vertices), np.bool_)
        is_origin[mesh.corners[at_origin]] = True
        rim = mesh.rim
        rims = []
        # In each supertile, just one side of the rim leaves V0.
        for first in rim[is_origin[mesh.tails[rim]]].tolist():
            loop = mesh.loop(first)
            bends = [i for i, side in enumerate(loop) if is_bend[side]]
            rims.append([np.array(loop[start:end]) for start, end in pairwise([*bends, len(loop)])])
        return Supertiles(CornerMesh.of(mesh), rims)

    def mirrored(self) -> Supertiles:
        """Return the mirror images. Their tiles have the same order, and each has the same first corner."""
        mesh, images = self.tiles.mesh.mirrored()
        # A side of the image starts where its original ends. The last bit of a corner says whether it is mirrored.
        corners = self.tiles.corners[mesh.following(images)] ^ 1
        # The rim that leaves V_i in the image is the one that arrives there in the original, run backwards.
        rims = [[images[own[i - 1][::-1]] for i in range(len(own))] for own in self.rims]
        return Supertiles(CornerMesh(mesh, corners), rims)


def _side_by_side(patches: Sequence[TileArray]) -> tuple[TileArray, NDArray[np.bool_]]:
    """Return the tiles of some patches, moved so that no two patches share a vertex, and which vertices were at 0.

    One mesh of them all is made much faster than a small one for each.
    """
    vertices = np.concatenate([tiles.vertices for tiles in patches], dtype=np.int64)
    at_origin = np.asarray(~vertices.any(axis=2))
    # Points differ if their first coefficients do.
    stride = np.ptp(vertices[:, :, 0]) + 1
    shifts = np.repeat(stride * np.arange(len(patches)), [len(tiles) for tiles in patches])
    vertices[:, :, 0] += shifts[:, None]
    prototiles = np.concatenate([tiles.prototiles for tiles in patches])
    return TileArray(patches[0].n, prototiles, vertices), at_origin
