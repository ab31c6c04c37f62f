"""All work takes turns, also work that cannot be split. It loses nothing by that, and pays only for its own turns."""

import threading
import time
from datetime import timedelta

import pytest
from django.db import transaction

from searchcore import Problem
from searchcore.finding import Attempter, Trial, Verdict, read_goal
from searchcore.search.hunts import read_hunt
from searchcore.search.limits import MIB
from searchcore.search.solver import Solver
from searchcore.search.sweeps import read_range
from searchcore.search.units import Instruction, Outcome
from tests.helpers.jobs import LAMBDA1, take
from tests.helpers.processes import wait_for
from tests.helpers.searches import solved
from tilings import models
from tilings.accounts import quotas
from tilings.models import Job, Search
from tilings.work import control, finds, hunts, sweeps
from tilings.work.queue import jobs, timing
from tilings.work.queue.workers import Workers

ENDLESS = Problem(7, "3+3a2+3a3", arrows="standard")


@pytest.fixture(autouse=True)
def _short_turns(monkeypatch):
    monkeypatch.setattr(timing, "TURN", 0.1)
    monkeypatch.setattr(timing, "PAUSE", 0)
    monkeypatch.setattr(jobs, "GRACE", 0.1)


class LongWork:
    """Work that reports often, cannot be split, and goes on until it may end."""

    def __init__(self):
        self.starts = []
        self.steps = {}
        self.may_end = threading.Event()

    def do(self, name, report):
        self.starts.append(name)
        while not self.may_end.wait(0.01):
            self.steps[name] = self.steps.get(name, 0) + 1
            if report() is Instruction.DROP:
                return

    def advances(self, name):
        """Wait until it has had more than a turn."""
        before = self.steps.get(name, 0)
        wait_for(lambda: self.steps.get(name, 0) > before + 20)


@pytest.fixture
def long_work(monkeypatch):
    """Every attempt of the finder is long work, named by the seed of its find."""
    work = LongWork()

    def attempt(_, attempt, report):
        work.do(attempt.seed, report)
        return Trial(attempt, Verdict.TOO_LARGE)

    monkeypatch.setattr(Attempter, "run", attempt)
    return work


def launch_find(seed=0, **options):
    return finds.launch(read_goal(7, factor="3+5a2+6a3", seed=seed), **options)


def launch_long(kind, work, monkeypatch):
    """Launch work of some kind whose next job is the long work with the name 0."""
    run, first_units = Solver.run, models.SetSearch.first_units

    def count(solver, problem, units, watch):
        if problem != ENDLESS:
            return run(solver, problem, units, watch)
        work.do(0, lambda: watch(0))
        return Outcome(remaining=list(units))

    def screen(search, report):
        return work.do(0, report) or [] if search.problem == ENDLESS else first_units(search, report)

    if kind == "attempt":
        return launch_find()
    monkeypatch.setattr(jobs, "SLICE", 0)
    if kind == "sieve":
        monkeypatch.setattr(models.Hunt, "explore", lambda *given: work.do(0, lambda: given[-1](0)) or Outcome())
        return hunts.launch(read_hunt(7, "2a3", most=3))
    monkeypatch.setattr(*((Solver, "run", count) if kind == "count" else (models.SetSearch, "first_units", screen)))
    return control.launch(ENDLESS)


def test_a_sweep_takes_one_turn_in_the_queue(transactional_db, monkeypatch):
    monkeypatch.setattr(jobs, "SLICE", 0)
    single = control.launch(Problem(11, "1+2a2+2a3+a4", arrows="standard"))  # It has no class to count.
    Search.objects.update(seconds=100)
    sweeps.launch(read_range("7", "8", "", "", "all"))
    turns, begin = [], timing.TimedClaim.begin
    monkeypatch.setattr(timing.TimedClaim, "begin", lambda claim: turns.append(claim.search == single) or begin(claim))
    with Workers(1, 16 * MIB):
        wait_for(lambda: len(turns) >= 20)
    assert 7 <= sum(turns[:20]) <= 13


def test_a_long_search_in_a_sweep_does_not_hold_up_the_others(transactional_db, monkeypatch):
    sweep = sweeps.launch(read_range("5", "3", "", "", "all"))
    first, explore = Job.objects.earliest("pk").search, models.SetSearch.explore

    def endless(search, searcher, units, watch):
        return Outcome(remaining=list(units)) if search == first else explore(search, searcher, units, watch)

    monkeypatch.setattr(models.SetSearch, "explore", endless)
    monkeypatch.setattr(jobs, "SLICE", 0.1)
    assert sweeps.summary(sweep)["running"] > 1
    with Workers(1, 16 * MIB):
        wait_for(lambda: sweeps.summary(sweep)["running"] == 1)
    assert Job.objects.get().search == first


@pytest.mark.parametrize("kind", ["attempt", "count", "screen", "sieve"])
def test_long_work_makes_way_for_a_search_and_a_sweep_and_never_starts_again(
    transactional_db, monkeypatch, long_work, kind
):
    long = launch_long(kind, long_work, monkeypatch)
    with Workers(1, 16 * MIB):
        long_work.advances(0)
        small = control.launch(Problem(5, "a2"))
        sweep = sweeps.launch(read_range("5", "2", "", "", "all"))
        wait_for(lambda: sweeps.summary(sweep)["complete"] and (small.refresh_from_db() or small.is_complete))
        long_work.advances(0)
    assert long_work.starts == [0] and small.class_count == len(solved(5, "a2").classes)
    assert long.jobs.exists() and not long.jobs.leased().exists() and not long.jobs.exclude(failures=0).exists()


def test_a_batch_that_can_be_split_hands_back_its_work_and_its_memory(transactional_db, monkeypatch):
    monkeypatch.setattr(jobs, "GRACE", 3600)
    monkeypatch.setattr(jobs, "SLICE", 3600)
    made, make = [], jobs.make_method
    monkeypatch.setattr(jobs, "make_method", lambda *given: made.append(given) or make(*given))
    with transaction.atomic():  # Or it would come as a newcomer, and keep the next one out for its endless slice.
        endless = control.launch(Problem(7, "4+4a2+3a3", arrows="off", supertile="2,2,3"))
        Search.objects.update(seconds=100)
    with Workers(1, 16 * MIB):
        wait_for(lambda: made)
        time.sleep(timing.SHORT_TURN)
        small = control.launch(LAMBDA1)
        wait_for(lambda: small.refresh_from_db() or small.is_complete)
    assert len(made) == 1 and endless.jobs.exists()


def test_work_that_is_set_aside_stands_still_and_is_not_charged(transactional_db, monkeypatch, long_work, admin_user):
    holding, may_go_on = threading.Event(), threading.Event()
    monkeypatch.setattr(models.SetSearch, "first_units", lambda *_: holding.set() or (may_go_on.wait() and []))
    began = time.monotonic()
    find = launch_find(owner=admin_user)
    with Workers(1, 16 * MIB):
        long_work.advances(0)
        control.launch(LAMBDA1)
        wait_for(holding.is_set)
        steps = long_work.steps[0]
        time.sleep(1)
        assert long_work.steps[0] == steps and find.jobs.leased().exists() and not find.jobs.running().exists()
        long_work.may_end.set()
        may_go_on.set()
        wait_for(lambda: not find.jobs.exists())
    most = time.monotonic() - began - 1
    find.refresh_from_db()
    assert steps / 100 <= find.seconds <= most and steps / 100 <= quotas.used_today(admin_user) <= most


def test_an_attempt_that_is_lost_with_its_worker_is_not_charged(transactional_db, long_work, admin_user):
    find = launch_find(owner=admin_user)
    take(Job.objects.get()).work()
    planned = Search.objects.get().seconds, quotas.used_today(admin_user)
    with Workers(1, 16 * MIB):
        wait_for(lambda: quotas.used_today(admin_user) > planned[1] + 0.3)
    find.refresh_from_db()
    assert (find.seconds, quotas.used_today(admin_user)) == pytest.approx(planned) and find.is_running


def test_a_budget_ends_in_the_middle_of_an_attempt(transactional_db, long_work):
    find = launch_find()
    take(Job.objects.get()).work()
    Search.objects.update(seconds=0, budget=0.3)
    with Workers(1, 16 * MIB):
        wait_for(lambda: long_work.starts and not find.jobs.leased().exists())
    find.refresh_from_db()
    assert find.state == "spent" and find.seconds >= 0.3 and long_work.starts == [0]


def test_one_thread_keeps_two_long_jobs_and_a_third_waits_for_room(transactional_db, monkeypatch, long_work):
    monkeypatch.setattr(timing, "PUT_OFF", timedelta(seconds=0.2))
    first = launch_find(1)
    launch_find(2)
    with Workers(1, 16 * MIB):
        long_work.advances(1)
        long_work.advances(2)
        third = launch_find(3)
        wait_for(lambda: long_work.starts.count(3) >= 2)
        assert not third.jobs.exclude(failures=0).exists()
        control.pause(Search.objects.filter(pk=first.pk))
        wait_for(third.jobs.leased().exclude(sent=None).exists)
        long_work.advances(2)
    assert (long_work.starts.count(1), long_work.starts.count(2)) == (1, 1)
