"""Inflation and recipes."""

import json
import math
from collections import Counter
from fractions import Fraction
from hashlib import sha256
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from searchcore import (
    BreakdownClass,
    EdgeByEdge,
    InputError,
    Patch,
    Prototile,
    RandomSubstitution,
    Recipe,
    Rule,
    Tile,
    analyse,
    classic,
    identify,
    inflate,
    named_rule,
    read_recipe,
    read_rule,
    to_json,
    verify,
    write_recipe,
)
from searchcore.compose.addresses import make_recipe, make_steps, split_address, write_query
from searchcore.compose.diagrams import END
from searchcore.compose.inflation import Window
from searchcore.drawing import PatchMesh
from searchcore.model.verifier import side_breakdowns, verify_result
from searchcore.parsing.weights import read_weight, write_weight
from tests.helpers.geometry import put_down
from tests.helpers.searches import solved
from tests.known import HALF_PLAIN, LARGE, PLAIN_SIX, SIGNATURES, SMALL, SQUARES, TWINS

# Searches whose classes can follow each other. They have even n, an equilateral tile and dependent areas among them.
FAMILIES = [
    (7, "special", ("1+a2", "a2+a3")),
    (5, "special", ("a2", "2", "1+a2")),
    (4, "special", ("2", "3")),
    (6, "all", ("a2", "2")),
    (8, "1,2,5 1,3,4 2,3,3", ("a3",)),
    (7, TWINS, ("a2",)),
]


# The same with triangles of other sizes, several kinds of one length, plain edges and symmetric prototiles.
MARKED_FAMILIES = [
    (5, "half-rhombs", ("a2", "1+a2"), {"kinds": 2}),
    (8, "1,3,4@a2 2,2,4@a4", ("a3",), {}),
    (4, "special", ("a2", "2", "3"), {"plain": True}),
    (6, "all", ("a2", "2"), {"plain": True}),
]


@st.composite
def classes(draw, families=(*((*each, {}) for each in FAMILIES), *MARKED_FAMILIES)):
    """Some classes with one marking."""
    n, tiles, factors, options = draw(st.sampled_from(families))
    found = [each for factor in factors for each in solved(n, factor, tiles, **options).classes]
    first = draw(st.sampled_from(found))
    return [first, *draw(st.lists(st.sampled_from([c for c in found if c.prototiles == first.prototiles]), max_size=2))]


@st.composite
def steps(draw, found):
    picks = [st.integers(0, count - 1) for count in found.counts]
    if draw(st.booleans()):
        return found.rule([draw(pick) for pick in picks])
    chosen = [draw(st.none() | st.dictionaries(pick, st.integers(1, 9), min_size=1, max_size=3)) for pick in picks]
    results = [{found.results(j)[i]: w for i, w in each.items()} if each else "all" for j, each in enumerate(chosen)]
    return RandomSubstitution(found, results)


@st.composite
def recipes(draw):
    found = draw(classes())
    if found[0].factor.value < 2.1 and found[0].factor.n <= 5 and draw(st.booleans()):
        made = [EdgeByEdge(found[0])]
    else:
        made = [draw(steps(each)) for each in found]
    options = {"order": draw(st.sampled_from(["repeat", "once", "random"])), "seed": draw(st.integers(0, 2**64 - 1))}
    prototile = draw(st.integers(0, len(found[0].prototiles) - 1))
    level = Recipe(made, 0, prototile, **options).level_within(400)
    return Recipe(made, level, prototile, **options, flips=draw(st.sampled_from(["", "", "s20"])))


def tiles_of(patch):
    return {(tile.prototile, tile.vertices) for tile in patch.tiles}


def looks_of(patch):
    """The same for patches whose symmetric tiles differ only in the order of their vertices."""
    return {tile.relabelled(order) for tile in patch.tiles for order in patch.prototiles[tile.prototile].symmetries}


def fingerprint(patch):
    tiles = sorted(zip(patch.array.prototiles.tolist(), patch.array.vertices.tolist(), strict=True))
    return sha256(json.dumps(tiles).encode()).hexdigest()[:12]


@given(recipes())
def test_any_recipe_gives_a_sound_patch_with_the_predicted_tiles(recipe):
    patch = recipe.patch()
    assert verify_result(patch, recipe.factor, recipe.prototile) is None
    counts = np.bincount(patch.array.prototiles, minlength=len(recipe.prototiles)).tolist()
    if recipe.matrix:
        assert counts == [row[recipe.prototile] for row in recipe.matrix]
    elif not recipe.flips:
        assert sum(counts) <= list(recipe.sizes())[recipe.level]


@given(recipes())
def test_a_recipe_survives_its_file_and_its_address(recipe):
    assert read_recipe(write_recipe(recipe)) == recipe
    texts, options = split_address(f"http://localhost/compose/?{write_query(recipe)}")
    assert make_recipe(make_steps(texts), options) == recipe


@given(recipes())
def test_a_tile_depends_only_on_its_place(recipe):
    """A deeper level refines the one above, and a window changes nothing that it shows."""
    deeper = recipe.at(recipe.level).patch()
    above, factor = recipe.at(recipe.level - 1).patch(), recipe.applied[-1].factor.point
    enlarged = {(tile.prototile, tuple(v * factor for v in tile.vertices)) for tile in above.tiles}
    assert tiles_of(Patch(recipe.prototiles, deeper.array.supertiles)) == enlarged
    centre = deeper.array.xy[len(deeper.tiles) // 2].mean()
    inside = Patch(recipe.prototiles, deeper.array[(abs(deeper.array.xy - centre) < 1).any(axis=1)])
    assert tiles_of(inside) <= tiles_of(recipe.grow(Window(centre, 2 + 2j))) <= tiles_of(deeper)


@given(classes(), st.randoms(use_true_random=False))
def test_a_sequence_of_plain_rules_is_one_rule(found, random):
    rules = [each.random_rule(random.randrange(99)) for each in found[:2]]
    joined = Recipe(rules, len(rules), order="once").rule()
    assert verify(read_rule(to_json(joined))) is None
    assert joined.factor.value == pytest.approx(math.prod(rule.factor.value for rule in rules))
    assert looks_of(inflate(joined, 1)) == looks_of(inflate(rules, len(rules)))


def test_the_first_level_is_the_rule_and_the_first_step_comes_first():
    small, large = BreakdownClass.from_label(SMALL).rule(), named_rule(LARGE, SIGNATURES)
    assert tiles_of(inflate([large, small], 1, 2)) == tiles_of(large.patches[2])
    assert [len(inflate([small, large], level).tiles) for level in range(3)] == [1, 6, 157]


def test_tilings_never_change():
    """Addresses and saved compositions rest on these."""
    weighted = [{SIGNATURES[0]: 1}, "all", dict(zip(results_of(LARGE, 2)[:3], (1, "0.5", "1/3"), strict=True))]
    pinned = [
        Recipe(RandomSubstitution(LARGE), 2, 2, seed=2**40 + 1),
        Recipe(RandomSubstitution(LARGE, weighted), 3, 0, seed=5),
        Recipe([RandomSubstitution(SMALL), named_rule(LARGE, SIGNATURES)], 3, 1, order="random", seed=3),
        Recipe(EdgeByEdge(SMALL), 3, 2, seed=1),
    ]
    assert (
        " ".join(fingerprint(recipe.patch()) for recipe in pinned)
        == "ed85fedc01e0 50a7127fab0e b6d6293b32b1 0839a89bf3be"
    )


def results_of(label, j):
    return sorted(patch.signature for patch in BreakdownClass.from_label(label).results(j))


def drawn_signatures(step, seeds):
    return Counter(Recipe(step, 1, 2, seed=seed).patch().signature for seed in range(seeds))


def test_frequencies_follow_the_weights():
    weights = dict(zip(results_of(SMALL, 2), (1, 3, 6), strict=True))
    patch = Recipe(RandomSubstitution(SMALL, ["all", "all", weights]), 6, 2).patch().array
    # The three results differ in where they put their T(1,3,3), seen from the supertile's V0.
    parents = patch.supertiles[patch.parents]
    seen = abs(patch.xy - parents.xy[:, :1]).sum(axis=1) * (patch.prototiles + 1)
    marks = np.bincount(patch.parents, seen)[patch.supertiles.prototiles == 2].round(3)
    counts = sorted(Counter(marks.tolist()).values())
    assert sum(counts) > 5_000 and np.array(counts) / sum(counts) == pytest.approx([0.1, 0.3, 0.6], abs=0.02)


def test_all_results_are_equally_likely():
    counts = drawn_signatures(RandomSubstitution(LARGE), 900)
    assert sorted(counts) == results_of(LARGE, 2)
    assert sum((count - 25) ** 2 / 25 for count in counts.values()) < 66  # χ² with 35 degrees of freedom, at 0.1%


@pytest.mark.parametrize(
    "label",
    [
        LARGE,
        "n5-1.1.3ppp-1.2.2pmm-f2.3-BABAB.BABABBAB",
        "n4-1.1.2pmp-f7-aAaAaAa.BBBBBBB",
        SQUARES,
        PLAIN_SIX,
        HALF_PLAIN,
    ],
)
def test_the_diagram_of_all_results_has_a_path_for_each(label):
    counts, diagram = BreakdownClass.from_label(label).counts, RandomSubstitution(label).diagram()
    paths = {END: 1}
    for node, options in enumerate(diagram.nodes):
        paths[node] = sum(paths[option.next] for option in options)
    assert tuple(paths[variant.root] for variant in diagram.variants) == counts
    assert diagram.entropies == pytest.approx([math.log2(count) for count in counts])


def test_entropy():
    step = RandomSubstitution(SMALL)
    values, vectors = np.linalg.eig([[3, 3, 5], [1, 4, 3], [2, 1, 3]])
    frequencies = vectors[:, values.argmax()].real
    assert step.entropy == pytest.approx(frequencies[2] / frequencies.sum() * math.log2(3) / (values.real.max() - 1))
    assert Recipe(step, 40).entropy == pytest.approx(step.entropy)
    assert Recipe(step, 1, 2).entropy == pytest.approx(math.log2(3) / 11)
    assert Recipe(named_rule(LARGE, SIGNATURES), 3).entropy == 0


def test_edge_by_edge_marks_exactly_the_partial_results():
    recipe = Recipe(EdgeByEdge(SMALL), 3, 2)
    patch, found = recipe.patch().array, [c for c in solved(7, "1+a2").classes if c.standard]
    assert verify_result(recipe.patch(), recipe.factor, 2) is None and 0 < patch.marked.mean() < 1
    for i, supertile in enumerate(patch.supertiles):
        children = patch[patch.parents == i]
        tiles = [Tile(t.prototile, tuple(put_down(v, supertile.vertices) for v in t.vertices)) for t in children]
        words = side_breakdowns(Patch(recipe.prototiles, tuple(tiles)), found[0].factor, supertile.prototile)
        assert set(children.marked) == {not any(set(words) <= set(each.words) for each in found)}


@pytest.mark.parametrize("label", [SQUARES, PLAIN_SIX, "n4-u1e0.1-1.1.2aab-f2-aa.Bb", "n4-u1e0.1-1.1.2aab-f3-aaa.BbB"])
@pytest.mark.parametrize("seed", range(3))
def test_edge_by_edge_is_sound_on_plain_edges(label, seed):
    recipe = Recipe(EdgeByEdge(label), 3, seed=seed)
    assert verify_result(recipe.patch(), recipe.factor, 0) is None


def substituted(rule, tiles):
    """Each tile replaced by its supertile, laid so that V0, V1 and V2 go where the tile has them."""
    for tile in tiles:
        v0, v1, v2 = (complex(vertex) for vertex in tile[1])
        mirror = complex.conjugate if ((v2 - v0) / (v1 - v0)).imag < 0 else complex
        for child in rule.patches[tile[0]].tiles:
            moved = (rule.factor.value * v0 + np.sign(v1 - v0) * mirror(complex(z)) for z in child.vertices)
            yield child.prototile, tuple(moved)


@given(st.sampled_from([SQUARES, PLAIN_SIX]), st.randoms(use_true_random=False))
def test_a_symmetric_tile_is_inflated_as_it_lies(label, random):
    def turned(tile):
        return tile.relabelled(random.choice(given.prototiles[tile.prototile].symmetries))

    def places(tiles):
        return sorted((j, round(sum(corners).real + 0.1, 5), round(sum(corners).imag + 0.1, 5)) for j, corners in tiles)

    given = BreakdownClass.from_label(label).random_rule(random.randrange(999))
    rule = Rule(given.factor, tuple(Patch(each.prototiles, tuple(map(turned, each.tiles))) for each in given.patches))
    tiles = [(0, rule.prototiles[0].triangle.vertices)]
    for _ in range(3):
        tiles = list(substituted(rule, tiles))
    recipe = Recipe(rule, 3)
    for each in (recipe, read_recipe(write_recipe(recipe)), Recipe(RandomSubstitution(label, rule.patches), 3)):
        made = each.patch().array
        assert places(zip(made.prototiles.tolist(), made.xy.tolist(), strict=True)) == places(tiles)


def test_a_star_grows_into_a_disc_of_penrose_tiles():
    rule = classic("penrose-rhombs").rule
    for star in analyse(rule).stars:
        mesh = PatchMesh(Recipe(rule, 5, star=star.name).patch())
        inner, outer = mesh.inner_and_outer
        assert len(mesh.edges[0]) == len(inner) + len(outer)  # so no two arrows disagree
        assert len(mesh.vertices) - len(inner) - len(outer) + len(mesh.corners) == 1


def test_a_prototile_is_found_by_its_angles_and_its_scale():
    steps = make_steps(["penrose-rhombs"])
    assert [make_recipe(steps, {"prototile": text}).prototile for text in ("1,2,2", "T(1,2,2)@(a2-1)")] == [1, 1]


def test_a_rule_is_inflated_at_its_own_scale_within_a_limit():
    def enlarged(times):
        data = json.loads(to_json(classic("penrose-rhombs").rule))
        for edge in data["edges"]:
            edge["length"] = [times * c for c in edge["length"]]
        for tile in (tile for patch in data["patches"] for tile in patch):
            tile["vertices"] = (times * np.array(tile["vertices"])).tolist()
        return read_rule(json.dumps(data))

    assert (inflate(enlarged(5_000), 9).array.vertices == 5_000 * inflate(enlarged(1), 9).array.vertices).all()
    with pytest.raises(InputError, match="at a smaller scale"):
        inflate(enlarged(10**10), 2)


def disguised(rule, random):
    """The same rule with lengths reversed, symmetric tiles relabelled, and everything in another order."""
    reversed_ = {k for k in range(rule.n) if random.random() < 0.5}
    places = random.sample(range(len(rule.prototiles)), len(rule.prototiles))
    orders, prototiles = [], []
    for prototile in rule.prototiles:
        angles, lengths = prototile.triangle.angles, prototile.triangle.lengths
        order = random.choice([o for o in permutations(range(3)) if tuple(angles[i] for i in o) == angles])
        mirror = (order[1] - order[0]) % 3 == 2
        signs = ("+-"[(prototile.arrows[i] == "-") ^ mirror ^ (lengths[i] in reversed_)] for i in order)
        orders.append(order)
        prototiles.append(Prototile(prototile.triangle, "".join(signs)))
    patches = []
    for j in places:
        corners = [rule.factor.point * rule.prototiles[j].triangle.vertices[i] for i in orders[j]]
        tiles = [
            Tile(places.index(t.prototile), tuple(put_down(t.vertices[i], corners) for i in orders[t.prototile]))
            for t in random.sample(rule.patches[j].tiles, len(rule.patches[j].tiles))
        ]
        patches.append(Patch(tuple(prototiles[i] for i in places), tuple(tiles)))
    return Rule(rule.factor, tuple(patches))


@given(classes([(*each, {}) for each in FAMILIES]), st.randoms(use_true_random=False))
def test_a_rule_in_disguise_is_brought_to_a_class_of_its_search(found, random):
    rule = found[0].random_rule(random.randrange(99))
    assert identify(rule) == (found[0].label, rule)
    other = disguised(rule, random)
    assert verify(other) is None
    label, ours = identify(other)
    assert ours == named_rule(label, ours.signatures) and ours.prototiles == rule.prototiles
    # The representative has symmetries of its own, so it may land in a class that mirrors the first.
    assert BreakdownClass.from_label(label).counts == found[0].counts
    assert verify_result(inflate([other, rule], 2), Recipe(rule, 2).factor, 0) is None


def test_what_does_not_combine_says_why():
    standard, other = (next(c for c in solved(7, "1+a2").classes if c.standard is s) for s in (True, False))
    small, large = BreakdownClass.from_label(SMALL).rule(), named_rule(LARGE, SIGNATURES)
    sibling = next(c for c in solved(7, "1+a2").classes if c.words == ("ab", "cab", "cbc")).rule()
    for make, cause in [
        (lambda: inflate([small, solved(5, "a2").classes[0].rule()], 2), "Step 2 is on another set: T.1,1,3"),
        (lambda: inflate([standard.rule(), other.rule()], 2), "Step 2 has other arrows"),
        (lambda: inflate([small, other.rule()], 2, random=True), "Rule 2 has other arrows"),
        (lambda: inflate([small, large], 2, random=True), r"another factor: 1\+a2\+a3, where rule 1 has 1\+a2"),
        (lambda: inflate([small, sibling], 2, random=True), "another breakdown of a: ab, where rule 1 has BA"),
        (lambda: RandomSubstitution(SMALL, sibling.patches), "its breakdown of a is ab, not BA"),
        (lambda: RandomSubstitution(SMALL, large.patches), "no result for T.1,2,4. at the factor 1.a2"),
        (lambda: inflate(Rule(small.factor, large.patches), 1), "not sound"),
        (lambda: Recipe([EdgeByEdge(SMALL), small], 1), "only step"),
        (lambda: Recipe(EdgeByEdge(LARGE), 1).patch(), "at most 2,000 results"),
        (lambda: Recipe(RandomSubstitution(SMALL.replace("BA.", "bA.")), 1).patch(), "names no class"),
        (lambda: Recipe(RandomSubstitution(SMALL), 2).rule(), "plain rules"),
        (lambda: Recipe([], 1), "empty"),
        (lambda: Recipe([small] * 65, 1), "at most 64 steps"),
        (lambda: Recipe(small, 2, order="once"), "from 0 to 1"),
        (lambda: Recipe(small, 1.5), "whole number"),
        (lambda: Recipe(small, 1, 3), "prototile must be"),
        (lambda: Recipe(small, 1, seed=-1), "seed must be"),
        (lambda: Recipe(small, 1, flips="x"), "A flip is its number"),
        (lambda: inflate(large, 9), r"limit for a patch is 20,000,000. The largest level that fits is 5, with 8,4"),
        (lambda: inflate(large, 64), r"about 10\^"),
        (lambda: Recipe(large, 4).rule(), "largest level that fits is 3"),
    ]:
        with pytest.raises(InputError, match=cause):
            make()


@pytest.mark.parametrize("typed", ["0.25", " ,25", "1/4", "25 %", "2.5e-1", "¼", 0.25, Fraction(1, 4)])
def test_weights_as_people_type_them(typed):
    assert read_weight(typed) == Fraction(1, 4)


@given(st.fractions(0, 10**6, max_denominator=10**9))
def test_weights_read_back(weight):
    assert read_weight(write_weight(weight)) == weight


@pytest.mark.parametrize(
    ("weight", "cause"),
    [
        (-1, "negative"),
        ("−2", "negative"),
        (0, "all zero"),
        ("x", "a number"),
        (math.nan, "a number"),
        ("1/0", "infinite"),
    ],
)
def test_wrong_weights(weight, cause):
    with pytest.raises(InputError, match=cause):
        RandomSubstitution(LARGE, [{SIGNATURES[0]: weight}, "all", "all"])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format": "tilings-recipe/2"}, 'needs a "frame"'),
        ({"format": "tilings-recipe/3"}, "tilings-recipe/3"),
        ({"steps": {}}, "list of"),
        ({"steps": []}, "empty"),
        ({"steps": [3]}, r"steps\[0\]"),
        ({"steps": [{"class": SMALL}] * 10**4}, "at most 64 steps"),
        ({"steps": [{"class": SMALL, "results": ["all"]}]}, "each of the 3"),
        ({"steps": [{"class": SMALL, "results": ["all", "all", [1]]}]}, r"results\[2\]"),
        ({"steps": [{"class": SMALL, "results": ["all", "all", {}]}]}, "Choose 1 to 1,000"),
        ({"level": [1]}, "number or text"),
        ({"seed": 2**64}, "seed"),
        ({"order": "sideways"}, "order is one of"),
    ],
)
def test_wrong_recipe_files(change, cause):
    data = {"format": "tilings-recipe/1", "steps": [{"class": SMALL}], "level": 2.0}
    assert read_recipe(json.dumps(data).encode("utf-16")) == Recipe(RandomSubstitution(SMALL), 2)
    with pytest.raises(InputError, match=cause):
        read_recipe(json.dumps(data | change))
