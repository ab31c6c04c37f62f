"""The catalogue's own analyses, and the filters that rest on them."""

import signal
from unittest.mock import Mock

import pytest
from django.test import Client
from django.utils import timezone

from searchcore import BreakdownClass, Problem, analyse
from searchcore.formats.analysis_json import analysis_data
from searchcore.search.limits import MIB
from tests.helpers.processes import wait_for
from tests.helpers.responses import text
from tests.helpers.searches import solved
from tests.known import LARGE, SIGNATURES
from tilings import models
from tilings.catalogue import analyses
from tilings.work.analyses import analyst
from tilings.work.queue.workers import Workers

NAME = f"{LARGE}/{'.'.join(SIGNATURES)}"


def test_a_sample_is_all_of_a_small_class_and_the_same_few_of_a_large_one():
    large = BreakdownClass.from_label(LARGE)
    picks = analyses.sample(large)
    assert len(set(picks)) == analyses.SAMPLE and picks == analyses.sample(large) and picks[0] == (0, 0, 0)
    assert all(large.check_pick(pick) for pick in picks)
    assert sum(len(analyses.sample(each)) for each in solved(7, "1+a2").classes) == 13


def test_the_catalogue_analyses_by_itself_and_filters_say_what_they_rest_on(client, finish, settings):
    finish(Problem(7, "1+a2"))
    page = text(client.get("/classes/?symmetric=yes"))
    assert "For 7 more classes, it is not known" in page and "No such class exists" not in page
    page = text(client.get("/classes/?primitive=yes"))
    assert "No analysed rule passes" in page and "7 not yet" in page
    settings.SURVEY = True
    with Workers(1, 16 * MIB):
        wait_for(lambda: not models.BreakdownClass.objects.filter(surveyed=0).exists())
    found = {}
    for each in solved(7, "1+a2").classes:
        found[each.label] = [analysis_data(analyse(each.rule(pick))) for pick in analyses.sample(each)]
    assert models.StoredRule.objects.count() == 13 and not models.BreakdownClass.objects.filter(symmetry="").exists()
    for query, passes in [
        ("symmetric=yes", lambda data: data["symmetry"]["global"]["n_fold"]),
        ("h2_unimodular=no&primitive=yes", lambda data: not data["cohomology"]["h2_unimodular"]),
        ("space_order=14", lambda data: data["space"]["rotation_order"] == 14),
        (
            "symmetric=no&h2_unimodular=yes",
            lambda d: d["cohomology"]["h2_unimodular"] and not d["symmetry"]["global"]["n_fold"],
        ),
    ]:
        answer = client.get(f"/api/classes?{query}").json()
        assert {item["label"] for item in answer["items"]} == {k for k, own in found.items() if any(map(passes, own))}
        assert answer["analysed"].items() >= {"in_full": 7, "sampled": 0, "waiting": 0}.items()
    options = [
        option
        for facet in client.get("/classes/?standard=yes").context["facets"]
        if "rule" in facet.title
        for option in facet.options
    ]
    assert options and all(client.get(f"/api/classes{each.query}").json()["count"] == each.size for each in options)
    assert "All rules of this class have been analysed" in text(client.get(f"/classes/{each.label}/"))


def test_a_page_asks_for_its_analysis_which_is_then_stored(client, transactional_db):
    assert "waiting for its turn" in text(client.get(f"/rules/{NAME}/"))
    with Workers(1, 16 * MIB):
        answer = wait_for(lambda: (answer := client.get(f"/api/rules/{NAME}/analysis").json())["done"] and answer)
    assert answer["analysis"] == analysis_data(analyse(BreakdownClass.from_label(LARGE).rule()))
    page = text(Client().get(f"/rules/{NAME}/"))
    assert f"has rank {answer['analysis']['cohomology']['h2_rank']}" in page and "vertex star" in page
    assert client.get(f"/rules/{NAME}/internal.png").content[1:4] == b"PNG"


def test_an_analysis_that_takes_too_long_says_so(client, transactional_db, monkeypatch):
    monkeypatch.setattr(analyst, "PATIENCE", 0)
    with Workers(1, 16 * MIB):
        wait_for(lambda: client.get(f"/api/rules/{NAME}/analysis").json()["done"])
    assert "has no time limit" in text(client.get(f"/rules/{NAME}/"))
    models.StoredRule.objects.update(next_try=timezone.now())
    assert "waiting for its turn" in text(client.get(f"/rules/{NAME}/"))


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="Here only the clock on the wall limits an analysis.")
def test_an_analysis_is_limited_by_the_processors_time_and_not_by_the_walls(monkeypatch):
    alarms = []
    monkeypatch.setattr(analyst, "PATIENCE", 0.001)
    monkeypatch.setattr(analyst.threading, "Timer", lambda seconds, _: alarms.append(seconds) or Mock())
    outcome = analyst.Analyst().analyse({"label": LARGE, "signatures": SIGNATURES})
    assert "took more than" in outcome["error"] and alarms == [pytest.approx(0.1)]


@pytest.mark.parametrize("waiting", [0, 1])
def test_the_queue_has_a_limit(db, monkeypatch, waiting):
    monkeypatch.setattr(analyses, "MAX_WAITING", waiting)
    assert (analyses.ask(LARGE, SIGNATURES) is None) == (models.StoredRule.objects.count() == 0) == (not waiting)
