"""Random substitutions: each tile chooses one of several results of a class."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..algebra import Factor
from ..errors import InputError, quote
from ..model import Patch, Rule, TileSet, named_result, read_label, with_turns, words_of
from ..parsing import Weight, read_weight
from ..progress import ProgressCallback, remembered
from ..search import BreakdownClass, Results
from . import scan_line
from .compatibility import check_same_class, on_common_prototiles
from .diagrams import END, Diagram, Option, Piece, Variant
from .steps import Step

MAX_RESULTS = 1_000  # listed for one prototile

Listed = tuple[tuple[str, Fraction], ...]  # signatures in alphabetical order, with their weights
Chosen = str | Patch | Mapping[str, Weight] | Mapping[Patch, Weight] | Iterable[str | Patch]


@dataclass(frozen=True, init=False)
class RandomSubstitution(Step):
    """Results of one class, given by its label or as an object, from which each tile chooses for itself.

    `results` has one entry for each prototile: "all" takes all its results uniformly, however many there are.
    Otherwise it is a result, a list of them, or a mapping from them to weights; a result is a `Patch` or a
    signature. By default every prototile has "all".
    """

    results: tuple[Listed | None, ...]

    def __init__(self, found: BreakdownClass | str, results: Sequence[Chosen] | None = None) -> None:
        prototiles, factor, words = read_label(str(found))
        self._fill(prototiles, factor, words, ["all"] * len(prototiles) if results is None else results)

    @staticmethod
    def of(rules: Sequence[Rule], weights: Sequence[Weight] | None = None) -> RandomSubstitution:
        """Each tile chooses one of these rules, which must be of one class."""
        weights = [1] * len(rules) if weights is None else weights
        if not rules or len(weights) != len(rules):
            raise InputError("A random substitution needs at least one rule, and as many weights as rules.")
        rules = on_common_prototiles(rules)
        words = [words_of(rule) for rule in rules]
        check_same_class(rules, words)
        results: list[dict[str, Fraction]] = [{} for _ in rules[0].prototiles]
        for rule, weight in zip(rules, map(read_weight, weights), strict=True):
            for listed, signature in zip(results, rule.signatures, strict=True):
                listed[signature] = listed.get(signature, 0) + weight
        mixture = object.__new__(RandomSubstitution)
        mixture._fill(rules[0].prototiles, rules[0].factor, words[0], results)
        return mixture

    @property
    def is_plain(self) -> bool:
        """Whether each prototile has just one result, so that this is a single rule."""
        return all(listed and len(listed) == 1 for listed in self.results)

    @property
    def plain_rule(self) -> Rule | None:
        """The single rule that it is, if it is one."""
        only = (self._result(j, listed[0][0]) for j, listed in enumerate(self.results) if listed)
        return Rule(self.factor, tuple(only)) if self.is_plain else None

    def _fill(self, prototiles: TileSet, factor: Factor, words: tuple[str, ...], results: Sequence[Chosen]) -> None:
        if isinstance(results, str) or len(results) != len(prototiles):
            raise InputError(f"Give results for each of the {len(prototiles)} prototiles.")
        self.__dict__.update(prototiles=prototiles, factor=factor, words=words)
        self.__dict__["results"] = tuple(self._listed(j, chosen) for j, chosen in enumerate(results))

    def _listed(self, j: int, chosen: Chosen) -> Listed | None:
        if chosen == "all":
            return None
        triangle = self.prototiles[j].triangle
        if isinstance(chosen, str | Patch):
            chosen = [chosen]
        weighted = chosen if isinstance(chosen, Mapping) else Counter(chosen)
        if not 0 < len(weighted) <= MAX_RESULTS:
            raise InputError(f"Choose 1 to {MAX_RESULTS:,} results for {triangle}, or all; not {len(weighted):,}.")
        weights: dict[str, Fraction] = {}
        for result, weight in weighted.items():
            signature = _signature(result) if isinstance(result, Patch) else result.strip().lower()
            self._result(j, signature)
            try:
                weights[signature] = weights.get(signature, 0) + read_weight(weight)
            except InputError as error:
                raise InputError(f"{error} It is that of {quote(signature, 12)} for {triangle}.") from None
        if not any(weights.values()):
            raise InputError(f"The weights for {triangle} are all zero. At least one result needs a positive weight.")
        return tuple(sorted(pair for pair in weights.items() if pair[1]))

    def _result(self, j: int, signature: str) -> Patch:
        return named_result(self.prototiles, self.factor, self.words, j, signature)

    def _build(self, report: ProgressCallback) -> Diagram:
        diagram = Diagram(self.prototiles, self.factor)
        for j, listed in enumerate(self.results):
            if listed is None:
                root = diagram.adopt(all_results(self.prototiles, self.factor, self.words, j, report=report))
            else:
                root = diagram.node([self._option(diagram, j, *each) for each in listed])
            diagram.variants.append(Variant(j, root))
        return diagram

    def _option(self, diagram: Diagram, j: int, signature: str, weight: Fraction) -> Option:
        tiles = scan_line.in_order(self.prototiles, self._result(j, signature).tiles)
        return Option(weight, tuple(diagram.piece(Piece(tile, tile.prototile)) for tile in tiles), END)


def _signature(result: Patch) -> str:
    """It says how the symmetric tiles lie, since their supertiles need not be symmetric."""
    return with_turns(result.prototiles, result.signature, result.tiles)


@remembered(32)
def all_results(
    prototiles: TileSet, factor: Factor, words: tuple[str, ...], j: int, *, report: ProgressCallback
) -> Diagram:
    """A diagram whose last node gives each result of one supertile the same chance.

    The search says only which tiles occur at all. So the diagram, and every tiling drawn with it, rests on the
    set of results and not on the order in which a search finds them.
    """
    results = Results(prototiles, factor, j, words, report)
    if not results.count:
        raise InputError(f"The label names no class: {prototiles[j].triangle} has no result with its breakdowns.")
    tiles = {scan_line.upright(prototiles, tile) for tile in results.tiles_in_use()}
    candidates = [
        (Piece(tile, tile.prototile), list(scan_line.edges(prototiles, tile)))
        for tile in sorted(tiles, key=lambda tile: (tile.prototile, [vertex.coefficients for vertex in tile.vertices]))
    ]
    diagram = Diagram(prototiles, factor)
    scan_line.fillings(diagram, candidates, scan_line.outline(results[0]), report)
    return diagram
