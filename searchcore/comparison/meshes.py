"""Patches without coordinates. The angles of edge-to-edge triangles, and who meets whom, fix a patch up to similarity.

So rules can be compared whatever their scales, and even if they are written with different n.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..model import Integers, Patch, Rule, corner_placements, least_corners

OUTSIDE = -1
Angles = tuple[Fraction, ...]  # in multiples of π


class Mesh(NamedTuple):
    """Tile t has the sides 3t, 3t + 1 and 3t + 2, anticlockwise. A side is the side PQ of its corner."""

    corners: Integers
    opposite: Integers  # the side of the neighbour on the same edge, or OUTSIDE

    def only(self, tiles: Integers) -> Mesh:
        """These tiles, in this order."""
        sides = sides_of(tiles)
        position = np.full(len(self.corners) + 1, OUTSIDE)  # The last entry is that of OUTSIDE.
        position[sides] = np.arange(len(sides))
        return Mesh(self.corners[sides], position[self.opposite[sides]])


def sides_of(tiles: Integers) -> Integers:
    """The three sides of each of these tiles."""
    return np.asarray((3 * tiles[:, None] + np.arange(3)).ravel())


def following(sides: Integers, steps: int = 1) -> Integers:
    """The sides so many steps on round their tiles."""
    return np.asarray(sides - sides % 3 + (sides + steps) % 3)


class MeshRule:
    """A sound rule that acts on meshes. It has a supertile for each corner, with that corner as the first."""

    def __init__(self, rule: Rule) -> None:
        table = corner_placements(rule.prototiles)
        self.rule, self._least = rule, np.array(least_corners(rule.symmetries))
        self.angles: list[Angles] = [tuple(Fraction(k, rule.n) for k in each.angles) for each in table]
        self._tiles = np.array([[c - c % 6 + 2 * i + c % 2 for i in each.corners] for c, each in enumerate(table)])

        # Each supertile and its mirror image are stored once, and each corner knows where.
        meshes, rims = [], []
        for patch in rule.patches:
            mesh, rim = _read(patch)
            mirror = np.append(np.arange(len(mesh.corners)).reshape(-1, 3)[:, ::-1], OUTSIDE)
            # A side of the mirror image starts where it ended.
            image = Mesh(mesh.corners[following(mirror[:-1])] ^ 1, mirror[mesh.opposite[mirror[:-1]]])
            meshes += [mesh, image]
            rims += [each for i in range(3) for each in (rim[i], mirror[rim[i - 1][::-1]])]
        self._corners = self._least[np.concatenate([mesh.corners for mesh in meshes])]
        self._opposite = np.concatenate([mesh.opposite for mesh in meshes])
        self._rims = np.concatenate(rims)  # the sides along each corner's side PQ
        stored, sizes = [c // 6 * 2 + c % 2 for c in range(len(table))], _lengths([mesh.corners for mesh in meshes])
        self._sizes, self._starts = sizes[stored], _starts(sizes)[stored]
        self._rim_sizes, self._rim_starts = _lengths(rims), _starts(_lengths(rims))

    def tiles(self, corners: Integers) -> Mesh:
        """Separate tiles, with these corners as their first."""
        return Mesh(self._least[self._tiles[corners].ravel()], np.full(3 * len(corners), OUTSIDE))

    def sizes(self, mesh: Mesh) -> Integers:
        """Into how many tiles each tile is cut."""
        return np.asarray(self._sizes[mesh.corners[::3]] // 3)

    def substitute(self, mesh: Mesh) -> tuple[Mesh, Integers]:
        """The next level, and for each old side the first of the new sides along it."""
        tops = mesh.corners[::3]
        sizes, sides = self._sizes[tops], self._tiles[tops].ravel()
        taken, starts = _ranges(self._starts[tops], sizes), _starts(sizes)
        inner = self._opposite[taken]
        opposite = np.where(inner == OUTSIDE, OUTSIDE, inner + np.repeat(starts, sizes))

        cuts = self._rim_sizes[sides]
        rims = self._rims[_ranges(self._rim_starts[sides], cuts)] + np.repeat(np.repeat(starts, 3), cuts)
        firsts, joined = _starts(cuts), np.flatnonzero(mesh.opposite != OUTSIDE)
        own, others = (_ranges(firsts[each], cuts[each]) for each in (joined, mesh.opposite[joined[::-1]]))
        opposite[rims[own]] = rims[others[::-1]]
        return Mesh(self._corners[taken], opposite), rims[firsts]


def _read(patch: Patch) -> tuple[Mesh, list[Integers]]:
    """A supertile, and the sides along its rim from V0 to V1, from V1 to V2 and from V2 to V0."""
    tiles = patch.array
    order = np.where(tiles.reflected[:, None], [0, 2, 1], [0, 1, 2])
    corners = (6 * tiles.prototiles[:, None].astype(np.int64) + 2 * order + tiles.reflected[:, None]).ravel()
    rows = np.arange(len(tiles))[:, None]
    starts = list(map(tuple, tiles.vertices[rows, order].reshape(len(corners), -1).tolist()))
    ends = [starts[side] for side in following(np.arange(len(corners))).tolist()]
    between = {pair: side for side, pair in enumerate(zip(starts, ends, strict=True))}
    opposite = [between.get(pair, OUTSIDE) for pair in zip(ends, starts, strict=True)]

    leaving = {starts[side]: side for side, other in enumerate(opposite) if other == OUTSIDE}
    rim = [leaving[(0,) * len(starts[0])]]
    while len(rim) < len(leaving):
        rim.append(leaving[ends[rim[-1]]])
    xy = tiles.xy[rows, order].ravel()
    steps = xy[following(np.array(rim))] - xy[rim]
    bends = np.flatnonzero(np.angle(steps[1:] / steps[:-1]) > np.pi / (2 * patch.n)) + 1
    return Mesh(corners, np.array(opposite)), np.split(np.array(rim), bends)


def _lengths(arrays: Sequence[Integers]) -> Integers:
    return np.array([len(each) for each in arrays])


def _starts(sizes: Integers) -> Integers:
    return np.asarray(np.cumsum(sizes) - sizes)


def _ranges(starts: Integers, sizes: Integers) -> Integers:
    return np.asarray(np.repeat(starts - _starts(sizes), sizes) + np.arange(sizes.sum()))
