"""The basics, stars and symmetry of rules, against known values and against their patches."""

import json
import math
from collections import defaultdict

import numpy as np
import pytest

from searchcore import (
    BreakdownClass,
    InputError,
    Patch,
    Prototile,
    Recipe,
    Rule,
    Tile,
    analyse,
    inflate,
    named_rule,
    verify,
)
from searchcore.algebra.lengths import total
from searchcore.algebra.points import origin, zeta
from searchcore.analysis.symmetry import symmetric_tile_notes
from searchcore.formats.analysis_json import analysis_data
from searchcore.model.stars import Star
from tests.helpers.analysed import (
    AMMANN_BEENKER,
    DIAGONALS,
    HIDDEN,
    KITES,
    LATTICE,
    MARKED,
    PLAIN_BASE,
    RHOMBS,
    SEVENFOLD,
    SQUARES,
    TUEBINGEN,
    TURNING,
    analysed,
    coloured,
    plain_samples,
    sample,
    turned,
)


def assorted():
    inscribed = [TUEBINGEN, SEVENFOLD, TURNING, MARKED, *sample(5, "a2"), *sample(4, "2")]
    return [*inscribed, *sample(6, "a2", "1,1,4 1,2,3"), RHOMBS, KITES, AMMANN_BEENKER, *plain_samples()]


def ways(rule, tiles):
    """The tiles, each written in every way that the rule does not tell apart."""
    return {tile.relabelled(order) for tile in tiles for order in rule.symmetries[tile.prototile]}


def star_shapes(rule, patch):
    """The full stars in a patch up to isometry, from its coordinates, and whether each is its own mirror image."""
    tiles, around = patch.array, defaultdict(list)
    for j, exact, xy, reflected in zip(tiles.prototiles, tiles.vertices, tiles.xy, tiles.reflected, strict=True):
        for i in range(3):
            angle, ends = patch.prototiles[j].triangle.angles[i], [(i + 1) % 3, (i + 2) % 3]
            around[*exact[i]].append((np.angle(xy.mean() - xy[i]), angle, j, i, *(ends[::-1] if reflected else ends)))

    def least(j, *vertices):
        return j, min(tuple(order[i] for i in vertices) for order in rule.symmetries[j])

    stars = {tuple(each[2:] for each in sorted(c)) for c in around.values() if sum(e[1] for e in c) == 2 * patch.n}
    shapes = set()
    for star in stars:
        words = [least(*corner) for corner in star], [least(j, p, r, q) for j, p, q, r in reversed(star)]
        own, mirrored = (min(tuple(each[i:] + each[:i]) for i in range(len(star))) for each in words)
        shapes.add((min(own, mirrored), own == mirrored))
    return shapes


def grown(rule, star, level):
    """The tiles that a star grows into, exactly."""
    tiles, found = star.patch.array, set()
    for j, rotation, reflected, tile in zip(tiles.prototiles, tiles.rotations, tiles.reflected, tiles, strict=True):
        start, turn = math.prod([rule.factor.point] * level, start=tile.vertices[0]), zeta(rule.n, int(rotation))
        for child in inflate(rule, level, int(j)).tiles:
            vertices = tuple(start + turn * (v.conjugate() if reflected else v) for v in child.vertices)
            found.add(Tile(child.prototile, vertices))
    return found


def test_the_frequencies_of_the_tuebingen_rule():
    tiles = analyse(TUEBINGEN).basics.space.tiles
    assert [str(tile.frequency) for tile in tiles] == ["2-a2", "-1+a2"]
    assert [tile.area_share for tile in tiles] == pytest.approx([(5 - 5**0.5) / 10, (5 + 5**0.5) / 10])
    assert str(analyse(TURNING).basics.space.tiles[0].frequency) == "(11+a2-5a3)/6"


def test_frequencies_are_exact_eigenvectors():
    for rule in [*assorted(), coloured(SEVENFOLD, 2)]:
        shares = [tile.frequency for tile in analyse(rule).basics.space.tiles]
        scale = math.lcm(*(c.denominator for share in shares for c in share.coefficients))
        vector = [total(rule.n, [int(c * scale) for c in share.coefficients]) for share in shares]
        assert sum(vector, origin(rule.n)) == zeta(rule.n, 0) * scale
        for row, entry, share in zip(rule.tile_counts, vector, shares, strict=True):
            image = sum((each * times for each, times in zip(vector, row, strict=True)), origin(rule.n))
            assert image == entry * rule.factor.point * rule.factor.point
            assert float(share) == pytest.approx(complex(entry).real / scale) and float(share) > 0


def test_orientations_and_stars_are_those_of_a_large_patch():
    for rule in assorted():
        analysis = analyse(rule)
        space = analysis.basics.space
        level = (
            Recipe(rule, 0).level_within(40_000 if rule.prototiles.is_inscribed else 8_000) // space.power * space.power
        )
        patch = inflate(rule, level)
        for j, tile in enumerate(space.tiles):
            own = patch.array[patch.array.prototiles == j]
            own = own[np.unique(own.orientations, return_index=True)[1]]
            own = Patch(rule.prototiles, tuple(ways(rule, own))).array
            for mirror, listed in ((False, tile.rotations), (True, tile.reflections)):
                assert set(own.rotations[own.reflected == mirror].tolist()) == set(listed)
        assert space.has_mirror == bool(space.tiles[0].reflections)
        shapes = [shape for star in analysis.stars for shape in star_shapes(rule, star.patch)]
        assert len(shapes) == len(set(shapes)) == len(analysis.stars)
        assert set(shapes) == star_shapes(rule, patch)
        assert [mirror for _, mirror in shapes] == [star.has_mirror for star in analysis.stars]


def test_rare_stars_are_found_by_substituting_common_ones():
    rule = BreakdownClass.from_label("n5-u1u0.1-1.1.3aab-1.2.2abb-f1.2-bab.babab").random_rule(3)
    names = {shape: star.name for star in analyse(rule).stars for shape in star_shapes(rule, star.patch)}
    fresh, seen = star_shapes(rule, inflate(rule, 2)), set()
    while fresh:
        seen |= fresh
        fresh = {new for old in fresh for new in star_shapes(rule, Recipe(rule, 1, star=names[old]).patch())} - seen
    assert seen == set(names)


def test_the_stars_and_symmetries_of_the_classics():
    rhombs, kites, octagonal = map(analyse, (RHOMBS, KITES, AMMANN_BEENKER))
    assert (len(rhombs.stars), len(kites.stars)) == (8, 7)
    for penrose in rhombs, kites:
        assert [(seed.star.order, seed.star.has_mirror) for seed in penrose.symmetry.seeds[:2]] == [(5, True)] * 2
        assert (penrose.basics.space.rotation_order, penrose.basics.space.components) == (10, 1)
    assert (octagonal.symmetry.seeds[0].star.order, octagonal.basics.space.rotation_order) == (8, 8)


def test_the_symmetries_of_the_periodic_tilings():
    found = [analyse(rule) for rule in (LATTICE, SQUARES, DIAGONALS)]
    assert [[star.order for star in each.stars] for each in found] == [[6], [4, 4], [2]]
    assert [each.basics.space.rotation_order for each in found] == [6, 4, 2]
    assert all(each.basics.space.has_mirror and each.basics.marked == () for each in found)
    assert "third of a turn" in symmetric_tile_notes(LATTICE)[0] and not symmetric_tile_notes(SQUARES)


def test_half_turns_about_the_middle_of_an_edge():
    def half_turn_grows(rule):
        """Whether two neighbours at level 2 are exchanged by a half turn, and two at the same point at level 4."""
        centres = []
        for level in 2, 4:
            near = ways(rule, inflate(rule, level).tiles)
            sums = ((tile, tile.vertices[i] + tile.vertices[i - 1]) for tile in near for i in range(3))
            centres.append({s for t, s in sums if Tile(t.prototile, tuple(s - v for v in t.vertices)) in near})
        return any(each * rule.factor.point * rule.factor.point in centres[1] for each in centres[0])

    arrowed_base = named_rule("n4-u1e0.1-1.1.2aab-f2-aa.bb", ["mgw00"])
    found = [analyse(rule).symmetry.half_turn for rule in (PLAIN_BASE, DIAGONALS, arrowed_base, RHOMBS)]
    assert found == [half_turn_grows(rule) for rule in (PLAIN_BASE, DIAGONALS, arrowed_base, RHOMBS)]
    assert found == [True, False, False, False]
    assert analysis_data(analyse(PLAIN_BASE))["symmetry"]["half_turn"] is True


def test_equilateral_tiles():
    turning, marked = analyse(TURNING).basics, analyse(MARKED).basics
    assert (turning.marked, marked.marked) == ((), (2,))
    assert (turning.space.rotation_order, turning.space.has_mirror, turning.space.components) == (9, False, 4)


def test_how_a_tile_lies_matters_just_if_the_rule_does_not_keep_its_symmetry():
    for rule in TURNING, SQUARES, DIAGONALS, LATTICE:
        assert turned(rule, 1) != rule and analysis_data(analyse(turned(rule, 1))) == analysis_data(analyse(rule))
    for rule in MARKED, HIDDEN:
        assert analyse(turned(rule, 1)).stars != analyse(rule).stars
        assert "distinguishes corners" in symmetric_tile_notes(rule)[0]


def test_standard_arrows_never_give_twice_the_symmetry():
    for search in (5, "a2"), (7, "1+a2"), (7, "a2+a3"):
        for found, analysis in analysed(*search):
            n, space = search[0], analysis.basics.space
            assert space.rotation_order == (n if found.standard else 2 * n)
            assert space.power == (2 if found.directions == "reverses" else 1)
            assert not found.standard or analysis.symmetry.local.order in (1, n)


def test_rules_with_sevenfold_tilings_exist():
    for factor, count in ("1+a2", 3), ("a2+a3", 14):
        symmetries = [analysis.symmetry for _, analysis in analysed(7, factor)]
        assert all(each.local.order == each.seeds[0].star.order for each in symmetries)
        assert sum(each.local.order == 7 for each in symmetries) == count


def test_the_non_standard_rules_only_look_symmetric():
    symmetries = [analysis.symmetry for found, analysis in analysed(7, "1+a2") if not found.standard]
    assert [(each.apparent.apparent_order, each.local.order) for each in symmetries] == [(14, 1)] * 8


def test_seeds_return_and_grow_symmetric_tilings():
    rules = [SEVENFOLD, TUEBINGEN, KITES, AMMANN_BEENKER, SQUARES, DIAGONALS, LATTICE, HIDDEN, *sample(4, "2")]
    for rule in [*rules, *(analysis.rule for _, analysis in analysed(5, "a2")[:3])]:
        for seed in analyse(rule).symmetry.seeds:
            levels = [ways(rule, grown(rule, seed.star, level)) for level in range(1, seed.period + 1)]
            assert [set(seed.star.patch.tiles) <= tiles for tiles in levels] == [False] * (seed.period - 1) + [True]
            tiles, turn = levels[-1], zeta(rule.n, 2 * rule.n // seed.star.order)
            assert {Tile(tile.prototile, tuple(v * turn for v in tile.vertices)) for tile in tiles} == tiles


def test_a_star_can_return_turned():
    found, analysis = analysed(7, "a2+a3")[0]
    seed = analysis.symmetry.seeds[0]
    assert (found.directions, seed.star.name, seed.turned_period, seed.period) == ("reverses", "0a0bx7", 1, 2)


def test_star_names():
    for rule in assorted():
        for star in analyse(rule).stars:
            assert Star.from_name(rule.prototiles, star.name) == star and star.name.isalnum()
    star = Star.from_name(SEVENFOLD.prototiles, "1a1b" * 7)
    assert (star.name, star.order, star.apparent_order, star.has_mirror) == ("1a1bx7", 7, 14, True)
    assert star.patch.tiles[0] == Tile(1, SEVENFOLD.prototiles[1].triangle.vertices)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("", "looks like"),
        ("1a1g", "looks like"),
        ("1a" * 500, "looks like"),
        ("3ax14", "numbered 0 to 2"),
        ("1a1bx6", "12π/7"),
        ("1ax0", "0π/7"),
        ("1ax14", "arrow"),
        ("0ax14", "kind"),
    ],
    ids=lambda text: text[:12],
)
def test_bad_star_names(name, message):
    with pytest.raises(InputError, match=message):
        Star.from_name(SEVENFOLD.prototiles, name)


def test_a_rule_that_is_not_primitive_has_stars_but_no_space():
    for _, analysis in analysed(5, "2"):
        data = analysis_data(analysis)
        assert (data["primitive"], data["space"], data["cohomology"], data["stars"]["count"]) == (False, None, None, 2)
        assert "primitive" in data["cohomology_note"] and "primitive" in data["diffraction"]["note"]


def test_the_json():
    data = analysis_data(analyse(TUEBINGEN))
    assert json.loads(json.dumps(data)) == data
    assert data["cohomology"]["h1_polynomial"] == [[[1, 1], 1], [[-1, -1, 1], 2]]
    assert data["cohomology"]["h1_polynomial_text"] == "(x + 1) (x² − x − 1)²"
    assert (data["space"]["rotation_order"], data["symmetry"]["global"]["n_fold"]) == (10, False)
    witness = {"order": 7, "star": "1a1bx7", "mirror": True, "period": 1, "turned_period": 1, "n_fold": True}
    assert analysis_data(analyse(SEVENFOLD))["symmetry"]["global"] == witness


def test_only_the_part_that_is_too_large_is_refused():
    middling, large = (analysis_data(analyse(rule)) for rule in (coloured(TUEBINGEN, 15), coloured(SEVENFOLD, 30)))
    assert middling["stars"] and not middling["cohomology"]
    assert "600 tiles up to translation, and the limit is 500" in middling["cohomology_note"]
    assert large["space"] and large["stars"] is large["symmetry"] is large["cohomology"] is None
    assert "too large for its vertex stars" in large["stars_note"]
    with pytest.raises(InputError, match="102 prototiles, and the limit is 100"):
        analyse(coloured(TUEBINGEN, 51))


def test_rules_that_cannot_be_analysed():
    first, second = TUEBINGEN.patches
    with pytest.raises(InputError, match="not sound"):
        analyse(Rule(TUEBINGEN.factor, (first, Patch(second.prototiles, second.tiles[1:]))))
    rule = analysed(5, "2")[0][1].rule
    bare = tuple(Prototile(each.triangle, None) for each in rule.prototiles)
    rule = Rule(rule.factor, tuple(Patch(bare, patch.tiles) for patch in rule.patches))
    assert verify(rule) is None
    with pytest.raises(InputError, match="with arrows"):
        analyse(rule)


def test_progress_goes_forward_and_can_stop_the_work():
    shares = []
    analyse(SEVENFOLD, lambda share, stage: shares.append(share))
    assert shares == sorted(shares) and 0 == shares[0] < shares[-1] <= 1

    def stop(share, stage):
        if stage == "cohomology":
            raise InputError("stopped")

    with pytest.raises(InputError, match="stopped"):
        analyse(SEVENFOLD, stop)
