"""Substitution rules."""

from collections import Counter
from dataclasses import dataclass

from ..algebra import Factor
from .patches import Patch
from .prototiles import Prototile


@dataclass(frozen=True)
class Rule:
    """One patch for each prototile: `patches[j]` fills supertile j. `verify` says whether it is sound."""

    factor: Factor
    patches: tuple[Patch, ...]

    def __repr__(self) -> str:
        tiles = sum(len(patch.tiles) for patch in self.patches)
        return f"<Rule for n = {self.n}, λ = {self.factor}: {tiles:,} tiles in {len(self.patches)} supertiles>"

    @property
    def n(self) -> int:
        return self.factor.n

    @property
    def prototiles(self) -> tuple[Prototile, ...]:
        return self.patches[0].prototiles

    @property
    def tile_counts(self) -> tuple[tuple[int, ...], ...]:
        """The rule's own M, by rows: entry (i, j) counts prototile i in patch j."""
        columns = [Counter(patch.array.prototiles.tolist()) for patch in self.patches]
        return tuple(tuple(column[i] for column in columns) for i in range(len(columns)))

    @property
    def signatures(self) -> tuple[str, ...]:
        return tuple(patch.signature for patch in self.patches)
