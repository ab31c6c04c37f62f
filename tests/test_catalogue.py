"""Storing searches, and the jobs that run them."""

import uuid
from datetime import timedelta

import pytest
from django.core.management import call_command
from django.utils import timezone

from searchcore import Problem, solve, verify
from searchcore.progress import ignore_progress
from searchcore.search.limits import MIB
from searchcore.search.units import UNIT_FORMAT_VERSION
from tilings import catalogue, control, jobs, results
from tilings.jobs import Claim
from tilings.models import Breakdown, BreakdownClass, Job, Result, Search
from tilings.progress import estimate, progress
from tilings.workers import Workers

from .conftest import wait_for
from .test_names import LABEL

LAMBDA1 = Problem(7, "1+a2")


def take(job, stopping=False):
    crew = Workers(1, 16 * MIB)
    crew.idle, crew.is_stopping = lambda: 0, lambda: stopping
    return Claim.take(job.pk, job.search_id, crew)


def work_off():
    while job := Job.objects.claimable().first():
        take(job).work()


@pytest.mark.parametrize(
    "problem",
    [
        Problem(7, "1+a2+a3"),
        Problem(7, "a2"),
        Problem(11, "a2"),
        Problem(4, "12", arrows="off"),
        Problem(7, "1+a2", supertile="2,2,3"),
        Problem(7, "a2+a3", arrows="off"),
        Problem(5, "1+a2", method="backtrack"),
        Problem(7, "1+a2", arrows="off", method="backtrack"),
    ],
)
@pytest.mark.parametrize("threads", [1, 3])
def test_the_catalogue_holds_what_the_library_finds(finish, monkeypatch, problem, threads):
    monkeypatch.setattr(jobs, "SLICE", 0)
    monkeypatch.setattr("searchcore.search.solver.Solver.stride", 3_000)
    stored, expected = catalogue.answer(finish(problem, threads)), solve(problem)
    assert stored.complete and not Job.objects.exists()
    assert (stored.classes, stored.tallies, stored.reason) == (expected.classes, expected.tallies, expected.reason)


def test_the_same_search_asked_twice_is_one(db):
    first = control.launch(Problem(9, "a4", "1,2,6 1,3,5 2,3,4"))
    assert control.launch(Problem("9", "1 + a_2", "(4,3,2); T(1,2,6); 1-3-5")) == first
    assert (Search.objects.count(), Job.objects.count()) == (1, 1)


def test_searches_share_their_classes_and_breakdowns(finish):
    options = [{}, {"arrows": "standard"}, {"method": "backtrack"}]
    assert [finish(Problem(7, "1+a2", **each)).classes.count() for each in options] == [7, 3, 7]
    assert BreakdownClass.objects.count() == 7
    for row in BreakdownClass.objects.all():
        assert tuple(row.breakdowns.order_by("length").values_list("word", flat=True)) == row.exact.words
    assert Breakdown.objects.get(word="cab").classes.count() == 2


def test_a_method_that_disagrees_fails_its_search(finish, monkeypatch):
    monkeypatch.setattr(jobs, "RETRY", timedelta(0))
    finish(LAMBDA1)
    BreakdownClass.objects.filter(counts="1,1,3").update(counts="1,1,4")
    search = finish(Problem(7, "1+a2", method="backtrack"))
    assert search.state == "failed" and "1,1,4" in search.error
    assert not catalogue.answer(search).complete
    BreakdownClass.objects.filter(counts="1,1,4").update(counts="1,1,3")
    assert finish(Problem(7, "1+a2", method="backtrack")).is_complete


def test_a_class_stores_a_bounded_number_of_results_and_draws_the_rest(finish):
    finish(Problem(7, "1+a2+a3"))
    row = BreakdownClass.objects.get(label=LABEL)
    assert row.results.count() == 3
    for _ in ("drawn", "stored"):
        assert results.class_results(row, 2, range(36), ignore_progress) == list(row.exact.results(2))
        assert Result.objects.filter(breakdown_class=row, prototile=2).count() == results.STORED_RESULTS
    assert verify(results.class_rule(row, [2, 4, 35])) is None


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
    assert catalogue.answer(search).classes == solve(LAMBDA1).classes and search.is_complete


def test_a_lost_lease_or_a_stop_ends_the_work(db):
    control.launch(LAMBDA1)
    claim = take(Job.objects.get())
    assert claim.renew(0)
    control.pause(Search.objects.all())
    assert not claim.renew(0)
    control.go_on(Search.objects.all())
    Job.objects.update(holder=uuid.uuid4())
    assert not claim.renew(0)


def test_a_stopped_search_is_incomplete_and_goes_on_when_asked_again(db):
    search = control.launch(LAMBDA1)
    take(Job.objects.get()).work()
    take(Job.objects.get(), stopping=True).work()
    control.pause(Search.objects.all())
    work_off()
    answer = catalogue.answer(search)
    assert not answer.complete and answer.reason is None and progress(search).share < 1
    assert control.launch(LAMBDA1, resume=False).state == "stopped"
    control.launch(LAMBDA1)
    work_off()
    search.refresh_from_db()
    assert search.is_complete and search.classes.count() == 7


@pytest.mark.parametrize("kind", [Job.Kind.PLAN, Job.Kind.CONCLUDE])
def test_planning_and_concluding_keep_their_lease_and_can_be_stopped(db, monkeypatch, kind):
    monkeypatch.setattr(jobs, "HEARTBEAT", 0)
    control.launch(Problem(7, "a2"))
    while Job.objects.get().kind != kind:
        take(Job.objects.get()).work()
    job = Job.objects.get()
    take(job, stopping=True).work()
    assert Job.objects.claimable().get() == job
    claim = take(job)
    claim.work()
    assert claim.renewed > claim.began and not Job.objects.filter(pk=job.pk).exists()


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


def test_the_migrations_match_the_models(db):
    call_command("makemigrations", check=True, dry_run=True, verbosity=0)  # It exits if they do not.
    assert Search.objects.count() == 0


def test_a_job_that_keeps_failing_fails_its_search_which_can_be_retried(db, monkeypatch):
    search, calls = control.launch(LAMBDA1), []
    with monkeypatch.context() as broken:
        broken.setattr(jobs, "RETRY", timedelta(days=-1))
        broken.setattr("searchcore.search.solver.Solver.run", lambda *_: calls.append(0) or 1 / 0)
        work_off()
    search.refresh_from_db()
    assert (search.state, len(calls)) == ("failed", jobs.MAX_FAILURES) and "ZeroDivisionError" in search.error
    control.go_on(Search.objects.all())
    work_off()
    search.refresh_from_db()
    assert search.is_complete and not search.error and search.class_count == 7


def test_a_job_that_keeps_killing_its_workers_fails_its_search(db):
    search, deaths = control.launch(LAMBDA1), 0
    while take(Job.objects.get()):
        deaths += Job.objects.update(lease_until=timezone.now() - timedelta(seconds=1))
    search.refresh_from_db()
    assert (search.state, deaths) == ("failed", jobs.MAX_FAILURES) and "stopped answering" in search.error


def test_nothing_of_a_job_is_stored_if_any_of_it_fails(db, monkeypatch):
    search = control.launch(LAMBDA1)
    take(Job.objects.get()).work()
    job = Job.objects.get()
    monkeypatch.setattr(Claim, "add_jobs", lambda *_: 1 / 0)
    take(job).work()
    search.refresh_from_db()
    assert Job.objects.get() == job and not BreakdownClass.objects.exists() and search.class_count == 0


def test_units_of_a_later_dialect_are_left_alone(db):
    control.launch(LAMBDA1)
    Job.objects.update(dialect=UNIT_FORMAT_VERSION + 1)
    assert take(Job.objects.get()) is None and not Job.objects.claimable().exists()


@pytest.mark.parametrize("method", ["regions", "backtrack"])
def test_units_stored_by_the_first_release_are_still_run(db, method):
    search = control.launch(Problem(7, "1+a2", arrows="standard", method=method))
    Job.objects.update(kind="explore", dialect=1, units=[["+--+++++-", "*.*.*", None, 1.0]])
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
    assert search.state == "spent" and not catalogue.answer(search).complete and search.jobs.exists()
    assert catalogue.answer(finish(problem)).classes == solve(problem).classes


def test_searches_that_store_the_same_classes_at_once(transactional_db):
    searches = [control.launch(Problem(7, "1+a2+a3", arrows=arrows)) for arrows in ("all", "standard")]
    with Workers(4, 16 * MIB):
        wait_for(lambda: not Search.objects.filter(state="running").exists())
    assert [search.classes.count() for search in searches] == [94, 94] and BreakdownClass.objects.count() == 94


def test_the_estimate_spans_the_paces_so_far():
    steady = [[t, 1000 * t, t / 100] for t in range(1, 21)]
    rate, (least, most) = estimate(steady)
    assert rate == 1000 and least < 80 < most
    assert estimate(steady[:1])[1] is None
    assert estimate([*steady, *([t, 1000 * t, 0.2] for t in range(21, 60))]) == (1000, None)
