"""Substitution rules."""

import cmath
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

from ..algebra import Factor, Point, zeta
from .patches import Patch
from .prototiles import Relabelling
from .signatures import with_turns
from .tile_sets import TileSet
from .tiles import Tile


@dataclass(frozen=True)
class Rule:
    """A substitution rule: `patches[j]` fills prototile j, enlarged by the factor. `verify` says whether it is sound.

    >>> rule = named_rule("n5-1.1.3pmp-1.2.2ppm-f0.1-B.ab", ["3g0", "n0g0"])
    >>> str(rule.factor), rule.tile_counts
    ('a2', ((1, 1), (1, 2)))
    """

    factor: Factor
    patches: tuple[Patch, ...]

    def __repr__(self) -> str:
        tiles = sum(len(patch.tiles) for patch in self.patches)
        return f"<Rule for n = {self.n}, λ = {self.factor}: {tiles:,} tiles in {len(self.patches)} supertiles>"

    @property
    def n(self) -> int:
        """All angles are multiples of π/n."""
        return self.factor.n

    @property
    def prototiles(self) -> TileSet:
        """The tile set, which all its patches share."""
        return self.patches[0].prototiles

    @property
    def tile_counts(self) -> tuple[tuple[int, ...], ...]:
        """The substitution matrix, by rows: entry (i, j) counts prototile i in patch j."""
        columns = [Counter(patch.array.prototiles.tolist()) for patch in self.patches]
        return tuple(tuple(column[i] for column in columns) for i in range(len(columns)))

    @cached_property
    def signatures(self) -> tuple[str, ...]:
        """Each patch as a short string. With the label, which gives tiles, factor and breakdowns, they name it."""
        if self.symmetries == tuple(prototile.symmetries for prototile in self.prototiles):
            return tuple(patch.signature for patch in self.patches)
        return tuple(with_turns(self.prototiles, p.signature, _looks(p.tiles, self.symmetries)) for p in self.patches)

    @cached_property
    def symmetries(self) -> tuple[tuple[Relabelling, ...], ...]:
        """For each prototile, those of its symmetries that its supertiles have too, at every level.

        A tile that is relabelled by any other symmetry looks the same, but grows into another patch.
        """
        before = tuple(prototile.symmetries for prototile in self.prototiles)
        # A tile that loses a symmetry may cost its supertile one, so strike them out until nothing changes.
        while True:
            after = tuple(self._still_symmetric(j, before) for j in range(len(before)))
            if after == before:
                return after
            before = after

    def supertile_from(self, j: int, order: Relabelling) -> list[Tile]:
        """The tiles of patch j, put down so that the supertile's vertices in this order become V0, V1 and V2."""
        first, second, third = (self.factor.point * self.prototiles[j].triangle.vertices[i] for i in order)
        base, apex = complex(second - first), complex(third - first)
        turn, mirror = zeta(self.n, -round(cmath.phase(base) * self.n / cmath.pi)), (apex / base).imag < 0

        @cache
        def moved(point: Point) -> Point:
            turned = (point - first) * turn
            return turned.conjugate() if mirror else turned

        tiles = ((tile.prototile, tile.vertices) for tile in self.patches[j].tiles)
        return [Tile(prototile, (moved(v0), moved(v1), moved(v2))) for prototile, (v0, v1, v2) in tiles]

    def _still_symmetric(self, j: int, kept: Sequence[tuple[Relabelling, ...]]) -> tuple[Relabelling, ...]:
        identity, *others = kept[j]
        looks = _looks(self.patches[j].tiles, kept) if others else set()
        return identity, *(order for order in others if looks.issuperset(self.supertile_from(j, order)))


def _looks(tiles: Iterable[Tile], symmetries: Sequence[Sequence[Relabelling]]) -> set[Tile]:
    """These tiles under every labelling of their vertices that the symmetries of their prototiles allow."""
    return {tile.relabelled(order) for tile in tiles for order in symmetries[tile.prototile]}
