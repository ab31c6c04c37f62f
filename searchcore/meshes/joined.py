"""The tiles of a patch once some kinds of edges are left out: rhombs from half-rhombs, and so on."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..model import NONE, Integers, Patch, starts_of
from .joinings import Join, Joining, joining
from .mesh import PatchMesh


class Polygons(NamedTuple):
    """The joined tiles that have one number of triangles and one number of corners."""

    tiles: Integers
    members: Integers  # for each, the positions of its triangles in the patch
    corners: Integers  # for each, positions in the mesh's vertices, anticlockwise


class JoinedMesh(PatchMesh):
    """A mesh that does not draw the edges inside joined tiles. Those on the patch's rim stay, whatever their kind.

    Its faces are still the triangles. `joined` has the number of each triangle's joined tile, and `leads` has one
    triangle of each joined tile, which stands for it. `poses` has the orientation of each joined tile, in which one
    that is its own mirror image is never reflected.
    """

    def __init__(self, patch: Patch, how: Joining) -> None:
        super().__init__(patch)
        self.joining = how
        self._left_out = self.by_side(how.sides)
        # The connected parts of this mesh are the joined tiles, and its rim is their outlines.
        self._parts = self.joined_along(np.flatnonzero(self._left_out))
        prototiles = self.tiles.prototiles
        orientations = self.tiles.orientations
        poses = how.poses[prototiles, orientations]
        # The lead is chosen by geometry, so that a joined tile has the same one in every patch.
        leads = self._parts.first_connected(np.lexsort((orientations, poses, prototiles)))
        leading = leads == np.arange(len(leads))
        self.leads = np.flatnonzero(leading)
        self.joined = (np.cumsum(leading) - 1)[leads]
        self.poses = poses[self.leads]

    @property
    def drawn(self) -> Integers:
        """The sides that lie on the outline of a joined tile."""
        return self._parts.rim

    @cached_property
    def whole(self) -> NDArray[np.bool_]:
        """For each joined tile, whether the patch has all of it."""
        cut = np.flatnonzero(self._left_out & (self._parts.twins == NONE))
        return np.asarray(np.bincount(self.joined[self.faces(cut)], minlength=len(self.leads)) == 0)

    @cached_property
    def polygons(self) -> list[Polygons]:
        """The joined tiles with their triangles and their corners, in the groups of `outlines`."""
        counts = np.bincount(self.joined)
        starts = starts_of(counts)
        by_tile = np.argsort(self.joined, kind="stable")
        found = []
        for tiles, sides in self.outlines():
            members = by_tile[starts[tiles, None] + np.arange(counts[tiles[0]])]
            found.append(Polygons(tiles, members, self.tails[sides]))
        return found

    def outlines(self) -> Iterator[tuple[Integers, Integers]]:
        """Yield groups of joined tiles, with a row for each tile of the sides that go round it anticlockwise.

        The tiles of a group have one number of triangles and one number of sides, and groups ascend by these numbers.
        An outline is one closed path, since a tile with a hole could grow for ever.
        """
        tiles, firsts, sizes = self._first_sides()
        shapes = np.bincount(self.joined)[tiles] * (sizes.max(initial=0) + 1) + sizes
        for shape in np.unique(shapes):
            chosen = np.flatnonzero(shapes == shape)
            sides = [firsts[chosen]]
            while len(sides) < sizes[chosen[0]]:
                sides.append(self._parts.along_rim(sides[-1]))
            yield tiles[chosen], np.column_stack(sides)

    def _first_sides(self) -> tuple[Integers, Integers, Integers]:
        """Return the joined tiles, the side with which the outline of each begins, and its number of sides."""
        # Released files begin with the first side that is drawn, and read a reflected triangle from its V2.
        sides = self.sides
        reflected = self.reflected
        sides[reflected] = self.following(sides[reflected])
        sides = sides[self._parts.twins[sides] == NONE]
        tiles, firsts, sizes = np.unique(self.joined[self.faces(sides)], return_index=True, return_counts=True)
        return tiles, sides[firsts], sizes


def mesh_of(patch: Patch, join: Join) -> PatchMesh:
    """Return the mesh of a patch as a style's `join` asks for it: a `JoinedMesh` if that leaves out a kind of edge."""
    how = joining(patch.prototiles, join)
    return JoinedMesh(patch, how) if how else PatchMesh(patch)
