"""Recipes: all that fixes a patch of a tiling."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..algebra import MAX_FACTOR, Factor, Matrix, degree, greatest_spelling, multiply, zeta
from ..errors import InputError, blame, quote
from ..model import Patch, Rule, Star, Tile, TileArray, TileSet, on_representative, shapes, sound, substitution_matrix
from .compatibility import check_same_prototiles
from .edgewise import EdgeByEdge
from .flips.moves import Move, read_moves, write_moves
from .flips.rearranging import MAX_FLIP_TILES, rearrange
from .frames import Frame
from .inflation import Window, grow
from .mixtures import RandomSubstitution
from .random_numbers import MAX_SEED, RANGE, Keys, Stream, first_key, mix, random_numbers
from .steps import Step

ORDERS = ("repeat", "once", "random")
MAX_STEPS = 64
MAX_LEVEL = 64
MAX_TILES = 20_000_000  # with up to six coefficients for a point, and fewer in proportion
MAX_RULE_TILES = 100_000
MAX_WEIGHT = 10_000  # of an edge's length, so that the coordinates within one supertile fit into 32 bits


@dataclass(frozen=True, init=False)
class Recipe:
    """A prototile, substituted `level` times. The same recipe gives the same patch everywhere and for good.

    A step is a `Rule`, a `RandomSubstitution` or an `EdgeByEdge`; the first is applied first. With the `order`
    "repeat" they start again when they run out, with "once" they do not, and with "random" each level chooses one.
    With `star`, the name of a vertex star, the patch grows from that instead of a prototile.
    `flips` rearranges the patch: "3 s100" makes flip number 3 and then a hundred at random.
    Its `frame` is None, unless `fill` has given it one.

    >>> rule = named_rule("n5-1.1.3pmp-1.2.2ppm-f0.1-B.ab", ["3g0", "n0g0"])
    >>> Recipe(rule, level=5, prototile=1).patch()
    <Patch of 144 tiles, n = 5>
    """

    steps: tuple[Step, ...]
    level: int
    prototile: int
    order: str
    seed: int
    flips: tuple[Move, ...]
    star: str | None
    frame: Frame | None = field(default=None, repr=False)

    def __init__(
        self,
        steps: Rule | Step | Sequence[Rule | Step],
        level: int,
        prototile: int = 0,
        *,
        order: str = "repeat",
        seed: int = 0,
        flips: str | Sequence[Move] = "",
        star: str | None = None,
    ) -> None:
        fields = self.__dict__
        with blame("steps"):
            fields["steps"] = _steps([steps] if isinstance(steps, Rule | Step) else steps)
        if order not in ORDERS:
            raise InputError(f"The order is one of {', '.join(ORDERS)}, not {quote(order)}.", "order")
        fields["order"] = order
        fields["level"] = _whole(level, self.deepest, "level")
        fields["prototile"] = _whole(prototile, len(self.prototiles) - 1, "prototile")
        with blame("star"):
            fields["star"] = Star.from_name(self.prototiles, star).name if star else None
        fields["seed"] = _whole(seed, MAX_SEED, "seed")
        with blame("flips"):
            fields["flips"] = read_moves(flips) if isinstance(flips, str) else tuple(flips)

    @property
    def n(self) -> int:
        """All angles are multiples of π/n."""
        return self.steps[0].factor.n

    @property
    def prototiles(self) -> TileSet:
        """The tile set that all steps share."""
        return self.steps[0].prototiles

    @property
    def deepest(self) -> int:
        """The largest level that there is."""
        return len(self.steps) if self.order == "once" else MAX_LEVEL

    @property
    def sequence(self) -> list[int]:
        """The position of the step for each level, down to the deepest."""
        if self.order != "random":
            return [level % len(self.steps) for level in range(self.deepest)]
        drawn = random_numbers(first_key(self.seed, Stream.STEPS), np.arange(self.deepest))
        return [draw * len(self.steps) // RANGE for draw in drawn.tolist()]

    @property
    def applied(self) -> list[Step]:
        """The step of each level of the patch."""
        return [self.steps[i] for i in self.sequence[: self.level]]

    @property
    def scale(self) -> float:
        """The total factor as a float."""
        return math.prod(step.factor.value for step in self.applied)

    @property
    def factor(self) -> Factor:
        """The total factor, which must be within the limit for factors."""
        self._check_factor()
        total = math.prod((step.factor.point for step in self.applied), start=zeta(self.n, 0))
        return Factor(self.n, greatest_spelling(total))

    @property
    def matrix(self) -> Matrix | None:
        """The total M; None where the areas do not fix it."""
        matrices = [substitution_matrix(shapes(self.prototiles), step.factor) for step in self.applied]
        return None if None in matrices else multiply(reversed(list(filter(None, matrices))), len(self.prototiles))

    @property
    def entropy(self) -> float:
        """The entropy of the tiles' choices in this patch, in bits for each tile, on average.

        It is an upper bound on the entropy of the patch, since different choices may give the same tiles.
        Flips and the choice of the steps are not counted.
        """
        tiles: NDArray[Any]
        tiles, bits = np.bincount(self.start.prototiles, minlength=len(self.steps[0].diagram().variants)), 0.0
        for diagram in (step.diagram() for step in self.applied):
            bits += float(diagram.entropies @ tiles)
            tiles = diagram.mean_tiles @ tiles
            bits, tiles = bits / tiles.sum(), tiles / tiles.sum()
        return float(bits)

    @property
    def start(self) -> TileArray:
        """The tiles at level 0."""
        if self.star:
            return Star.from_name(self.prototiles, self.star).patch.array
        return TileArray.of(self.n, [Tile(self.prototile, self.prototiles[self.prototile].triangle.vertices)])

    @property
    def keys(self) -> Keys:
        """Those of the tiles at level 0."""
        numbers = len(self.prototiles) + np.arange(len(self.start)) if self.star else self.prototile
        return mix(first_key(self.seed, Stream.TILES), numbers)

    @property
    def options(self) -> dict[str, str]:
        """Its fields other than the steps, as text. Those of its frame are among them."""
        names = "order", "seed", "star" if self.star else "prototile", "level"
        flips = {"flips": write_moves(self.flips)} if self.flips else {}
        return {name: str(getattr(self, name)) for name in names} | flips | (self.frame.options if self.frame else {})

    @property
    def unframed(self) -> "Recipe":
        """The recipe of the whole patch, without any frame."""
        start = self.steps, self.level, self.prototile
        return Recipe(*start, order=self.order, seed=self.seed, flips=self.flips, star=self.star)

    @property
    def most_tiles(self) -> int:
        """The limit for a patch, which is lower where a point has many coefficients."""
        return MAX_TILES * 6 // max(degree(self.n), 6)

    def at(self, level: int, prototile: int | None = None) -> "Recipe":
        """The same steps at another level, or from another prototile. Flips belong to one patch, and are left out."""
        start, star = (self.prototile, self.star) if prototile is None else (prototile, None)
        return Recipe(self.steps, level, start, order=self.order, seed=self.seed, star=star)

    def patch(self) -> Patch:
        """The tiles, exactly. They fill the enlarged prototile, with V0 at 0, or the enlarged star around 0."""
        if self.flips:
            self.check_size(MAX_FLIP_TILES, "rearranging")
        self.check_size(self.most_tiles, "a patch")
        patch = self.grow()
        with blame("flips"):
            return rearrange(patch, self.flips, self.seed) if self.flips else patch

    def rule(self) -> Rule:
        """All the levels as one rule. No step may be random."""
        self.check_rule()
        return Rule(self.factor, tuple(self.at(self.level, j).patch() for j in range(len(self.prototiles))))

    def check_rule(self) -> None:
        """Refuse a recipe whose levels do not make one rule, without making the rule."""
        needed = "Only a sequence of plain rules, without flips, is one rule."
        if self.flips:
            raise InputError(f"{needed} This patch has flips.")
        for position in self.sequence[: self.level]:
            if self.steps[position].is_random:
                raise InputError(f"{needed} Step {position + 1} chooses among several results.")
        _check_level(self.level, self.rule_sizes(), MAX_RULE_TILES, "one rule")
        self._check_factor()

    def grow(self, window: Window | None = None) -> Patch:
        """The patch before any flips, with no check of its size. With a window, only the tiles near it are made."""
        diagrams = [step.diagram() for step in self.applied]
        return grow(self.steps[0].diagram(), diagrams, self.start, self.keys, window)

    def sizes(self) -> Iterator[int]:
        """The number of tiles at each level from 0, as M predicts it; an upper bound where M is not unique."""
        triangles = shapes(self.prototiles)
        tiles = np.bincount(self.start.prototiles, minlength=len(triangles)).astype(object)
        yield int(tiles.sum())
        for step in (self.steps[i] for i in self.sequence):
            matrix = substitution_matrix(triangles, step.factor) or step.diagram().most_tiles.tolist()
            tiles = np.array([[int(entry) for entry in row] for row in matrix], dtype=object) @ tiles
            yield int(tiles.sum())

    def rule_sizes(self) -> Iterator[int]:
        """The number of tiles at each level from 0, in the supertiles of all the prototiles together."""
        return map(sum, zip(*(self.at(0, j).sizes() for j in range(len(self.prototiles))), strict=True))

    def level_within(self, limit: int) -> int:
        """The largest level with at most that many tiles."""
        return len(list(takewhile(lambda size: size <= limit, self.sizes()))) - 1

    def check_size(self, limit: int, purpose: str) -> None:
        """Refuse a level with more than `limit` tiles, and name the largest level that fits."""
        _check_level(self.level, self.sizes(), limit, purpose)

    def _check_factor(self) -> None:
        if not 1 < self.scale <= MAX_FACTOR:
            raise InputError(f"A factor must be above 1 and at most {MAX_FACTOR:,}; this level has {self.scale:.5g}.")


def inflate(
    rules: Rule | Sequence[Rule], level: int, prototile: int = 0, *, random: bool = False, seed: int = 0
) -> Patch:
    """A prototile substituted `level` times, by the rules in turn or, with `random`, by one drawn for each tile."""
    rules = [rules] if isinstance(rules, Rule) else rules
    return Recipe(RandomSubstitution.of(rules) if random else rules, level, prototile, seed=seed).patch()


def _steps(given: Sequence[Rule | Step]) -> tuple[Step, ...]:
    if not given:
        raise InputError("The recipe is empty. It needs at least one step.")
    if len(given) > MAX_STEPS:
        raise InputError(f"A recipe has at most {MAX_STEPS} steps, not {len(given):,}.")
    if len({each.prototiles for each in given}) > 1:
        given = [on_representative(sound(each)) if isinstance(each, Rule) else each for each in given]
    steps = tuple(RandomSubstitution.of([each]) if isinstance(each, Rule) else each for each in given)
    check_same_prototiles([step.prototiles for step in steps], "step")
    if (length := max((kind.length for kind in steps[0].prototiles.kinds), key=lambda x: x.weight)).weight > MAX_WEIGHT:
        raise InputError(
            f"An edge has the length {length}, and inflation takes sums of up to {MAX_WEIGHT:,} lengths a_k. "
            "Give the rule at a smaller scale."
        )
    if len(steps) > 1 and any(isinstance(step, EdgeByEdge) for step in steps):
        raise InputError("Edge by edge chooses the breakdowns of its own next level, so it must be the only step.")
    return steps


def _whole(value: object, largest: int, name: str) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or not 0 <= value <= largest:
        raise InputError(f"The {name} must be a whole number from 0 to {largest}, not {quote(value)}.", name)
    return int(value)


def _check_level(level: int, sizes: Iterator[int], limit: int, purpose: str) -> None:
    upto = [size for _, size in zip(range(level + 1), sizes, strict=False)]
    if upto[-1] > limit:
        fits = sum(size <= limit for size in upto) - 1
        size = f"{upto[-1]:,}" if upto[-1] < 10**15 else f"about 10^{len(str(upto[-1])) - 1}"
        raise InputError(
            f"Level {level} has {size} tiles, and the limit for {purpose} is {limit:,}. "
            f"The largest level that fits is {fits}, with {upto[fits]:,}.",
            "level",
            (str(fits),),
        )
