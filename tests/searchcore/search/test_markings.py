"""Searches over markings: the known values, and both methods against each other and the verifier."""

import hashlib
import json

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from searchcore import InputError, Problem, TileSet, all_triangles, half_rhombs, solve, verify
from searchcore.model.verifier import verify_result
from searchcore.search.backtrack import Backtracker
from searchcore.search.kernel.board import board_of, make_board
from searchcore.search.limits import MIB
from searchcore.search.results import Results
from searchcore.search.solver import Solver
from searchcore.search.units import Instruction, Outcome, Unit, first_units
from tests.helpers.searches import solved

# From an independent program: markings, classes, rules, and a digest of the sorted lists of each class's result counts.
KNOWN = [
    ((5, "a2", "special"), {"kinds": 2}, (33, 6, 6, "8427b96f")),
    ((5, "1+a2", "special"), {"kinds": 2, "plain": True}, (202, 21, 133, "3bd007e5")),
    ((5, "1+2a2", "special"), {"plain": True}, (10, 142, 82420882, "1a6b7a92")),
    ((5, "a2", "half-rhombs"), {}, (5, 0, 0, "4f53cda1")),
    ((5, "a2", "half-rhombs"), {"kinds": 2}, (18, 1, 1, "5cbac499")),
    ((5, "1+a2", "half-rhombs"), {"arrows": "standard"}, (1, 8, 8, "df0cdf81")),
    ((5, "2+a2", "half-rhombs"), {"kinds": 2, "plain": True}, (148, 28, 48, "cee3327c")),
    ((7, "1+a2", "special"), {"kinds": 2}, (316, 7, 13, "b5dad58b")),
    ((7, "1+a2+a3", "half-rhombs"), {"arrows": "standard"}, (1, 0, 0, "4f53cda1")),
    ((7, "1+2a2+a3", "half-rhombs"), {"arrows": "standard"}, (1, 32496, 98068224)),
]


def digest(classes):
    return hashlib.sha256(json.dumps(sorted(list(found.counts) for found in classes)).encode()).hexdigest()[:8]


@pytest.mark.parametrize(("arguments", "options", "expected"), KNOWN, ids=str)
def test_the_known_values(arguments, options, expected):
    answer = solved(*arguments, **options)
    found = len(list(answer.problem.choices())), len(answer.classes), answer.rule_count, digest(answer.classes)
    assert found[: len(expected)] == expected
    assert all(verify(each.random_rule(seed=1)) is None for each in answer.classes[:: len(answer.classes) // 30 + 1])


@pytest.mark.parametrize(
    ("arguments", "options"), [row[:2] for row in KNOWN if row[0][:2] not in ((5, "1+2a2"), (7, "1+2a2+a3"))], ids=str
)
def test_backtracking_finds_the_same_classes(arguments, options):
    assert solve(Problem(*arguments, **options, method="backtrack")).classes == solved(*arguments, **options).classes


@st.composite
def problems(draw):
    n = draw(st.sampled_from([4, 5, 6, 8]))
    shapes = draw(st.lists(st.sampled_from(all_triangles(n)), min_size=1, max_size=2))
    tiles = " ".join(f"{shape}@{draw(st.sampled_from(['1', '1', 'a2', '1/a2']))}" for shape in shapes)
    factor = draw(st.sampled_from(["a2", "2", "1+a2"] if n < 8 else ["a3", "2"]))
    options = {"kinds": draw(st.integers(1, 2)), "plain": draw(st.booleans())}
    problem = Problem(n, factor, tiles, **options)
    areas = [complex(triangle.area).real for triangle in problem.triangles]
    assume(not problem.obstruction and problem.factor.value**2 * max(areas) / min(areas) < 10)
    return problem, Problem(n, factor, tiles, **options, method="backtrack")


@settings(max_examples=25)
@given(problems(), st.randoms(use_true_random=False))
def test_both_methods_and_the_verifier_agree_on_any_set(pair, chance):
    problem, slow = pair
    classes = solve(problem, jobs=1, memory=16 * MIB).classes
    assert solve(slow, jobs=1).classes == classes
    assert all(verify(found.random_rule(seed=1)) is None for found in classes[:20])
    tiles, j = chance.choice(list(problem.choices())), chance.randrange(len(problem.triangles))
    listed = list(Backtracker().results(tiles, problem.factor, j))
    assert sorted(patch.signature for patch in listed) == sorted(p.signature for p in Results(tiles, problem.factor, j))
    assert all(verify_result(patch, problem.factor, j) is None for patch in listed)


def test_one_marking_is_searched_alone_and_keeps_its_redundant_classes():
    (penrose,) = solved(5, "a2", "half-rhombs", kinds=2).classes
    as_published = TileSet.of(half_rhombs(5), "a-b-c+d+a-b+")
    assert solve(Problem(5, "a2", as_published)).classes == (penrose,)
    everything = solved(5, "1+a2", kinds=2, plain=True)
    alone = {
        found
        for tiles in everything.problem.choices()
        for found in solve(Problem(5, "1+a2", tiles), jobs=1, memory=16 * MIB).classes
    }
    assert alone > set(everything.classes)


def test_a_search_over_markings_may_be_stopped_anywhere(monkeypatch):
    expected = solved(5, "1+2a2", plain=True)
    monkeypatch.setattr(Solver, "stride", 20)
    solver, found, units, runs = Solver(16 * MIB), Outcome(), first_units(expected.problem), 0
    while units:
        unit, runs = Unit(*json.loads(json.dumps(units.pop()))), runs + 1
        units += found.take_in(solver.run(expected.problem, [unit], lambda _: Instruction.HAND_BACK))
    assert runs > 100 and sorted(found.classes, key=str) == sorted(expected.classes, key=str)


@pytest.mark.parametrize("changes", [{"trusted": 0, "rounding": 1e3}, {"area_rounding": 1e9}], ids=str)
def test_integers_decide_as_floats_do_where_lengths_subtract(changes):
    problem = Problem(7, "1+a2+a3", "half-rhombs", arrows="off")
    expected, board = solve(problem).counts, board_of(next(problem.choices()), problem.factor)
    try:
        for name, value in changes.items():
            setattr(board, name, value)
        assert any(expected) and solve(problem).counts == expected
    finally:
        make_board.cache_clear()


@pytest.mark.parametrize(
    ("arguments", "options", "field", "cause"),
    [
        ((11, "1+a2+a3+a5"), {"kinds": 3, "plain": True}, "kinds", "more than 50,000 such markings"),
        ((5, "a2"), {"kinds": 0}, "kinds", "from 1 to 30"),
        ((5, "a2"), {"kinds": 2, "arrows": "standard"}, "kinds", "need all arrows"),
        ((5, "a2"), {"plain": True, "arrows": "off"}, "plain", "need all arrows"),
        ((5, "a2"), {"plain": "perhaps"}, "plain", "not one of"),
        ((8, "a3", "half-rhombs"), {}, "tiles", "odd n"),
        ((5, "a2", TileSet.of(half_rhombs(5), "++++++")), {"kinds": 2}, "kinds", "marks already"),
        ((7, "a2", TileSet.of(half_rhombs(5), "++++++")), {}, "tiles", "n = 5"),
        ((4, "2", "1,1,2@2001 1,1,2@2000"), {}, "tiles", "too intricate"),
    ],
)
def test_what_is_wrong_or_past_the_limits_is_refused(arguments, options, field, cause):
    with pytest.raises(InputError, match=cause) as error:
        Problem(*arguments, **options)
    assert error.value.field == field
