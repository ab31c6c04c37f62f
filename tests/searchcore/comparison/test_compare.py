"""Comparing rules: known pairs, disguises and powers, and the verdicts against large patches."""

from collections import Counter
from itertools import combinations
from random import Random

import pytest

from searchcore import (
    InputError,
    Length,
    Patch,
    Prototile,
    Recipe,
    Rule,
    Tile,
    Triangle,
    compare,
    inflate,
    named_rule,
    verify,
)
from searchcore.algebra import Factor, greatest_spelling, origin, zeta
from searchcore.comparison import collars, powers, verdicts
from searchcore.comparison.collars import CollarCounter
from searchcore.comparison.invariants import Bare, other_frequencies, other_positions
from searchcore.comparison.meshes import MeshRule
from searchcore.model import EdgeKind
from searchcore.model.identity import forms
from searchcore.model.prototiles import relabellings
from tests.helpers.analysed import (
    AMMANN_BEENKER,
    DIAGONALS,
    HIDDEN,
    KITES,
    LATTICE,
    MARKED,
    MIRRORED,
    RHOMBS,
    SEVENFOLD,
    SQUARES,
    TUEBINGEN,
    TURNING,
    analysed,
    coloured,
    turned,
)

ASSORTED = [RHOMBS, KITES, AMMANN_BEENKER, TUEBINGEN, SEVENFOLD, TURNING, MARKED, MIRRORED, HIDDEN, LATTICE]


def rules(*search):
    return [analysis.rule for _, analysis in analysed(*search)]


def power(rule, k):
    return Recipe(rule, k).rule()


def disguised(rule, seed, times=1):
    """The rule in another scale and order, with relabelled prototiles and renamed kinds, for `times` its n."""
    random, n, scale = Random(seed), rule.n * times, Random(seed).randint(1, 3)

    def lifted(point):
        return sum((zeta(n, times * k) * c for k, c in enumerate(point.coefficients)), origin(n))

    def length(old):
        return Length(lifted(old.point) * scale)

    old = rule.prototiles
    order = random.sample(range(len(old)), len(old))
    ways = [random.choice(relabellings(tile.triangle)) for tile in old]
    numbers = dict(zip(old.kinds, random.sample(range(1, 20), len(old.kinds)), strict=True))
    signs = {kind: random.choice((1, -1)) for kind in old.kinds}
    prototiles = []
    for j in order:
        kinds, triangle = [old[j].edges[i] for i in ways[j]], old[j].triangle
        edges = zip(kinds, old[j].relabelled(ways[j]), strict=True)
        prototiles.append(
            Prototile(
                Triangle(tuple(k * times for k in triangle.angles), tuple(map(length, triangle.sides))),
                "".join("." if kind.plain else "+-"[edge * signs[kind] < 0] for kind, edge in edges),
                tuple(EdgeKind(numbers[kind], length(kind.length), kind.plain) for kind in kinds),
            )
        )
    patches = []
    for j in order:
        tiles = [tile.relabelled(ways[tile.prototile]) for tile in rule.supertile_from(j, ways[j])]
        tiles = [Tile(order.index(t.prototile), tuple(lifted(v) * scale for v in t.vertices)) for t in tiles]
        patches.append(Patch(prototiles, tuple(random.sample(tiles, len(tiles)))))
    return Rule(Factor(n, greatest_spelling(lifted(rule.factor.point))), tuple(patches))


def together(*parts):
    """One rule that applies each of these, which have one factor and the same kinds, to its own prototiles."""
    prototiles, patches = [tile for part in parts for tile in part.prototiles], []
    for part in parts:
        shift = len(patches)
        patches += [tuple(Tile(t.prototile + shift, t.vertices) for t in patch.tiles) for patch in part.patches]
    return Rule(parts[0].factor, tuple(Patch(prototiles, tiles) for tiles in patches))


def bare_collars(patch, radius):
    """How often each collar occurs in a patch, up to similarity, from its coordinates."""
    tiles, beyond = patch.array, {}
    for j, exact, reflected in zip(tiles.prototiles, tiles.vertices.tolist(), tiles.reflected, strict=True):
        for sense in 1, -1:
            for i in range(3):
                p, q, r = (tuple(exact[(i + sense * k) % 3]) for k in range(3))
                angles = (patch.prototiles[j].triangle.angles[(i + sense * k) % 3] for k in range(3))
                beyond[p, q, (sense < 0) != reflected] = r, *angles
    trees = dict.fromkeys(beyond, 0)
    for depth in range(radius + 1):
        behind, trees = trees, {}
        for (p, q, mirror), (r, *angles) in beyond.items():
            branches = [behind.get((*side, mirror)) if depth else 0 for side in ((r, q), (p, r))]
            if None not in branches:
                trees[p, q, mirror] = hash((*angles, *branches))
    return Counter((tree, behind[q, p, m]) for (p, q, m), tree in trees.items() if (q, p, m) in behind)


def large_patch(rule, tiles):
    return inflate(rule, Recipe(rule, 0).level_within(tiles))


@pytest.mark.parametrize(
    ("first", "second", "why"),
    [
        (RHOMBS, AMMANN_BEENKER, "with the angles 36°, 36° and 108°, and the second rule's have none"),
        (RHOMBS, KITES, "0.618034 for the first rule, and 1 for the second. This does not rule out"),
        (KITES, TUEBINGEN, "the first rule has 7 vertex stars and the second 9"),
        (SQUARES, DIAGONALS, "where 4 triangles meet"),
        (HIDDEN, turned(HIDDEN, 1), "within 3 edge crossings"),
    ],
    ids=["angles", "sizes", "stars", "periodic", "collars"],
)
def test_different_tilings(first, second, why):
    found = compare(first, second)
    assert found.same_tilings is compare(second, first).same_tilings is False
    assert why in found.why


def test_frequencies_and_positions_are_those_of_the_bare_triangles():
    assert [Bare(rule).positions for rule in (LATTICE, DIAGONALS, SQUARES, KITES, coloured(KITES, 2))] == [
        2,
        2,
        4,
        20,
        20,
    ]
    assert "has 4 different triangles" in other_positions(Bare(SQUARES), Bare(DIAGONALS)).why
    assert other_frequencies(Bare(KITES), Bare(coloured(TUEBINGEN, 3))) is None
    assert "0.618034 in the first rule's tilings, and 0.381966" in other_frequencies(Bare(RHOMBS), Bare(KITES)).why


def test_a_rule_is_the_same_as_its_disguises_and_powers():
    for seed, rule in enumerate([*ASSORTED, *rules(5, "2")[:1]]):
        for other in disguised(rule, seed), coloured(rule, 2):
            assert verify(other) is None and compare(rule, other).same_tilings is True
        assert "the second rule, applied 2 times," in compare(disguised(power(rule, 2), seed), rule).why
    assert (
        "first rule, applied 3 times, and the second rule, applied 2 times,"
        in compare(power(KITES, 2), power(KITES, 3)).why
    )


def test_the_n_with_which_a_rule_is_written_does_not_count():
    tenfold = disguised(power(RHOMBS, 2), 1, times=2)
    assert tenfold.n == 10 and compare(RHOMBS, tenfold).same_tilings is True
    assert compare(KITES, tenfold).same_tilings is False
    assert compare(HIDDEN, disguised(HIDDEN, 1, times=3)).same_tilings is True


def test_no_invariant_tells_a_rule_from_its_disguised_square(monkeypatch):
    monkeypatch.setattr(verdicts, "powers_agree", lambda *_: False)
    monkeypatch.setattr(verdicts, "RADII", (1, 2, 3))
    for seed, rule in enumerate(ASSORTED):
        found = compare(rule, disguised(power(rule, 2), seed))
        assert found.same_tilings is (True if rule is LATTICE else None)
    assert "within 3 edge crossings" in compare(KITES, KITES).why


def test_two_rules_whose_squares_agree():
    """One reverses the arrows at each level, and the other keeps them."""
    pairs = list(combinations(rules(5, "a2"), 2))
    agree = [next(forms(power(first, 2))) in forms(power(second, 2)) for first, second in pairs]
    assert [compare(*pair).same_tilings for pair in pairs] == agree and sum(agree) == 2


def test_periodic_tilings_need_no_common_power():
    found = compare(LATTICE, named_rule("n6-u0.1-2.2.2aaa-f2-aa", ["v0"]))
    assert found.same_tilings is True and "periodic" in found.why


def test_the_collars_are_those_of_a_large_patch():
    for rule, radius, tiles in (KITES, 4, 1_000), (AMMANN_BEENKER, 3, 2_000), (MIRRORED, 2, 5_000), (MARKED, 1, 2_000):
        found = CollarCounter().collars(MeshRule(rule), radius).certain
        seen = bare_collars(large_patch(rule, tiles), radius)
        assert len(found.bare) == len(seen)
        assert {collar for each in found.bare for collar in bare_collars(found.patch(rule, each), radius)} == set(seen)


def test_the_verdicts_agree_with_large_patches():
    verdicts = Counter()
    for group in [*rules(5, "a2"), KITES], [*rules(4, "2"), *rules(4, "a2"), SQUARES, DIAGONALS, MIRRORED]:
        seen = {rule: set(bare_collars(large_patch(rule, 1_100), 2)) for rule in group}
        for first, second in combinations(group, 2):
            found = compare(first, second)
            assert found.same_tilings == (seen[first] == seen[second])
            verdicts[found.same_tilings] += 1
    assert min(verdicts[True], verdicts[False]) > 40


def test_the_witness_occurs_for_one_rule_alone():
    other = turned(HIDDEN, 1)
    found = compare(HIDDEN, other)
    [ours, theirs] = (set(bare_collars(large_patch(rule, 1_000), 3)) for rule in (HIDDEN, other))
    assert found.why.startswith("The first") and set(bare_collars(found.witness, 3)) & (ours - theirs)


def test_rules_that_are_not_primitive():
    lattices = rules(5, "2")[0]
    assert compare(lattices, rules(5, "2")[1]).same_tilings is True
    assert compare(lattices, rules(5, "3")[0]).same_tilings is True
    assert compare(together(TUEBINGEN, TUEBINGEN), TUEBINGEN).same_tilings is True
    assert compare(lattices, TUEBINGEN).same_tilings is False


def test_a_patch_that_may_not_last_proves_nothing(monkeypatch):
    """An extra prototile is cut once in its own way, and after that as the others are."""
    monkeypatch.setattr(verdicts, "RADII", (1, 2, 3, 4))
    prototiles = DIAGONALS.prototiles * 2
    extra = named_rule("n4-u1u0.1-1.1.2aab-f2-aa.bb", ["w900"])
    rule = Rule(DIAGONALS.factor, tuple(Patch(prototiles, each.patches[0].tiles) for each in (DIAGONALS, extra)))
    found = compare(rule, DIAGONALS)
    assert found.same_tilings is None and "up to the powers 1 and 1" in found.why
    assert compare(rule, SQUARES).same_tilings is False


def test_at_its_limits_it_says_what_it_tried(monkeypatch):
    monkeypatch.setattr(powers, "MAX_POWER_TILES", 20)
    monkeypatch.setattr(collars, "MAX_WORK", 50_000)
    found = compare(power(KITES, 2), power(KITES, 3))
    assert found.same_tilings is None
    assert "No powers of them that could be compared" in found.why and "No patch within" in found.why


def test_rules_that_cannot_be_compared():
    with pytest.raises(InputError, match=r"The second rule cannot be compared. The rule is not sound"):
        compare(KITES, Rule(KITES.factor, KITES.patches[::-1]))
    with pytest.raises(InputError, match=r"The first rule .* 102 prototiles"):
        compare(coloured(KITES, 51), KITES)
