"""My work, and what its buttons keep."""

import re

from django.contrib.auth.models import User
from django.test import Client

from searchcore import Problem
from searchcore.finding import read_goal
from searchcore.search import read_hunt, read_range
from tests.helpers.jobs import work_off
from tests.helpers.responses import text
from tilings.models import Search
from tilings.work import control, finds, hunts, sweeps
from tilings.work.progress import Progress, describe


def listed(client):
    lists = client.get("/work/").context["lists"]
    return [{item.standing.sweep if item.standing else item.summary.search for item in items} for _, items in lists]


def test_every_kind_of_work_is_on_one_list_in_every_state(client, transactional_db):
    hunt = hunts.launch(read_hunt(7, "a2", most=2))
    work_off()
    assert listed(client) == [set(), set(), {hunt}]
    hunts.launch(read_hunt(7, "a2", most=5))
    search, find = control.launch(Problem(7, "1+a2")), finds.launch(read_goal(7, factor="1+a2"))
    sweep, at_once = sweeps.launch(read_range("5", "2", "", "", "all")), control.launch(Problem(7, "a2", "1,1,5"))
    assert listed(client) == [{hunt, search, find, sweep}, set(), {at_once}]
    control.pause(Search.objects.all())
    assert listed(client) == [set(), {hunt, search, find, sweep}, {at_once}]
    assert "5 searches are paused" in text(client.get("/status/"))


def test_resume_keeps_the_budget(client, db):
    search = control.launch(Problem(7, "1+a2"), budget=600)
    Search.objects.update(seconds=240)
    client.post(f"/searches/{search.pk}/pause/")
    assert 'placeholder="6 min left"' in client.get(search.get_absolute_url()).text
    client.post(f"/searches/{search.pk}/resume/")
    assert Search.objects.values_list("state", "budget").get() == ("running", 600)
    Search.objects.update(seconds=601, state=Search.State.SPENT)
    assert 'value="600 s"' in client.get(search.get_absolute_url()).text
    client.post(f"/searches/{search.pk}/resume/", {"budget": "600 s"})
    assert Search.objects.values_list("state", "budget").get() == ("running", 1201)


def test_a_vague_estimate_is_not_shown():
    assert describe(Progress(0.1, None, (120, 23 * 86400))) == "no estimate yet"
    assert describe(Progress(0.1, None, (120, 1200))) == "perhaps 2 min to 20 min left"


def test_launches_that_were_answered_at_once_are_listed_for_whoever_asked(transactional_db, settings):
    settings.ACCOUNTS = True
    first, second, third = (User.objects.create(username=name) for name in ("first", "second", "third"))
    asked = read_range("7", "2", "", "", "standard")
    sweep = sweeps.launch(asked, owner=first)
    hunt = hunts.launch(read_hunt(5, "a2"), owner=first)
    work_off()
    swept = control.launch(Problem(7, "2", arrows="standard"), owner=second)
    ruled_out = control.launch(Problem(7, "a2", "1,1,5"), owner=second)
    sweeps.launch(asked, owner=second)
    hunts.launch(read_hunt(5, "a2"), owner=second)
    client = Client()
    for user, finished in [(third, set()), (first, {sweep, hunt}), (second, {sweep, hunt, swept, ruled_out})]:
        client.force_login(user)
        assert listed(client) == [set(), set(), finished]
    page = text(client.get("/work/"))
    assert "no rule with standard arrows (run by first)" in page
    assert len(re.findall(r"[0-9]{2}:[0-9]{2} UTC", page)) == len(re.findall(r"[0-9]{2}:[0-9]{2}", page)) == 4
