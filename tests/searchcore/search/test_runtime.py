"""The kernel before it is compiled: the interpreter does exactly what machine code does, and hands over to it."""

import os
import random
import subprocess
import sys
from concurrent.futures import Future

import numpy as np
import pytest

from searchcore import Problem, solve
from searchcore.home import home
from searchcore.search import solver as solver_module
from searchcore.search import unranking
from searchcore.search.kernel.board import board_of, make_board
from searchcore.search.limits import MIB
from searchcore.search.memo_exchange import MemoExchange
from searchcore.search.runtime import cache, compiler, switching
from searchcore.search.solver import Solver
from searchcore.search.units import Instruction, first_units
from tests.helpers.processes import ROOT, wait_for

SMALL = Problem(7, "1+a2")
SEARCH = "from searchcore import *; print(solve(Problem(7, '1+a2')).rule_count)"


class Sometimes(dict):
    """Machine code that is there only for a share of the calls."""

    def __init__(self, code, share):
        super().__init__(code)
        self.share, self.chance, self.missed = share, random.Random(0), 0

    def get(self, entry):
        there = self.chance.random() < self.share
        self.missed += not there
        return self[entry] if there else None


def agree(monkeypatch, work):
    """`work()` gives the same in machine code, in the interpreter, and when they take turns."""
    monkeypatch.setattr(Solver, "stride", 25)
    expected, code = work(), switching._machine_code
    for share in (0, 0.5):
        monkeypatch.setattr(switching, "_machine_code", sometimes := Sometimes(code, share))
        assert work() == expected
        assert sometimes.missed


def trace(problem, memory=MIB, exchange=None, regions=1_200):
    """The outcome of a search's first regions, and every word of its memo."""
    solver = Solver(memory, exchange)
    units = first_units(problem)[:8]
    outcome = solver.run(problem, units, lambda done: Instruction.GO_ON if done < regions else Instruction.HAND_BACK)
    assert outcome.regions
    return outcome, solver.table.tobytes()


@pytest.mark.parametrize(
    "problem",
    [
        Problem(7, "a2+a3"),
        Problem(7, "a2+a3", supertile="2,2,3"),
        Problem(4, "12", arrows="off"),
        Problem(8, "a3", "all"),
        Problem(13, "2", arrows="standard"),
        Problem(5, "a2", "half-rhombs", kinds=2, plain=True),
    ],
    ids=["classes", "supertile", "large counts", "dependent areas", "n = 13", "markings"],
)
def test_the_interpreter_visits_the_same_regions_and_leaves_the_same_memo(problem, monkeypatch):
    agree(monkeypatch, lambda: trace(problem))


def test_so_it_does_with_a_full_memo_a_lookahead_and_an_exchange(monkeypatch):
    for name, value in {"BARREN": 0, "LOOKAHEAD_PROBE_BUDGET": 8, "PATIENCE": 1, "SWAP_STRIDE": 50}.items():
        monkeypatch.setattr(solver_module, name, value)

    def team():
        exchange = MemoExchange()
        return [trace(Problem(7, "a2+a3"), 2_000, exchange, 600) for _ in range(2)]

    agree(monkeypatch, team)


def test_so_it_does_where_no_float_is_trusted(monkeypatch):
    board = board_of(next(SMALL.choices()), SMALL.factor)
    board.trusted, board.rounding = 0, 1e3
    try:
        agree(monkeypatch, lambda: trace(SMALL, regions=100))
    finally:
        make_board.cache_clear()


def test_so_it_does_when_the_placements_fill_all_64_bits(monkeypatch):
    problem = Problem(7, "1+a2", arrows="off")

    def count():
        solver = Solver(MIB)
        solver.pose(next(problem.choices()), problem.factor)
        rows = solver._placements
        crowded = rows[rows["pq"] == 2]
        solver._placements = np.concatenate([np.resize(crowded, 64 - len(crowded)), rows])
        solver.allow(0b111)
        assert solver.state.fans.first.min() < 0
        return solver.count(0, lambda: None), solver.table.tobytes()

    agree(monkeypatch, count)


def test_results_come_in_the_same_order(monkeypatch):
    found = next(found for found in solve(Problem(5, "1+a2")).classes if found.counts == (2, 12))

    def results():
        unranking._idle.clear()
        return [patch.signature for patch in found.results(1)]

    agree(monkeypatch, results)


@pytest.fixture
def code():
    return cache.read(home() / "cache")


@pytest.fixture
def cold(monkeypatch, tmp_path):
    """A process that has no machine code yet, and the folder of its empty cache."""
    monkeypatch.setattr(switching, "_machine_code", {})
    monkeypatch.setattr(switching, "_orders", {})
    monkeypatch.setattr(switching, "home", lambda: tmp_path)
    (tmp_path / "cache").mkdir()
    return tmp_path / "cache"


def test_a_running_search_switches_as_soon_as_the_code_arrives(code, cold):
    order = switching._orders[os.getpid()] = Future()
    engines = []

    def watch(regions):
        engines.append((switching.is_compiled(), switching.is_compiling()))
        if regions > 300 and not order.done():
            order.set_result(code)
        return Instruction.GO_ON

    problem = Problem(7, "a2+a3")
    outcome = Solver().run(problem, first_units(problem), watch)
    assert (engines[0], engines[-1]) == ((False, True), (True, False))
    assert outcome == Solver().run(problem, first_units(problem), lambda _: Instruction.GO_ON)


def test_a_process_waits_for_the_compiler_of_another(code, cold, monkeypatch):
    monkeypatch.setattr(subprocess, "Popen", lambda *_, **__: pytest.fail("a second compiler"))
    with cache.compiling(cold):
        assert solve(SMALL).rule_count == 13
        assert switching.is_compiling()
        cache.write(cold, code)
    switching.prepare_kernel(wait=True)
    assert switching.is_compiled()


@pytest.mark.parametrize(
    "damage",
    [
        lambda b: b"",
        lambda b: b[:-1],
        lambda b: b[:5_000],
        lambda b: bytes(len(b)),
        lambda b: b[:9_999] + b"?" + b[10_000:],
    ],
    ids=["empty", "a byte short", "cut off", "zeros", "a byte changed"],
)
def test_a_damaged_cache_is_compiled_again_if_need_be_in_this_process(damage, code, cold, monkeypatch):
    (cold / f"{cache.NAME}.bin").write_bytes(damage(cache.seal(code)))
    (cold / f"{cache.NAME}.lock").write_bytes(b"\xff" * 9)
    monkeypatch.setattr(sys, "executable", str(cold / "no python"))
    monkeypatch.setattr(compiler, "compile_kernel", lambda: code)
    assert cache.read(cold) is None
    switching.prepare_kernel(wait=True)
    assert solve(SMALL).rule_count == 13
    assert cache.read(cold) == code


def test_another_kernel_under_our_name_is_not_run(code, monkeypatch):
    sealed = cache.seal(code)
    monkeypatch.setattr(cache, "NAME", "kernel-0")
    assert cache.unseal(sealed) is None


def search_in(home_folder):
    """A program's output, which must be complete without waiting for its compiler."""
    environment = os.environ | {"TILINGS_HOME": str(home_folder)}
    return subprocess.run([sys.executable, "-c", SEARCH], cwd=ROOT, env=environment, capture_output=True, text=True)


def compilers_for(folder):
    listed = subprocess.run(["ps", "-Awwo", "args"], capture_output=True, text=True, check=True).stdout
    return [line for line in listed.splitlines() if f"searchcore.search.runtime {folder}" in line]


@pytest.mark.slow
def test_the_first_program_ends_early_and_the_cache_fills_all_the_same(tmp_path):
    first = search_in(tmp_path)
    assert (first.returncode, first.stdout) == (0, "13\n") and "in the background" in first.stderr
    assert cache.read(tmp_path / "cache") is None and len(compilers_for(tmp_path)) == 1
    wait_for(lambda: not compilers_for(tmp_path), 900)
    later = search_in(tmp_path)
    assert (later.stdout, later.stderr) == ("13\n", "")


def test_no_compiler_stays_for_a_cache_that_cannot_be_written(tmp_path):
    (tmp_path / "cache").write_text("a file in its place")
    assert search_in(tmp_path).stdout == "13\n"
    wait_for(lambda: not compilers_for(tmp_path), 20)
