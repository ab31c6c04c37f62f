"""The finder in the catalogue: on the workers, on its pages, and in a dump."""

import io
import json

import pytest

from searchcore import InputError, read_rule, verify
from searchcore.finding import Attempter, Trial, Verdict, read_goal
from searchcore.search.limits import MIB
from tests.helpers.dumps import dump, empty, resealed
from tests.helpers.processes import wait_for
from tests.helpers.responses import body, text
from tilings import models
from tilings.dumps.loading import load
from tilings.models import FoundRule, Job, Search
from tilings.work import control, finds
from tilings.work.queue.finding import FindClaim
from tilings.work.queue.pool import Pool
from tilings.work.queue.workers import Workers

SEVENFOLD = {"n": "7", "tiles": "special", "factor": "3+5a2+6a3", "symmetric": "yes"}


def work(threads=2):
    with Workers(threads, 512 * MIB):
        wait_for(lambda: not Search.objects.filter(state="running").exists())


def step(times=1):
    for _ in range(times):
        FindClaim.take(Job.objects.claimable().order_by("pk").first().pk, Pool(1, 16 * MIB)).work()


@pytest.fixture
def hopeless(monkeypatch):
    """Every window is empty or too large. The attempts that are made."""
    made = []

    def run(self, attempt, report):
        made.append(attempt)
        return Trial(attempt, Verdict.TOO_LARGE if attempt.radius > 1.5 else Verdict.NONE_IN_WINDOW, 10, 0.1)

    monkeypatch.setattr(Attempter, "run", run)
    return made


def test_a_found_rule_has_a_short_page_and_its_class_is_not_counted(client, transactional_db):
    url = client.post("/finds/new/", SEVENFOLD).url
    work(1)  # Two might each find a rule.
    page, row = text(client.get(url)), FoundRule.objects.get()
    assert "found a rule at λ ≈ 25.49" in page and "omplete" not in page.partition("Glossary")[0]
    address = row.get_absolute_url()
    rule = read_rule(body(client.get(f"{address}rule.json")))
    assert len(address) < 30 and verify(rule) is None and row.tiles == 510 + 636 + 919
    shown = client.get(address)
    assert shown.context["recipe"].star and "found and not counted" in text(shown) and f"key {row.key}" in text(shown)
    assert body(client.get(f"{address}picture.svg")).count(b"<path") > 0
    assert "Found, not counted" in text(client.get(f"/classes/{row.label}/"))
    assert "not counted" in client.get(f"/api/classes/{row.label}").text
    for query, listed in [({}, 1), ({"symmetric": "yes"}, 1), ({"max_factor": 20}, 0), ({"min_rules": 1}, 0)]:
        answer = client.get("/api/classes", query).json()
        assert (answer["count"], len(answer["found"])) == (0, listed)
    for place in ("/classes/?n=7&tiles=special&factor=3,5,6", "/atlas/", "/atlas/7/"):
        assert address in client.get(place).text
    assert "No such class" not in text(client.get("/classes/?n=7&tiles=special&factor=3,5,6"))
    assert client.get("/api/searches").json()["count"] == 0 and url in client.get("/searches/").text

    wider = client.post("/api/finds", {"n": 7, "max_factor": 30, "symmetric": True}, "application/json").json()
    assert wider["state"] == "found" and wider["rule"]["page"] == address and not Job.objects.exists()

    whole = dump()
    empty()
    assert load(io.BytesIO(whole))["found rules"] == 1 and dump() == whole
    assert Search.objects.exclude(rule=None).count() == 2
    records = list(map(json.loads, whole.splitlines()))
    for kind, change in [("found", {"star": ""}), ("found", {"signatures": ["0"] * 3}), ("trials", {"tiles": "1,2,4"})]:
        changed = "\n".join(json.dumps(each | change if each.get("kind") == kind else each) for each in records)
        with pytest.raises(InputError, match="Line"):
            load(io.BytesIO(resealed(changed)))


def test_failure_says_what_was_tried_and_never_that_there_is_no_rule(client, transactional_db, hopeless):
    url = client.post("/finds/new/", SEVENFOLD).url
    work(3)
    page, find = text(client.get(url)), client.get("/api/finds").json()["items"][0]
    assert "nothing found" in page and "proves nothing" in page and "too large for the memory" in page
    assert "no rule" not in page.lower() and (find["state"], find["rule"]) == ("ended", None)
    assert len(hopeless) == len(set(hopeless)) == find["attempts"] and not Job.objects.exists()
    hopeless.clear()
    assert client.post("/finds/new/", SEVENFOLD).url == url
    work()
    assert hopeless and all(attempt.radius > 1.5 for attempt in hopeless)


@pytest.mark.parametrize("action", ["pause", "cancel", "dump"])
def test_no_attempt_is_made_twice(client, transactional_db, hopeless, action):
    find = finds.launch(read_goal(7, factor="3+5a2+6a3"))
    step(3)
    assert len(hopeless) == 2
    if action == "dump":
        halfway = dump()
        empty()
        load(io.BytesIO(halfway))
        find = Search.objects.get()
    else:
        assert client.post(f"/api/finds/{find.pk}/{action}").json()["state"] in ("stopped", "cancelled")
    assert not Job.objects.claimable().exists()
    assert client.post(f"/api/finds/{find.pk}/resume").json()["state"] == "running"
    work()
    assert len(hopeless) == len(set(hopeless)) == models.Trial.objects.count() > 2


def test_a_find_runs_out_of_time_and_goes_on(transactional_db, hopeless):
    goal = read_goal(7, factor="3+5a2+6a3")
    find = finds.launch(goal, budget=1e-6)
    work()
    find.refresh_from_db()
    assert find.state == "spent"
    assert finds.launch(goal).budget == pytest.approx(find.seconds + 600)


def test_a_pause_ends_the_attempt_and_its_process(transactional_db):
    find = finds.launch(read_goal(13, "half-rhombs", [1, 2, 2, 3, 4, 4], symmetric=True))
    with Workers(1, 512 * MIB) as workers:
        wait_for(lambda: Job.objects.leased().filter(kind="explore").exists())
        control.pause(Search.objects.all())
        wait_for(lambda: not workers.pool.claims and not workers.pool._attempters)
    assert find.jobs.exists() and not find.jobs.leased().exists()


def test_a_thread_has_either_a_memo_or_an_attempter():
    pool = Pool(1, 16 * MIB)
    with pool.searcher("regions") as first:
        pass
    with pool.attempter():
        pass
    with pool.searcher("regions") as second:
        assert second is not first and not pool._attempters


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"factor": ""}, "either a factor or"),
        ({"factor": "a2", "tiles": "1,2,4"}, "nothing to try"),
        ({"seed": "x"}, "seed"),
        ({"budget": "soon"}, "soon"),
        ({"n": "37"}, "up to 31"),
    ],
)
def test_bad_input_comes_back_with_its_cause(client, db, change, words):
    response = client.post("/finds/new/", SEVENFOLD | change)
    assert response.status_code == 400 and words in text(response) and not Search.objects.exists()
