"""Memo entries from another process spare work, and none that is lost, late or foreign changes an answer."""

import random
from itertools import count

import pytest

from searchcore import Problem
from searchcore.search import memo_exchange
from searchcore.search import solver as solver_module
from searchcore.search.limits import MIB
from searchcore.search.memo_exchange import MemoExchange, memo_name
from searchcore.search.solver import Solver
from searchcore.search.units import Instruction, first_units

PROBLEM = Problem(7, "a2+a3")


@pytest.fixture
def process(monkeypatch):
    """Run a search as a new process would, with tags that start again. Gives its outcome and the parcels it sent."""
    monkeypatch.setattr(Solver, "stride", 200)
    monkeypatch.setattr(solver_module, "SWAP_STRIDE", 200)

    def run(problem, parcels=(), first_tag=1):
        memo_exchange.tag_of.cache_clear()
        monkeypatch.setattr(memo_exchange, "_tags", count(first_tag))
        exchange, sent, late = MemoExchange(), [], list(parcels)
        exchange.send = sent.append

        def watch(_regions):
            for _ in range(min(8, len(late))):
                exchange.receive(late.pop())
            return Instruction.GO_ON

        return Solver(16 * MIB, exchange).run(problem, first_units(problem), watch), sent

    yield run
    memo_exchange.tag_of.cache_clear()


def findings(outcome):
    return outcome.classes, outcome.tallies


@pytest.mark.parametrize("first_tag", [1, 2, 2**32 - 1000])
def test_entries_serve_a_process_that_has_other_tags(process, first_tag):
    alone, parcels = process(PROBLEM)
    helped, _ = process(PROBLEM, parcels, first_tag)
    assert findings(helped) == findings(alone) and helped.regions < 0.7 * alone.regions


@pytest.mark.parametrize("seed", range(4))
def test_parcels_may_be_lost_repeated_and_late(process, seed):
    alone, parcels = process(PROBLEM)
    helped, _ = process(PROBLEM, random.Random(seed).choices(parcels, k=len(parcels)), first_tag=1 + seed)
    assert findings(helped) == findings(alone) and helped.regions < alone.regions


def test_entries_of_other_problems_with_the_same_tags_are_never_used(process):
    """The small regions of these problems have the same words, and other counts."""
    problem = Problem(7, "1+a2", arrows="off")
    others = Problem(7, "1+a2", "all", arrows="off"), Problem(7, "1+a2"), PROBLEM
    foreign = [parcel for other in others for parcel in process(other)[1]]
    (alone, _), (troubled, _) = process(problem), process(problem, foreign[::-1])
    assert foreign and (findings(troubled), troubled.regions) == (findings(alone), alone.regions)


def test_entries_of_another_version_of_the_code_are_never_used(process, monkeypatch):
    alone, _ = process(PROBLEM)
    with monkeypatch.context() as other:
        other.setattr(memo_exchange, "_code_digest", lambda: b"another version")
        other.setattr(solver_module, "topic_of", memo_exchange.topic_of.__wrapped__)
        _, parcels = process(PROBLEM)
    assert parcels and process(PROBLEM, parcels)[0].regions == alone.regions


def test_a_name_tells_apart_all_that_a_count_depends_on():
    problems = [
        Problem(5, factor, tiles, kinds=2, plain=True) for factor in ("a2", "1+a2") for tiles in ("all", "half-rhombs")
    ]
    cases = {(choice, each.factor, allowed) for each in problems for choice in each.choices() for allowed in (-1, 1, 2)}
    assert len({memo_name(*case) for case in cases}) == len(cases) > 100


def test_an_exchange_keeps_only_the_latest_parcels(monkeypatch):
    monkeypatch.setattr(memo_exchange, "MAX_BYTES", 4)
    exchange = MemoExchange()
    for parcel in (b"a1", b"a2", b"b3", b"a4"):
        exchange.receive(parcel)
    assert exchange.swap(None, b"a", 0) == ([b"a4"], 4) and exchange.swap(b"a5", b"a", 4) == ([], 5)
