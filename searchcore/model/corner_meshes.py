"""Patches without coordinates: a mesh, and the corner of a prototile at the start of each side.

Corners are numbered as in `corners.py`. Where tiles meet edge to edge, these fix a patch up to an isometry.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .corners import corner_number
from .mesh import Mesh
from .patches import Patch
from .tile_meshes import TileMesh
from .tiles import Integers


class CornerMesh(NamedTuple):
    """A mesh with a corner for each side. The side is the side PQ of that corner."""

    mesh: Mesh
    corners: Integers

    def only(self, tiles: Integers) -> CornerMesh:
        """Return the part that has these tiles, in this order."""
        return CornerMesh(self.mesh.only(tiles), self.corners[self.mesh.sides_of(tiles)])


class SupertileMesh(NamedTuple):
    """The tiles of a supertile, and where they touch its sides."""

    tiles: CornerMesh
    # For each vertex V_i of the supertile, the sides of tiles that run anticlockwise from there to the next vertex.
    rims: list[Integers]

    @staticmethod
    def of(patch: Patch) -> SupertileMesh:
        """Read a patch that fills a convex supertile edge to edge, with the supertile's V0 at the point 0.

        >>> supertile = SupertileMesh.of(classic("penrose-rhombs").rule.patches[0])
        >>> sorted(len(rim) for rim in supertile.rims)
        [1, 2, 2]
        """
        mesh = TileMesh(patch.array)
        unreflected = [[corner_number(j, i, 0) for i in range(3)] for j in range(len(patch.prototiles))]
        corners = mesh.by_vertex(np.array(unreflected)) + mesh.reflected

        rim = mesh.rim
        at_origin = ~mesh.vertices[mesh.tails[rim]].any(axis=1)
        loop = np.array(mesh.loop(int(rim[at_origin][0])))
        # The tiles' angles add up to π at each vertex of the rim, except at the supertile's own vertices.
        angles = mesh.by_vertex(np.array([each.triangle.angles for each in patch.prototiles]))
        bends = np.flatnonzero(np.bincount(mesh.tails, angles)[mesh.tails[loop]] != patch.n)
        rims = [loop[start:end] for start, end in pairwise([*bends, len(loop)])]
        return SupertileMesh(CornerMesh(mesh, corners), rims)

    def mirrored(self) -> SupertileMesh:
        """Return the mirror image. Its tiles have the same order, and each has the same first corner."""
        mesh, images = self.tiles.mesh.mirrored()
        # A side of the image starts where its original ends. The last bit of a corner says whether it is mirrored.
        corners = self.tiles.corners[mesh.following(images)] ^ 1
        # The rim that leaves V_i in the image is the one that arrives there in the original, run backwards.
        rims = [images[self.rims[i - 1][::-1]] for i in range(len(self.rims))]
        return SupertileMesh(CornerMesh(mesh, corners), rims)
