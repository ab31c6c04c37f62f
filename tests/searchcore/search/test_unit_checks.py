"""Every work unit that a search can leave passes the checks, and damaged ones do not."""

from itertools import islice

import pytest

from searchcore import InputError, Problem
from searchcore.search import Instruction, check_hunt_units, check_units, first_units, make_method, read_hunt
from searchcore.search.gathering import gather
from searchcore.search.hunts import Stage
from searchcore.search.limits import MIB


def hand_back(_regions):
    return Instruction.HAND_BACK


def left_over(problem):
    """The units and subtotals of a search, each time that it is broken off."""
    method, units, subtotals = make_method(problem.method, 16 * MIB), first_units(problem), []
    while units:
        yield units, subtotals
        outcome = method.run(problem, units, hand_back)
        units, subtotals = outcome.remaining, subtotals + outcome.subtotals
        if not units:
            gathered = gather(problem, subtotals)
            units, subtotals = gathered.remaining, subtotals + gathered.subtotals


@pytest.fixture(autouse=True)
def _short_strides(monkeypatch):
    monkeypatch.setattr("searchcore.search.counter.STRIDE", 40)
    monkeypatch.setattr("searchcore.search.backtrack.STRIDE", 40)


@pytest.mark.parametrize(
    "problem",
    [
        Problem(7, "a2+a3"),
        Problem(7, "a2+a3", arrows="off"),
        Problem(7, "a2+a3", supertile="2,2,3", arrows="standard"),
        Problem(8, "1+a3", "1,3,4 2,2,4 2,3,3 1,2,5", arrows="off"),
        Problem(5, "1+a2", "half-rhombs", kinds=2, plain=True),
        Problem(5, "a2", method="backtrack"),
        Problem(5, "1+a2", arrows="off", method="backtrack"),
    ],
    ids=str,
)
def test_what_a_search_leaves_passes(problem):
    states = list(islice(left_over(problem), 60))
    for units, subtotals in states:
        check_units(problem, units, subtotals)
    assert len(states) > 2


@pytest.mark.parametrize("arrows", ["all", "standard"])
def test_what_a_hunt_leaves_passes(monkeypatch, arrows):
    monkeypatch.setattr("searchcore.search.hunts.SIEVED_ABOVE", 2)
    hunt, method = read_hunt(7, "a3", arrows=arrows, most=5), make_method("regions", 16 * MIB)
    stage, units, sieved, shapes = Stage(), hunt.first_units(0), [], set()
    for _ in range(120):
        check_hunt_units(hunt, units)
        shapes |= {(bool(unit.arrows), bool(unit.words)) for unit in units}
        outcome = hunt.run(method, units, hand_back, sieved)
        sieved += outcome.sieved
        if outcome.classes:
            break
        if not (units := outcome.remaining):
            stage, units = hunt.after(stage, sieved)
    assert {(False, False), (False, True) if arrows == "standard" else (True, True)} <= shapes


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"arrows": "+++"}, "marking"),
        ({"arrows": "---------"}, "marking"),
        ({"words": "nonsense"}, "needs 3 breakdowns"),
        ({"words": "z*.*.*"}, "does not fit"),
        ({"words": "cccc*.*.*"}, "does not fit"),
        ({"words": "b.*.*"}, "does not fit"),
        ({"words": "bc*.*.*"}, "does not fit"),
        ({"words": "***.*.*"}, "A breakdown is a word"),
        ({"supertile": 1}, "supertile 1"),
        ({"branch": ["1", []]}, "branch"),
    ],
)
def test_a_damaged_unit_is_refused(change, cause):
    problem = Problem(7, "a2+a3")
    with pytest.raises(InputError, match=cause):
        check_units(problem, [first_units(problem)[0]._replace(**change)])


def test_a_damaged_region_is_refused():
    problem = Problem(7, "a2+a3", arrows="off")
    unit = next(unit for units, _ in left_over(problem) for unit in units if len(unit.branch) > 1 and unit.branch[1])
    times, (first, *others), *_ = unit.branch
    regions = [first + 1, *others], [first + 512, *others], [2**40, *others], [-first, *others], others, [{}], "text"
    for branch in [*([times, region] for region in regions), [1, []], ["-1", []]]:
        with pytest.raises(InputError, match="no part of its search"):
            check_units(problem, [unit._replace(branch=branch)])


@pytest.mark.parametrize("branch", [[], [0], ["2"], [1, 1, 1], [2, 3], [1, 0, 0, 0, 0], [1, 0, 0, 0, 0, 1]])
def test_a_damaged_unit_of_a_hunt_is_refused(branch):
    hunt = read_hunt(7, "a3", most=5)
    with pytest.raises(InputError, match="branch"):
        check_hunt_units(hunt, [hunt.first_units(0)[0]._replace(branch=branch)])
