"""What must never change an answer: threads, memory, floats, probes, and cutting a search into units."""

import json
import math
import random
from collections import Counter

import pytest

from searchcore import Problem, solve
from searchcore.model.breakdowns import OPEN
from searchcore.model.verifier import verify_result
from searchcore.search import solver as solver_module
from searchcore.search import solving
from searchcore.search.answers import sorted_classes, sorted_supertile_counts
from searchcore.search.backtrack import Backtracker
from searchcore.search.gathering import gather
from searchcore.search.kernel.board import board_of, make_board
from searchcore.search.limits import MIB
from searchcore.search.memo_exchange import MemoExchange
from searchcore.search.results import Results
from searchcore.search.solver import Solver
from searchcore.search.units import Instruction, Outcome, Unit, deal, first_units

LAMBDA3 = Problem(7, "1+a2+a3")


def run_all(solver, problem):
    return solver.run(problem, first_units(problem), lambda _regions: Instruction.GO_ON)


@pytest.mark.parametrize("jobs", [2, 3, 8])
def test_threads(jobs, monkeypatch):
    monkeypatch.setattr(solving, "MIN_SLICE", 0)
    monkeypatch.setattr(Solver, "stride", 500)
    for problem in (LAMBDA3, Problem(7, "a2+a3", supertile="2,2,3"), Problem(7, "a2")):
        many, one = solve(problem, jobs=jobs), solve(problem, jobs=1)
        assert (many.classes, many.tallies, many.reason) == (one.classes, one.tallies, one.reason)


@pytest.mark.parametrize("memory", [400, 20_000])
def test_a_full_table_only_slows_a_search(memory):
    for problem in (LAMBDA3, Problem(7, "a2+a3", arrows="off"), Problem(4, "7", arrows="off")):
        small, large = Solver(memory), Solver()
        cramped, roomy = run_all(small, problem), run_all(large, problem)
        assert (cramped.classes, cramped.tallies) == (roomy.classes, roomy.tallies)
        assert small.table.nbytes <= memory
        if problem.n == 7:
            assert small.state.memo.forgettings and not large.state.memo.forgettings
            assert cramped.regions > roomy.regions


def test_backtracking_with_small_caches():
    problem = Problem(5, "1+a2")
    assert sorted_classes(run_in_bits(Backtracker(100_000), problem, 0).classes) == solve(problem).classes


def run_in_bits(method, problem, chance):
    """Stop at random, pass the units through JSON, and take them in any order."""
    generator, found, units = random.Random(0), Outcome(), first_units(problem)
    orders = [Instruction.HAND_BACK, Instruction.SHARE, Instruction.DROP]
    while units:
        generator.shuffle(units)
        unit = Unit(*json.loads(json.dumps(units.pop())))
        outcome = method.run(
            problem, [unit], lambda _: generator.choice(orders) if generator.random() < chance else Instruction.GO_ON
        )
        assert sum(each.share for each in outcome.remaining) <= unit.share * (1 + 1e-9)
        units += found.take_in(outcome)
        units = units or found.take_in(gather(problem, found.subtotals))
    return found


@pytest.mark.parametrize(
    ("method", "problem"),
    [
        (Solver, Problem(7, "a2+a3", arrows="off")),
        (Solver, Problem(4, "30", arrows="off")),
        (Solver, Problem(6, "3", "all", arrows="off")),
        (Solver, Problem(7, "1+a2+a3", arrows="standard", supertile="2,2,3")),
        (Backtracker, Problem(7, "1+a2", arrows="off")),
        (Backtracker, Problem(7, "1+a2", arrows="standard", supertile="2,2,3")),
        (Backtracker, Problem(7, "1+a2")),
        (Backtracker, Problem(5, "1+a2")),
    ],
)
def test_the_kill_switch_loses_nothing_and_counts_nothing_twice(monkeypatch, method, problem):
    expected = solve(problem)
    monkeypatch.setattr(Solver, "stride", 40)
    monkeypatch.setattr("searchcore.search.backtrack.STRIDE", 7)
    found = run_in_bits(method(16 * MIB), problem, 0.2)
    assert len(found.subtotals) > 10
    assert (sorted_classes(found.classes), sorted_supertile_counts(found.tallies)) == (
        expected.classes,
        expected.tallies,
    )


def test_stored_branches_keep_their_meaning():
    """If this fails, raise UNIT_FORMAT_VERSION, and migrate the stored jobs of the old one."""
    units = [Unit("", "", 2, 1, ["3", [515, 3078, 3586, 3075, 4, 3, 3]]), Unit("", "", 2, 1, [1, 1, 0])]
    outcomes = [
        method.run(Problem(7, "1+a2", arrows="off"), [unit], lambda _: Instruction.GO_ON)
        for method, unit in zip((Solver(), Backtracker()), units, strict=True)
    ]
    assert [outcome.subtotals[0].results for outcome in outcomes] == [3 * 114, 10]


@pytest.mark.parametrize(
    "changes",
    [{"trusted": 0}, {"trusted": 0, "rounding": 1e3}, {"area_rounding": math.inf}],
    ids=["zero is never trusted", "no float is trusted", "no area test"],
)
@pytest.mark.parametrize("arguments", [(7, "a2+a3"), (9, "a3+a4", "1,2,6 1,3,5 2,3,4"), (13, "2")], ids=str)
def test_integers_decide_as_floats_do(arguments, changes):
    problems = Problem(*arguments, arrows="standard"), Problem(*arguments, arrows="off")
    expected = [solve(problem) for problem in problems]
    board = board_of(next(problems[0].choices()), problems[0].factor)
    try:
        for name, value in changes.items():
            setattr(board, name, value)
        for problem, answer in zip(problems, expected, strict=True):
            again = solve(problem)
            assert (again.classes, again.counts) == (answer.classes, answer.counts)
    finally:
        make_board.cache_clear()


@pytest.mark.parametrize("budget", [0, 5, 10**6])
def test_the_budget_of_probes(budget, monkeypatch):
    expected = solve(Problem(7, "a2+a3")).classes
    monkeypatch.setattr(solver_module, "PROBE_BUDGET", budget)
    assert solve(Problem(7, "a2+a3")).classes == expected


@pytest.mark.parametrize("barren", [0, 300])
@pytest.mark.parametrize(
    "problem",
    [LAMBDA3, Problem(7, "2+a3"), Problem(8, "a3", "all"), Problem(10, "a3", "2,2,6 2,4,4")],
    ids=["7", "none", "8", "10"],
)
def test_a_census_that_looks_ahead_finds_the_same(problem, barren, monkeypatch):
    expected = solve(problem).classes
    for name, value in {"BARREN": barren, "PROBE_BUDGET": 5, "LOOKAHEAD_PROBE_BUDGET": 8, "PATIENCE": 1}.items():
        monkeypatch.setattr(solver_module, name, value)
    monkeypatch.setattr(Solver, "stride", 10)
    assert sorted_classes(run_all(Solver(16 * MIB), problem).classes) == expected
    assert sorted_classes(run_in_bits(Solver(16 * MIB), problem, 0.05).classes) == expected


def test_barren_regions_add_up_over_units(monkeypatch):
    monkeypatch.setattr(solver_module, "BARREN", 5_000)
    monkeypatch.setattr(Solver, "stride", 100)
    solver, problem = Solver(16 * MIB), Problem(11, "1+a2+a3+a5", arrows="standard")
    units, looking = first_units(problem), []
    while units:
        units += solver.run(problem, [units.pop()], lambda _: Instruction.HAND_BACK).remaining
        looking.append(solver.census.lookahead)
    assert not looking[0] and any(looking)


@pytest.mark.parametrize("word", range(3))
def test_a_unit_may_have_letters_in_any_word(word):
    """Stored units may have grown their words in another order. So start with each word, at its tail."""
    units = [
        unit._replace(words=".".join(OPEN + letter * (k == word) for k in range(3)))
        for unit in first_units(LAMBDA3)
        for letter in "abcABC"
    ]
    found = Solver().run(LAMBDA3, units, lambda _: Instruction.GO_ON)
    assert sorted_classes(found.classes) == solve(LAMBDA3).classes


def test_the_order_of_words_keeps_an_elevenfold_search_small_even_when_handed_back():
    """With each prototile's words in ascending length it takes hundreds of millions of regions."""
    problem = Problem(11, "1+a2+a3+a4+a5", arrows="standard")
    found, units = Outcome(), first_units(problem)
    while units:
        units = found.take_in(
            Solver().run(
                problem, units, lambda regions: Instruction.HAND_BACK if regions > 300_000 else Instruction.GO_ON
            )
        )
        assert found.regions < 5_000_000
    assert not found.classes


@pytest.mark.parametrize("seed", range(3))
def test_units_handed_back_or_dropped_cover_the_search_exactly_once(seed, monkeypatch):
    expected = solve(LAMBDA3).classes
    monkeypatch.setattr(Solver, "stride", 20)
    monkeypatch.setattr(solver_module, "PROBE_BUDGET", 10)
    chance, solvers = random.Random(seed), [Solver(16 * MIB) for _ in range(3)]
    hands, found, runs = [first_units(LAMBDA3)], [], 0
    while hands:
        hand = [Unit(*unit) for unit in json.loads(json.dumps(hands.pop(chance.randrange(len(hands)))))]
        outcome = chance.choice(solvers).run(
            LAMBDA3, hand, lambda _: chance.choices(list(Instruction), [20, 2, 1, 1])[0]
        )
        assert sum(unit.share for unit in outcome.remaining) <= sum(unit.share for unit in hand) + 1e-12
        found += outcome.classes
        hands += deal(outcome.remaining, 2)
        runs += 1
    assert runs > 100
    assert sorted_classes(found) == expected


def test_drawing_from_more_results_than_fit_in_64_bits():
    problem = Problem(4, "12", arrows="off")
    results = Results(next(problem.choices()), problem.factor, 0)
    patches = [results[i] for i in (0, 1, 2**64, 2**64 + 1, -1)] + [results.random(seed=1)]
    assert len({patch.signature for patch in patches}) == 6
    assert all(verify_result(patch, problem.factor, 0) is None for patch in patches)
    with pytest.raises(IndexError):
        results[2**66]


def test_random_results_are_uniform():
    found = next(found for found in solve(Problem(5, "1+a2")).classes if found.counts == (2, 12))
    results = found.results(1)
    drawn = Counter(results.random(seed).signature for seed in range(600))
    assert len(drawn) == 12
    assert sum((times - 50) ** 2 / 50 for times in drawn.values()) < 31.3  # χ² with 11 degrees of freedom, p = 0.001


@pytest.mark.parametrize("memory", [20_000, 16 * MIB])
def test_what_a_team_passes_on_spares_regions_and_changes_no_answer(memory, monkeypatch):
    monkeypatch.setattr(Solver, "stride", 500)
    monkeypatch.setattr(solver_module, "SWAP_STRIDE", 2_000)
    team = MemoExchange()
    first, second = Solver(16 * MIB, team), Solver(memory, team)
    for problem in (Problem(7, "a2+a3"), LAMBDA3, Problem(7, "a2+a3", arrows="off"), Problem(4, "40", arrows="off")):
        alone, _, helped = (run_all(each, problem) for each in (Solver(memory), first, second))
        assert (helped.classes, helped.tallies) == (alone.classes, alone.tallies)
        assert helped.regions < alone.regions or problem.n == 4
