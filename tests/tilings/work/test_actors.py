"""The life cycle on dramatiq: messages, the heartbeat, and what is blamed when the database raises."""

import sqlite3
import threading
import uuid
from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from dramatiq.brokers.stub import StubBroker

from searchcore import Problem, solve
from searchcore.search.limits import MIB
from searchcore.search.solver import Solver
from searchcore.search.sweeps import read_range
from tests.helpers.jobs import LAMBDA1, take, work_off
from tests.helpers.processes import wait_for
from tests.known import LARGE, SIGNATURES
from tilings.catalogue import queries
from tilings.models import BreakdownClass, Job, Search, StoredRule
from tilings.work import control, sweeps
from tilings.work.analyses import analyst
from tilings.work.queue import actors, claims, heartbeat, jobs, relay, timing
from tilings.work.queue.pool import Pool
from tilings.work.queue.workers import Workers

ENDLESS = Problem(7, "3+3a2+3a3", arrows="standard")


def ends(search):
    wait_for(lambda: search.refresh_from_db() or not search.is_running)
    return search


def private_workers(threads):
    """On a broker in this process, also where the tests have a Redis."""
    return Workers(threads, 16 * MIB, only=Search.objects.all())


@pytest.fixture
def messages(monkeypatch):
    """What a process with three threads sends, and nobody receives."""
    sent = []
    monkeypatch.setattr(Pool, "current", Pool(3, 16 * MIB))
    monkeypatch.setattr(actors.senders_broker(), "enqueue", lambda each: sent.append((each.queue_name, *each.args)))
    return sent


def test_a_message_names_its_job_and_is_sent_once_until_it_is_overdue(db, messages):
    small, large = (control.launch(problem).jobs.get().pk for problem in (LAMBDA1, ENDLESS))
    Search.objects.filter(jobs=large).update(seconds=100)
    control.analyse(LARGE, SIGNATURES)
    for _ in range(2):
        actors.send_due(Job.objects.wanted())
        actors.send_analyses()
    analysis = StoredRule.objects.get().job.pk
    assert messages == [("newcomers", small), ("searches", large), ("analyses", analysis)]
    take(Job.objects.get(pk=small))
    actors.send_due(Job.objects.wanted(), overdue=timedelta(seconds=-1))
    assert messages[3:] == [("searches", large)]


def test_a_sweep_has_one_job_under_way_for_each_thread(db, messages):
    sweeps.launch(read_range("7", "8", "", "", "all"))
    assert Job.objects.count() > 5 and actors.send_due(Job.objects.wanted()) == 3
    assert {name for name, _ in messages} == {"searches"}
    Job.objects.filter(pk=messages[0][1]).delete()
    assert [actors.send_due(Job.objects.wanted()) for _ in range(2)] == [1, 0]


@pytest.mark.parametrize("copies", [(0, 1), (3,)], ids=["lost", "repeated"])
def test_messages_may_be_lost_or_repeated(transactional_db, monkeypatch, copies):
    enqueue, sent = StubBroker.enqueue, []

    def unreliable(broker, message, **options):
        for _ in range(copies[len(sent) % len(copies)]):
            enqueue(broker, message, **options)
        sent.append(message)

    monkeypatch.setattr(StubBroker, "enqueue", unreliable)
    monkeypatch.setattr(jobs, "SLICE", 0)
    monkeypatch.setattr(timing, "TURN", 3600)  # The message of a job that is set aside never leaves its process.
    monkeypatch.setattr(timing, "SHORT_TURN", 3600)
    problem = Problem(5, "a2")
    with private_workers(2):
        search = ends(control.launch(problem))
    assert len(sent) > 3 and search.is_complete and queries.answer(search).classes == solve(problem).classes


def test_work_that_is_launched_before_the_workers_start_needs_no_second_message(transactional_db, monkeypatch):
    """With Redis, its first must be where they look."""
    monkeypatch.setattr(heartbeat, "UNHEARD", timedelta(hours=1))
    monkeypatch.setattr(heartbeat, "OVERDUE", timedelta(hours=1))
    search = control.launch(LAMBDA1)
    with Workers(1, 16 * MIB):
        assert ends(search).is_complete


def test_the_heartbeat_keeps_and_stops_a_job_that_asks_no_database(transactional_db, monkeypatch):
    run, statements = Solver.run, []

    def watched(*arguments):
        with connection.execute_wrapper(lambda execute, *query: statements.append(query) or execute(*query)):
            return run(*arguments)

    monkeypatch.setattr(Solver, "run", watched)
    monkeypatch.setattr(jobs, "SLICE", 3600)
    monkeypatch.setattr(timing, "TURN", 3600)
    search = control.launch(ENDLESS)
    with Workers(1, 16 * MIB):
        job = wait_for(search.jobs.leased().filter(kind="explore").first)
        wait_for(Job.objects.filter(pk=job.pk, holder=job.holder, lease_until__gt=job.lease_until).exists)
        control.pause(Search.objects.all())
        wait_for(lambda: not search.jobs.leased().exists())
    assert search.jobs.exists() and not statements


def test_an_analysis_takes_no_thread_from_the_searches(transactional_db, monkeypatch):
    began, may_end = threading.Event(), threading.Event()

    def slow(*_):
        began.set()
        may_end.wait()
        return {"error": "It was slow."}

    monkeypatch.setattr(analyst.Analyst, "analyse", slow)
    with Workers(1, 16 * MIB):
        try:
            row = control.analyse(LARGE, SIGNATURES)
            wait_for(began.is_set)
            assert ends(control.launch(LAMBDA1)).is_complete and row.is_running
        finally:
            may_end.set()
        wait_for(lambda: not Job.objects.exists())
    assert StoredRule.objects.get().error == "It was slow."


def test_an_analysis_that_keeps_failing_says_why(transactional_db, monkeypatch):
    monkeypatch.setattr(claims, "MAX_FAILURES", 2)
    monkeypatch.setattr(analyst.Analyst, "analyse", lambda *_: 1 / 0)
    control.analyse(LARGE, SIGNATURES)
    with Workers(1, 16 * MIB):
        row = wait_for(StoredRule.objects.exclude(version=0).first)
    assert "ZeroDivisionError" in row.error and row.next_try and not Job.objects.exists()


def test_a_class_whose_survey_breaks_off_makes_way_for_the_others(finish, monkeypatch, settings):
    finish(LAMBDA1)
    settings.SURVEY, asked = True, []
    monkeypatch.setattr(analyst.Analyst, "analyse", lambda _, request: asked.append(request) or {"error": "No."})
    with Workers(1, 16 * MIB):
        wait_for(lambda: Job.objects.filter(holder=None).exclude(lease_until=None).count() == 7)
    assert sorted(each["label"] for each in asked) == sorted(BreakdownClass.objects.values_list("label", flat=True))


def locked():
    cause = sqlite3.OperationalError("database is locked")
    cause.sqlite_errorcode = sqlite3.SQLITE_BUSY
    raise OperationalError(*cause.args) from cause


def test_an_outage_is_not_held_against_a_job(transactional_db, monkeypatch, caplog):
    run, outages = Solver.run, [locked] * (claims.MAX_FAILURES + 1)
    monkeypatch.setattr(Solver, "run", lambda *arguments: outages.pop()() if outages else run(*arguments))
    with Workers(1, 16 * MIB):
        assert ends(control.launch(LAMBDA1)).is_complete
    assert "database is locked" in caplog.text and "has run out" not in caplog.text and "ERROR" not in caplog.text


def test_a_wrong_statement_fails_its_search_with_its_own_message(finish, monkeypatch, caplog):
    monkeypatch.setattr(claims, "MAX_FAILURES", 2)
    monkeypatch.setattr(Solver, "run", lambda *_: connection.cursor().execute("SELECT 1 RETURNING 2"))
    search = finish(LAMBDA1)
    assert search.state == "failed" and "syntax error" in search.error and "cannot be used" not in caplog.text


def test_a_search_needs_no_returning_on_sqlite(db, monkeypatch):
    """SQLite has it from 3.35 on, and Django takes 3.31."""
    statements, old = [], connection.vendor == "sqlite"
    if old:
        monkeypatch.setattr(connection.features, "can_return_columns_from_insert", False)
    monkeypatch.setattr(jobs, "UNITS_PER_JOB", 100)
    with connection.execute_wrapper(lambda execute, sql, *more: statements.append(sql) or execute(sql, *more)):
        search = control.launch(LAMBDA1)
        work_off()
    assert queries.answer(search).classes == solve(LAMBDA1).classes
    assert all(
        set(row.breakdowns.values_list("word", flat=True)) == set(row.exact.words) for row in search.classes.all()
    )
    assert any("RETURNING" in sql for sql in statements) != old


@pytest.mark.parametrize("accounts", [False, True], ids=["in a view", "in a middleware"])
def test_without_the_database_the_answer_is_a_503(client, transactional_db, admin_user, settings, accounts):
    settings.ACCOUNTS, client.raise_request_exception = accounts, False
    client.force_login(admin_user)
    with connection.execute_wrapper(lambda *_: locked()):
        answer, page = client.get("/api/searches", headers={"Authorization": "Bearer key"}), client.get("/searches/")
    assert answer.status_code == page.status_code == 503 and answer["Retry-After"]
    assert "database" in answer.json()["detail"] and b"database cannot be used" in page.content


def test_only_a_whole_notice_of_a_known_worker_is_read():
    ours, stranger, content = uuid.uuid4(), uuid.uuid4(), b"some entries"
    notice = relay.seal(ours, content)
    assert relay.unseal([stranger, ours], notice) == content
    damaged = [notice[:i] + bytes([notice[i] ^ 1]) + notice[i + 1 :] for i in range(len(notice))]
    cut = [notice[:size] for size in range(len(notice))]
    foreign = relay.seal(stranger, content)
    for each in (*damaged, *cut, foreign, notice[: relay.SEAL] + b"other entries"):
        assert relay.unseal([ours], each) is None
