"""The rule of which we know the exact vertices, and each edge with its kind and its arrow, but no prototiles."""

import cmath
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..algebra import Factor, Point, as_length, real_coefficients, zeta
from ..model import EdgeKind, Patch, Prototile, Rule, Tile, TileSet, Triangle, relabellings, representative, verify

Corners = tuple[Point, Point, Point]


class Mark(NamedTuple):
    """The kind of an edge, by its number."""

    number: int
    plain: bool


def marked_graph_rule(
    supertiles: Sequence[Sequence[Corners]], marks: Sequence[Mapping[tuple[Point, Point], Mark]]
) -> Rule | None:
    """The sound rule with these triangles, whose edges have these marks from their tails to their tips.

    The marks do not say which prototile each supertile is, nor which way up it lies. We take them to be those of
    the representative of the marking, in its order, as in every named rule, and return None if that is not sound.
    A tile whose marks are symmetric is laid in any one way.
    """
    laid = [[_laid(corners, own) for corners in tiles] for tiles, own in zip(supertiles, marks, strict=True)]
    distinct = {prototile.look: prototile for row in laid for prototile, _ in row}
    if len(distinct) != len(supertiles):
        return None
    prototiles = representative(TileSet(sorted(distinct.values(), key=lambda each: each.triangle)))
    positions = {prototile.look: j for j, prototile in enumerate(prototiles)}
    if positions.keys() != distinct.keys():
        return None
    patches = []
    for row in laid:
        tiles = []
        for found, corners in row:
            j = positions[found.look]
            orders = relabellings(found.triangle)
            order = next(each for each in orders if found.relabelled(each) == prototiles[j].signed_edges)
            tiles.append(Tile(j, corners).relabelled(order))
        patches.append(Patch(prototiles, tuple(tiles)))
    # The largest angle is at V2, so the first supertile reaches furthest right at V1, which is λ times side 2.
    base = max((point for corners in supertiles[0] for point in corners), key=lambda point: complex(point).real)
    factor, _ = base.over(prototiles[0].triangle.sides[2].point)  # If that is not whole, the verifier says so.
    rule = Rule(Factor(prototiles.n, real_coefficients(factor)), tuple(patches))
    return None if verify(rule) else rule


def _laid(corners: Corners, marks: Mapping[tuple[Point, Point], Mark]) -> tuple[Prototile, Corners]:
    """A triangle as a prototile, and its corners by ascending angle."""
    n = corners[0].n
    places = list(map(complex, corners))
    turns = (cmath.phase((places[i - 1] - places[i]) / (places[i - 2] - places[i])) for i in range(3))
    angles = [round(abs(turn) * n / cmath.pi) for turn in turns]
    order = sorted(range(3), key=angles.__getitem__)
    v0, v1, v2 = (corners[i] for i in order)
    kinds = []
    arrows = ""
    for start, end in ((v1, v2), (v2, v0), (v0, v1)):
        mark = marks.get((start, end)) or marks[end, start]
        direction = round(cmath.phase(complex(end - start)) * n / cmath.pi)
        kinds.append(EdgeKind(mark.number, as_length((end - start) * zeta(n, -direction)), mark.plain))
        arrows += "." if mark.plain else "+" if (start, end) in marks else "-"
    k0, k1, k2 = sorted(angles)
    triangle = Triangle((k0, k1, k2), tuple(kind.length for kind in kinds))
    return Prototile(triangle, arrows, tuple(kinds)), (v0, v1, v2)
