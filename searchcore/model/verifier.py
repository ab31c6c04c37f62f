"""The verifier: an exact check of a rule that shares no geometry with the searches.

It only ever tests numbers for equality, in its own arithmetic. Run each tile's edges anticlockwise. If they
cancel in pairs, except for some that go once round the supertile, then the number of tiles over any point is
the winding number of that boundary: 1 inside and 0 outside. So the tiles cover the supertile exactly. And as
each inner edge is shared whole by two tiles, no vertex can lie inside it.

A supertile has V0 at 0 and V1 on the positive real axis. Side i lies opposite V_i.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from flint import fmpz_poly

from ..algebra import Factor, Point
from .breakdowns import Word, write_word
from .edges import EdgeKind
from .patches import Patch
from .rules import Rule
from .triangles import Triangle


@dataclass(frozen=True)
class Fault:
    """What is wrong, and where: the positions of the patch and of the tile in it, and the ends of an edge."""

    message: str
    patch: int
    tile: int | None = None
    edge: tuple[Point, Point] | None = None
    corner: int | None = None  # of the supertile, if no tile is at fault

    def __str__(self) -> str:
        place = f"Patch {self.patch}" + ("" if self.tile is None else f", tile {self.tile}")
        if self.edge:
            start, end = (list(point.coefficients) for point in self.edge)
            place += f", edge from {start} to {end}"
        return f"{place}: {self.message}."


def verify(rule: Rule) -> Fault | None:
    """The first fault of a rule, or None if it is sound.

    A sound rule has congruent tiles that cover each supertile exactly and edge to edge. It also meets the three
    conditions of Gähler, Kwan and Maloney: (1) all copies of a prototile have the same marks, (2) tiles agree on the
    marks of an edge that they share, and (3) all edges of one kind break down alike. A tile takes its marks from its
    prototile, so (1) comes with congruence.

    >>> rule = named_rule("n5-1.1.3pmp-1.2.2ppm-f0.1-B.ab", ["3g0", "n0g0"])
    >>> print(verify(rule))
    None
    >>> verify(Rule(rule.factor, rule.patches[::-1])).patch
    0
    """
    if fault := _miscount(rule):
        return fault
    seen: dict[EdgeKind, tuple[Word, int, int]] = {}
    try:
        for j, patch in enumerate(rule.patches):
            for side, edges in enumerate(_Check(patch, rule.factor, j).sides()):
                word, kind = _breakdown(patch, j, side, edges), patch.prototiles[j].edges[side]
                first, first_patch, first_side = seen.setdefault(kind, (word, j, side))
                start = f"side {side}, of the kind {kind.letter}, has the breakdown {write_word(word)}, but"
                if word != first:
                    other = f"side {first_side} of patch {first_patch} has {write_word(first)}"
                    return Fault(f"{start} {other}, against condition (3)", j)
                if kind.plain and patch.prototiles.is_marked and word != patch.prototiles.reverse(word):
                    return Fault(f"{start} that of a plain edge must read the same from both ends", j)
    except _Unsound as error:
        return error.fault
    return None


def verify_result(patch: Patch, factor: Factor, supertile: int) -> Fault | None:
    """The first fault of one result or dissection, or None if it is sound."""
    try:
        _Check(patch, factor, supertile).sides()
    except _Unsound as error:
        return error.fault
    return None


def side_breakdowns(patch: Patch, factor: Factor, supertile: int) -> tuple[str, ...]:
    """The breakdowns of sides 0, 1 and 2 of a sound result."""
    sides = _Check(patch, factor, supertile).sides()
    return tuple(write_word(_breakdown(patch, supertile, side, edges)) for side, edges in enumerate(sides))


def checked_breakdowns(patch: Patch, factor: Factor, supertile: int) -> tuple[str, ...] | None:
    """The same for any patch: None if it is not sound."""
    try:
        return side_breakdowns(patch, factor, supertile)
    except _Unsound:
        return None


def _miscount(rule: Rule) -> Fault | None:
    """The fault of a rule that does not have one patch for each prototile."""
    if not rule.patches:
        return Fault("it is missing, and a rule needs a patch for each prototile", 0)
    given, needed = len(rule.patches), len(rule.prototiles)
    if given < needed:
        return Fault(f"it is missing, and a rule needs a patch for each of its {needed} prototiles", given)
    if given > needed:
        return Fault(f"there is no prototile {needed} for it to fill", needed)
    return None


class _Unsound(Exception):
    def __init__(self, fault: Fault) -> None:
        self.fault = fault


class _Edge(NamedTuple):
    """A tile's edge, run anticlockwise round it."""

    start: Point
    end: Point
    tile: int
    kind: EdgeKind
    forward: bool  # whether its arrow points from start to end


def _breakdown(patch: Patch, supertile: int, side: int, edges: list[_Edge]) -> Word:
    word = tuple(edge.kind.signed(edge.forward) for edge in edges)
    return patch.prototiles.reverse(word) if patch.prototiles[supertile].signed_edges[side] < 0 else word


class _Ring:
    """Numbers are polynomials in ζ here."""

    def __init__(self, n: int) -> None:
        self.n, self.modulus = n, fmpz_poly.cyclotomic(2 * n)
        self.powers = [fmpz_poly([0] * i + [1]) % self.modulus for i in range(2 * n)]
        # a_k is ζ^(k-1) + ζ^(k-3) + … + ζ^(1-k). A negative index gives the right power, because ζ^2n is 1.
        self.lengths = [sum((self.powers[k - 1 - 2 * i] for i in range(k)), fmpz_poly()) for k in range(n)]

    def number(self, coefficients: Iterable[int]) -> fmpz_poly:
        return sum((self.lengths[k] * times for k, times in enumerate(coefficients, 1)), fmpz_poly())

    def turn(self, number: fmpz_poly, angle: int) -> fmpz_poly:
        return number * self.powers[angle % (2 * self.n)] % self.modulus


_ring = cache(_Ring)


@lru_cache(maxsize=256)
def _congruent_copies(triangle: Triangle) -> dict[object, bool]:
    """V1 - V0 and V2 - V0 in every position that a tile can have, and whether it runs anticlockwise.

    A tile that shares edges with others, up to the supertile's sides, is turned by a multiple of π/n.
    """
    ring, k0 = _ring(triangle.n), triangle.angles[0]
    _, to_v2, to_v1 = (ring.number(side.coefficients) for side in triangle.sides)
    return {
        (_key(ring.turn(to_v1, angle)), _key(ring.turn(to_v2, angle + sense * k0))): sense > 0
        for angle in range(2 * ring.n)
        for sense in (1, -1)
    }


class _Check:
    def __init__(self, patch: Patch, factor: Factor, supertile: int) -> None:
        self.patch, self.supertile, self.n = patch, supertile, patch.n
        ring = _ring(self.n)
        self.turn, self.factor = ring.turn, ring.number(factor.coefficients)
        self.lengths = {kind.length: ring.number(kind.length.coefficients) for kind in patch.prototiles.kinds}

    def fault(self, message: str, tile: int | None = None, edge: _Edge | None = None) -> _Unsound:
        return _Unsound(Fault(message, self.supertile, tile, edge and (edge.start, edge.end)))

    def sides(self) -> list[list[_Edge]]:
        """The tile edges along sides 0, 1 and 2, anticlockwise."""
        if not self.patch.tiles:
            raise self.fault("it has no tiles")
        edges: dict[tuple[Point, Point], _Edge] = {}
        for edge in self.edges():
            if (other := edges.setdefault((edge.start, edge.end), edge)) is not edge:
                raise self.fault(f"it overlaps tile {other.tile}, on the same side of this edge", edge.tile, edge)
        unpaired = []
        for edge in edges.values():
            twin = edges.get((edge.end, edge.start))
            if twin is None:
                unpaired.append(edge)
            elif twin.kind != edge.kind:
                message = f"its edge here is of the kind {edge.kind.letter}, and that of tile {twin.tile} of the kind"
                raise self.fault(f"{message} {twin.kind.letter}, against condition (2)", edge.tile, edge)
            elif twin.forward == edge.forward and not edge.kind.plain:
                message = f"its arrow here opposes that of tile {twin.tile}, against condition (2)"
                raise self.fault(message, edge.tile, edge)
        return self.boundary(unpaired)

    def edges(self) -> list[_Edge]:
        """The edges of all tiles, once each tile has proved congruent to its prototile."""
        shapes = [_congruent_copies(prototile.triangle) for prototile in self.patch.prototiles]
        edges = []
        for index, tile in enumerate(self.patch.tiles):
            prototile = self.patch.prototiles[tile.prototile]
            v0, v1, v2 = (vertex.polynomial for vertex in tile.vertices)
            anticlockwise = shapes[tile.prototile].get((_key(v1 - v0), _key(v2 - v0)))
            if anticlockwise is None:
                message = f"its vertices, in this order, are not congruent to V0, V1, V2 of {prototile.triangle}"
                raise self.fault(message, index)
            for side, kind in enumerate(prototile.edges):
                start, end = tile.vertices[(side + 1) % 3], tile.vertices[(side + 2) % 3]
                along = prototile.signed_edges[side] > 0
                ends = (start, end) if anticlockwise else (end, start)
                edges.append(_Edge(*ends, index, kind, along == anticlockwise))
        return edges

    def boundary(self, unpaired: list[_Edge]) -> list[list[_Edge]]:
        """Walk round the supertile on the unpaired edges, which must use them all."""
        triangle = self.patch.prototiles[self.supertile].triangle
        by_ends = {(_key(edge.start.polynomial), _key(edge.end.polynomial)): edge for edge in unpaired}
        sides: list[list[_Edge]] = [[], [], []]
        corner, direction, gap = fmpz_poly(), 0, None
        for side in (2, 0, 1):  # from V0 to V1, on to V2, and back
            here, corner = corner, corner + self.turn(self.factor * self.lengths[triangle.sides[side]], direction)
            steps = [self.turn(length, direction) for length in self.lengths.values()]
            while here != corner:
                keys = ((_key(here), _key(here + step)) for step in steps)
                edge = next((by_ends.pop(key) for key in keys if key in by_ends), None)
                if edge is None:
                    gap = gap or self.gap(side, sides[side])
                    break
                sides[side].append(edge)
                here = edge.end.polynomial
            direction += self.n - triangle.angles[(side + 2) % 3]
        if gap:
            raise gap
        if by_ends:
            edge = next(iter(by_ends.values()))
            message = "no tile shares this whole edge: there is a gap, an overlap, or a meeting not edge to edge"
            raise self.fault(message, edge.tile, edge)
        return sides

    def gap(self, side: int, walked: list[_Edge]) -> _Unsound:
        if not walked:
            message = f"no tile's edge starts side {side} of the supertile at V{(side + 1) % 3}"
            return _Unsound(Fault(message, self.supertile, corner=(side + 1) % 3))
        message = f"the tiles along side {side} end here, and not at the supertile's corner V{(side + 2) % 3}"
        return self.fault(message, walked[-1].tile, walked[-1])


def _key(number: fmpz_poly) -> tuple[int, ...]:
    return tuple(map(int, number.coeffs()))
