"""What paused, cancelled and very large work keeps when it goes on."""

import sqlite3

import pytest
from django.contrib.auth.models import User
from django.db import connection

from searchcore import Problem
from searchcore.search import hunts as hunts_module
from searchcore.search import read_hunt, read_range
from tests.helpers.jobs import take, work_off
from tests.helpers.responses import text
from tests.helpers.searches import solved
from tilings.catalogue import queries, storing
from tilings.models import Factor, Job, Search, Sweep
from tilings.work import control, hunts, sweeps
from tilings.work.queue import jobs


def work_until(search, condition):
    while not condition():
        take(Job.objects.order_by("pk").first()).work()
        search.refresh_from_db()
    assert not search.is_complete


@pytest.mark.parametrize(
    ("address", "fields"),
    [
        ("/searches/new/", {"n": 7, "factor": "1+a2"}),
        ("/sweeps/new/", {"n": 5, "max_factor": "2"}),
        ("/hunts/new/", {"n": 7, "factor": "a2"}),
        ("/finds/new/", {"n": 7, "factor": "1+a2", "tiles": "special"}),
    ],
)
def test_launching_paused_work_from_its_form_keeps_its_budget(client, db, address, fields):
    def launch(**budget):
        client.post(address, fields | budget)
        return set(Search.objects.values_list("state", "budget"))

    assert launch(budget="1h") == {("running", 3600)}
    Search.objects.update(state="stopped", seconds=100)
    assert launch() == {("running", 3600)}
    Search.objects.update(state="stopped")
    assert launch(budget="50s") == {("running", 150)}
    control.cancel(Search.objects.all())
    assert launch() == {("running", 50)}


@pytest.mark.parametrize("options", [{}, {"supertile": "2,2,3"}])
def test_starting_again_keeps_what_was_found_and_counts_it_once(client, transactional_db, options):
    search = control.launch(Problem(7, "1+a2", **options))
    work_until(search, lambda: search.class_count or search.supertile_counts.exists())
    so_far = queries.answer(search)
    client.post(f"{search.get_absolute_url()}cancel/")
    page = client.post(f"{search.get_absolute_url()}resume/", follow=True)
    search.refresh_from_db()
    assert search.is_running and "nothing so far" not in text(page)
    assert (queries.answer(search).classes, queries.answer(search).tallies) == (so_far.classes, so_far.tallies)
    work_off()
    search.refresh_from_db()
    expected = solved(7, "1+a2", **options)
    assert (queries.answer(search).classes, queries.answer(search).tallies) == (expected.classes, expected.tallies)
    assert (search.class_count, int(search.rule_count)) == (len(expected.classes), expected.rule_count)


def test_a_hunt_that_starts_again_with_classes_does_not_end_at_its_sieve(transactional_db, monkeypatch):
    monkeypatch.setattr(hunts_module, "SIEVED_ABOVE", 2)
    monkeypatch.setattr(jobs, "SLICE", 0)
    search = hunts.launch(read_hunt(7, "a3", arrows="standard"))
    work_until(search, lambda: search.class_count)
    assert search.class_count < 4
    control.cancel(Search.objects.all())
    control.go_on(Search.objects.all())
    work_off()
    search.refresh_from_db()
    assert (search.is_complete, search.cleared, search.class_count, search.classes.count()) == (True, 4, 4, 4)


def test_a_quota_that_stops_a_search_says_so(client, settings, finish):
    settings.USER_SECONDS = 0.05
    owner = User.objects.create(username="owner")
    search = finish(Problem(7, "3+3a2+3a3", arrows="standard"), owner=owner, budget=3600)
    page = text(client.get(search.get_absolute_url()))
    assert "over quota" in page and "daily quota" in page and "out of time" not in page
    assert client.get(f"/api/searches/{search.pk}/progress").json()["over_quota"] and search.state == "spent"
    control.go_on(Search.objects.all())
    Search.objects.update(state="spent")
    assert "out of time" in text(client.get(search.get_absolute_url()))


def test_a_sweep_may_have_more_searches_than_a_query_has_variables(client, db):
    if connection.vendor != "sqlite":
        pytest.skip("Only SQLite's limit can be lowered.")
    sweep = sweeps.launch(read_range("5", "2", "", "", "all"))
    model = sweep.searches.first()
    factors = Factor.objects.bulk_create(
        Factor(n=5, coefficients=f"{k},1", value=k + 1.618, is_pv=False, is_unit=False) for k in range(1, 1101)
    )
    alike = {"prototile_set": model.prototile_set, "arrows": "off", "method": "regions", "sweep": sweep}
    added = Search.objects.bulk_create(Search(factor=factor, **alike) for factor in factors)
    storing.insert(Sweep.searches.through, ["sweep_id", "search_id"], [(sweep.pk, each.pk) for each in added])
    limit = connection.connection.setlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, 999)
    try:
        for action, state in [
            ("pause", "stopped"),
            ("resume", "running"),
            ("cancel", "cancelled"),
            ("resume", "running"),
        ]:
            assert client.post(f"{sweep.get_absolute_url()}{action}/", {"budget": "1h"}, follow=True).status_code == 200
            assert Search.objects.filter(state=state).count() == 1102
        assert Job.objects.count() == Search.objects.filter(budget=3600).count() == 1102
        assert "1,102 of 1,102 searches unfinished" in text(client.get("/work/"))
        assert client.get(f"/api/sweeps/{sweep.pk}").json()["running"] == 1102
    finally:
        connection.connection.setlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, limit)


def test_a_sweep_leaves_a_single_search_its_budget(client, db):
    single = control.launch(Problem(5, "a2"), budget=3600)
    sweep = sweeps.launch(read_range("5", "2", "", "", "all"), budget=1)
    assert dict(Search.objects.values_list("sweep", "budget")) == {None: 3600, sweep.pk: 1}
    client.post(f"{single.get_absolute_url()}pause/")
    assert "Start again" in text(client.post(f"{sweep.get_absolute_url()}cancel/", follow=True))


def test_a_sweep_says_whose_cancelled_searches_it_lacks(client, db):
    ann, bob = (User.objects.create_user(name) for name in ("ann", "bob"))
    first = sweeps.launch(read_range("7", "3", "", "", "all"), owner=ann)
    second = sweeps.launch(read_range("7", "3.3", "", "", "all"), owner=bob)
    control.cancel(first.searches.all(), ann)
    page = text(client.get(second.get_absolute_url()))
    assert f"launched in sweep {first.pk} by ann (cancelled)" in page and "launched singly" not in page
