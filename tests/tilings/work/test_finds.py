"""The finder in the catalogue: on the workers, on its pages, and in a dump."""

import io

import pytest

from searchcore.finding import Attempter, Trial, Verdict, read_goal
from searchcore.search.limits import MIB
from tests.helpers.dumps import dump, empty
from tests.helpers.jobs import take
from tests.helpers.processes import wait_for
from tests.helpers.responses import text
from tilings import models
from tilings.dumps.loading import load
from tilings.models import Job, Search
from tilings.work import control, finds
from tilings.work.queue.claims import Claim
from tilings.work.queue.pool import Pool
from tilings.work.queue.workers import Workers

SEVENFOLD = {"n": "7", "tiles": "special", "factor": "3+5a2+6a3", "symmetric": "yes"}


def work(threads=2):
    with Workers(threads, 512 * MIB):
        wait_for(lambda: not Search.objects.filter(state="running").exists())


def step(times=1):
    for _ in range(times):
        take(Job.objects.claimable().order_by("pk").first()).work()


@pytest.fixture
def hopeless(monkeypatch):
    """Every window is empty or too large. The attempts that are made."""
    made = []

    def run(self, attempt, report):
        made.append(attempt)
        return Trial(attempt, Verdict.TOO_LARGE if attempt.radius > 1.5 else Verdict.NONE_IN_WINDOW, 10, 0.1)

    monkeypatch.setattr(Attempter, "run", run)
    return made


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


def test_what_version_0_3_0_has_left_undecided_is_tried_again(transactional_db, hopeless):
    goal = read_goal(7, factor="3+5a2+6a3")
    finds.launch(goal)
    work()
    doubtful, undecided = models.Trial.objects.filter(verdict=Verdict.NONE_IN_WINDOW).order_by("radius", "pk")[:2]
    models.Trial.objects.filter(pk=doubtful.pk).update(verdict="undecided")
    models.Trial.objects.filter(pk=undecided.pk).update(verdict=Verdict.UNDECIDED)
    whole = dump()
    empty()
    load(io.BytesIO(whole))
    hopeless.clear()
    finds.launch(goal)
    work()
    again = {(each.marking, each.case, each.retry) for each in hopeless if each.radius < 1.5}
    assert again == {(doubtful.marking, doubtful.case, 0), (undecided.marking, undecided.case, 1)}


def test_a_pause_ends_the_attempt_and_its_process(transactional_db, monkeypatch):
    start, processes = Attempter._start, []
    monkeypatch.setattr(Attempter, "_start", lambda self: processes.append(start(self)) or processes[-1])
    find = finds.launch(read_goal(13, "half-rhombs", [1, 2, 2, 3, 4, 4], symmetric=True))
    with Workers(1, 512 * MIB):
        wait_for(lambda: processes)
        control.pause(Search.objects.all())
        wait_for(lambda: not Claim.active and all(each.returncode is not None for each in processes))
    assert find.jobs.exists() and not find.jobs.leased().exists()


def test_a_thread_has_either_a_memo_or_an_attempter():
    pool, lent = Pool(1, 16 * MIB), []
    for name in ("regions", "regions", "finder", "regions"):
        with pool.lend(name, object) as tool:
            lent.append(tool)
    assert lent[0] is lent[1] and len(set(lent)) == 3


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
