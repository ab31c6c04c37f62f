"""Sweeps, and the page that shows the queue."""

import pytest

from searchcore import Problem
from searchcore.search.limits import MIB
from searchcore.search.sweeps import read_range
from tests.helpers.processes import wait_for
from tests.helpers.responses import text
from tests.helpers.searches import solved
from tilings.models import Job, Search, Sweep
from tilings.work import control, sweeps
from tilings.work.queue.workers import Workers

FORM = {"n": "7", "max_factor": "3,3", "tiles": "", "subsets": "3", "arrows": "all"}


def test_a_sweep_finds_what_its_searches_do_and_the_matrices_cost_no_job(client, finish):
    earlier = finish(Problem(7, "1+a2"))
    url = client.post("/sweeps/new/", FORM).url
    problems = list(read_range(**FORM).problems())
    assert Search.objects.count() == len(problems) == 24
    assert Job.objects.count() == sum(not problem.obstruction for problem in problems) - 1 < 20
    with Workers(2, 16 * MIB):
        wait_for(lambda: not Job.objects.exists())
    data = client.get(f"/api/sweeps/{Sweep.objects.get().pk}").json()
    for each in data["searches"]:
        answer = solved(7, tuple(each["factor"]), tuple(map(tuple, each["prototiles"])))
        assert (each["classes"], each["reason"], each["complete"]) == (len(answer.classes), answer.reason, True)
    assert f"24 cases, {data['with_rules']} with rules Complete" in text(client.get(url))
    assert client.post("/sweeps/new/", FORM).url == url and not Job.objects.exists()
    assert [each.search for each in client.get("/searches/").context["summaries"]] == [earlier]


def test_a_sweep_is_paused_cancelled_and_resumed_as_a_whole(client, db):
    other = control.launch(Problem(7, "a2"))
    sweep = sweeps.launch(read_range(**FORM))
    waiting = Job.objects.count()
    for action, running, left in (("pause", 1, waiting), ("cancel", 1, 1), ("resume", waiting, waiting)):
        client.post(f"{sweep.get_absolute_url()}{action}/")
        assert (sweeps.summary(sweep)["running"], Job.objects.count()) == (running, left)
        assert other.jobs.claimable().exists()


@pytest.mark.parametrize(
    ("changes", "field", "cause"),
    [
        ({"max_factor": "1.2"}, "max_factor", "No factor"),
        ({"max_factor": "9000"}, "max_factor", "too large"),
        ({"max_factor": "six"}, "max_factor", "Cannot read"),
        ({"n": "4", "subsets": "", "max_factor": "72"}, "max_factor", "limit of the regions method"),
        ({"subsets": "5"}, "subsets", "1 to 4"),
        ({"n": "30", "subsets": "9"}, "subsets", "more than 10,000"),
        ({"tiles": "all"}, "subsets", "not both"),
    ],
)
def test_a_wrong_sweep_stores_nothing(client, db, changes, field, cause):
    response = client.post("/sweeps/new/", FORM | changes)
    assert response.status_code == 400 and cause in response.context["form"].errors[field][0]
    assert not Search.objects.exists() and not Sweep.objects.exists()


def test_the_status_page_says_when_there_are_no_workers(client, transactional_db):
    search = control.launch(Problem(7, "3+3a2+3a3", arrows="standard"))
    for address in ("/status/", search.get_absolute_url()):
        assert "There are no workers" in text(client.get(address))
    assert client.get("/health/").json().items() >= {"ok": True, "workers": 0, "jobs": 1}.items()
    with Workers(2, 16 * MIB):
        page = wait_for(
            lambda: "2 of 2 busy" in (page := text(client.get("/status/"))) and "regions a second" in page and page
        )
    assert "no workers" not in page and "There are no workers" in text(client.get("/status/"))
