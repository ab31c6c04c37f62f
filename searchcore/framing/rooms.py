"""The room that a recipe's patches have for a frame: where it lies, and from which level on it fits."""

import math
from itertools import accumulate, takewhile
from operator import mul

import numpy as np

from ..compose import MAX_FLIP_TILES, Frame, Recipe
from ..meshes import joining

MARGIN = 0.03  # round a whole patch, as a share of the frame's shorter side
MAX_SCALE = 1e9  # Further from 0, floats would place a tile less well than to a millionth of its size.


class Room:
    """The tiles at level 0 as half-planes, and a frame's extent towards each. Every level has the same shape."""

    def __init__(self, recipe: Recipe, frame: Frame) -> None:
        self.recipe, self.frame, self.how = recipe, frame, joining(recipe.prototiles, frame.join)
        factors = (recipe.steps[i].factor.value for i in recipe.sequence)
        self.scales = list(takewhile(lambda scale: scale <= MAX_SCALE, accumulate(factors, mul, initial=1.0)))
        tiles = recipe.start
        tails = np.where(tiles.reflected[:, None], tiles.xy[:, ::-1], tiles.xy)
        tails, tips = tails.ravel(), np.roll(tails, -1, axis=1).ravel()
        if recipe.star:
            rim = np.minimum(abs(tails), abs(tips)) > self.how.shortest / 1e6
            tails, tips = tails[rim], tips[rim]
        outward = -1j * np.sign(tips - tails)
        offsets = (tails * outward.conjugate()).real
        seen = (outward * frame.rotation).conjugate()  # A point of the frame times this is so far towards each side.
        extents = ((frame.outline - frame.size / 2)[:, None] * seen).real.max(axis=0)
        # In a triangle, the largest frame of this shape touches all three sides.
        sides = np.column_stack([outward.real, outward.imag, extents])
        self.middle = 0j if recipe.star else complex(*np.linalg.solve(sides, offsets)[:2])
        self._clearances = offsets - (self.middle * outward.conjugate()).real
        self._extents, self._moves = extents, (frame.move * seen).real

    @property
    def levels(self) -> range:
        """Those that the frame may lie on, from the recipe's own. A flip by number means nothing at another."""
        recipe, deepest = self.recipe, len(self.scales) - 1
        if recipe.flips:
            shuffled = all(move.shuffle for move in recipe.flips)
            deepest = min(deepest, max(recipe.level, recipe.level_within(MAX_FLIP_TILES) if shuffled else 0))
        return range(min(recipe.level, deepest), deepest + 1)

    @property
    def smallest_edge(self) -> float:
        """With a smaller one, no level covers the frame."""
        needed = (self._extents + self._moves) / self._clearances
        return float(needed.max()) * self.how.shortest / self.scales[self.levels[-1]]

    @property
    def own_edge(self) -> float:
        """The smallest edge with which the recipe keeps its own level. It is infinite if no edge will do."""
        if len(self.levels) == 1:
            return self.smallest_edge
        clearances = self._clearances * self.scales[self.levels[0]] - self.how.reach
        if (clearances <= 0).any():
            return math.inf
        return float(((self._extents + self._moves) / clearances).max()) * self.how.shortest

    def level(self) -> int:
        """The recipe's own if it will do, and else one on which the frame can be moved by its own size.

        So a small move shows the neighbouring tiles, and not another level. Failing all that, it is the deepest.
        """
        own, spare = self.levels[0], 0 if self.recipe.flips else abs(self.frame.size)
        if self._fits(own, self._moves):
            return own
        roomy = (level for level in self.levels if self._fits(level, np.maximum(self._moves, spare)))
        return next(roomy, self.levels[-1])

    def _fits(self, level: int, moves: np.typing.NDArray[np.float64]) -> bool:
        """Whether it holds the frame, with all of the joined tiles that reach out of it."""
        needed = (self._extents + moves) * self.how.shortest / self.frame.edge + self.how.reach
        return bool((needed <= self._clearances * self.scales[level]).all())


def fit_patch(recipe: Recipe, frame: Frame) -> tuple[complex, float]:
    """The point of the plane at the frame's centre, and the edge, with which the whole patch just fits inside."""
    corners = recipe.start.xy.ravel() * recipe.scale * frame.rotation
    low = complex(corners.real.min(), corners.imag.min())
    high = complex(corners.real.max(), corners.imag.max())
    middle = (low + high) / 2
    room = frame.size - 2 * MARGIN * min(frame.size.real, frame.size.imag) * (1 + 1j)
    if frame.shape.disc:
        zoom = room.real / 2 / float(abs(corners - middle).max())
    else:
        zoom = min(room.real / (high - low).real, room.imag / (high - low).imag)
    return middle / frame.rotation, zoom * joining(recipe.prototiles, frame.join).shortest
