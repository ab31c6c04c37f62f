"""Every button on every kind of work, in every state and for every kind of user, either acts or says why not."""

import random
import re
from contextlib import contextmanager
from itertools import product

import pytest
from django.contrib.auth.models import User
from django.db import transaction
from django.test import Client

from searchcore import Problem
from searchcore.finding import read_goal
from searchcore.search import read_hunt, read_range
from tests.helpers.responses import text
from tilings.accounts.access import new_token
from tilings.models import Search, Sweep
from tilings.work import control, finds, hunts, partials, sweeps

STATES = ["running", "stopped", "spent", "over quota", "cancelled", "failed", "complete"]
VISITORS = ["anonymous", "owner", "other", "staff", "no accounts"]
ACTIONS = {"pause": "stopped", "resume": "running", "cancel": "cancelled"}  # with the state that each brings about
RANGE = read_range("5", "2", "", "", "all")


def sweep_after_single_searches(owner, _other):
    for problem in RANGE.problems():
        control.launch(problem, owner=owner)
    return sweeps.launch(RANGE, owner=owner)


def sweep_inside_that_of_another(owner, other):
    sweeps.launch(read_range("5", "2.7", "", "", "all"), owner=other)
    return sweeps.launch(RANGE, owner=owner)


KINDS = {
    "search": lambda owner, _: control.launch(Problem(7, "1+a2"), owner=owner),
    "supertile count": lambda owner, _: control.launch(Problem(7, "1+a2", supertile="2,2,3"), owner=owner),
    "hunt": lambda owner, _: hunts.launch(read_hunt(7, "a2"), owner=owner),
    "find": lambda owner, _: finds.launch(read_goal(7, factor="1+a2"), owner=owner),
    "sweep": lambda owner, _: sweeps.launch(RANGE, owner=owner),
    "sweep of single searches": sweep_after_single_searches,
    "sweep inside another": sweep_inside_that_of_another,
}
CASES = list(product(KINDS, STATES, VISITORS))
SAMPLE = set(random.Random(4).sample(CASES, 16))


@pytest.fixture
def users(db):
    return {name: User.objects.create(username=name, is_staff=name == "staff") for name in ("owner", "other", "staff")}


def visit_as(visitor, users, settings):
    settings.ACCOUNTS = visitor != "no accounts"
    if visitor not in users:
        return Client()
    client = Client(headers={"authorization": f"Bearer {new_token(users[visitor])}"})
    client.force_login(users[visitor])
    return client


def put_into(state, searches):
    searches = searches.filter(state="running")
    if state == "cancelled":
        control.cancel(searches)
    else:
        searches.update(state="spent" if state == "over quota" else state, over_quota=state == "over quota")


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def states():
    return dict(Search.objects.values_list("pk", "state"))


def has_acted(action, before):
    changed = {state for pk, state in states().items() if state != before[pk]}
    assert changed <= {ACTIONS[action]}
    return bool(changed)


def asks_to_log_in(response):
    return "Log in first" in text(response) or response.request["PATH_INFO"] == "/login/"


def should_act(kind, state, visitor, action):
    """Who may do what, said apart from the code."""
    if state == "complete" or visitor == "anonymous":
        return False
    if state == "cancelled":
        return action == "resume"
    if kind == "sweep of single searches" and action != "resume":
        return False
    if visitor == ("owner" if kind == "sweep inside another" else "other"):
        return False
    return action == "cancel" or (action == "pause") == (state == "running")


@pytest.mark.parametrize(
    ("kind", "state", "visitor"),
    [pytest.param(*case, marks=[pytest.mark.slow] * (case not in SAMPLE)) for case in CASES],
)
def test_a_button_acts_or_says_why_not(users, settings, kind, state, visitor):
    thing = KINDS[kind](users["owner"], users["other"])
    put_into(state, Search.objects.all())
    client = visit_as(visitor, users, settings)
    route = f"/{'sweeps' if isinstance(thing, Sweep) else 'searches'}/{thing.pk}"
    api_route = f"/api/finds/{thing.pk}" if kind == "find" else f"/api{route}"
    before = states()

    page = client.get(thing.get_absolute_url())
    offered = set(re.findall(f'action="{route}/(pause|resume|cancel)/"', page.text))
    assert offered == {action for action in ACTIONS if should_act(kind, state, visitor, action)}
    if state != "complete" and not offered:
        assert re.search("Log in to|Only owner or staff can|It waits for", text(page))
    if state not in ("running", "complete"):
        label = {"stopped": "paused", "spent": "out of time"}.get(state, state)
        assert f'<span class="tag bad">{label}</span>' in page.text

    for action in ACTIONS:  # A button that is not offered may still be on a page that was opened earlier.
        with undone():
            response = client.post(f"{route}/{action}/", follow=True)
            assert has_acted(action, before) == (action in offered)
            excuse = re.search("nothing for you to [a-z]+: the|or staff can change", text(response))
            excuse = excuse or asks_to_log_in(response)
            assert bool(excuse) != (action in offered)
        with undone():
            answer = client.post(f"{api_route}/{action}")
            assert has_acted(action, before) == (action in offered)
            assert answer.status_code in (200, 401, 403)
            assert bool(answer.json()["unchanged" if answer.status_code == 200 else "detail"]) != (action in offered)


@pytest.mark.parametrize("visitor", VISITORS)
def test_count_all_results_acts_or_says_why_not(users, settings, visitor):
    search = control.launch(Problem(5, "a2"))
    client = visit_as(visitor, users, settings)
    address = f"{search.get_absolute_url()}count/"
    too_early = client.post(address, follow=True)
    assert "once it is complete" in text(too_early) or asks_to_log_in(too_early)
    put_into("complete", Search.objects.all())
    search.refresh_from_db()
    for state in ("stopped", "spent", "cancelled", "failed"):
        with undone():
            partials.launch(search, users["owner"])
            put_into(state, Search.objects.all())
            page = client.post(address, follow=True)
            is_allowed = visitor != "anonymous" and (visitor != "other" or state == "cancelled")
            assert Search.objects.filter(state="running").count() == (2 if is_allowed else 0)
            assert ("only owner or staff can resume it" in text(page) or asks_to_log_in(page)) != is_allowed


def test_a_sweep_names_the_work_that_it_waits_for(users, settings):
    single = control.launch(Problem(5, "a2"), owner=users["other"])
    sweep = sweeps.launch(RANGE, owner=users["owner"])
    client = visit_as("owner", users, settings)
    page = client.post(f"{sweep.get_absolute_url()}cancel/", follow=True)
    assert "cancelled 2 cases" in text(page) and "Start again" in text(page)
    assert f'<a href="{single.get_absolute_url()}">1 search launched singly by other (running)</a>' in page.text
    answer = client.post(f"/api/sweeps/{sweep.pk}/pause").json()
    assert (answer["state"], answer["waits_for"]) == ("cancelled", ["1 search launched singly by other (running)"])
    assert answer["unchanged"] == (
        "There is nothing for you to pause: the sweep is cancelled, "
        "and waits for 1 search launched singly by other (running)."
    )


@pytest.mark.parametrize("kind", ["search", "hunt", "find", "sweep"])
def test_a_bad_budget_stays_on_the_page_with_its_error(client, db, kind):
    thing = KINDS[kind](None, None)
    control.pause(Search.objects.all())
    route = f"/{'sweeps' if kind == 'sweep' else 'searches'}/{thing.pk}/resume/"
    page = client.post(route, {"budget": "<soon>"}, follow=True)
    assert page.request["PATH_INFO"] == thing.get_absolute_url()
    assert 'value="&lt;soon&gt;"' in page.text and "Give a time above 0" in text(page)
    assert set(states().values()) == {"stopped"}


@pytest.mark.parametrize(
    ("address", "fields"),
    [
        ("searches", {"n": 7, "factor": "1+a2"}),
        ("hunts", {"n": 7, "factor": "a2"}),
        ("finds", {"n": 7, "factor": "1+a2"}),
    ],
)
def test_launching_what_another_has_paused_says_why_it_does_not_run(users, settings, address, fields):
    owner, other = (visit_as(name, users, settings) for name in ("owner", "other"))
    assert owner.post(f"/api/{address}", fields, "application/json").json()["unchanged"] is None
    control.pause(Search.objects.all())
    assert "Only owner or staff can" in text(other.post(f"/{address}/new/", fields, follow=True))
    answer = other.post(f"/api/{address}", fields, "application/json").json()
    assert answer["state"] == "stopped" and "is paused, and only owner or staff can resume it" in answer["unchanged"]


def test_asking_the_hunt_of_another_for_larger_sets_says_why_not(users, settings):
    hunts.launch(read_hunt(7, "a2", most=2), owner=users["owner"])
    other = visit_as("other", users, settings)
    fields = {"n": 7, "factor": "a2", "most": 4}
    excuse = "goes up to sets of 2, and until it has ended only owner or staff can take it further"
    assert excuse in text(other.post("/hunts/new/", fields, follow=True))
    assert excuse in other.post("/api/hunts", fields, "application/json").json()["unchanged"]
