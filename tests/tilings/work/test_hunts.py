"""Hunts in the catalogue: launching, going further, and moving in a dump."""

import io

from searchcore.search import hunts as hunts_module
from searchcore.search.hunts import read_hunt, smallest
from tests.helpers.dumps import dump, empty
from tests.helpers.jobs import take, work_off
from tests.helpers.responses import text
from tilings.dumps.loading import load
from tilings.models import BreakdownClass, Job, Search
from tilings.work import control, hunts
from tilings.work.queue import jobs


def test_a_hunt_from_the_form_goes_further_when_asked(client, transactional_db):
    form = {"n": "7", "factor": "a2", "arrows": "all", "most": "4"}
    url = client.post("/hunts/new/", form).url
    work_off()
    assert "No set of up to 4 has a rule Complete" in text(client.get(url))
    assert client.post("/hunts/new/", form | {"most": "3"}).url == url and not Job.objects.exists()
    assert client.post("/api/hunts", {"n": 7, "factor": "a2"}, "application/json").json()["none_up_to"] == 4
    work_off()
    assert "The smallest sets have 5 prototiles Complete" in text(client.get(url))
    (hunt,) = client.get("/api/hunts", {"n": 7}).json()["items"]
    assert [len(each["classes"]) for each in hunt["sets"]] == [4]
    # It is no search of the set that it draws from, though it has cleared that set's size.
    assert client.get("/api/searches").json()["count"] == 0
    assert "No such class exists" in text(client.get("/classes/", {"tiles": "all", "n": 7, "factor": "a2"}))
    for page in ("/searches/", "/status/", BreakdownClass.objects.first().get_absolute_url()):
        assert client.get(page).status_code == 200
    wrong = client.post("/hunts/new/", form | {"most": "9"})
    assert wrong.status_code == 400 and "from 1 to 7" in text(wrong)


def test_a_hunt_moves_in_a_dump_and_the_one_that_came_further_wins(transactional_db, monkeypatch):
    monkeypatch.setattr(hunts_module, "SIEVED_ABOVE", 2)
    hunt = read_hunt(7, "a3", arrows="standard")
    search = hunts.launch(hunt)
    while not search.sieved.exists():
        take(Job.objects.first()).work()
    assert len(smallest(search.sieved_sets())[0]) == 5
    control.pause(Search.objects.all())
    halfway = dump()
    empty()
    load(io.BytesIO(halfway))
    assert dump() == halfway
    hunts.launch(hunt)
    work_off()
    whole = dump()
    assert not load(io.BytesIO(halfway)) and not load(io.BytesIO(whole)) and dump() == whole
    empty()
    search = hunts.launch(read_hunt(7, "a3", arrows="standard", most=2))
    work_off()
    load(io.BytesIO(whole))
    search.refresh_from_db()
    assert (search.is_complete, search.cleared, search.class_count) == (True, 4, 4)


def test_a_sieve_that_is_asked_for_larger_sets_starts_again(transactional_db, monkeypatch):
    monkeypatch.setattr(hunts_module, "SIEVED_ABOVE", 2)
    monkeypatch.setattr(jobs, "SLICE", 0)
    search = hunts.launch(read_hunt(7, "a2", arrows="standard", most=4))
    while search.cleared < 2 or Job.objects.get().kind != "conclude":
        take(Job.objects.get()).work()
        search.refresh_from_db()
    hunts.launch(read_hunt(7, "a2", arrows="standard"))
    work_off()
    assert search.classes.count() == 4


def test_a_hunt_is_never_cut_short_by_a_smaller_one(transactional_db):
    dumps = []
    for most in (2, 3):
        hunts.launch(read_hunt(7, "a2", arrows="standard", most=most))
        work_off()
        dumps.append(dump())
    empty()
    search = hunts.launch(read_hunt(7, "a2", arrows="standard"))
    hunts.launch(read_hunt(7, "a2", arrows="standard", most=1))
    for content in (*dumps, dumps[1]):
        load(io.BytesIO(content))
    search.refresh_from_db()
    assert (search.is_running, search.cleared, search.most) == (True, 3, 5)
    work_off()
    assert search.classes.count() == 4


def test_a_finding_names_the_triangles_that_it_is_about(transactional_db):
    search = hunts.launch(read_hunt(7, "1+a3", "1,1,5 1,2,4 2,2,3", most=3))
    work_off()
    search.refresh_from_db()
    assert search.finding == "No set of up to 3 drawn from T(1,1,5) T(1,2,4) T(2,2,3) has a rule"
