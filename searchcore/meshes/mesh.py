"""The vertices and edges of a patch, each once. Exact coordinates decide which are the same."""

from collections import defaultdict
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..model import Integers, Patch, embed

_SIDES = np.array([[1, 2], [2, 0], [0, 1]])


class Mesh:
    """Edges are pairs of positions in `vertices`, and `corners` has three such positions for each tile."""

    def __init__(self, patch: Patch) -> None:
        self.patch = patch
        points = patch.array.vertices.reshape(-1, patch.array.vertices.shape[-1])
        ranks = _ranks(_keys(points))
        self.corners = ranks.reshape(-1, 3)
        self.vertices = points[_one_of_each(ranks)]
        self.kept = np.ones(self.corners.shape, bool)  # by tile and side, whether it is an edge

    @cached_property
    def xy(self) -> NDArray[np.complex128]:
        """The vertices as complex numbers."""
        return embed(self.patch.n, self.vertices)

    @cached_property
    def edges(self) -> tuple[Integers, Integers]:
        """Each edge along its arrow, and the number of its kind. Where two arrows disagree, both are listed."""
        prototiles, which = self.patch.prototiles, self.patch.array.prototiles
        ends = self.corners[:, _SIDES].reshape(-1, 2)
        signed = np.array([prototile.signed_edges for prototile in prototiles])[which].ravel()
        plain = np.array([[kind.plain for kind in prototile.edges] for prototile in prototiles])[which].ravel()
        ends = np.where(np.where(plain, ends[:, 0] > ends[:, 1], signed < 0)[:, None], ends[:, ::-1], ends)
        kept = np.flatnonzero(self.kept)
        chosen = kept[_one_of_each(_ranks(_keys(ends[kept])))]
        return ends[chosen], abs(signed[chosen])

    @cached_property
    def inner_and_outer(self) -> tuple[Integers, Integers]:
        """The edges that tiles share, and those of the boundary, run with their tile on the left."""
        reflected = self.patch.array.reflected[:, None]
        anticlockwise, kept = (np.where(reflected, each[:, ::-1], each) for each in (self.corners, self.kept))
        ends = anticlockwise[:, _SIDES].reshape(-1, 2)
        ends = ends[kept.ravel() & (ends[:, 0] != ends[:, 1])]
        ranks = _ranks(np.minimum(*ends.T) * len(self.vertices) + np.maximum(*ends.T))
        ends, shared = ends[_one_of_each(ranks)], np.bincount(ranks) > 1
        return ends[shared], ends[~shared]

    def rim(self) -> list[int]:
        """One closed walk that winds once round every tile. It goes to each loop of the boundary and back."""
        onward = defaultdict(list)
        for tail, tip in self.inner_and_outer[1].tolist():
            onward[tail].append(tip)
        walk: list[int] = []
        for here in list(onward):
            if onward[here]:
                walk.append(here)
                while onward[here]:
                    here = onward[here].pop()
                    walk.append(here)
                walk.append(walk[0])
        return walk


def _keys(table: Integers) -> Integers:
    """One integer for each row, equal only where the rows are. Sorting these is far quicker than sorting rows."""
    keys, count = np.zeros(len(table), np.int64), 1
    for column in table.T if len(table) else ():
        digits = column.astype(np.int64) - column.min()
        if digits.max() >= 2**31:
            digits = _ranks(digits)
        base = int(digits.max()) + 1
        if count * base >= 2**63:
            keys, count = _ranks(keys), len(table)
        keys, count = keys * base + digits, count * base
    return keys


def _ranks(keys: Integers) -> NDArray[np.int64]:
    """For each key, the number of different keys below it."""
    return np.unique(keys, return_inverse=True)[1]


def _one_of_each(ranks: Integers) -> Integers:
    """For each rank, a position that has it."""
    positions = np.empty(ranks.max(initial=-1) + 1, np.int64)
    positions[ranks] = np.arange(len(ranks))
    return positions
