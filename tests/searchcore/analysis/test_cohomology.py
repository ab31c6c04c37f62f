"""Cohomology, against known values, the paper, and the complex of collared tiles."""

import math
from collections import Counter
from functools import cache

import pytest
from flint import fmpz_mat, fmpz_poly, nmod_poly

from benchmarks.analysis import PRIME, Collared
from searchcore import BreakdownClass, Patch, Prototile, Recipe, Rule, Tile, analyse, inflate
from searchcore.algebra.points import zeta
from searchcore.analysis.groups import Presentation, eventual_range
from searchcore.analysis.polynomials import power_sums
from tests.helpers.analysed import (
    AMMANN_BEENKER,
    DIAGONALS,
    HIDDEN,
    KITES,
    LATTICE,
    MARKED,
    MIRRORED,
    PLAIN_BASE,
    RHOMBS,
    SEVENFOLD,
    SQUARES,
    TUEBINGEN,
    TURNING,
    analysed,
    coloured,
    sample,
)


def summary(rule):
    found = analyse(rule).cohomology
    return found.h1.rank, found.h2.rank, found.h2.unimodular, found.h2.torsion


def polynomial(group):
    return math.prod(fmpz_poly(list(factor)) ** times for factor, times in group.factors)


def mirror_image(rule):
    """Each supertile reflected. An isosceles prototile is then relabelled, and a scalene one is reflected back."""
    orders, prototiles = [], []
    for prototile in rule.prototiles:
        k0, k1, k2 = prototile.triangle.angles
        orders.append((1, 0, 2) if k0 == k1 else (0, 2, 1) if k1 == k2 else None)
        arrows = "".join("+-"[prototile.arrows[i] == "+"] for i in orders[-1]) if orders[-1] else prototile.arrows
        prototiles.append(Prototile(prototile.triangle, arrows))

    def reflected(point, j):
        triangle = prototiles[j].triangle
        if orders[j] == (1, 0, 2):
            return rule.factor.point * triangle.vertices[1] - point.conjugate()
        return point.conjugate() * zeta(rule.n, triangle.angles[0]) if orders[j] else point

    def moved(tile, j):
        return Tile(tile.prototile, tuple(reflected(tile.vertices[i], j) for i in orders[tile.prototile] or range(3)))

    tiles = (tuple(moved(tile, j) for tile in patch.tiles) for j, patch in enumerate(rule.patches))
    return Rule(rule.factor, tuple(Patch(tuple(prototiles), each) for each in tiles))


@cache
def with_torsion():
    return BreakdownClass.from_label("n4-1.1.2pmp-f3-aAa.BBB").rule()


def test_the_tuebingen_rule():
    assert summary(TUEBINGEN) == (5, 24, True, (5, 5))


def test_the_classics():
    assert summary(RHOMBS) == summary(KITES) == (5, 8, True, ())
    assert summary(AMMANN_BEENKER) == (5, 9, True, ())


def test_a_periodic_rule_on_plain_edges_is_not_called_non_periodic():
    for rule in SQUARES, DIAGONALS, LATTICE:
        assert "not established" in analyse(rule).cohomology_note
    assert "without those, the tilings may have a period" in analyse(HIDDEN).cohomology.non_periodic


def test_the_claims_of_the_paper():
    def unimodular(*search, where=lambda found: True):
        return [analysis.cohomology.h2.unimodular for found, analysis in analysed(*search) if where(found)]

    assert unimodular(7, "1+a2", where=lambda found: not found.standard) == [False] * 8
    assert sorted(unimodular(7, "1+a2", where=lambda found: found.counts == (1, 1, 3))) == [False, True, True]
    assert Counter(unimodular(7, "a2+a3")) == {False: 13, True: 8}
    assert Counter(unimodular(5, "1+a2")) == {False: 29, True: 100}
    for search in (7, "1+a2"), (7, "a2+a3"), (5, "1+a2"):
        assert all(analysis.cohomology.h1.unimodular for _, analysis in analysed(*search))


def test_a_rule_its_mirror_image_and_its_square_agree():
    for rule in [TUEBINGEN, *sample(5, "1+a2"), *sample(7, "1+a2"), *sample(7, "a2+a3")]:
        image = mirror_image(rule)
        assert image != rule
        assert summary(rule) == summary(image) == summary(Recipe(rule, 2).rule())


def test_the_polynomials_belong_to_the_stated_power():
    for rule in TUEBINGEN, analysed(5, "a2")[0][1].rule:
        once, twice = analyse(rule).cohomology, analyse(Recipe(rule, 2).rule()).cohomology
        step = 2 // once.power
        assert (once.power, twice.power) == (1 if rule is TUEBINGEN else 2, 1)
        assert power_sums(dict(once.h2.factors), 48)[step - 1 :: step][:24] == power_sums(dict(twice.h2.factors), 24)


@pytest.mark.slow
def test_against_the_collared_complex():
    searches = (5, "a2"), (4, "2"), (8, "a3", "1,3,4 2,2,4")
    rules = [analysis.rule for search in searches for _, analysis in analysed(*search) if analysis.cohomology]
    rules += [*sample(6, "a2", "1,1,4 1,2,3"), SEVENFOLD, TURNING, MARKED, coloured(analysed(4, "2")[0][1].rule, 2)]
    assert len(rules) == 16
    rules += [RHOMBS, AMMANN_BEENKER, PLAIN_BASE, HIDDEN, MIRRORED]
    for rule in rules:
        found = analyse(rule).cohomology
        ours = fmpz_poly([-1, 1]), polynomial(found.h1), polynomial(found.h2)
        step = fmpz_poly([0, 1]) ** found.power
        slow = Collared(rule).polynomials(PRIME)
        assert slow == [nmod_poly(each(step).coeffs(), PRIME) for each in ours]


def test_torsion_against_the_collared_complex():
    """Modulo a prime, H² loses the eigenvalues that become 0, and gains one for each cyclic group that it divides."""
    assert analyse(with_torsion()).cohomology.h2.torsion == (2,)
    for rule in TUEBINGEN, with_torsion(), analysed(5, "a2")[0][1].rule, analysed(4, "2")[0][1].rule:
        found, slow = analyse(rule).cohomology, Collared(rule)
        for prime in 2, 3, 5:
            zeros = next(i for i, c in enumerate(polynomial(found.h2).coeffs()) if c % prime)
            rank = found.h2.rank - zeros + sum(order % prime == 0 for order in found.h2.torsion)
            assert slow.polynomials(prime)[2].degree() == rank * found.power


def test_only_periodic_rules_go_without_a_number():
    """For n = 4 and the factor 2, a patch shows which are periodic: a shift by 4 short edges, or by 4 long ones."""

    def repeats(rule):
        tiles = inflate(rule, 6).array
        looks = {(*vertices[0], turn) for vertices, turn in zip(tiles.vertices, tiles.orientations, strict=True)}
        middle = tiles[abs(tiles.xy[:, 0] - tiles.xy.mean()) < 8]
        shifts = (zeta(4, 0) + zeta(4, 0), zeta(4, 1) + zeta(4, -1))
        return any(
            all(
                (*(vertices[0] + (shift * 4).coefficients), turn) in looks
                for vertices, turn in zip(middle.vertices, middle.orientations, strict=True)
            )
            for shift in shifts
        )

    outcomes = Counter((repeats(analysis.rule), analysis.cohomology is None) for _, analysis in analysed(4, "2"))
    assert outcomes == {(True, True): 8, (False, False): 4}
    assert all(each.cohomology or "not established" in each.cohomology_note for _, each in analysed(4, "2"))


def test_a_square_root_whose_square_keeps_the_component_proves_nothing():
    assert [analysis.cohomology for _, analysis in analysed(4, "a2")] == [None, None]


@pytest.mark.parametrize(("times", "torsion"), [(1, (12,)), (2, (3,)), (3, (4,)), (6, ())])
def test_the_limit_keeps_the_torsion_that_no_power_kills(times, torsion):
    # Z/12 + Z, with the generators a + b and b.
    action = fmpz_mat([[times, times - 7], [0, 7]])
    assert eventual_range(fmpz_mat([[12, 12]]), action) == (fmpz_poly([-7, 1]), torsion)


def test_a_presentation_returns_to_relations_that_it_could_not_use():
    group = Presentation(4, [[(0, 2), (1, 3)], [(0, 1), (1, 1)], [(2, 4), (1, 5)]])
    assert (group.generators, group.relations.tolist()) == ([2, 3], [[4, 0]])
