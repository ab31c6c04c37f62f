"""The hunt for the smallest sets, against searching every set."""

import json
import random
from functools import cache
from itertools import combinations_with_replacement

import pytest

from searchcore import InputError, Problem, SmallestSets, all_triangles, smallest_sets, solve, verify
from searchcore.search import hunts as hunts_module
from searchcore.search import sieve
from searchcore.search.answers import by_set
from searchcore.search.hunts import Stage, read_hunt
from searchcore.search.limits import MIB
from searchcore.search.solver import Solver
from searchcore.search.units import Instruction, Outcome, Unit
from tests.known import TWINS


@cache
def set_by_set(n, factor, arrows, most):
    for size in range(1, most + 1):
        sets = (s for s in combinations_with_replacement(all_triangles(n), size) if max(map(s.count, s)) <= 2)
        if found := by_set(c for s in sets for c in solve(Problem(n, factor, s, arrows=arrows), jobs=1).classes):
            return found
    return {}


@pytest.mark.parametrize(
    ("n", "factor", "arrows", "most"),
    [
        (5, "a2", "all", 3),
        (6, "a2", "all", 2),
        (7, "a3", "all", 5),
        (7, "2", "all", 2),
        (8, "a2", "all", 3),
        (9, "a3", "standard", 3),
    ],
)
def test_a_hunt_finds_what_searching_every_set_does(n, factor, arrows, most):
    assert smallest_sets(n, factor, arrows=arrows, most=most).sets == set_by_set(n, factor, arrows, most)


@pytest.mark.parametrize("up_to_reversal", [True, False])
@pytest.mark.parametrize("factor", ["a2", "a3", "1+a2", "1+a3", "2a2", "2+a2", "a2+a3", "2+a3", "1+2a2", "3"])
def test_the_sieve_finds_what_searching_every_set_does(factor, up_to_reversal, monkeypatch):
    monkeypatch.setattr(hunts_module, "SIEVED_ABOVE", 0)
    monkeypatch.setattr(sieve, "UP_TO_REVERSAL", up_to_reversal)
    assert smallest_sets(7, factor, arrows="standard").sets == set_by_set(7, factor, "standard", 5)


@pytest.mark.parametrize("tiles", ["1,1,5 1,3,3 2,2,3", "1,1,5", "1,2,4 1,3,3"])
def test_the_sieve_on_triangles_that_are_not_enough(tiles, monkeypatch):
    monkeypatch.setattr(hunts_module, "SIEVED_ABOVE", 0)
    assert smallest_sets(7, "a3", tiles, arrows="standard").sets == {}


def test_elevenfold_the_sieve_and_the_tree_agree(monkeypatch):
    sieved = smallest_sets(11, "1+a3", arrows="standard")
    assert [len(triangles) for triangles in sieved.sets] == [13]
    assert all(verify(found.rule()) is None for classes in sieved.sets.values() for found in classes)
    assert smallest_sets(11, "1+a3", arrows="standard", most=12) == SmallestSets({}, 12)
    monkeypatch.setattr(hunts_module, "SIEVED_ABOVE", 99)
    assert smallest_sets(11, "1+a3", arrows="standard") == sieved


@pytest.mark.parametrize("tree", [0, 7])
def test_a_hunt_may_be_stopped_anywhere(tree, monkeypatch):
    expected, hunt = smallest_sets(7, "2+a3", arrows="standard"), read_hunt(7, "2+a3", arrows="standard")
    monkeypatch.setattr(hunts_module, "SIEVED_ABOVE", tree)
    monkeypatch.setattr(Solver, "stride", 30)
    for module in ("sieve", "solver"):
        monkeypatch.setattr(f"searchcore.search.{module}.PROBE_BUDGET", 5)
        monkeypatch.setattr(f"searchcore.search.{module}.PATIENCE", 8)
    chance, solver, found, stage, units = random.Random(0), Solver(16 * MIB), Outcome(), Stage(), hunt.first_units(0)
    runs = 0
    while units:
        unit = Unit(*json.loads(json.dumps(units.pop(chance.randrange(len(units))))))
        units += found.take_in(hunt.run(solver, [unit], lambda _: chance.choices(list(Instruction), [9, 2, 1, 1])[0]))
        runs += 1
        if not units and not found.classes:
            stage, units = hunt.after(stage, found.sieved)
    assert runs > 30 and expected.sets and by_set(found.classes) == expected.sets


@pytest.mark.parametrize(
    ("changes", "field", "cause"),
    [
        ({"most": "8"}, "most", "from 1 to 7"),
        ({"most": "0"}, "most", "from 1 to 7"),
        ({"most": "few"}, "most", "whole number"),
        ({"arrows": "off"}, "arrows", "all, standard"),
        ({"n": "8", "arrows": "standard"}, "arrows", "only for odd n"),
        ({"tiles": TWINS}, "tiles", "each triangle once"),
        ({"factor": "90"}, "factor", "too large"),
        ({"n": "40"}, "tiles", "limit is 64"),
    ],
)
def test_a_wrong_hunt_names_its_field_and_cause(changes, field, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read_hunt(**{"n": "7", "factor": "a2"} | changes)
    assert caught.value.field == field


def test_a_set_of_the_sieve_without_a_class_is_an_error_and_no_proof(monkeypatch):
    monkeypatch.setattr(hunts_module, "SIEVED_ABOVE", 0)
    monkeypatch.setattr(hunts_module, "first_units", lambda problem, report: [])
    with pytest.raises(RuntimeError, match="The sieve has found"):
        smallest_sets(7, "a2", arrows="standard")
