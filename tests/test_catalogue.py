"""Storing searches, and the jobs that run them."""

import uuid
from datetime import timedelta

import pytest
from django.core.management import call_command
from django.utils import timezone

from searchcore import Problem, solve, verify
from searchcore.reports import carry_on
from searchcore.search.limits import MIB
from tilings import catalogue, drawing, jobs
from tilings.jobs import Claim
from tilings.models import Breakdown, BreakdownClass, Job, Result, Search
from tilings.workers import Workers

from .conftest import wait_for
from .test_names import LABEL

LAMBDA1 = Problem(7, "1+a2")


def take(job, stopping=False):
    crew = Workers(1, 16 * MIB)
    crew.idle, crew.is_stopping = lambda: 0, lambda: stopping
    return Claim.take(job.pk, crew)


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
        Problem(5, "1+a2", method="backtrack"),
    ],
)
@pytest.mark.parametrize("threads", [1, 3])
def test_the_catalogue_holds_what_the_library_finds(finish, monkeypatch, problem, threads):
    monkeypatch.setattr(jobs, "SLICE", 0)
    stored, expected = catalogue.answer(finish(problem, threads)), solve(problem)
    assert stored.complete and not Job.objects.exists()
    assert (stored.classes, stored.tallies, stored.reason) == (expected.classes, expected.tallies, expected.reason)


def test_the_same_search_asked_twice_is_one(db):
    first = catalogue.launch(Problem(9, "a4", "1,2,6 1,3,5 2,3,4"))
    assert catalogue.launch(Problem("9", "1 + a_2", "(4,3,2); T(1,2,6); 1-3-5")) == first
    assert (Search.objects.count(), Job.objects.count()) == (1, 1)


def test_searches_share_their_classes_and_breakdowns(finish):
    options = [{}, {"arrows": "standard"}, {"method": "backtrack"}]
    assert [finish(Problem(7, "1+a2", **each)).classes.count() for each in options] == [7, 3, 7]
    assert BreakdownClass.objects.count() == 7
    for row in BreakdownClass.objects.all():
        assert tuple(row.breakdowns.order_by("length").values_list("word", flat=True)) == row.exact.words
    assert Breakdown.objects.get(word="cab").classes.count() == 2


def test_a_method_that_disagrees_fails_its_search(finish):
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
        assert drawing.class_results(row, 2, range(36), carry_on) == list(row.exact.results(2))
        assert Result.objects.filter(breakdown_class=row, prototile=2).count() == drawing.STORED_RESULTS
    assert verify(drawing.class_rule(row, [2, 4, 35])) is None


def test_a_job_has_one_holder_until_its_lease_ends(db):
    search = catalogue.launch(LAMBDA1)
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
    search = catalogue.launch(LAMBDA1)
    claim = take(Job.objects.get())
    assert claim.renew(0)
    catalogue.stop(search)
    assert not claim.renew(0)
    catalogue.go_on(search)
    Job.objects.update(holder=uuid.uuid4())
    assert not claim.renew(0)


def test_a_stopped_search_is_incomplete_and_goes_on_when_asked_again(db):
    search = catalogue.launch(LAMBDA1)
    take(Job.objects.get()).work()
    take(Job.objects.get(), stopping=True).work()
    catalogue.stop(search)
    work_off()
    answer = catalogue.answer(search)
    assert not answer.complete and answer.reason is None and catalogue.share_done(search) < 1
    assert catalogue.launch(LAMBDA1, resume=False).state == "stopped"
    catalogue.launch(LAMBDA1)
    work_off()
    search.refresh_from_db()
    assert search.is_complete and search.classes.count() == 7


@pytest.mark.parametrize("kind", [Job.Kind.PLAN, Job.Kind.CONCLUDE])
def test_planning_and_concluding_keep_their_lease_and_can_be_stopped(db, monkeypatch, kind):
    monkeypatch.setattr(jobs, "HEARTBEAT", 0)
    catalogue.launch(Problem(7, "a2"))
    while Job.objects.get().kind != kind:
        take(Job.objects.get()).work()
    job = Job.objects.get()
    take(job, stopping=True).work()
    assert Job.objects.claimable().get() == job
    claim = take(job)
    claim.work()
    assert claim.renewed > claim.began and not Job.objects.filter(pk=job.pk).exists()


def test_a_small_search_does_not_wait_for_an_endless_count(transactional_db, monkeypatch):
    monkeypatch.setattr(jobs, "NEWCOMER_SECONDS", 0)
    endless = catalogue.launch(Problem(7, "4+4a2+3a3", arrows="off"))
    with Workers(1, 16 * MIB):
        wait_for(lambda: endless.refresh_from_db() or endless.regions)
        small = catalogue.launch(LAMBDA1)
        wait_for(lambda: small.refresh_from_db() or small.is_complete)
    endless.refresh_from_db()
    assert endless.is_running and endless.jobs.exists() and not endless.jobs.leased().exists()


def test_a_cap_above_the_machines_memory_is_only_a_cap():
    assert len(solve(LAMBDA1, memory=2**40, jobs=1).classes) == 7


def test_the_migrations_match_the_models(db):
    call_command("makemigrations", check=True, dry_run=True, verbosity=0)  # It exits if they do not.
    assert Search.objects.count() == 0
