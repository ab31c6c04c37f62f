"""Who may do what, and how much."""

import json
import re

import pytest
from django.contrib.auth.models import User
from django.test import Client

from searchcore import Problem
from tests.helpers.responses import text
from tests.known import SMALL
from tilings.accounts.access import new_token
from tilings.http import guards
from tilings.http.sharing import watch
from tilings.models import Composition, Search, Token, Usage
from tilings.web.views import accounts
from tilings.work import control

SEARCH = {"n": 7, "factor": "1+a2"}
SAVED = {"title": "Mine", "recipe": {"format": "tilings-recipe/1", "steps": [{"class": SMALL}], "level": 1}}


@pytest.fixture(autouse=True)
def fresh_limits(monkeypatch):
    monkeypatch.setattr(watch, "drawing_time", guards.RateLimit(60, 0.5))
    monkeypatch.setattr(accounts, "attempts", guards.RateLimit(9, 1 / 30))


@pytest.fixture
def people(transactional_db, settings):
    """Browsers that are logged in, and that also send their user's token."""
    settings.ACCOUNTS, clients = True, {}
    for name in ("owner", "other", "staff"):
        user = User.objects.create_user(name, password="long enough", is_staff=name == "staff")
        clients[name] = Client(headers={"authorization": f"Bearer {new_token(user)}"})
        clients[name].force_login(user)
    return clients


def api(client, address, data=None, method="POST", **options):
    return client.generic(method, f"/api/{address}", json.dumps(data), "application/json", **options)


def test_on_loopback_all_is_open_except_to_other_sites(client, db):
    for headers in ({"origin": "https://elsewhere.example"}, {"origin": "null"}, {"sec-fetch-site": "cross-site"}):
        assert api(client, "searches", SEARCH, headers=headers).status_code == 403
        assert client.get("/api/classes", headers=headers).status_code == 403
    assert client.get("/", headers={"sec-fetch-site": "cross-site", "sec-fetch-dest": "document"}).status_code == 200
    assert not Search.objects.exists()
    assert api(client, "searches", SEARCH, headers={"origin": "http://testserver"}).json()["state"] == "running"


@pytest.mark.parametrize("how", ["setting", "address"])
def test_strangers_read_and_change_nothing(paper, settings, how):
    settings.ACCOUNTS = how == "setting"
    client = Client(REMOTE_ADDR="127.0.0.1" if settings.ACCOUNTS else "192.0.2.1")
    running = control.launch(Problem(7, "2")).get_absolute_url()
    for address in ("/", "/classes/", running, f"/compose/?step={SMALL}", "/status/", "/api/classes", "/searches/new/"):
        response = client.get(address)
        assert response.status_code == 200 and "default-src 'self'" in response["Content-Security-Policy"]
    assert "Pause" not in text(client.get(running)) and "Log in to launch" in text(response)
    for address, fields in (("/searches/new/", {"n": 7, "factor": "3"}), ("/sweeps/new/", {"n": 7, "max_factor": "3"})):
        back = client.post(address, fields, follow=True).context["next"]
        assert 'value="3"' in client.get(back).text
    for address, fields in [
        ("/compose/", {"s0": SMALL, "s0-edges": "on", "do": "save", "title": "Mine"}),
        (f"{running}cancel/", {}),
        (f"{paper[0].get_absolute_url()}count/", {}),
    ]:
        assert re.search("Log in (first|to save this)", text(client.post(address, fields))), address
    for address in ("searches", "sweeps", "compositions", f"{running[1:]}cancel"):
        assert api(client, address, SEARCH, headers={"authorization": "Bearer wrong"}).status_code == 401
    assert Search.objects.exclude(state="complete").get().is_running and not Composition.objects.exists()


def test_only_the_owner_or_staff_change_a_search(people):
    owner, other, staff = people.values()
    url = owner.post("/searches/new/", SEARCH).url
    assert other.post(f"{url}pause/").status_code == api(other, f"{url[1:]}cancel").status_code == 403
    assert api(owner, f"{url[1:]}pause").json()["state"] == "stopped"
    assert (
        api(other, "searches", SEARCH).json()["state"] == "stopped" and other.post(f"{url}resume/").status_code == 403
    )
    assert api(staff, f"{url[1:]}cancel").json()["state"] == "cancelled"
    assert (
        api(other, "searches", SEARCH).json()["state"] == "running" and Search.objects.get().owner.username == "other"
    )


def test_in_a_sweep_each_user_changes_their_own_searches(people):
    owner, other, _ = people.values()
    wide, narrow = ({"n": 5, "max_factor": bound} for bound in (3, 2))
    first = f"sweeps/{api(owner, 'sweeps', wide).json()['id']}"
    assert api(other, f"{first}/pause").status_code == 403 and api(owner, f"{first}/pause").json()["running"] == 0
    second = api(owner, "sweeps", narrow).json()
    assert second["running"] == 2 and api(owner, f"sweeps/{second['id']}/pause").json()["running"] == 0
    api(owner, f"{first}/cancel")
    running = api(other, f"{first}/resume").json()["running"]
    assert api(owner, f"{first}/pause").json()["running"] == running > 2
    assert api(other, f"{first}/pause").json()["running"] == 0


def test_asking_again_leaves_a_running_search_its_budget(people):
    api(people["owner"], "searches", SEARCH | {"budget": "1h"})
    api(people["staff"], "searches", SEARCH)
    assert Search.objects.get().budget == 3600


def test_only_the_owner_or_staff_change_a_composition(people):
    owner, other, staff = people.values()
    address = f"compositions/{api(owner, 'compositions', SAVED).json()['id']}"
    assert (
        api(other, address, {"title": "No"}, "PUT").status_code
        == api(other, address, None, "DELETE").status_code
        == 403
    )
    assert other.post(f"/{address}/", {"delete": ""}).status_code == 403
    assert "Renamed" in text(owner.post(f"/{address}/", {"title": "Renamed"}, follow=True))
    assert api(staff, address, None, "DELETE").status_code == 204 and not Composition.objects.exists()


def test_the_api_takes_tokens_and_no_cookies(people):
    browser = Client()
    assert browser.post("/login/", {"username": "owner", "password": "long enough"}).status_code == 302
    assert api(browser, "searches", SEARCH).status_code == 401
    key = re.search(
        'id="token">([^<]+)',
        browser.post(
            "/account/", (fields := {"do": "token", "had": Token.objects.get(user__username="owner").pk})
        ).text,
    )[1]
    browser.post("/account/", fields)  # as a reload does
    assert key not in browser.get("/account/").text and api(people["owner"], "searches", SEARCH).status_code == 401
    bearer = {"headers": {"authorization": f"Bearer {key}"}}
    assert (
        api(Client(), "searches", SEARCH | {"tiles": [[1, 2, 4], [1, 3, 3], [2, 2, 3]], "budget": 60}, **bearer).json()[
            "state"
        ]
        == "running"
    )
    User.objects.update(is_active=False)
    assert api(Client(), "searches", SEARCH, **bearer).status_code == 401


def test_a_user_has_a_few_searches_running_at_once(people):
    owner, _, staff = people.values()
    assert api(owner, "sweeps", {"n": 5, "max_factor": 3}).json()["running"] > 3
    statuses = [api(owner, "searches", {"n": 7, "factor": factor}).status_code for factor in (2, 3, 4)]
    assert statuses == [200, 200, 429] and not Search.objects.filter(factor__coefficients="4,0,0").exists()
    refused = owner.post("/searches/new/", {"n": 7, "factor": "4"})
    assert "3 searches or sweeps" in text(refused) and 'value="4"' in refused.text
    assert {api(staff, "searches", {"n": 7, "factor": f"{k}a2"}).status_code for k in range(1, 6)} == {200}


def test_a_user_has_some_time_each_day(people, settings, finish):
    settings.USER_SECONDS = 0.2
    search = finish(Problem(7, "3+3a2+3a3", arrows="standard"), owner=User.objects.get(username="owner"))
    assert search.state == "spent" and Usage.objects.get().seconds >= 0.2
    assert "time for today" in text(people["owner"].post(f"{search.get_absolute_url()}resume/"))
    Usage.objects.update(day="2000-01-01")
    assert api(people["owner"], f"searches/{search.pk}/resume").json()["state"] == "running"


@pytest.mark.parametrize("address", ["/login/", "/admin/login/"])
def test_failed_logins_are_limited_for_each_client(people, address):
    client, right = Client(REMOTE_ADDR="2001:db8::1"), {"username": "owner", "password": "long enough"}
    assert {client.post(address, right | {"password": "no"}).status_code for _ in range(10)} == {200}
    refused = Client(REMOTE_ADDR="2001:db8::2").post(address, right)
    assert refused.status_code == 429 and int(refused["Retry-After"]) > 0
    assert {Client(REMOTE_ADDR="192.0.2.1").post(address, right).status_code for _ in range(12)} == {302}


def test_costly_drawings_are_limited_for_each_client(people, monkeypatch):
    monkeypatch.setattr(watch, "drawing_time", guards.RateLimit(1e-4, 1e-6))
    drawing = f"/compose/patch.svg?step={SMALL}&level=3"
    first, second = Client(REMOTE_ADDR="192.0.2.1"), Client(REMOTE_ADDR="192.0.2.2")
    assert [client.get(drawing).status_code for client in (first, first, second)] == [200, 429, 200]
    assert first.get("/health/").status_code == 200


def test_an_admin_makes_the_accounts(people):
    User.objects.filter(username="staff").update(is_superuser=True)
    fields = {"username": "new", "password1": "long enough", "password2": "long enough", "usable_password": "true"}
    for name in ("other", "staff"):
        people[name].post("/admin/auth/user/add/", fields)
        assert User.objects.filter(username="new").exists() == (name == "staff")
    assert {
        people["staff"].get(f"/admin/tilings/{kind}/").status_code for kind in ("token", "usage", "composition")
    } == {200}
