"""The finder: its rules are sound, and its failures claim nothing."""

from itertools import islice

import pytest

from searchcore import InputError, Recipe, classic, find_rule, identify, named_rule, verify
from searchcore.algebra import factors_up_to
from searchcore.finding.attempts import Trial, Verdict
from searchcore.finding.factors import promising_factors
from searchcore.finding.goals import read_goal
from searchcore.finding.schedules import Schedule
from searchcore.search.limits import MIB
from tests.helpers.searches import solved


def test_a_small_rule_is_one_that_the_search_counts():
    finding = find_rule(7, factor="1+a2+a3", jobs=1)
    assert verify(finding.rule) is None
    assert finding.label in {found.label for found in solved(7, "1+a2+a3").classes}
    assert identify(named_rule(finding.label, finding.rule.signatures)) == identify(finding.rule)


def test_it_takes_a_marking_with_several_kinds():
    penrose = classic("penrose-rhombs").rule
    finding = find_rule(5, penrose.prototiles, factor=penrose.factor, jobs=1)
    assert sorted(len(patch.tiles) for patch in finding.rule.patches) == [2, 3]


def test_a_bound_gives_a_rule_below_it():
    factor = find_rule(7, max_factor=4.5, jobs=2).rule.factor
    assert factor.value < 4.5 and any(factor.coefficients[1:])


@pytest.mark.parametrize(("n", "bound"), [(4, 9), (5, 9), (7, 8.2), (8, 7), (9, 7), (12, 6)])
def test_under_a_small_bound_all_irrational_factors_are_promising(n, bound):
    found = list(promising_factors(n, bound))
    assert sorted(found, key=lambda each: each.value) == [
        each for each in factors_up_to(n, bound, 10_000) if any(each.coefficients[1:])
    ]


def test_under_a_large_bound_the_known_pisot_factors_come_early():
    assert (1, 2, 2, 3, 4, 4) in [each.coefficients for each in islice(promising_factors(13, 53), 10)]


def test_what_the_areas_rule_out_is_not_tried():
    finding = find_rule(7, "1,2,4", factor="a2", jobs=1)
    assert not finding.trials and finding.summary.startswith("Nothing was tried. The area")


def test_a_round_has_one_window_for_each_case_unless_workers_would_be_idle():
    goal = read_goal(7, factor="1+a2")
    first = Schedule(goal).next_round(1, 100)
    assert len(first) == goal.case_count and len({attempt.radius for attempt in first}) == 1
    assert len(Schedule(goal).next_round(20, 100)) == 20
    assert not set(Schedule(goal).next_round(1, 100, first[:1])) & set(first[:1])


def test_a_symmetric_tiling_grows_from_the_star():
    finding = find_rule(7, factor="3+5a2+6a3", symmetric=True, jobs=1)
    assert finding.star.order % 7 == 0 and len(Recipe(finding.rule, 1, star=finding.star.name).patch().tiles) % 7 == 0


@pytest.mark.slow
def test_five_triangles_have_an_elevenfold_rule():
    finding = find_rule(11, "half-rhombs", factor=[1, 2, 2, 2, 3], symmetric=True, jobs=1)
    assert sorted(len(patch.tiles) for patch in finding.rule.patches) == [264, 506, 707, 851, 926]
    assert verify(finding.rule) is None and finding.rule.factor.is_pv and finding.star.order == 11


@pytest.mark.slow
def test_failure_says_what_was_tried_and_proves_nothing():
    finding = find_rule(11, factor=[1, 0, 1, 1, 1], jobs=1, memory=16 * MIB)
    assert finding.rule is None and not finding.out_of_time
    assert {trial.verdict for trial in finding.trials} >= {Verdict.NONE_IN_WINDOW, Verdict.TOO_LARGE}
    assert "proves nothing" in finding.summary and "no rule" not in finding.summary


def test_the_budget_stops_an_attempt():
    finding = find_rule(13, "half-rhombs", factor=[1, 2, 2, 3, 4, 4], budget=0.01, jobs=1)
    assert finding.rule is None and finding.out_of_time


def test_windows_grow_until_they_are_too_large():
    schedule, radii = Schedule(read_goal(7, factor="1+a2")), {}
    while attempt := schedule.next():
        radii.setdefault((attempt.marking, attempt.case), []).append(attempt.radius)
        schedule.record(Trial(attempt, Verdict.TOO_LARGE if attempt.radius > 2 else Verdict.NONE_IN_WINDOW))
    assert all(each == sorted(each) and each[-2] <= 2 < each[-1] for each in radii.values()) and len(radii) > 1


@pytest.mark.parametrize(
    ("options", "field", "words"),
    [
        ({}, "max_factor", "either a factor or"),
        ({"factor": "1+a2", "max_factor": 5}, "factor", "either a factor or"),
        ({"factor": "1000"}, "factor", "factors up to"),
        ({"max_factor": "1000"}, "max_factor", "factors up to"),
        ({"max_factor": "0.5"}, "max_factor", "greater than 1"),
        ({"factor": "1+a2", "seed": 10**12}, "seed", "at most"),
        ({"factor": "1+a2", "seed": "x"}, "seed", "seed"),
    ],
)
def test_bad_input_names_its_cause(options, field, words):
    with pytest.raises(InputError, match=words) as caught:
        find_rule(7, **options)
    assert caught.value.field == field
