"""A substitution as a decision diagram, which is all that inflation and the viewer need to know of it.

To fill a supertile, start at the root of its variant. At each node one draw picks an option, which lays some tiles
and leads to the next node. A plain rule has one option for each prototile; millions of results share a few
thousand nodes. Variants are the prototiles, and after them any prototiles that come with other breakdowns.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..algebra import Factor
from ..model import Tile, TileSet
from .random_numbers import RANGE

END = -1


class Piece(NamedTuple):
    """A tile in a supertile, and the variant as which it will be filled in its turn."""

    tile: Tile
    variant: int


class Option(NamedTuple):
    """One way on from a node: its weight, the pieces that it lays, and where it leads."""

    weight: int | Fraction
    pieces: tuple[int, ...]
    next: int  # an earlier node, or END


class Variant(NamedTuple):
    """A prototile with one set of breakdowns, and the node at which its filling starts."""

    prototile: int
    root: int
    partial: bool = False  # whether its results belong to no class


@dataclass(eq=False)
class Diagram:
    """It is built once, by `piece` and `node`, and then only read."""

    prototiles: TileSet
    factor: Factor
    variants: list[Variant] = field(default_factory=list)
    nodes: list[Sequence[Option]] = field(default_factory=list)
    pieces: dict[Piece, int] = field(default_factory=dict)

    def piece(self, piece: Piece) -> int:
        """The number of a piece, which is added if it is new."""
        return self.pieces.setdefault(piece, len(self.pieces))

    def node(self, options: Sequence[Option]) -> int:
        """Add a node, and return its number."""
        self.nodes.append(options)
        return len(self.nodes) - 1

    def adopt(self, other: "Diagram") -> int:
        """Add all the nodes of another diagram, and return the last."""
        pieces, shift = [self.piece(piece) for piece in other.pieces], len(self.nodes)
        self.nodes += [
            [
                Option(weight, tuple(pieces[i] for i in laid), to if to == END else to + shift)
                for weight, laid, to in node
            ]
            for node in other.nodes
        ]
        return len(self.nodes) - 1

    @property
    def has_choices(self) -> bool:
        """Whether some supertile can be filled in more than one way."""
        return any(len(node) > 1 for node in self.nodes)

    @cached_property
    def most_tiles(self) -> NDArray[np.float64]:
        """Entry (i, j): the most copies of prototile i in a filling of prototile j. This is M where M is unique."""
        size, of_variant = len(self.prototiles), np.array([variant.prototile for variant in self.variants])
        most = np.zeros((len(self.nodes) + 1, size))  # The last row is END's.
        for node, options in enumerate(self.nodes):
            laid = (np.bincount(of_variant, self._laid(option), size) + most[option.next] for option in options)
            most[node] = np.max(list(laid), axis=0)
        filled = most[[variant.root for variant in self.variants]]
        return np.array([filled[of_variant == j].max(axis=0) for j in range(size)]).T

    @property
    def mean_tiles(self) -> NDArray[np.float64]:
        """Entry (i, j): the mean number of tiles of variant i in a filling of variant j."""
        return self._means[:-1]

    @property
    def entropies(self) -> NDArray[np.float64]:
        """For each variant, the entropy of its filling in bits."""
        return np.asarray(self._means[-1])

    @cached_property
    def _means(self) -> NDArray[np.float64]:
        means = np.zeros((len(self.nodes) + 1, len(self.variants) + 1))
        for node, options in enumerate(self.nodes):
            total = sum(option.weight for option in options)
            for option in options:
                if chance := float(option.weight / total):
                    means[node] += chance * (np.append(self._laid(option), -math.log2(chance)) + means[option.next])
        return means[[variant.root for variant in self.variants]].T

    def _laid(self, option: Option) -> NDArray[np.int64]:
        return np.bincount(self.piece_variants[list(option.pieces)], minlength=len(self.variants))

    @cached_property
    def piece_variants(self) -> NDArray[np.int64]:
        """For each piece, the variant as which it is filled."""
        return np.array([piece.variant for piece in self.pieces])


def thresholds(weights: Sequence[int | Fraction]) -> list[int]:
    """A draw picks the first alternative whose bound exceeds it."""
    total = sum(weights)
    return [RANGE * upto // total for upto in accumulate(weights)]
