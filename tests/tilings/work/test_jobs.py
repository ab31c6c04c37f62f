"""The jobs that run a search: leases, failures, pauses and budgets."""

import uuid
from datetime import timedelta

import pytest
from django.utils import timezone

from searchcore import Problem, solve
from searchcore.search.limits import MIB
from searchcore.search.units import UNIT_FORMAT_VERSION
from tests.helpers.jobs import LAMBDA1, take, work_off
from tests.helpers.processes import wait_for
from tilings.catalogue import queries
from tilings.models import BreakdownClass, Job, Search
from tilings.work import control
from tilings.work.progress import progress
from tilings.work.queue import actors, claims, heartbeat, jobs
from tilings.work.queue.jobs import SearchClaim
from tilings.work.queue.workers import Workers


def test_a_job_has_one_holder_until_its_lease_ends(db):
    search = control.launch(LAMBDA1)
    take(Job.objects.get()).work()
    job = Job.objects.get()
    stalled = take(job)
    assert take(job) is None
    Job.objects.update(lease_until=timezone.now() - timedelta(seconds=1))
    successor = take(job)
    stalled.work()
    assert not search.classes.exists() and Job.objects.get().holder == successor.job.holder
    successor.work()
    assert take(job) is None
    work_off()
    search.refresh_from_db()
    assert queries.answer(search).classes == solve(LAMBDA1).classes and search.is_complete


@pytest.mark.parametrize("event", ["nothing", "a pause", "another holder"])
def test_a_lost_lease_or_a_stop_ends_the_work(db, monkeypatch, event):
    monkeypatch.setattr(claims, "RENEWAL", -1)
    control.launch(LAMBDA1)
    claim = take(Job.objects.get())
    if event == "a pause":
        control.pause(Search.objects.all())
    elif event == "another holder":
        Job.objects.update(holder=uuid.uuid4())
    claim.renew()
    assert claim.must_stop == (event != "nothing")


def test_a_stopped_search_is_incomplete_and_goes_on_when_asked_again(db):
    search = control.launch(LAMBDA1)
    take(Job.objects.get()).work()
    take(Job.objects.get(), stopping=True).work()
    control.pause(Search.objects.all())
    work_off()
    answer = queries.answer(search)
    assert not answer.complete and answer.reason is None and progress(search).share < 1
    assert control.launch(LAMBDA1, resume=False).state == "stopped"
    control.launch(LAMBDA1)
    work_off()
    search.refresh_from_db()
    assert search.is_complete and search.classes.count() == 7


@pytest.mark.parametrize("kind", [Job.Kind.PLAN, Job.Kind.CONCLUDE])
def test_planning_and_concluding_can_be_stopped(db, kind):
    control.launch(Problem(7, "a2"))
    while Job.objects.get().kind != kind:
        take(Job.objects.get()).work()
    job = Job.objects.get()
    take(job, stopping=True).work()
    assert Job.objects.claimable().get() == job
    take(job).work()
    assert not Job.objects.filter(pk=job.pk).exists()


@pytest.mark.parametrize(
    "problem",
    [
        Problem(7, "4+4a2+3a3", arrows="off", supertile="2,2,3"),
        Problem(7, "3+3a2+3a3", arrows="standard"),
        Problem(7, "1+a2+2a3", arrows="standard", method="backtrack"),
    ],
)
def test_an_endless_search_keeps_all_workers_busy_and_makes_way_for_a_small_one(transactional_db, problem):
    endless = control.launch(problem)
    with Workers(3, 16 * MIB):
        wait_for(lambda: endless.jobs.leased().count() == 3)
        small = control.launch(LAMBDA1)
        wait_for(lambda: small.refresh_from_db() or small.is_complete)
    endless.refresh_from_db()
    assert endless.is_running and endless.jobs.exists() and not endless.jobs.leased().exists()


def test_a_cap_above_the_machines_memory_is_only_a_cap():
    assert len(solve(LAMBDA1, memory=2**40, jobs=1).classes) == 7


def test_a_job_that_keeps_failing_fails_its_search_which_can_be_retried(transactional_db, monkeypatch):
    search, calls = control.launch(LAMBDA1), []
    with monkeypatch.context() as broken:
        broken.setattr("searchcore.search.solver.Solver.run", lambda *_: calls.append(0) or 1 / 0)
        broken.setattr(heartbeat, "send_due", lambda *_: 0)  # It is dramatiq that tries again.
        with Workers(1, 16 * MIB):
            actors.send_due(Job.objects.wanted(), overdue=timedelta(0))
            wait_for(lambda: search.refresh_from_db() or not search.is_running)
    assert (search.state, len(calls)) == ("failed", claims.MAX_FAILURES) and "ZeroDivisionError" in search.error
    control.go_on(Search.objects.all())
    work_off()
    search.refresh_from_db()
    assert search.is_complete and not search.error and search.class_count == 7


def test_a_job_that_keeps_killing_its_workers_fails_its_search(db):
    search, deaths = control.launch(LAMBDA1), 0
    while take(Job.objects.get()):
        deaths += Job.objects.update(lease_until=timezone.now() - timedelta(seconds=1))
    search.refresh_from_db()
    assert (search.state, deaths) == ("failed", claims.MAX_FAILURES) and "stopped answering" in search.error


def test_nothing_of_a_job_is_stored_if_any_of_it_fails(db, monkeypatch):
    search = control.launch(LAMBDA1)
    take(Job.objects.get()).work()
    job = Job.objects.get()
    monkeypatch.setattr(SearchClaim, "count", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        take(job).work()
    search.refresh_from_db()
    assert Job.objects.get() == job and not BreakdownClass.objects.exists() and search.class_count == 0


def test_units_of_a_later_unit_format_are_left_alone(db):
    control.launch(LAMBDA1)
    Job.objects.update(unit_format=UNIT_FORMAT_VERSION + 1)
    assert take(Job.objects.get()) is None and not Job.objects.claimable().exists()


@pytest.mark.parametrize("method", ["regions", "backtrack"])
def test_units_stored_by_the_first_release_are_still_run(db, method):
    search = control.launch(Problem(7, "1+a2", arrows="standard", method=method))
    Job.objects.update(kind="explore", unit_format=1, units=[["+--+++++-", "*.*.*", None, 1.0]])
    work_off()
    assert search.classes.count() == 3


def test_a_cancelled_search_keeps_what_it_found_and_starts_again(db, monkeypatch):
    monkeypatch.setattr(jobs, "SLICE", 0)
    search = control.launch(LAMBDA1)
    while not search.classes.exists():
        take(Job.objects.first()).work()
    late = take(Job.objects.first())
    control.cancel(Search.objects.all())
    found = search.classes.count()
    late.work()
    search.refresh_from_db()
    assert (search.state, search.class_count, Job.objects.count()) == ("cancelled", found, 0) and found < 7
    control.launch(LAMBDA1)
    work_off()
    search.refresh_from_db()
    assert (search.state, search.class_count, search.rule_count) == ("complete", 7, "13")


def test_a_search_that_runs_out_of_time_is_incomplete_and_goes_on(finish):
    problem = Problem(7, "1+2a2+a3")
    search = finish(problem, budget=0.02)
    assert search.state == "spent" and not queries.answer(search).complete and search.jobs.exists()
    assert queries.answer(finish(problem)).classes == solve(problem).classes
