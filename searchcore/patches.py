"""Tiles and patches, with exact vertices."""

from dataclasses import dataclass

from .points import Point
from .prototiles import Prototile


@dataclass(frozen=True, slots=True)
class Tile:
    """A copy of a prototile, by the images of its V0, V1, V2. A reflected tile runs clockwise."""

    prototile: int
    vertices: tuple[Point, Point, Point]


@dataclass(frozen=True)
class Patch:
    """Tiles, and the prototiles that they refer to by position."""

    prototiles: tuple[Prototile, ...]
    tiles: tuple[Tile, ...]

    @property
    def n(self) -> int:
        return self.prototiles[0].triangle.n

    @property
    def signature(self) -> str:
        """The permanent name of a result, from which `Patch.from_signature` rebuilds it."""
        from .signatures import encode

        return encode(self)

    @staticmethod
    def from_signature(prototiles: tuple[Prototile, ...], signature: str) -> "Patch":
        from .signatures import decode

        return decode(prototiles, signature)
