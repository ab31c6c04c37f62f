"""A rule that acts on meshes. The angles of edge-to-edge triangles, and who meets whom, fix a patch up to similarity.

So rules can be compared whatever their scales, and even if they are written with different n.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from ..model import (
    NONE,
    CornerMesh,
    Integers,
    Mesh,
    Rule,
    SupertileMesh,
    corner_number,
    corner_placements,
    least_corners,
    ranges,
    starts_of,
    tile_corners,
)

Angles = tuple[Fraction, ...]  # in multiples of π


class MeshRule:
    """A sound rule that acts on meshes. Of the corners that its symmetries exchange, it uses only the least.

    >>> rule = MeshRule(classic("penrose-rhombs").rule)
    >>> supertile, _ = rule.substitute(rule.tiles(np.array([0])))
    >>> len(supertile.mesh.sizes)
    3
    """

    def __init__(self, rule: Rule) -> None:
        self.rule = rule
        self.angles: list[Angles] = [
            tuple(Fraction(k, rule.n) for k in each.angles) for each in corner_placements(rule.prototiles)
        ]
        self._least = np.array(least_corners(rule.symmetries))
        self._tile_corners = np.array(tile_corners(rule.prototiles))

        # The supertiles and their mirror images are stored one after the other, and each corner knows its own.
        stored: list[CornerMesh] = []
        positions = np.empty(len(self.angles), np.int64)
        rims = {}
        for j, patch in enumerate(rule.patches):
            supertile = SupertileMesh.of(patch)
            for reflected, each in enumerate([supertile, supertile.mirrored()]):
                for vertex, rim in enumerate(each.rims):
                    corner = corner_number(j, vertex, reflected)
                    positions[corner] = len(stored)
                    rims[corner] = rim
                stored.append(each.tiles)
        self._corners = _Runs([self._least[each.corners] for each in stored])
        self._twins = _Runs([each.mesh.twins for each in stored])
        self._rims = _Runs([rims[corner] for corner in sorted(rims)])
        self._supertiles = positions

    def tiles(self, corners: Integers) -> CornerMesh:
        """Return separate tiles, with these corners as their first."""
        own = self._least[self._tile_corners[corners].ravel()]
        return _triangles(own, np.full(len(own), NONE))

    def sizes(self, patch: CornerMesh) -> Integers:
        """Return into how many tiles each tile is cut."""
        return np.asarray(self._corners.sizes[self._supertiles[patch.corners[patch.mesh.starts]]] // 3)

    def substitute(self, patch: CornerMesh) -> tuple[CornerMesh, Integers]:
        """Return the next level, and for each old side the first of the new sides along it."""
        old = patch.mesh
        firsts = patch.corners[old.starts]

        # Lay out a copy of each tile's supertile, with its sides numbered on from those of the copy before.
        supertiles = self._supertiles[firsts]
        sizes = self._twins.sizes[supertiles]
        offsets = starts_of(sizes)
        twins = self._twins.joined(supertiles)
        twins = np.where(twins == NONE, NONE, twins + np.repeat(offsets, sizes))

        # List the new sides along each old one. The first corner has chosen the copy, so it must choose the rims too.
        corners = self._tile_corners[firsts].ravel()
        cuts = self._rims.sizes[corners]
        rims = self._rims.joined(corners) + np.repeat(np.repeat(offsets, old.sizes), cuts)
        starts = starts_of(cuts)

        # Twins run opposite ways, so the first new side along one is the twin of the last along the other.
        inner = np.flatnonzero(old.twins != NONE)
        across = old.twins[inner[::-1]]
        forwards = ranges(starts[inner], cuts[inner])
        backwards = ranges(starts[across], cuts[across])[::-1]
        twins[rims[forwards]] = rims[backwards]
        return _triangles(self._corners.joined(supertiles), twins), rims[starts]


class _Runs:
    """Arrays of different lengths, from which many can be taken at once."""

    def __init__(self, runs: Sequence[Integers]) -> None:
        self.sizes = np.array([len(run) for run in runs])
        self._starts = starts_of(self.sizes)
        self._entries = np.concatenate(runs)

    def joined(self, which: Integers) -> Integers:
        """Return the runs at these positions, one after the other."""
        return self._entries[ranges(self._starts[which], self.sizes[which])]


def _triangles(corners: Integers, twins: Integers) -> CornerMesh:
    return CornerMesh(Mesh(np.full(len(twins) // 3, 3), twins=twins), corners)
