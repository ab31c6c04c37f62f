"""A search gives up the slow markings that the screen refutes, and loses no class by that."""

import pytest

from searchcore import Problem, screen, solve
from searchcore.search.problem import marking_screened_out
from tests.helpers.searches import solved


@pytest.fixture
def screened_at_once(monkeypatch):
    monkeypatch.setattr("searchcore.search.problem.SCREEN_FROM", 0)
    monkeypatch.setattr("searchcore.search.solver.SCREEN_AFTER", 0)
    monkeypatch.setattr("searchcore.search.counter.STRIDE", 10)


@pytest.mark.parametrize("factor", ["1+a2", "a2+a3", "1+a3"])
def test_the_classes_are_those_of_the_whole_search(factor, request):
    problem = Problem(7, factor)
    whole = solve(problem, jobs=1)
    request.getfixturevalue("screened_at_once")
    screened = solve(problem, jobs=1)
    assert screened.classes == whole.classes == solved(7, factor).classes
    assert screened.regions < whole.regions


def test_backtracking_stays_independent_of_the_screen(screened_at_once):
    def refuted(problem):
        return [choice for choice in problem.choices() if marking_screened_out(problem, choice)]

    assert refuted(Problem(7, "1+a2")) and not refuted(Problem(7, "1+a2", method="backtrack"))


def test_quick_markings_are_not_screened(monkeypatch):
    monkeypatch.setattr("searchcore.search.problem.SCREEN_FROM", 0)
    monkeypatch.delattr("searchcore.search.solver.marking_screened_out")
    assert len(solve(Problem(7, "1+a2+a3")).classes) == 94


@pytest.mark.slow
def test_an_elevenfold_search_ends_although_the_screen_leaves_some_choices():
    problem = Problem(11, "a3+2a4+2a5")
    assert screen(problem) is None
    answer = solve(problem)
    assert answer.complete and not answer.classes
