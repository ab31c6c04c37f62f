"""Sets that hold a triangle twice."""

from searchcore import Problem, identify, solve, verify
from tests.helpers.searches import solved
from tests.known import TWINS


def test_nischke_and_danzers_parameters_have_four_standard_rules():
    answer = solved(7, "a2", TWINS, arrows="standard")
    assert [each.rule_count for each in answer.classes] == [1, 1, 1, 1]
    assert solved(7, "a2", TWINS, arrows="standard", method="backtrack").classes == answer.classes
    for found in answer.classes:
        assert verify(found.rule()) is None and identify(found.rule())[0] == found.label


def test_both_methods_agree_on_all_arrows():
    regions, backtrack = (solved(5, "a2", "1,1,3 1,2,2 1,2,2", method=method) for method in ("regions", "backtrack"))
    assert regions.classes and regions.classes == backtrack.classes


def test_the_areas_and_the_parity_rule_still_rule_cases_out():
    assert "no sum of the prototiles' areas" in Problem(7, "1+a2", "1,1,5 1,2,4 1,2,4").obstruction
    assert "only one such form" in solve(Problem(5, "a2", "1,1,3 1,2,2 1,2,2", arrows="standard")).reason
