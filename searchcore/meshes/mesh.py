"""The vertices and edges of a patch, each once, as drawings and files list them."""

from collections import defaultdict
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..model import Integers, Patch, TileMesh, embed


class PatchMesh(TileMesh):
    """The mesh of a patch, with the marks of its edges. An edge is given as two positions among `vertices`."""

    def __init__(self, patch: Patch) -> None:
        super().__init__(patch.array)
        self.patch = patch

    @property
    def drawn(self) -> Integers:
        """The sides that are shown as edges."""
        return self.sides

    @cached_property
    def xy(self) -> NDArray[np.complex128]:
        """The vertices as complex numbers."""
        return embed(self.patch.n, self.vertices)

    def signed_edges(self, sides: Integers) -> Integers:
        """Return the number of each side's kind, or its negative if the side has an arrow that points back."""
        signed = self.by_side(np.array([each.signed_edges for each in self.patch.prototiles], np.int32))[sides]
        # The face of a reflected tile runs along each side against the prototile's own direction.
        return np.where(self.reflected[sides] & ~self._plain[sides], -signed, signed)

    @cached_property
    def edges(self) -> tuple[Integers, Integers]:
        """Each edge along its arrow, and the number of its kind. Where two arrows disagree, both are listed."""
        sides = self.drawn
        chosen = self.bonds(sides, self._backward(sides)).last
        ends = self.ends(chosen)
        backward = self._backward(chosen)
        ends[backward] = ends[backward, ::-1]
        return ends, abs(self.signed_edges(chosen))

    @cached_property
    def inner_and_outer(self) -> tuple[Integers, Integers]:
        """The edges that tiles share, and those of the boundary, run with their tile on the left."""
        bonds = self.bonds(self.drawn)
        ends = self.ends(bonds.last)
        has_length = ends[:, 0] != ends[:, 1]  # A faulty tile may have two corners at one vertex.
        return ends[has_length & bonds.shared], ends[has_length & ~bonds.shared]

    def tour(self) -> list[int]:
        """Return one closed path of vertices that winds once round every tile.

        It goes from its first vertex to each loop of the boundary and back, so that a drawing can fill it as a whole.
        """
        onward = defaultdict(list)
        for tail, tip in self.inner_and_outer[1].tolist():
            onward[tail].append(tip)
        path: list[int] = []
        for here in list(onward):
            if onward[here]:
                path.append(here)
                while onward[here]:
                    here = onward[here].pop()
                    path.append(here)
                path.append(path[0])
        return path

    @cached_property
    def _plain(self) -> NDArray[np.bool_]:
        """For each side, whether it has no arrow."""
        return self.by_side(np.array([[kind.plain for kind in each.edges] for each in self.patch.prototiles]))

    def _backward(self, sides: Integers) -> NDArray[np.bool_]:
        """Return whether each side runs against its edge: against the arrow, or to the lower vertex if it is plain."""
        falling = self.tails[sides] > self.tips(sides)
        return np.where(self._plain[sides], falling, self.signed_edges(sides) < 0)
