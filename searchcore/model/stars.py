"""Vertex stars: the tiles round a vertex, and their names."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ..algebra import origin
from ..errors import InputError, quote
from .corners import Fan, Symmetries, corner_placements, least_corners, mirrored, shifts
from .patches import Patch
from .placements import Placement
from .prototiles import Prototile
from .tile_sets import TileSet

_LETTERS = "abcdef"
_NAME = re.compile(r"((?:[0-9]{1,4}[a-f]){1,120})(?:x([0-9]{1,3}))?")


@dataclass(frozen=True)
class Star:
    """The corners round 0, anticlockwise from an edge along the positive real axis.

    Corners that `symmetries` exchange count as one. The analysis gives those that its rule keeps. Without them each
    tile has its V0, V1 and V2 as the star's name says.
    """

    prototiles: TileSet
    corners: Fan
    symmetries: Symmetries = field(default=(), compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "prototiles", TileSet(self.prototiles))
        object.__setattr__(self, "symmetries", self.symmetries or (((0, 1, 2),),) * len(self.prototiles))

    def __repr__(self) -> str:
        return f"<Star {self.name}>"

    @property
    def name(self) -> str:
        """A prototile's position and a letter for each corner, such as `0a2d`; `x7` repeats them seven times."""
        order = self.order
        word = "".join(f"{c // 6}{_LETTERS[c % 6]}" for c in self.corners[: len(self.corners) // order])
        return f"{word}x{order}" if order > 1 else word

    @staticmethod
    def from_name(prototiles: Sequence[Prototile], name: str) -> Star:
        """The star with that name. It fits together, but need not occur in the tilings of any rule."""
        wrong = f"{quote(name)} is no vertex star of these prototiles"
        if not (match := _NAME.fullmatch(name)):
            raise InputError(f"{wrong}: a name looks like '0a2d1c' or '0a0bx7'.")
        word = tuple(6 * int(j) + _LETTERS.index(letter) for j, letter in re.findall(r"(\d+)(\D)", match[1]))
        if max(word) >= 6 * len(prototiles):
            raise InputError(f"{wrong}: they are numbered 0 to {len(prototiles) - 1}.")
        star = Star(TileSet(prototiles), word * int(match[2] or 1))
        laid, n = star._placements, prototiles[0].triangle.n
        if (total := sum(each.angles[0] for each in laid)) != 2 * n:
            raise InputError(f"{wrong}: its angles add up to {total}π/{n}, not to a full turn.")
        if any(laid[i - 1].edges[2] != star.prototiles.opposite(each.edges[0]) for i, each in enumerate(laid)):
            raise InputError(f"{wrong}: two neighbours differ in the kind or the arrow of their edge.")
        return star

    @property
    def patch(self) -> Patch:
        """Its tiles, round the point 0."""
        centre, direction, tiles = origin(self.prototiles[0].triangle.n), 0, []
        for placement in self._placements:
            tiles.append(placement.tile(placement.points(centre, direction)))
            direction += placement.angles[0]
        return Patch(self.prototiles, tuple(tiles))

    @property
    def order(self) -> int:
        """That of its rotational symmetry, marks included."""
        return _repeats(self.corners)

    @property
    def apparent_order(self) -> int:
        """That of the bare triangles, in which a reflected isosceles tile goes unnoticed."""
        return _repeats([placement.angles for placement in self._placements])

    @property
    def has_mirror(self) -> bool:
        """Whether it is its own mirror image, marks included."""
        return mirrored(self.corners, least_corners(self.symmetries)) in shifts(self.corners)

    @property
    def _placements(self) -> list[Placement]:
        table = corner_placements(self.prototiles)
        return [table[corner] for corner in self.corners]


def _repeats(cycle: Sequence[object]) -> int:
    """The number of cyclic shifts that change nothing."""
    return sum([*cycle[i:], *cycle[:i]] == list(cycle) for i in range(len(cycle)))
