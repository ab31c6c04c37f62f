"""Arrow choices: the markings with one arrowed kind for each length, and the fixed representative of each.

Two assignments of arrows to a set are one choice when they differ by reversing all arrows on one length, or
by relabelling a prototile with one of its own symmetries. The representative is the first assignment of the
choice, with `+` before `-`, among those that obey the parity rule if any does, and among all otherwise.

The parity rule wants both arrows to point in or both out at an even angle, and one of each at an odd one. A choice
is standard if one of its assignments obeys it.

An assignment is a vector over GF(2), one bit a side. Whether the two legs of an isosceles tile have equal
signs never changes within a choice. Given that, each move adds a fixed vector, so a choice is a coset and
its first element comes from elimination. An equilateral tile stands apart: its arrows run round it (`+++`)
or they do not (`++-`), and no move changes which.

A set may hold a triangle twice. Such twins must differ by more than a relabelling, and exchanging them is a
further move. It is not linear, so we find the choices without it, and keep the first of those that it joins.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import compress, product

from ..algebra import Length
from .prototiles import Prototile, shapes
from .tile_sets import TileSet
from .triangles import Triangle, is_scalene, lengths_in_use, twins


def arrow_choices(triangles: Sequence[Triangle]) -> Iterator[TileSet]:
    """The representative of every arrow choice of a set."""
    choices = _ordered_choices(triangles)
    if not twins(triangles):
        return choices
    return (choice for choice in choices if all_differ(choice) and choice_representative(choice) == choice)


def _ordered_choices(triangles: Sequence[Triangle]) -> Iterator[TileSet]:
    standard = {_first(triangles, _bits(choice)): choice for choice in standard_choices(triangles)}
    for base, free in _cosets(triangles):
        moves = _echelon(_moves(triangles, base))
        for bits in _span(base, free):
            first = _reduce(bits, moves)
            yield standard.get(first) or _choice(triangles, first)


def standard_choices(triangles: Sequence[Triangle]) -> Iterator[TileSet]:
    """The representative of every standard choice, without visiting the others."""
    if _may_be_standard(triangles):
        for bits in _span(*_standard_coset(triangles)):
            yield _choice(triangles, bits)


def _may_be_standard(triangles: Sequence[Triangle]) -> bool:
    """A symmetric triangle obeys the parity rule in only one way, so it cannot have a twin."""
    return triangles[0].n % 2 == 1 and all(is_scalene(triangles[j]) for j in twins(triangles))


def count_choices(triangles: Sequence[Triangle], standard: bool = False) -> int:
    """How many choices must be looked at: all that there are, and with twins some more."""
    if standard:
        return 1 << len(_standard_coset(triangles)[1]) if _may_be_standard(triangles) else 0
    # By Burnside's lemma, it is the mean over all reversals of some lengths of the assignments that they keep.
    # Tile by tile, we sum these by which of the lengths that come again are reversed.
    ways: Counter[frozenset[Length]] = Counter({frozenset(): 1})
    for tile, triangle in enumerate(triangles):
        new = set(triangle.sides).difference(lengths_in_use(triangles[:tile]))
        later, before, ways = lengths_in_use(triangles[tile + 1 :]), ways, Counter()
        for (old, count), chosen in product(before.items(), product((False, True), repeat=len(new))):
            turned = old.union(compress(new, chosen))
            if kept := _kept(triangle, turned):
                ways[turned.intersection(later)] += count * kept
    return ways.total() >> len(lengths_in_use(triangles))


def _kept(triangle: Triangle, turned: frozenset[Length]) -> int:
    """How many assignments of one tile, up to its symmetries, stay the same when these lengths are reversed."""
    first, middle, last = triangle.sides
    if is_scalene(triangle):
        return 8 * turned.isdisjoint(triangle.sides)
    if first == last:
        return 2  # An equilateral tile's arrows run round it or do not, and a reversal changes neither.
    # The sides are sorted, so the middle one is a leg.
    legs_reversed = middle in turned
    base_reversed = (last if first == middle else first) in turned
    # In two assignments the legs run round the tile. The mirror undoes a reversal of all three sides.
    circulating = 2 if legs_reversed == base_reversed else 0
    # In the other two, both legs point to the apex or both away. The mirror undoes a reversal of the base alone.
    pointing = 0 if legs_reversed else 2
    return circulating + pointing


def fewest_choices(triangles: Sequence[Triangle]) -> int:
    """A lower bound on that number for all choices, which costs nothing."""
    bits = sum({1: 1, 2: 2, 3: 3}[len(set(triangle.angles))] for triangle in triangles)
    return 1 << max(0, bits - len(lengths_in_use(triangles)))


def choice_representative(prototiles: Sequence[Prototile]) -> TileSet:
    """The representative of the choice to which an assignment belongs."""
    return _representative(TileSet(prototiles))


@lru_cache(maxsize=256)
def _representative(prototiles: TileSet) -> TileSet:
    orders = exchanges(shapes(prototiles))
    return min((ordered_representative([prototiles[j] for j in order]) for order in orders), key=_bits)


def ordered_representative(prototiles: Sequence[Prototile]) -> TileSet:
    """The same without exchanging twins."""
    triangles = shapes(prototiles)
    first = _first(triangles, _bits(prototiles))
    width = 3 * len(triangles)
    # Eliminating on (broken vertices, assignment) finds the first assignment that breaks none, if any.
    moves = [_changes(triangles, move) << width | move for move in _moves(triangles, first)]
    parity = _changes(triangles, first) ^ _even_angles(triangles)
    best = _reduce(parity << width | first, _echelon(moves))
    return _choice(triangles, first if best >> width else best)


def all_differ(prototiles: Sequence[Prototile]) -> bool:
    """Whether no prototile is another one, relabelled."""
    return len({prototile.look for prototile in prototiles}) == len(prototiles)


def exchanges(triangles: Sequence[Triangle]) -> Iterator[list[int]]:
    """The orders of a set's positions with some of its twins exchanged, from none."""
    firsts = twins(triangles)
    for chosen in product((False, True), repeat=len(firsts)):
        order = list(range(len(triangles)))
        for j in compress(firsts, chosen):
            order[j : j + 2] = j + 1, j
        yield order


@lru_cache(maxsize=1024)
def obeys_parity(prototiles: TileSet) -> bool:
    """The paper's rule: both arrows point in or both out at an even angle, one of each at an odd one."""
    triangles = prototiles.triangles
    return prototiles.is_arrow_choice and _changes(triangles, _bits(prototiles)) == _even_angles(triangles)


def _bit(triangles: Sequence[Triangle], tile: int, side: int) -> int:
    """The first side of the first tile is the highest bit, so that integers compare as signs do."""
    return 1 << 3 * (len(triangles) - tile) - 1 - side % 3


def _whole(triangles: Sequence[Triangle], tile: int) -> int:
    return 7 * _bit(triangles, tile, 2)


def _bits(prototiles: Iterable[Prototile]) -> int:
    return int("".join(p.arrows or "" for p in prototiles).translate(str.maketrans("+-", "01")), 2)


def _choice(triangles: Sequence[Triangle], bits: int) -> TileSet:
    signs = f"{bits:0{3 * len(triangles)}b}".translate(str.maketrans("01", "+-"))
    return TileSet.of(triangles, signs)


def _changes(triangles: Sequence[Triangle], bits: int) -> int:
    """For each vertex, whether its two sides differ in sign. The parity rule wants that at even angles."""
    last = int("001" * len(triangles), 2)
    # Vertex i lies between the sides i + 1 and i + 2, so rotate each tile's three bits by one place and by two.
    next_sides = (bits & ~(4 * last)) << 1 | bits >> 2 & last
    previous_sides = (bits & ~last) >> 1 | (bits & last) << 2
    return next_sides ^ previous_sides


def _even_angles(triangles: Sequence[Triangle]) -> int:
    return int("".join(str(1 - k % 2) for triangle in triangles for k in triangle.angles), 2)


def _symmetric(triangles: Sequence[Triangle]) -> Iterator[tuple[int, int | None]]:
    """The tiles that have a mirror line, each with its base, or with None if it is equilateral."""
    for tile, triangle in enumerate(triangles):
        k0, k1, k2 = triangle.angles
        if k1 in (k0, k2):
            yield tile, None if k0 == k2 else 2 if k0 == k1 else 0


def _moves(triangles: Sequence[Triangle], bits: int) -> list[int]:
    """Vectors that span the differences between `bits` and the other assignments of its choice."""
    reversals = dict.fromkeys(lengths_in_use(triangles), 0)
    for tile, triangle in enumerate(triangles):
        for side, length in enumerate(triangle.sides):
            reversals[length] |= _bit(triangles, tile, side)
    unequal = _changes(triangles, bits)
    mirrors = []
    for tile, base in _symmetric(triangles):
        # Legs with opposite signs point both to the apex or both away, and the mirror keeps them.
        apex = 0 if base is None else unequal & _bit(triangles, tile, base)
        mirrors.append(apex or _whole(triangles, tile))
    return [*reversals.values(), *mirrors]


def _first(triangles: Sequence[Triangle], bits: int) -> int:
    """The first assignment of the choice of `bits`."""
    for tile, base in _symmetric(triangles):
        whole = _whole(triangles, tile)
        if base is None and bits & whole not in (0, whole):
            bits = bits & ~whole | _bit(triangles, tile, 2)
    return _reduce(bits, _echelon(_moves(triangles, bits)))


def _cosets(triangles: Sequence[Triangle]) -> Iterator[tuple[int, list[int]]]:
    """Affine spaces that together hold one assignment of each choice."""
    symmetric = dict(_symmetric(triangles))
    directions, kinds = [], []
    for tile in range(len(triangles)):
        if tile not in symmetric:
            directions += [_bit(triangles, tile, side) for side in range(3)]
            continue
        base = symmetric[tile]
        directions.append(_whole(triangles, tile))
        kinds.append(_bit(triangles, tile, 2 if base is None else base + 1))
        if base is not None:
            directions.append(_bit(triangles, tile, base))
    for bits in _span(0, kinds):
        yield bits, _complement(_moves(triangles, bits), directions)


def _standard_coset(triangles: Sequence[Triangle]) -> tuple[int, list[int]]:
    """The representatives of the standard choices, as an affine space.

    For odd n the parity rule leaves each tile two assignments, one the reverse of the other. The two are one
    on a symmetric tile. Only reversing all lengths of a connected part of the set keeps the rule. In each part we spend
    that move on the first scalene tile without a twin, which gets its first assignment, and later ones are free.
    Twins take both assignments, the first one first.
    """
    bits = int("".join(f"0{1 - t.angles[2] % 2}{1 - t.angles[1] % 2}" for t in triangles), 2)
    part = {k: {k} for k in lengths_in_use(triangles)}
    for triangle in triangles:
        joined = set().union(*(part[k] for k in triangle.sides))
        part.update(dict.fromkeys(joined, joined))
    fixed: set[Length] = set()
    free = []
    for tile, triangle in enumerate(triangles):
        if triangles.count(triangle) > 1:
            bits ^= _whole(triangles, tile) * (triangles.index(triangle) < tile)
        elif is_scalene(triangle):
            if triangle.sides[0] in fixed:
                free.append(_whole(triangles, tile))
            fixed |= part[triangle.sides[0]]
    return bits, free


def _reduce(vector: int, echelon: Iterable[int]) -> int:
    """The least element of a coset."""
    for row in echelon:
        vector = min(vector, vector ^ row)
    return vector


def _echelon(vectors: Iterable[int]) -> list[int]:
    return _complement((), vectors)


def _complement(subspace: Iterable[int], vectors: Iterable[int]) -> list[int]:
    """A basis of the span of `vectors` modulo `subspace`. No row has the leading bit of an earlier one."""
    rows = _echelon(subspace) if subspace else []
    known = len(rows)
    for vector in vectors:
        if rest := _reduce(vector, rows):
            rows.append(rest)
    return rows[known:]


def _span(base: int, basis: Sequence[int]) -> Iterator[int]:
    for terms in product(*((0, vector) for vector in basis)):
        bits = base
        for term in terms:
            bits ^= term
        yield bits
