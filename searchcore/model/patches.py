"""Patches: tiles together with their prototiles."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from .prototiles import Prototile
from .signatures import decode, encode
from .tiles import Tile, TileArray


@dataclass(frozen=True)
class Patch:
    """Tiles, and the prototiles that they refer to by position."""

    prototiles: tuple[Prototile, ...]
    tiles: Sequence[Tile]

    def __repr__(self) -> str:
        return f"<Patch of {len(self.tiles):,} tile{'s' * (len(self.tiles) != 1)}, n = {self.n}>"

    @cached_property
    def array(self) -> TileArray:
        """The tiles as numpy arrays: `prototiles`, exact `vertices`, and `xy` as complex numbers."""
        return TileArray.of(self.n, self.tiles)

    @property
    def n(self) -> int:
        return self.prototiles[0].triangle.n

    @cached_property
    def signature(self) -> str:
        """The permanent name of a result, from which `Patch.from_signature` rebuilds it."""
        return encode(self.prototiles, self.tiles)

    @staticmethod
    def from_signature(prototiles: tuple[Prototile, ...], signature: str) -> "Patch":
        patch = Patch(prototiles, decode(prototiles, signature))
        vars(patch)["signature"] = signature.strip().lower()  # which spares peeling it again
        return patch
