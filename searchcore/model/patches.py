"""Patches: tiles together with their tile set."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from .prototiles import Prototile
from .signatures import TURNS, decode, encode
from .tile_sets import TileSet
from .tiles import Tile, TileArray


@dataclass(frozen=True, init=False)
class Patch:
    """Tiles, and the prototiles that they refer to by position.

    >>> patch = Patch.from_signature(TileSet.of(special_set(5), "+-+++-"), "n0g0")
    >>> [tile.prototile for tile in patch.tiles], patch.signature
    ([1, 0, 1], 'n0g0')
    """

    prototiles: TileSet
    tiles: Sequence[Tile]

    def __init__(self, prototiles: Sequence[Prototile], tiles: Sequence[Tile]) -> None:
        vars(self).update(prototiles=TileSet(prototiles), tiles=tiles)

    def __repr__(self) -> str:
        return f"<Patch of {len(self.tiles):,} tile{'s' * (len(self.tiles) != 1)}, n = {self.n}>"

    @cached_property
    def array(self) -> TileArray:
        """The tiles as numpy arrays: `prototiles`, exact `vertices`, and `xy` as complex numbers."""
        return TileArray.of(self.n, self.tiles)

    @property
    def n(self) -> int:
        """All angles are multiples of π/n."""
        return self.prototiles.n

    @cached_property
    def signature(self) -> str:
        """The permanent name of a result, from which `Patch.from_signature` rebuilds it."""
        return encode(self.prototiles, self.tiles)

    @staticmethod
    def from_signature(prototiles: Sequence[Prototile], signature: str) -> Patch:
        """The patch that a signature spells. Whether it is a result is for the verifier to say."""
        patch = Patch(prototiles, decode(TileSet(prototiles), signature))
        vars(patch)["signature"] = signature.strip().lower().partition(TURNS)[0]  # which spares peeling it again
        return patch
