"""The tiles of a patch once some kinds of edges are left out: rhombs from half-rhombs, and so on."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..model import Integers, Patch
from .joining import Join, Joining, joining
from .mesh import Mesh

# The sides that follow each other anticlockwise, from the first corner of a tile and of a reflected one.
_SIDES = np.array([[2, 0, 1], [0, 2, 1]])


class Polygons(NamedTuple):
    """The joined tiles that have one number of corners."""

    tiles: Integers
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
        self._open = how.sides[tiles.prototiles[:, None], _SIDES[reflected.astype(np.int8)]].ravel()
        self._twins = self._find_twins()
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
        _, firsts, sizes = np.unique(self.joined[outer // 3], return_index=True, return_counts=True)
        found = []
        for size in np.unique(sizes):
            sides = [outer[firsts[sizes == size]]]
            while len(sides) < size:
                sides.append(following[sides[-1]])
            found.append(Polygons(self.joined[sides[0] // 3], self._tails[np.column_stack(sides)]))
        return found

    @cached_property
    def edges(self) -> tuple[Integers, Integers]:
        """Each edge that is left, along its arrow, and the number of its kind."""
        ends, kinds = super().edges
        kept = self._kept(ends)
        return ends[kept], kinds[kept]

    @cached_property
    def inner_and_outer(self) -> tuple[Integers, Integers]:
        """The edges that joined tiles share, and those of the boundary, run with their tile on the left."""
        inner, outer = super().inner_and_outer
        return inner[self._kept(inner)], outer

    def _kept(self, ends: Integers) -> NDArray[np.bool_]:
        inside = np.flatnonzero(self._twins >= 0)
        return ~np.isin(self._key(*ends.T), self._key(self._tails[inside], self._tails[_next(inside)]))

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
