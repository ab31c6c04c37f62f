"""Recipes with a frame, whose patch is only what the frame keeps."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from ..compose import Frame, Recipe, Window
from ..errors import InputError
from ..meshes import JoinedMesh, joining
from ..parsing import Measure, Shape
from .patches import FramedPatch
from .rooms import Room, fit_patch

_SAMPLE = 2_000  # triangles, which show how many make a joined tile


@dataclass(frozen=True, init=False)
class FramedRecipe(Recipe):
    """A recipe at a level that covers a frame, or whose whole patch lies in one. `fill` makes it."""

    frame: Frame
    middle: complex  # where the frame's centre lies in the plane before it is moved

    def __init__(self, recipe: Recipe, frame: Frame) -> None:
        room = Room(recipe, frame)
        if frame.holds_patch:
            level = recipe.level
            middle, edge = fit_patch(recipe, frame)
            frame = replace(frame, edge=edge, trim="whole", move=0j)
        else:
            level = room.level()
            middle = room.middle * room.scales[level]
        choices: dict[str, Any] = {"order": recipe.order, "seed": recipe.seed, "flips": recipe.flips}
        super().__init__(recipe.steps, level, recipe.prototile, star=recipe.star, **choices)
        object.__setattr__(self, "frame", frame)
        object.__setattr__(self, "middle", middle)
        if not frame.holds_patch and frame.edge < room.smallest_edge:
            if not self.flips and level < self.deepest:
                self.check_size(self.most_tiles, "a frame")
            least = str(self._measure(rounded(room.smallest_edge, 3, math.ceil)))
            message = f"{self.shortfall}, and that covers this frame only with an edge of {least} or more."
            raise InputError(message, "edge", (least,))

    @property
    def shortfall(self) -> str:
        """Why it has no deeper level, as the start of a sentence."""
        if self.flips:
            return f"With its flips, the recipe goes no deeper than level {self.level}"
        return f"The recipe goes no deeper than level {self.level}"

    @property
    def is_tight(self) -> bool:
        """Whether its patch is too small to cover the frame with any smaller tiles, or to cover it at all."""
        least = own_edge(self, self.frame)
        if self.frame.holds_patch:
            return least > max(self.frame.size.real, self.frame.size.imag)
        return self.frame.edge <= least

    @property
    def zoom(self) -> float:
        """The frame's units in a length of 1 in the plane."""
        return self.frame.edge / joining(self.prototiles, self.frame.join).shortest

    @property
    def centre(self) -> complex:
        """That of the frame, in the plane."""
        return self.middle + self.frame.move / (self.zoom * self.frame.rotation)

    @property
    def expected(self) -> float:
        """About how many tiles it has, without making them. A joined tile counts as one."""
        if self.frame.holds_patch:
            joined, triangles = self._tiles
            return next(islice(self.sizes(), self.level, None)) * joined / triangles
        inside, across = self._counts
        return max(1, inside + across)

    def patch(self) -> FramedPatch:
        """The tiles that the frame keeps, exactly. Only the supertiles near the frame are expanded."""
        self.check_size(int(self.most_tiles * self._tiles[0] / self._tiles[1]), "a frame")
        reach = joining(self.prototiles, self.frame.join).reach
        window = Window(self.centre, self.frame.size / self.zoom, reach, self.frame.rotation)
        # Flips are numbered in the whole patch.
        return FramedPatch(self.unframed.patch() if self.flips else self.grow(window), self.frame, self.centre)

    def check_size(self, limit: int, purpose: str) -> None:
        """Refuse more than `limit` tiles, and name the smallest edge and the largest frame that fit."""
        if self.expected > limit:
            raise self.too_large(self.expected, limit, purpose)

    def too_large(self, tiles: float, limit: int, purpose: str) -> InputError:
        """The refusal of so many tiles. What it offers keeps clear of the limit, since the count is an estimate."""
        if self.frame.holds_patch:
            message = f"The whole patch has about {rounded(tiles, 3):,.0f} tiles, and the limit for {purpose} is"
            return InputError(f"{message} {limit:,}. Take a lower level, or fewer tiles.", "tiles")
        share = self.shrinking(0.95 * limit * self.expected / tiles)
        edge = str(self._measure(rounded(self.frame.edge / share, 2, math.ceil)))
        message = (
            f"This frame holds about {rounded(tiles, 3):,.0f} tiles, and the limit for {purpose} is {limit:,}. "
            f"The smallest edge that fits is {edge}."
        )
        width, height, unit, disc = self.frame.shape
        if min(width, height) * share >= 16:
            largest = Shape(math.floor(width * share), math.floor(height * share), unit, disc)
            message += f" With this edge, the largest frame of this shape is {largest}."
        return InputError(message, "edge", (edge,))

    def shrinking(self, tiles: float) -> float:
        """The factor on the frame's sides with which about so many tiles are expected."""
        inside, across = self._counts
        return (math.sqrt(across**2 + 4 * inside * tiles) - across) / (2 * inside)

    @property
    def _counts(self) -> tuple[float, float]:
        """The tiles that the area holds, and those that trimming adds, by Steiner's formula for a usual tile."""
        density = self._tiles[0] / self.zoom**2
        perimeter = abs(np.diff(self.frame.outline, append=self.frame.outline[0])).sum()
        return density * self.frame.area, (-0.8 if self.frame.trim == "inside" else 0.8) * perimeter * density**0.5

    @cached_property
    def _tiles(self) -> tuple[float, float]:
        """The mean numbers of joined tiles and of triangles in an area of 1."""
        variants = [variant.prototile for variant in self.steps[0].diagram().variants]
        counts = np.bincount(self.start.prototiles, minlength=len(variants)).astype(float)
        for step in self.applied:
            counts = step.diagram().mean_tiles @ counts
        counts = np.bincount(variants, counts)
        corners = np.array([[complex(z) for z in each.triangle.vertices[1:]] for each in self.prototiles])
        area = counts @ (corners[:, 0].conjugate() * corners[:, 1]).imag / 2
        return float(counts @ self._shares() / area), float(counts.sum() / area)

    def _shares(self) -> np.typing.NDArray[np.float64]:
        """For each prototile, the share of a joined tile that it makes on average."""
        size, how = len(self.prototiles), joining(self.prototiles, self.frame.join)
        if not how:
            return np.ones(size)
        mesh = JoinedMesh(self.at(max(1, self.level_within(_SAMPLE))).grow(), how)
        whole = mesh.whole[mesh.joined]
        which, shares = mesh.patch.array.prototiles[whole], 1 / np.bincount(mesh.joined)[mesh.joined[whole]]
        found = np.bincount(which, minlength=size)
        return np.where(found, np.bincount(which, shares, size) / np.maximum(found, 1), 1 / 2)

    def _measure(self, length: float) -> Measure:
        return Measure(length, self.frame.shape.unit)


def own_edge(recipe: Recipe, frame: Frame) -> float:
    """The smallest edge of four digits with which the recipe's own patch covers the frame; perhaps infinite."""
    edge = Room(recipe, frame).own_edge
    return rounded(edge, 4, math.ceil) if math.isfinite(edge) else edge


def rounded(number: float, digits: int, rounding: Callable[[float], int] = round) -> float:
    """A positive number with so many significant digits, and at most the six decimals that a frame's text has."""
    step = 10.0 ** max(-6, math.floor(math.log10(number)) + 1 - digits)
    return round(max(1, rounding(number / step)) * step, 6)
