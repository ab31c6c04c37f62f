"""A rule that acts on meshes. The angles of edge-to-edge triangles, and who meets whom, fix a patch up to similarity.

So rules can be compared whatever their scales, and even if they are written with different n.
"""

from fractions import Fraction

import numpy as np

from ..model import (
    NONE,
    CornerMesh,
    Integers,
    Mesh,
    Rule,
    Supertiles,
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

        # Each corner has the sides of its prototile's supertile, or of that supertile's mirror image.
        supertiles = Supertiles.of(rule.patches)
        both = [supertiles, supertiles.mirrored()]
        self._corners = self._least[np.concatenate([each.tiles.corners for each in both])]
        self._twins = np.concatenate([each.tiles.mesh.twins for each in both])
        prototiles = np.array([each.prototile for each in corner_placements(rule.prototiles)])
        sizes = np.array([3 * len(patch.tiles) for patch in rule.patches])
        self._sizes = sizes[prototiles]
        self._first_sides = starts_of(sizes)[prototiles]  # in the mesh, whose numbers the twins and the rims have
        self._starts = self._first_sides + sizes.sum() * (np.arange(len(prototiles)) % 2)  # in the two tables above

        # Each corner also has the sides of tiles along its own side PQ.
        rims = [each.rims[j][vertex] for j in range(len(sizes)) for vertex in range(3) for each in both]
        self._rims = np.concatenate(rims)
        self._rim_sizes = np.array([len(rim) for rim in rims])
        self._rim_starts = starts_of(self._rim_sizes)

    def tiles(self, corners: Integers) -> CornerMesh:
        """Return separate tiles, with these corners as their first."""
        own = self._least[self._tile_corners[corners].ravel()]
        return _triangles(own, np.full(len(own), NONE))

    def sizes(self, patch: CornerMesh) -> Integers:
        """Return into how many tiles each tile is cut."""
        return np.asarray(self._sizes[patch.corners[patch.mesh.starts]] // 3)

    def substitute(self, patch: CornerMesh) -> tuple[CornerMesh, Integers]:
        """Return the next level, and for each old side the first of the new sides along it."""
        old = patch.mesh
        firsts = patch.corners[old.starts]

        # Lay out a copy of each tile's supertile, with its sides numbered on from those of the copy before.
        sizes = self._sizes[firsts]
        copied = ranges(self._starts[firsts], sizes)
        offsets = starts_of(sizes) - self._first_sides[firsts]
        twins = self._twins[copied]
        twins = np.where(twins == NONE, NONE, twins + np.repeat(offsets, sizes))

        # List the new sides along each old one. The first corner has chosen the copy, so it must choose the rims too.
        corners = self._tile_corners[firsts].ravel()
        cuts = self._rim_sizes[corners]
        rims = self._rims[ranges(self._rim_starts[corners], cuts)] + np.repeat(np.repeat(offsets, old.sizes), cuts)
        starts = starts_of(cuts)

        # Twins run opposite ways, so the first new side along one is the twin of the last along the other.
        inner = np.flatnonzero(old.twins != NONE)
        across = old.twins[inner[::-1]]
        forwards = ranges(starts[inner], cuts[inner])
        backwards = ranges(starts[across], cuts[across])[::-1]
        twins[rims[forwards]] = rims[backwards]
        return _triangles(self._corners[copied], twins), rims[starts]


def _triangles(corners: Integers, twins: Integers) -> CornerMesh:
    return CornerMesh(Mesh(np.full(len(twins) // 3, 3), twins=twins), corners)
