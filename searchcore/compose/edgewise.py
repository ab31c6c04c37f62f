"""Substitution with partial results: the breakdown is chosen edge by edge.

The edges on a supertile's sides keep the breakdowns of one class, and those inside it get any breakdowns with
which each of its tiles has a result. So neighbours always agree, and no choice looks beyond its own supertile.
A variant is then a prototile together with the breakdowns of its three sides.
"""

import operator
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from ..algebra import Factor
from ..errors import InputError
from ..model import EdgeKind, Patch, Prototile, TileSet, read_label, read_word, shapes, side_breakdowns
from ..progress import ProgressCallback, remembered
from ..search import BreakdownClass, Results
from . import scan_line
from .diagrams import Diagram, Option, Piece, Variant
from .steps import Step

MAX_RESULTS = 2_000  # of all prototiles together, partial ones included
# With more results than this, a tile departs from the class on at most one side, or the diagram would have
# millions of nodes. The tilings depend on this number, so it must never change.
FEW_RESULTS = 1_000

Sides = tuple[str, ...]  # the breakdowns of sides 0, 1 and 2


@dataclass(frozen=True, init=False)
class EdgeByEdge(Step):
    """All results of a class's set, factor and arrows, partial ones included, wherever their neighbours allow.

    The class, given by its label or as an object, fixes the breakdowns on the sides of supertiles.
    """

    def __init__(self, found: BreakdownClass | str) -> None:
        super().__init__(*read_label(str(found)))

    def _build(self, report: ProgressCallback) -> Diagram:
        triangles, results = shapes(self.prototiles), results_by_sides(self.prototiles, self.factor, report=report)
        usual = dict(zip(self.prototiles.kinds, self.words, strict=True))
        variants = [(j, tuple(usual[kind] for kind in each.edges)) for j, each in enumerate(self.prototiles)]
        for j, sides in variants:
            if sides not in results[j]:
                raise InputError(f"The label names no class: {triangles[j]} has no result with its breakdowns.")
        freedom = 3 if sum(len(patches) for each in results for patches in each.values()) <= FEW_RESULTS else 1
        variants += [
            (j, sides)
            for j, each in enumerate(results)
            for sides in sorted(each)
            if 0 < sum(map(operator.ne, sides, variants[j][1])) <= freedom
        ]
        diagram = Diagram(self.prototiles, self.factor)
        for j, sides in variants:
            options = [
                Option(1, (), self._choose(diagram, variants, usual, patch, report)) for patch in results[j][sides]
            ]
            fixed = set(zip(self.prototiles[j].edges, sides, strict=True))
            diagram.variants.append(Variant(j, diagram.node(options), not _in_a_class(fixed, self.prototiles, results)))
        return diagram

    def _choose(
        self,
        diagram: Diagram,
        variants: Sequence[tuple[int, Sides]],
        usual: dict[EdgeKind, str],
        patch: Patch,
        report: ProgressCallback,
    ) -> int:
        """The node that gives breakdowns to the inner edges of one result, all ways being equally likely."""
        outline = scan_line.outline(patch)
        edges = {tile: list(scan_line.edges(self.prototiles, tile)) for tile in patch.tiles}
        words = {
            edge: {usual[kind]}
            for tile in patch.tiles
            for edge, kind in zip(edges[tile], self.prototiles[tile.prototile].edges, strict=True)
            if edge in outline
        }
        boundary = [edge._replace(word=word) for edge, (word,) in words.items()]
        possible = {
            tile: {variant: sides for variant, (j, sides) in enumerate(variants) if j == tile.prototile}
            for tile in patch.tiles
        }
        # Striking out what no neighbour allows leaves the sweep few dead ends.
        struck = True
        while struck:
            struck = False
            for tile, left in possible.items():
                for side, edge in enumerate(edges[tile]):
                    if allowed := words.get(edge):
                        for variant in [variant for variant, sides in left.items() if sides[side] not in allowed]:
                            del left[variant]
                            struck = True
                    struck |= edge.twin not in words
                    words[edge.twin] = {sides[side] for sides in left.values()}
        candidates = [
            (Piece(tile, variant), [edge._replace(word=word) for edge, word in zip(edges[tile], sides, strict=True)])
            for tile, left in possible.items()
            for variant, sides in left.items()
        ]
        return scan_line.fillings(diagram, candidates, boundary, report)


def few_results(prototiles: TileSet, factor: Factor, report: ProgressCallback) -> list[Iterable[Patch]]:
    """All results of each prototile, unless they are past the limit."""
    supertiles = [Results(prototiles, factor, j, report=report) for j in range(len(prototiles))]
    total = 0
    for results in supertiles:
        if (total := total + results.count) > MAX_RESULTS:
            raise InputError(
                f"Edge by edge takes at most {MAX_RESULTS:,} results, partial ones included, "
                f"and the factor {factor} has at least {total:,} with these arrows."
            )
    return [*supertiles]


@remembered(8)
def results_by_sides(
    prototiles: TileSet, factor: Factor, *, report: ProgressCallback
) -> list[dict[Sides, list[Patch]]]:
    """For each prototile, its results in the order of their signatures.

    A plain edge has no direction in which to read it, so it takes only breakdowns that are the same from both ends.
    """
    grouped = []
    for j, results in enumerate(few_results(prototiles, factor, report)):
        by_sides = defaultdict(list)
        for patch in sorted(results, key=lambda patch: patch.signature):
            report()
            sides = side_breakdowns(patch, factor, j)
            plain = (read_word(word) for word, kind in zip(sides, prototiles[j].edges, strict=True) if kind.plain)
            if all(word == prototiles.reverse(word) for word in plain):
                by_sides[sides].append(patch)
        grouped.append(dict(by_sides))
    return grouped


def _in_a_class(fixed: set[tuple[EdgeKind, str]], tiles: Sequence[Prototile], had: Sequence[Collection[Sides]]) -> bool:
    """Whether the breakdowns `fixed` extend to one for each kind, with which all these prototiles have results."""
    if len(dict(fixed)) < len(fixed):
        return False
    return not tiles or any(
        _in_a_class(fixed | set(zip(tiles[0].edges, sides, strict=True)), tiles[1:], had[1:]) for sides in had[0]
    )
