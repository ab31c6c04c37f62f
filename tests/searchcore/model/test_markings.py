"""Markings and their representatives, against trying every move."""

import random
from itertools import permutations, product

import pytest

from searchcore import (
    BreakdownClass,
    EdgeKind,
    InputError,
    Length,
    Patch,
    Problem,
    Prototile,
    Rule,
    Tile,
    TileSet,
    Triangle,
    half_rhombs,
    identify,
    inflate,
    markings,
    named_rule,
    read_rule,
    read_tile_set,
    to_json,
    verify,
)
from searchcore.model.identity import forms
from searchcore.model.labels import read_label
from searchcore.model.markings import fewest_markings, representative
from searchcore.search.problem import read_set
from tests.helpers.geometry import put_down
from tests.helpers.searches import solved

PENROSE = "n5-em1.1e1e1e0.1-1.1.3bcd-1.2.2abC-f0.1-b.d.AB.Dc"
SETS = [(5, "special"), (5, "half-rhombs"), (6, "2,2,2"), (4, "1,1,2 1,1,2"), (6, "2,2,2 1,1,4"), (7, "1,2,4 1,2,4")]


def orbits(triangles, kinds, plain):
    """The number of markings: all assignments of kinds and signs, joined by single moves."""
    sides = [side for triangle in triangles for side in triangle.sides]

    def flipped(mark):
        return mark[0], {"+": "-", "-": "+", ".": "."}[mark[1]]

    def looks(marks, j):
        for order in permutations(range(3)):
            if [triangles[j].angles[i] for i in order] == list(triangles[j].angles):
                own = [marks[3 * j + i] for i in order]
                yield tuple(own if (order[1] - order[0]) % 3 == 1 else map(flipped, own))

    def moves(marks):
        for side in set(sides):
            yield tuple((kinds - 1 - m[0], m[1]) if s == side else m for m, s in zip(marks, sides, strict=True))
            yield tuple(flipped(m) if s == side and m[0] == 0 else m for m, s in zip(marks, sides, strict=True))
        for j in range(len(triangles)):
            yield from (marks[: 3 * j] + look + marks[3 * j + 3 :] for look in looks(marks, j))
        if len(set(triangles)) < len(triangles):
            yield marks[3:] + marks[:3]

    def allowed(marks):
        used = {(side, kind, sign == ".") for side, (kind, sign) in zip(sides, marks, strict=True)}
        differ = len(set(triangles)) == len(triangles) or marks[3:] not in looks(marks, 0)
        return differ and len(used) == len({each[:2] for each in used})

    left = set(filter(allowed, product(product(range(kinds), "+-." if plain else "+-"), repeat=len(sides))))
    count = 0
    while left:
        count, queue = count + 1, [left.pop()]
        for marks in queue:
            queue += (fresh := left.intersection(moves(marks)))
            left -= fresh
    return count


@pytest.mark.parametrize(("kinds", "plain"), [(1, False), (1, True), (2, False), (2, True)])
@pytest.mark.parametrize(("n", "tiles"), SETS)
def test_each_marking_is_listed_once_as_its_representative(n, tiles, kinds, plain):
    triangles = read_set(n, tiles)
    listed = list(markings(triangles, kinds, plain))
    assert len(set(listed)) == len(listed) == orbits(triangles, kinds, plain)
    assert all(representative(each) == each == TileSet.of(triangles, each.marking) for each in listed)
    assert len(set(triangles)) < len(triangles) or fewest_markings(triangles, kinds, plain) <= len(listed)


def disguised(rule, chance):
    """The same rule at another scale, with kinds renamed and reversed, and prototiles relabelled and shuffled."""
    n, old = rule.n, rule.prototiles
    scale = Length.of(n, [chance.randrange(1, 3), chance.randrange(2)]).point
    numbers = chance.sample(range(1, len(old.kinds) + 1), len(old.kinds))
    kinds = {k: EdgeKind(i, Length(k.length.point * scale), k.plain) for k, i in zip(old.kinds, numbers, strict=True)}
    reversed_ = {kind: chance.random() < 0.5 for kind in old.kinds}
    places, orders, prototiles = chance.sample(range(len(old)), len(old)), [], []
    for each in old:
        angles = each.triangle.angles
        orders.append(
            order := chance.choice([o for o in permutations(range(3)) if tuple(angles[i] for i in o) == angles])
        )
        mirror = (order[1] - order[0]) % 3 != 1
        signs = (
            "." if each.edges[i].plain else "+-"[(each.arrows[i] == "-") ^ mirror ^ reversed_[each.edges[i]]]
            for i in order
        )
        edges = tuple(kinds[each.edges[i]] for i in order)
        prototiles.append(Prototile(Triangle(angles, tuple(k.length for k in edges)), "".join(signs), edges))
    patches = []
    for j in places:
        corners = [rule.factor.point * old[j].triangle.vertices[i] for i in orders[j]]
        tiles = [
            Tile(
                places.index(t.prototile), tuple(put_down(t.vertices[i], corners) * scale for i in orders[t.prototile])
            )
            for t in chance.sample(rule.patches[j].tiles, len(rule.patches[j].tiles))
        ]
        patches.append(Patch([prototiles[i] for i in places], tuple(tiles)))
    return Rule(rule.factor, tuple(patches))


@pytest.mark.parametrize(
    "arguments", [(5, "1+a2"), (5, "2+a2", "half-rhombs"), (4, "2", "1,1,2"), (6, "2", "2,2,2")], ids=str
)
def test_a_rule_keeps_its_name_however_it_is_written(arguments):
    chance, classes = random.Random(1), solved(*arguments, kinds=2, plain=True).classes
    assert any(not found.prototiles.is_inscribed for found in classes)
    for found in classes:
        rule = found.random_rule(seed=1)
        assert BreakdownClass.from_label(found.label) == found
        assert identify(rule) == (found.label, rule) and named_rule(found.label, rule.signatures) == rule
        assert read_rule(to_json(rule)) == rule and read_tile_set(to_json(rule)) == found.prototiles
        other = read_rule(to_json(disguised(rule, chance)))
        assert verify(other) is None
        assert (found.label, rule.signatures) in {(identify(form)[0], form.signatures) for form in forms(other)}


def test_a_signature_says_how_symmetric_tiles_lie_only_where_that_matters():
    def turned(rule):
        first, *others = rule.patches[0].tiles
        return Rule(
            rule.factor, (Patch(rule.prototiles, (first.relabelled(rule.prototiles[0].symmetries[1]), *others)),)
        )

    label = "n4-u1u0.1-1.1.2aab-f3-aaa.bbb"
    lopsided = named_rule(label, ["taje00"])
    assert len(lopsided.symmetries[0]) == 1 and lopsided.signatures == ("taje00",)
    assert turned(lopsided).patches[0].signature == "taje00" and turned(lopsided).signatures == ("taje00u1",)
    assert named_rule(label, ["taje00u1"]) == turned(lopsided) == identify(turned(lopsided))[1]
    assert inflate(turned(lopsided), 1).tiles != inflate(lopsided, 1).tiles
    assert {frozenset(t.vertices) for t in inflate(turned(lopsided), 2).tiles} != {
        frozenset(t.vertices) for t in inflate(lopsided, 2).tiles
    }
    halved = BreakdownClass.from_label("n4-u1u0.1-1.1.2aab-f0.1-b.aa").rule()
    assert len(halved.symmetries[0]) == 2 and turned(halved).signatures == halved.signatures
    for wrong in ("taje00u2", "taje00u" + "1" * 10):
        with pytest.raises(InputError, match="turns"):
            named_rule(label, [wrong])


@pytest.mark.parametrize(
    "typed",
    [
        "Half Rhombs",
        "1,1,3 1,2,2@1/a2",
        "1,2,2 1,1,3@a2",
        "T(2,1,2)@(a2 - 1); T(1,1,3)",
        "1,1,3@1/2, 1,2,2 @ 1 / (2phi)",
    ],
)
def test_a_set_is_the_same_at_any_scale_and_in_any_order(typed):
    assert read_set(5, typed) == half_rhombs(5) == read_set(5, " ".join(map(str, half_rhombs(5))))


def test_triangles_on_one_circle_are_the_inscribed_ones():
    assert Problem(7, "1+a2", "1,2,4@a3 1,3,3@a3 2,2,3@a3") == Problem(7, "1+a2")


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("1,1,3@0", "not positive"),
        ("1,1,3@1-a2", "not positive"),
        ("@2", "between"),
        ("1,1,3@", "between"),
        ("1,1,3@0.6", "exact"),
        ("1,1,3@1/0", "zero"),
    ],
)
def test_a_wrong_scale_is_refused(typed, cause):
    with pytest.raises(InputError, match=cause):
        read_set(5, typed)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("bcd-1.2.2abC", "cbd-1.2.2acB", "not the representative"),
        ("em1.1e1e1e0.1", "em2.2e2e2e0.2", "not the representative"),
        ("em1.1e1e1e0.1", "e1e1e1e0.1", "No triangle"),
        ("em1.1", "em1", "positive"),
        ("bcd", "bce", "4 kinds"),
        ("AB.Dc", "AB", "4 breakdowns"),
        ("b.d.", "e.d.", "no prototile has"),
    ],
)
def test_a_wrong_label_is_refused(old, new, cause):
    with pytest.raises(InputError, match=cause):
        read_label(PENROSE.replace(old, new))


def test_the_verifier_tells_kinds_of_one_length_apart():
    rule = BreakdownClass.from_label(PENROSE).rule()
    swapped = TileSet.of(rule.prototiles.triangles, "c+b+d+a+b+c-")
    assert (
        "of the kind" in verify(Rule(rule.factor, tuple(Patch(swapped, each.tiles) for each in rule.patches))).message
    )


def test_the_verifier_wants_a_plain_edge_to_read_the_same_from_both_ends():
    rule = solved(7, "1+a2").classes[0].rule()
    plain = TileSet.of(rule.prototiles.triangles, "a.b.c.a.c.c.b.b.c.")
    assert "both ends" in verify(Rule(rule.factor, tuple(Patch(plain, each.tiles) for each in rule.patches))).message
