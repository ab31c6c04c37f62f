"""Arrow choices, against orbits that are walked from the definition."""

import operator
from itertools import combinations, combinations_with_replacement, permutations, product

import pytest

from searchcore import Prototile, TileSet, all_triangles, arrow_choices, special_set, standard_choices
from searchcore.model.arrows import count_choices, fewest_choices, obeys_parity
from searchcore.model.markings import representative
from searchcore.model.triangles import twins
from searchcore.search.problem import read_set

FLIP = {"+": "-", "-": "+"}
SETS = [
    *[special_set(n) for n in range(4, 10)],
    *[all_triangles(n) for n in (6, 7)],
    *list(combinations(all_triangles(9), 2)),
    *list(combinations(all_triangles(9), 3))[::5],
    *list(combinations(all_triangles(15), 2))[::9],
    # Sets with twins.
    *[each for n in (4, 5, 6, 7) for each in combinations_with_replacement(all_triangles(n), 3) if len(set(each)) == 2],
    tuple(sorted(2 * all_triangles(9)[1:3])),
    2 * all_triangles(6)[-1:],
]


def neighbours(triangles, signs):
    for k in {k for triangle in triangles for k in triangle.lengths}:
        yield tuple(
            "".join(FLIP[s] if side == k else s for s, side in zip(arrows, triangle.lengths, strict=True))
            for triangle, arrows in zip(triangles, signs, strict=True)
        )
    for j, triangle in enumerate(triangles):
        for arrows in relabelled(triangle, signs[j]):
            yield (*signs[:j], arrows, *signs[j + 1 :])
    for j in twins(triangles):
        yield (*signs[:j], signs[j + 1], signs[j], *signs[j + 2 :])


def relabelled(triangle, arrows):
    for order in permutations(range(3)):
        if tuple(triangle.angles[i] for i in order) == triangle.angles:
            mirror = (order[1] - order[0]) % 3 == 2
            yield "".join(FLIP[arrows[i]] if mirror else arrows[i] for i in order)


def orbits(triangles):
    left = set(product(map("".join, product("+-", repeat=3)), repeat=len(triangles)))
    left = {s for s in left if all(s[j] not in relabelled(triangles[j], s[j + 1]) for j in twins(triangles))}
    while left:
        orbit = [left.pop()]
        for signs in orbit:
            fresh = left.intersection(neighbours(triangles, signs))
            left -= fresh
            orbit += fresh
        yield orbit


def by_the_paper(triangles, signs):
    for triangle, arrows in zip(triangles, signs, strict=True):
        for vertex, angle in enumerate(triangle.angles):
            points_in = arrows[(vertex + 1) % 3] == "+", arrows[(vertex + 2) % 3] == "-"
            if (points_in[0] == points_in[1]) != (angle % 2 == 0):
                return False
    return True


def signs_of(choice):
    return tuple(prototile.arrows for prototile in choice)


@pytest.mark.parametrize("triangles", SETS, ids=lambda triangles: "".join(map(str, triangles)))
def test_representatives_follow_their_definition(triangles):
    expected, standard = [], []
    for orbit in orbits(triangles):
        obeying = [signs for signs in orbit if by_the_paper(triangles, signs)]
        expected.append(min(obeying or orbit))
        standard += expected[-1:] if obeying else []
        for signs in orbit[:: 1 + len(orbit) // 8]:
            assignment = tuple(map(Prototile, triangles, signs))
            assert signs_of(representative(assignment)) == expected[-1]
            assert obeys_parity(TileSet(assignment)) == (signs in obeying)
    assert sorted(map(signs_of, arrow_choices(triangles))) == sorted(expected)
    assert sorted(map(signs_of, standard_choices(triangles))) == sorted(standard)
    compare = operator.ge if twins(triangles) else operator.eq
    assert fewest_choices(triangles) <= count_choices(triangles) and compare(count_choices(triangles), len(expected))
    assert compare(count_choices(triangles, standard=True), len(standard))


@pytest.mark.parametrize(("n", "choices", "standard"), [(5, 5, 1), (7, 16, 1), (11, 256, 4)])
def test_the_special_sets(n, choices, standard):
    assert len(set(arrow_choices(special_set(n)))) == choices
    assert len(set(standard_choices(special_set(n)))) == standard


def test_standard_choices_of_a_set_with_too_many_to_filter():
    triangles = all_triangles(13)
    assert fewest_choices(triangles) >= 2**30
    choices = set(standard_choices(triangles))
    assert len(choices) == 2**7  # eight scalene triangles, up to reversing all arrows
    assert all(by_the_paper(triangles, signs_of(choice)) and representative(choice) == choice for choice in choices)


@pytest.mark.parametrize(
    ("n", "tiles"),
    [(9, "half-rhombs"), (11, "half-rhombs"), (6, "all"), (8, "1,1,6 2,2,4 2,3,3@a2 1,3,4"), (9, "1,1,7 2,2,5 1,4,4")],
)
def test_choices_are_counted_without_listing_them(n, tiles):
    triangles = read_set(n, tiles)
    assert count_choices(triangles) == len(list(arrow_choices(triangles)))


def test_the_choices_of_many_half_rhombs_are_counted():
    """Each of 14 has its legs run round it, meet or part: 3^14 ways, up to reversing all legs, which fixes one."""
    assert count_choices(read_set(29, "half-rhombs")) == (3**14 + 1) // 2
