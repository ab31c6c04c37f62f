"""The vertices and edges of a patch, each once, as drawings and files list them."""

from collections import defaultdict
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..model import Integers, Patch, TileMesh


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
    def signed_edges(self) -> Integers:
        """For each side the number of its kind, or the negative if it has an arrow that points back."""
        signed = self.by_side(np.array([each.signed_edges for each in self.patch.prototiles], np.int16))
        # The face of a reflected tile runs along each side against the prototile's own direction.
        return np.where(self.reflected & ~self._plain, -signed, signed)

    @cached_property
    def edges(self) -> tuple[Integers, Integers]:
        """Each edge along its arrow, and the number of its kind. Where two arrows disagree, both are listed."""
        # A plain edge starts at its lower vertex.
        backward = np.where(self._plain, self.tails > self.tips, self.signed_edges < 0)
        sides = self.drawn
        chosen = self.bonds(sides, backward[sides]).last
        ends = self.ends(chosen)
        return np.where(backward[chosen, None], ends[:, ::-1], ends), abs(self.signed_edges[chosen]).astype(np.int64)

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
