"""The classics: their names, and each against what its authors have published."""

import math
from collections import Counter
from itertools import combinations, permutations

import numpy as np
import pytest

from searchcore import CLASSICS, InputError, Problem, analyse, classic, classic_of, identify, inflate, solve
from searchcore.drawing import joining
from searchcore.model.classics import _key, is_famous, preferred_form
from searchcore.model.famous import OUT_OF_REACH
from searchcore.model.identity import forms
from tests.helpers.searches import solved


@pytest.mark.parametrize("known", CLASSICS, ids=lambda known: known.slug)
def test_a_classic_is_sound_and_known_in_all_its_forms(known):
    assert identify(known.rule) == (known.label, known.rule) and known.rule.signatures == known.signatures
    assert all(classic_of(form) is known and preferred_form(form) == known.rule for form in forms(known.rule))
    assert all(classic(name) is known for name in (known.slug, known.name, known.name.upper(), *known.spellings))


def test_no_name_has_two_meanings():
    keys = [{_key(name) for name in (each.name, *each.spellings)} for each in (*CLASSICS, *OUT_OF_REACH)]
    assert sum(map(len, keys)) == len(set().union(*keys))


@pytest.mark.parametrize(
    ("slug", "spellings"),
    [
        (
            "ammann-beenker",
            ["Ammann-Beenker", "ammann beenker", "Amman–Beenker tiling", "AMMANN_BEENKER", "ammannbeenker"],
        ),
        ("tuebingen", ["Tübingen", "Tubingen triangle", "Tuebingen Triangle Tiling", "Tu\u0308bingen"]),
        ("penrose-rhombs", ["P3", " p3\n", "the Penrose tiling", "Penrose's rhombs", "penrose rhomb", "“Penrose”"]),
        ("penrose-kites", ["P2", "kite & dart", "Penrose kite-dart", "Robinson triangle"]),
        ("danzer", ["Danzer", "Danzer's 7-fold", "danzers seven-fold tiling"]),
        ("deltoid-7-3-2", ["Nischke-Danzer-Deltoid 7-fold-3-2"]),
    ],
)
def test_a_name_works_however_it_is_spelt(slug, spellings):
    assert {classic(spelling).slug for spelling in spellings} == {slug}


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("the hat", "change their shape"),
        ("Pinwheel tiling", "legs 1 and 2"),
        ("penrsoe", "mean penrose-rhombs"),
        ("x", "The classics are"),
    ],
)
def test_any_other_name_gets_a_reason(name, answer):
    with pytest.raises(InputError, match=answer):
        classic(name)


def test_labels_and_files_are_no_names():
    assert not any(map(is_famous, ["", "-", "rule", "n7", "1+a2", CLASSICS[3].label, "x" * 10**6]))


@pytest.mark.parametrize(
    ("slug", "problem", "chosen"),
    [
        ("penrose-rhombs", Problem(5, "a2", "half-rhombs", kinds=2), lambda found: True),
        ("penrose-kites", Problem(5, "a2", kinds=2), lambda found: len(found.words) == 4),
        ("ammann-beenker", Problem(8, "1+sqrt2", "1,3,4@a2 2,2,4@a4"), lambda found: True),
        ("tuebingen", Problem(5, "a2"), lambda found: not found.standard),
        (
            "equithirds",
            Problem(6, "sqrt3", "1,1,4 2,2,2@1/a2", plain=True),
            lambda found: found.prototiles.kinds[0].plain,
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_search_finds_it_and_nothing_else_of_its_description(slug, problem, chosen):
    (found,) = filter(chosen, solve(problem, jobs=1).classes)
    assert found.rule_count == 1 and classic_of(found.rule()) is classic(slug)


def test_danzers_rule_has_the_papers_matrix_and_only_looks_symmetric():
    rule = classic("danzer").rule
    assert rule.tile_counts == ((3, 3, 5), (1, 4, 3), (2, 1, 3))
    assert classic("danzer").label in map(str, solved(7, "1+a2").classes)
    symmetry = analyse(rule).symmetry
    assert symmetry.local.order == 1 and symmetry.apparent.apparent_order % 7 == 0


def test_equithirds_cuts_an_equilateral_triangle_into_thirds():
    assert classic("equithirds").rule.tile_counts == ((2, 3), (1, 0))


@pytest.mark.parametrize(
    ("slug", "h1", "h2"),
    [
        ("penrose-rhombs", 5, 8),
        ("penrose-kites", 5, 8),
        ("ammann-beenker", 5, 9),
        ("tuebingen", 5, 24),
        ("chair", 2, 3),
        ("half-hex", 2, 3),
        ("table", 2, 8),
    ],
)
def test_the_published_ranks_of_cohomology(slug, h1, h2):
    cohomology = analyse(classic(slug).rule).cohomology
    assert (cohomology.h1.rank, cohomology.h2.rank) == (h1, h2)


def polygons(known, level):
    """The whole tiles of a patch, each as its sides and the turns after them, from any start and either way round."""
    patch, inner = inflate(known.rule, level), joining(known.rule.prototiles, True).letters.split(",")
    groups, sides = {}, []
    for i, tile in enumerate(patch.array.xy.round(6)):
        ends = tile[::-1] if patch.array.reflected[i] else tile
        for side, kind in enumerate(
            patch.prototiles[patch.array.prototiles[i]].edges[:: -1 if patch.array.reflected[i] else 1]
        ):
            sides.append((i, ends[(side + 1) % 3], ends[(side + 2) % 3], kind.letter in inner))
        groups[i] = {i}
    owner = {(start, end): i for i, start, end, _ in sides}
    for i, start, end, is_inner in sides:
        if is_inner:
            joined = groups[i] | groups.get(owner.get((end, start)), {None})
            groups.update({j: joined for j in joined if j is not None})
    for group in {frozenset(group) for group in groups.values() if None not in group}:
        onward = {start: end for i, start, end, is_inner in sides if i in group and not is_inner}
        path = [next(iter(onward))]
        while len(path) < len(onward):
            path.append(onward[path[-1]])
        steps = np.roll(path, -1) - path
        yield tuple(np.rint(np.degrees(np.angle(np.roll(steps, -1) / steps))).astype(int).tolist())


@pytest.mark.parametrize(
    ("slug", "turns"),
    [
        ("chair", (90, 0, 90, 90, -90, 90, 90, 0)),
        ("table", (90, 0, 90, 90, 0, 90)),
        ("half-hex", (120, 0, 120, 60, 60)),
        ("sphinx", (120, 0, 0, 120, 60, -60, 120, 0)),
    ],
)
def test_the_rep_tiles_join_into_their_polygon(slug, turns):
    """Their sides are all of one length, so the turns between them give the polygon."""
    looks = {order[i:] + order[:i] for order in (turns, turns[::-1]) for i in range(len(turns))}
    found = list(polygons(classic(slug), 3))
    assert len(found) >= 3 and set(found) <= looks and classic(slug).rule.factor.value == 2


def deltoid_cuts(n, k):
    """The triangles that three of n tangents of a deltoid make, a_k times the size of the cells, and their vertices."""
    angles = np.arange(n) * np.pi / n

    def meet(i, j):
        lines = [[math.sin(angles[m]), -math.cos(angles[m])] for m in (i, j)]
        return complex(*np.linalg.solve(lines, np.sin(3 * angles[[i, j]])))

    points = [meet(*pair) for pair in combinations(range(n), 2)]
    for lines in (each for each in combinations(range(n), 3) if sum(each) % n in (k, n - k)):
        yield from (shape(corners, points) for corners in permutations([meet(*two) for two in combinations(lines, 2)]))


def shape(corners, points):
    """A triangle with the points in it, up to similarity."""
    a, b, c = corners
    basis = np.array([[(b - a).real, (c - a).real], [(b - a).imag, (c - a).imag]])
    places = (np.linalg.solve(basis, [(point - a).real, (point - a).imag]).round(5) + 0 for point in points)
    inside = frozenset((x, y) for x, y in places if min(x, y) >= 0 and x + y < 1.0001)
    return round(abs(c - a) / abs(b - a), 5), round(abs(c - b) / abs(b - a), 5), inside


@pytest.mark.parametrize("known", [each for each in CLASSICS if "deltoid" in each.slug], ids=lambda known: known.slug)
def test_nischke_and_danzers_supertiles_are_cut_by_the_tangents_of_a_deltoid(known):
    n, k, sense = map(int, known.slug.split("-")[1:])
    rule, cuts = known.rule, set(deltoid_cuts(n, k))
    assert str(rule.factor) == f"a{k}" and known.label.split("-")[-1].islower() == (sense == 1)
    assert set(Counter(rule.prototiles.triangles).values()) == {1, 2}
    for prototile, patch in zip(rule.prototiles, rule.patches, strict=True):
        corners = [complex(vertex) * rule.factor.value for vertex in prototile.triangle.vertices]
        assert shape(corners, patch.array.xy.ravel()) in cuts
    classes = solve(Problem(n, rule.factor, rule.prototiles), jobs=1).classes
    assert {classic_of(found.rule()) for found in classes if found.words[0].islower() == (sense == 1)} == {known}
    assert all(found.rule_count == 1 for found in classes)
