"""The tiles of a patch once some kinds of edges are left out: rhombs from half-rhombs, and so on."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..model import Integers, Patch
from .joinings import Join, Joining, joining
from .mesh import Mesh

# The sides that follow each other anticlockwise, from the first corner of a tile and of a reflected one.
_SIDES = np.array([[2, 0, 1], [0, 2, 1]])


class Polygons(NamedTuple):
    """The joined tiles that have one number of triangles and one number of corners."""

    tiles: Integers
    members: Integers  # for each, the positions of its triangles in the patch
    corners: Integers  # for each, positions in the mesh's vertices, anticlockwise


class JoinedMesh(Mesh):
    """A mesh without the edges inside joined tiles. Those on the patch's rim stay, whatever their kind.

    `joined` has the number of each triangle's joined tile, and `leads` has one triangle of each joined tile, which
    stands for it. The sides of triangle t are numbered 3t, 3t + 1 and 3t + 2, anticlockwise.
    """

    def __init__(self, patch: Patch, how: Joining) -> None:
        super().__init__(patch)
        tiles, self.joining = patch.array, how
        reflected, orientations = tiles.reflected, tiles.orientations
        self._tails = np.where(reflected[:, None], self.corners[:, ::-1], self.corners).ravel()
        numbers = _SIDES[reflected.astype(np.int8)]
        self._open = how.sides[tiles.prototiles[:, None], numbers].ravel()
        self._twins = self._find_twins()
        np.put_along_axis(self.kept, numbers, (self._twins < 0).reshape(-1, 3), axis=1)
        poses = how.poses[tiles.prototiles, orientations]
        leads = self._find_leads(np.lexsort((orientations, poses, tiles.prototiles)))
        leading = leads == np.arange(len(leads))
        self.leads, self.joined = np.flatnonzero(leading), (np.cumsum(leading) - 1)[leads]
        self.poses = poses[self.leads]  # as orientations: a tile that is its own mirror image is never reflected

    @cached_property
    def whole(self) -> NDArray[np.bool_]:
        """For each joined tile, whether the patch has all of it."""
        cut = np.flatnonzero(self._open & (self._twins < 0))
        return np.asarray(np.bincount(self.joined[cut // 3], minlength=len(self.leads)) == 0)

    @cached_property
    def polygons(self) -> list[Polygons]:
        """The outlines of the joined tiles. Each is one closed walk, since a tile with a hole could grow for ever."""
        outer = np.flatnonzero(self._twins < 0)
        following = _next(np.arange(len(self._twins)))
        turning = outer
        while len(turning := turning[self._twins[following[turning]] >= 0]):
            following[turning] = _next(self._twins[following[turning]])
        tiles, firsts, corners = np.unique(self.joined[outer // 3], return_index=True, return_counts=True)
        counts, by_tile = np.bincount(self.joined), np.argsort(self.joined, kind="stable")
        shapes, starts, found = counts[tiles] * len(outer) + corners - 1, np.cumsum(counts) - counts, []
        for shape in np.unique(shapes):
            chosen, (triangles, further) = shapes == shape, divmod(shape, len(outer))
            sides = [outer[firsts[chosen]]]
            for _ in range(further):
                sides.append(following[sides[-1]])
            members = by_tile[starts[tiles[chosen], None] + np.arange(triangles)]
            found.append(Polygons(tiles[chosen], members, self._tails[np.column_stack(sides)]))
        return found

    def _key(self, tails: Integers, tips: Integers) -> Integers:
        return tails * len(self.vertices) + tips

    def _find_twins(self) -> Integers:
        """For each side that is left out, the one that it lies against; -1 for all others."""
        sides = np.flatnonzero(self._open)
        tails, tips = self._tails[sides], self._tails[_next(sides)]
        up, down = tails < tips, tails > tips
        _, i, j = np.intersect1d(self._key(tails, tips)[up], self._key(tips, tails)[down], return_indices=True)
        twins = np.full(len(self._tails), -1)
        twins[sides[up][i]], twins[sides[down][j]] = sides[down][j], sides[up][i]
        return twins

    def _find_leads(self, order: Integers) -> Integers:
        """For each triangle, the one in its joined tile that comes first in the order."""
        ranks = np.argsort(order)
        beyond = np.where(self._twins < 0, np.arange(len(self._twins)), self._twins).reshape(-1, 3).T // 3
        while ((least := ranks[beyond].min(axis=0)) < ranks).any():
            ranks = np.minimum(ranks, least)
        return order[ranks]


def mesh_of(patch: Patch, join: Join) -> Mesh:
    """The mesh of a patch as a style's `join` asks for it: a `JoinedMesh` if that leaves out any kind of edge."""
    how = joining(patch.prototiles, join)
    return JoinedMesh(patch, how) if how else Mesh(patch)


def _next(sides: Integers) -> Integers:
    return np.asarray(sides - sides % 3 + (sides + 1) % 3)
