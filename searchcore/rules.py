"""Substitution rules."""

from dataclasses import dataclass

from .factors import Factor
from .patches import Patch
from .prototiles import Prototile


@dataclass(frozen=True)
class Rule:
    """One patch for each prototile: `patches[j]` fills supertile j. `verify` says whether it is sound."""

    factor: Factor
    patches: tuple[Patch, ...]

    @property
    def n(self) -> int:
        return self.factor.n

    @property
    def prototiles(self) -> tuple[Prototile, ...]:
        return self.patches[0].prototiles

    @property
    def signatures(self) -> tuple[str, ...]:
        return tuple(patch.signature for patch in self.patches)
