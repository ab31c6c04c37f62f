"""A search skips the markings that the screen refutes, and loses no class by that."""

import pytest

from searchcore import Problem, screen, solve
from searchcore.model import obeys_parity
from searchcore.search import first_units
from searchcore.search.problem import open_choices
from tests.helpers.searches import solved


@pytest.mark.parametrize(("n", "factor"), [(7, "1+a2"), (7, "a2+a3"), (7, "1+a3")])
def test_the_classes_are_those_of_the_whole_search(n, factor, monkeypatch):
    whole = solved(n, factor)
    problem = Problem(n, factor)
    every_choice = first_units(problem)
    monkeypatch.setattr("searchcore.search.problem.SCREEN_FROM", 0)
    assert 0 < len(first_units(problem)) < len(every_choice)
    assert solve(problem).classes == whole.classes


def test_backtracking_stays_independent_of_the_screen(monkeypatch):
    monkeypatch.setattr("searchcore.search.problem.SCREEN_FROM", 0)
    problem = Problem(7, "1+a2", method="backtrack")
    assert list(open_choices(problem)) == list(problem.choices())


@pytest.mark.slow
def test_an_elevenfold_search_ends_although_the_screen_leaves_some_choices():
    problem = Problem(11, "a3+2a4+2a5")
    left = list(open_choices(problem))
    assert screen(problem) is None and left and not any(map(obeys_parity, left))
    answer = solve(problem)
    assert answer.complete and not answer.classes
