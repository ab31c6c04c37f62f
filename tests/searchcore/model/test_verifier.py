"""Sound rules pass, and damaged ones fail with the place named."""

from dataclasses import replace
from functools import partial
from itertools import chain, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from searchcore import Factor, Patch, Problem, Prototile, Rule, Tile, solve, verify
from searchcore.algebra.points import origin, zeta
from searchcore.model.verifier import verify_result
from searchcore.search.results import Results


@pytest.fixture(scope="module")
def classes():
    return solve(Problem(7, "1+a2")).classes


def with_tiles(rule, j, tiles):
    return replace(rule, patches=(*rule.patches[:j], Patch(rule.prototiles, tuple(tiles)), *rule.patches[j + 1 :]))


def with_arrows(rule, arrows):
    prototiles = tuple(Prototile(p.triangle, signs) for p, signs in zip(rule.prototiles, arrows, strict=True))
    return Rule(rule.factor, tuple(Patch(prototiles, patch.tiles) for patch in rule.patches))


def test_any_assignment_of_arrows_and_any_order_of_tiles(classes):
    rule = classes[0].rule()
    flip = str.maketrans("+-", "-+")
    assert verify(with_arrows(rule, [p.arrows.translate(flip) for p in rule.prototiles])) is None
    assert verify(with_tiles(rule, 2, rule.patches[2].tiles[::-1])) is None


@given(st.data())
def test_every_damage_to_one_tile_is_found(classes, data):
    rule = data.draw(st.sampled_from(classes)).rule()
    j = data.draw(st.integers(0, 2))
    tiles = list(rule.patches[j].tiles)
    i = data.draw(st.integers(0, len(tiles) - 1))
    tile, shift = tiles[i], zeta(7, data.draw(st.integers(0, 13)))
    v0, v1, v2 = tile.vertices
    damages = [
        [],
        [tile, tile],
        [Tile(tile.prototile, (v0 + shift, v1 + shift, v2 + shift))],
        [Tile(tile.prototile, (v0, v1 + shift, v2))],
        [Tile((tile.prototile + 1) % 3, tile.vertices)],
        *([Tile(tile.prototile, order)] for order in [(v1, v0, v2), (v0, v2, v1), (v1, v2, v0)]),
    ]
    tiles[i : i + 1] = data.draw(st.sampled_from(damages))
    assert verify(with_tiles(rule, j, tiles)) is not None


def test_a_tile_that_is_not_congruent_is_named(classes):
    rule = classes[0].rule()
    tiles = list(rule.patches[1].tiles)
    tiles[3] = Tile(tiles[3].prototile, (tiles[3].vertices[0],) * 3)
    fault = verify(with_tiles(rule, 1, tiles))
    assert (fault.patch, fault.tile) == (1, 3)
    assert str(fault).startswith("Patch 1, tile 3: ") and "congruent" in fault.message


def test_opposed_arrows_name_an_edge_of_the_tile(classes):
    rule = with_arrows(classes[0].rule(), ["+--", "+++", "+++"])
    fault = verify(rule)
    assert "condition (2)" in fault.message
    assert set(fault.edge) < set(rule.patches[fault.patch].tiles[fault.tile].vertices)


def test_results_of_two_classes_break_condition_3(classes):
    one, other = classes[0].rule(), classes[1].rule()
    assert one.prototiles == other.prototiles
    fault = verify(with_tiles(one, 2, other.patches[2].tiles))
    assert fault.patch == 2 and "condition (3)" in fault.message


def test_a_wrong_factor_and_an_empty_patch(classes):
    rule = classes[0].rule()
    assert "side" in verify(replace(rule, factor=Factor(7, [1, 1, 1]))).message
    assert "no tiles" in verify(with_tiles(rule, 0, [])).message


@pytest.mark.parametrize(("count", "faulty"), [(0, 0), (1, 1), (2, 2), (4, 3)])
def test_a_rule_needs_one_patch_for_each_prototile(classes, count, faulty):
    rule = classes[0].rule()
    fault = verify(replace(rule, patches=(rule.patches * 2)[:count]))
    assert fault.patch == faulty and "prototile" in fault.message


def test_tiles_outside_the_supertile(classes):
    rule = classes[0].rule()
    far = zeta(7) * 50
    extra = [Tile(t.prototile, tuple(v + far for v in t.vertices)) for t in rule.patches[0].tiles]
    fault = verify(with_tiles(rule, 0, [*rule.patches[0].tiles, *extra]))
    assert fault.tile >= len(extra) and fault.edge


def test_an_exact_cover_that_is_not_edge_to_edge():
    """Dissections of dissections always cover exactly, but their vertices need not meet."""
    problem = Problem(5, "a2", arrows="off")
    [bare], golden = problem.choices(), problem.factor
    dissections = [list(Results(bare, golden, j)) for j in range(2)]

    def inflate(tile, filling):
        v0, v1, v2 = tile.vertices
        _, p1, p2 = bare[tile.prototile].triangle.vertices
        moves = (partial(move, turn, sense) for turn in range(10) for sense in (1, -1))
        onto = next(onto for onto in moves if (onto(p1), onto(p2)) == (v1 - v0, v2 - v0))
        return [Tile(t.prototile, tuple(golden.point * v0 + onto(v) for v in t.vertices)) for t in filling.tiles]

    outer, verdicts = dissections[1][0].tiles, set()
    for fillings in product(*(dissections[tile.prototile] for tile in outer)):
        tiles = tuple(chain(*map(inflate, outer, fillings)))
        fault = verify_result(Patch(bare, tiles), Factor(5, [1, 1]), 1)
        verdicts.add(fault and "not edge to edge" in fault.message)
    assert verdicts == {None, True}


def move(turn, sense, point):
    return sum((zeta(5, turn + sense * power) * c for power, c in enumerate(point.coefficients)), origin(5))
