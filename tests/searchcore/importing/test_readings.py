"""A rule in floats comes back as that rule, with every other sound reading and no unsound one."""

import json
import random
from functools import cache
from itertools import product

import numpy as np
import pytest

from searchcore import InputError, Problem, Recipe, import_rule, solve, to_json, verify
from searchcore.importing import readings
from searchcore.model import CLASSICS, classic
from searchcore.model.classics import preferred_form
from tests.helpers.sketches import as_json, brought, floats, growth, inflated
from tests.known import TWINS

# Prime and composite n, twins, several kinds of one length, plain edges, equilateral tiles, and a dense ring.
SEARCHES = {
    "five": (5, "1+a2", "special", {}),
    "seven": (7, "1+a2", "special", {}),
    "twins": (7, "a2", TWINS, {}),
    "kinds": (5, "1+a2", "half-rhombs", {"kinds": 2}),
    "plain": (4, "3", "1,1,2", {"plain": True}),
    "six": (6, "2", "all", {}),
    "equilateral": (6, "3", "1,1,4 2,2,2", {"plain": True}),
    "eight": (8, "a3", "1,3,4@a2 2,2,4@a4", {}),
    "nine": (9, "2", "1,1,7 2,2,5 3,3,3", {}),
    "dense": (59, "2", "1,28,30", {"plain": True}),
    "sixty": (60, "3", "1,29,30", {"plain": True}),
}


@cache
def classes(name):
    n, factor, tiles, options = SEARCHES[name]
    return solve(Problem(n, factor, tiles, **options)).classes


def any_rule(found, seed):
    chance = random.Random(seed)
    one = chance.choice(found)
    return one.rule([chance.randrange(count) for count in one.counts])


def names(imported):
    return [(each.label, each.signatures) for each in imported.readings]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", SEARCHES)
def test_a_rule_inflates_exactly_as_it_was_given(name, seed, monkeypatch):
    monkeypatch.setattr(readings, "MAX_READINGS", 4)
    rule = any_rule(classes(name), seed)
    first = import_rule(as_json(rule, seed, names=name == "twins")).readings[0]
    assert first.as_given and verify(first.rule) is None
    assert growth(first.rule, 2) == growth(rule, 2)
    if name in ("five", "seven", "twins", "eight"):
        assert first.rule == preferred_form(rule)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", ["five", "seven", "twins", "kinds", "six", "eight"])
def test_the_readings_do_not_depend_on_how_the_file_is_laid_out(name, seed):
    rule = any_rule(classes(name), seed)
    one, other = (import_rule(as_json(rule, seed + i, shuffle_corners=True, outlines=i)) for i in (0, 1))
    assert one.complete and sorted(names(one)) == sorted(names(other))
    grown = [growth(each.rule) for each in one.readings]
    assert grown.count(growth(rule)) == 1 and len(set(grown)) == len(grown)


def meets_edge_to_edge(tiles):
    """Within a triangle, Euler's formula holds just if no corner lies inside an edge."""
    corners = [[complex(np.round(z + 0.123 + 0.456j, 6)) for z in each] for _, each in tiles]
    edges = {frozenset((each[i - 1], each[i])) for each in corners for i in range(3)}
    return len({z for each in corners for z in each}) - len(edges) + len(tiles) == 1


@pytest.mark.parametrize(("name", "count"), [("P3", 1), ("P2", 3), ("Tübingen", 1)])
def test_the_readings_are_those_that_trying_every_way_finds(name, count):
    rule = classic(name).rule
    supertiles, sound = floats(rule), 0
    mirrors = [(1, 0, 2), (0, 2, 1)]  # of T(1,1,3) and T(1,2,2)
    for flips in product((False, True), repeat=5):
        flip = iter(flips)
        tried = [
            (outline, [(j, [each[i] for i in mirrors[j]] if next(flip) else each) for j, each in tiles])
            for outline, tiles in supertiles
        ]
        sound += all(meets_edge_to_edge(inflated(tried, [(j, tried[j][0])], k)) for j in (0, 1) for k in (3, 4, 5))
    assert len(import_rule(as_json(rule, shuffle_corners=True)).readings) == sound == count


@pytest.mark.parametrize("known", CLASSICS, ids=lambda known: known.slug)
def test_a_classic_is_known_by_name(known):
    first = import_rule(as_json(known.rule, names=True)).readings[0]
    assert (first.name, first.label, first.signatures) == (known.name, known.label, known.signatures)
    assert first.as_given and import_rule(to_json(known.rule)).readings[0] == first


def test_danzers_rule_is_found_though_its_isosceles_tiles_are_mirrored():
    imported = import_rule(as_json(classic("danzer").rule, shuffle_corners=True, outlines=False))
    assert names(imported)[0] == (
        "n7-1.2.4ppp-1.3.3ppm-2.2.3ppp-f1.1-aB.aBc.Cbc",
        ("a8490g0", "ag4jg1g0", "aa48cj8g00"),
    )
    assert not any(each.as_given for each in imported.readings)


def test_mirror_images_that_are_listed_as_prototiles_of_their_own_become_one(monkeypatch):
    monkeypatch.setattr(readings, "MAX_READINGS", 4)
    rule = classic("Tübingen").rule
    first = import_rule(json.dumps(brought(rule, 1) + brought(rule, 1)[::-1])).readings[0]
    assert (first.name, first.as_given) == ("Tübingen triangles", True)


def grid(size):
    """An equilateral triangle, cut into size² of them."""
    up = np.exp(1j * np.pi / 3)
    tiles = [np.array([0, 1, up]) + i + j * up for i in range(size) for j in range(size - i)]
    tiles += [np.array([1, 1 + up, up]) + i + j * up for i in range(size) for j in range(size - i - 1)]
    return json.dumps([[[[round(z.real, 4), round(z.imag, 4)] for z in tile] for tile in tiles]])


def test_readings_that_are_the_same_rule_are_listed_once():
    imported = import_rule(grid(8))  # which can be read in 6⁶⁴ ways
    assert imported.complete and len(imported.readings) == 1 and imported.readings[0].rule.n == 6


def test_a_list_that_is_cut_off_says_so(monkeypatch):
    monkeypatch.setattr(readings, "MAX_READINGS", 2)
    imported = import_rule(as_json(classic("P2").rule, shuffle_corners=True))
    assert not imported.complete and len(imported.readings) == 2 and "There may be more" in imported.summary
    assert imported.readings[0].name == "Penrose kites and darts"


@pytest.mark.slow
def test_a_rule_of_thousands_of_tiles_needs_only_four_decimals():
    rule = Recipe([classic("P3").rule], level=8).rule()
    assert np.sum(rule.tile_counts) > 4000
    assert import_rule(as_json(rule)).readings[0].rule == preferred_form(rule)


def refusal(supertiles):
    with pytest.raises(InputError) as caught:
        import_rule(json.dumps(supertiles))
    return caught.value


@pytest.mark.parametrize("outlines", [True, False])
def test_any_missing_tile_is_noticed_beside_its_place(outlines):
    whole = brought(classic("danzer").rule, outlines=outlines)
    for j, supertile in enumerate(whole):
        for i, missing in enumerate(supertile["tiles"]):
            holed = [
                *whole[:j],
                supertile | {"tiles": supertile["tiles"][:i] + supertile["tiles"][i + 1 :]},
                *whole[j + 1 :],
            ]
            error = refusal(holed)
            if outlines or "gap" in str(error):
                assert "gap" in str(error) and f"of supertile {j} " in str(error)
            if outlines:
                assert {complex(*z) for z in missing} >= set(error.edge)


HALF, WHOLE = [[0, 0], [1, 0], [1, 1]], [[0, 0], [2, 0], [1, 1]]
FAULTS = [
    ([[HALF, [[1, 0], [2, 0], [1, 1]], HALF]], "Tile 2 of supertile 0 (counting from 0) overlaps tile 0"),
    ([[HALF, [[0.5, 0], [1.5, 0], [0.5, 1]], [[1, 0], [2, 0], [1, 1]]]], "overlaps"),
    (
        [[HALF, [[1, 0], [2, 0], [1.5, 0.5]], [[1, 0], [1.5, 0.5], [1, 0.5]], [[1, 1], [1.5, 0.5], [1, 0.5]]]],
        "not edge to edge: an edge of tile 0 of supertile 0",
    ),
    (
        [[[[0, 0], [4, 0], [4, 2]], [[4, 0], [5, 0], [4, 2]]]],
        "Tile 0 of supertile 0 (counting from 0) has the angles 26.57°",
    ),
    ([[HALF, [[1, 0], [2, 0], [2, 1], [1, 1]]]], "Tile 1 of supertile 0 (counting from 0) has 4 corners"),
    ([[HALF, [[1, 0], [2, 0], [3, 0]]]], "Tile 1 of supertile 0 (counting from 0) is no triangle"),
    ([{"supertile": WHOLE, "tiles": [HALF]}], "gap between tile 0 of supertile 0"),
    ([{"supertile": [[0, 0], [2, 0], [0, 1]], "tiles": [HALF, [[1, 0], [2, 0], [1, 1]]]}], "beyond the outline"),
    (brought(classic("P3").rule)[:1], "has no supertile: none has its angles"),
    (brought(classic("P3").rule, 0)[:1] + brought(classic("P3").rule, 5)[1:], "has no supertile"),
]


@pytest.mark.parametrize(("supertiles", "message"), FAULTS)
def test_a_fault_names_its_tile(supertiles, message):
    error = refusal(supertiles)
    assert message in str(error) and error.tiles[0] in error.supertile.tiles


def in_two_steps(small):
    """A triangle becomes one that is √2 times as large, and that becomes four small ones."""
    a, b, c = (np.array(corner, float) for corner in small)
    four = [[2 * a, a + b, a + c], [a + b, 2 * b, b + c], [a + c, b + c, 2 * c], [b + c, a + c, a + b]]
    return [(np.array([small]) * 2**0.5).tolist(), np.array(four).tolist()]


def test_a_factor_is_found_as_a_root_unless_it_is_no_sum_of_lengths():
    assert str(import_rule(json.dumps(in_two_steps(HALF))).readings[0].rule.factor) == "a2"
    error = refusal(in_two_steps([[0, 0], [2, 0], [1, 3**0.5]]))
    assert "The factor is 1.4142" in str(error) and "no such sum" in str(error)


def test_one_stray_corner_is_blamed_on_its_own_tile():
    supertiles = brought(classic("danzer").rule)
    supertiles[1]["tiles"][3][0][0] += 1.7
    assert str(refusal(supertiles)).startswith("Tile 3 of supertile 1 (counting from 0) has the angles")


def test_dissections_whose_edges_cannot_match_have_no_sound_reading():
    results = [found.rule() for found in classes("seven")]
    outcomes = set()
    for other in results[1:]:
        mixed = [floats(rule)[j] for j, rule in enumerate([other, results[0], results[0]])]
        try:
            import_rule(json.dumps([[[[z.real, z.imag] for z in each] for _, each in tiles] for _, tiles in mixed]))
        except InputError as error:
            outcomes.add((str(error).partition(":")[0], len(error.tiles)))
    assert outcomes == {("The rule has no sound reading", 2)}
