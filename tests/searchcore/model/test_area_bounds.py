"""The area test where the areas are dependent."""

import math
import sys
from itertools import combinations

import pytest
from flint import fmpz_mat
from hypothesis import given
from hypothesis import strategies as st

from searchcore import Problem, all_triangles, solve, special_set
from searchcore.model.area_bounds import MAX_BOUNDS, cone_facets, readings
from searchcore.search.backtrack import Backtracker
from searchcore.search.kernel import board as board_module
from searchcore.search.kernel.board import make_board
from searchcore.search.units import Instruction, Unit
from tests.known import TWINS


@st.composite
def sets(draw):
    triangles = all_triangles(draw(st.integers(5, 14)))
    return tuple(sorted(draw(st.lists(st.sampled_from(triangles), min_size=1, max_size=9))))


def facets_by_brute_force(triangles):
    areas = fmpz_mat([list(triangle.area.coefficients) for triangle in triangles])
    rank, found = areas.rank(), set()
    for some in combinations(areas.tolist(), rank - 1):
        kernel, nullity = fmpz_mat([*some, [0] * areas.ncols()]).nullspace()
        for values in (areas * kernel).transpose().tolist()[:nullity]:
            signs = {value > 0 for value in values if value}
            if nullity == areas.ncols() - rank + 1 and len(signs) == 1:
                found.add(tuple(abs(int(value)) // math.gcd(*map(int, values)) for value in values))
    return found


@given(sets())
def test_the_area_bounds_are_the_facets_of_the_cone_of_areas(triangles):
    assert set(cone_facets(triangles).weights) == facets_by_brute_force(triangles)


def test_with_independent_areas_they_read_off_m():
    problem = Problem(7, "1+a2")
    assert readings(special_set(7), problem.factor) == [(3, 1, 2), (3, 4, 1), (5, 3, 3)]


def test_a_large_set_keeps_some_and_they_are_still_bounds():
    triangles = all_triangles(23)
    basis, weights = cone_facets(triangles)
    areas = [list(triangle.area.coefficients) for triangle in triangles]
    assert 0 < len(weights) <= MAX_BOUNDS and min(map(min, weights)) >= 0
    assert fmpz_mat([[*area, *own] for area, *own in zip(areas, *weights, strict=True)]).rank() == len(basis)


def test_a_supertile_that_the_areas_rule_out_has_indeed_no_dissection():
    problem = Problem(11, "1+a2", "all", arrows="off")
    assert problem.substitution_matrix is None and "T(1,1,9) is no sum" in problem.obstruction
    # With dependent areas, backtracking has no area test.
    assert Backtracker().run(problem, [Unit("", "", 0, 1)], lambda _: Instruction.GO_ON).tallies[0].results == 0


@pytest.mark.parametrize(
    "arguments", [(7, "a3", TWINS), (7, "a2+a3", "all"), (8, "a3", "all"), (9, "a3", "all")], ids=str
)
def test_the_area_bounds_spare_regions_and_change_no_answer_and_no_order(arguments, monkeypatch):
    def run():
        make_board.cache_clear()
        readings.cache_clear()
        answer = solve(Problem(*arguments, arrows="standard" if arguments[0] == 9 else "all"), jobs=1)
        return answer.regions, answer.classes, [found.rule([k - 1 for k in found.counts]) for found in answer.classes]

    pruned = run()
    try:
        for module in (sys.modules[cone_facets.__module__], board_module):
            monkeypatch.setattr(module, "cone_facets", lambda triangles: cone_facets(triangles)._replace(weights=()))
        plain = run()
    finally:
        make_board.cache_clear()
        readings.cache_clear()
    assert pruned[1:] == plain[1:] and pruned[0] < plain[0]
