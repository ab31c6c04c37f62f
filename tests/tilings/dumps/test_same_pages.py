"""Law: a dump, loaded into an empty catalogue, gives the same pages."""

import html
import io
import json
import random
import re
from collections import defaultdict, deque
from urllib.parse import urldefrag, urljoin, urlsplit

import pytest
from django.urls import resolve

from searchcore import InputError, Problem
from searchcore.analysis import ANALYSIS_VERSION
from searchcore.finding import Schedule, Trial, Verdict, read_goal
from searchcore.search import read_hunt, read_range
from tests.helpers import sources
from tests.helpers.dumps import dump, empty, resealed
from tests.helpers.jobs import take, work_off
from tests.helpers.responses import text
from tests.known import SMALL
from tilings.catalogue import analyses, shipped, trials
from tilings.dumps.loading import load
from tilings.models import BreakdownClass, Edition, Job, Search, StoredRule
from tilings.work import control, finds, hunts, sweeps
from tilings.work.analyses import process
from tilings.work.queue import jobs

PER_ROUTE = 4
ELSEWHERE = re.compile(r"/(manual|admin|api|static|status|login|compose|download)\b")  # They read no catalogue.
STARTS = "/", "/work/", "/classes/?symmetric=yes", "/classes/?view=table&sort=rules", "/classes/?view=rules&h1_rank=1.."


def analyse(label, signatures):
    analyses.keep(label, process.answer({"label": label, "signatures": list(signatures)}))


@pytest.fixture
def catalogue(transactional_db, monkeypatch):
    """Rules from every source, work of every kind, and classes that are surveyed, dormant and neither."""
    sources.fill()
    control.launch(Problem(5, "a2", arrows="off"))
    sweeps.launch(read_range("5", "2", "", "2", "all"))
    hunts.launch(read_hunt(7, "a2", most=2))
    work_off()
    find = finds.launch(read_goal(7, factor="3+5a2+6a3"), budget=90)
    attempts = Schedule(find.goal, []).next_round(2, 2, set())
    trials.store(find.prototile_set, map(Trial, attempts, (Verdict.UNDECIDED, Verdict.DOUBTFUL)), {})
    monkeypatch.setattr(jobs, "SLICE", 0)
    unfinished = control.launch(Problem(7, "1+a2+a3"), budget=600)
    while unfinished.classes.count() < 2:
        take(unfinished.jobs.first()).work()
    control.pause(Search.objects.all())
    for source in ("classic", "counted", "imported"):
        label, rule = sources.sample(source)
        analyse(label, rule.signatures)
    surveyed = BreakdownClass.objects.get(label=SMALL)
    for pick in analyses.sample(surveyed.exact):
        analyse(SMALL, surveyed.exact.rule(pick).signatures)
    analyses.keep_symmetry(SMALL, process.answer(analyses.symmetry_request(surveyed.exact)))
    BreakdownClass.objects.filter(label=SMALL).update(surveyed=ANALYSIS_VERSION)
    BreakdownClass.objects.filter(factor__n=5).update(dormant=True)
    Edition.objects.create(sha256="e" * 64)


def some_pages(client):
    """A seeded sample of the pages that links lead to, with some of every route."""
    chance, queue, seen, by_route = random.Random(5), deque(STARTS), set(STARTS), defaultdict(list)
    while queue:
        address = queue.popleft()
        match = resolve(urlsplit(address).path)
        route = match.url_name
        is_numbered = "pk" in match.kwargs and "?" not in address
        if len(by_route[route]) >= PER_ROUTE and address not in STARTS and not is_numbered:
            continue
        by_route[route].append(address)
        links = re.findall(r'<a [^>]*href="([/?][^"]*)"', client.get(address).text)
        for link in chance.sample(links, len(links)):
            target = urldefrag(urljoin(address, html.unescape(link))).url
            if target not in seen and urlsplit(target).path.endswith("/") and not ELSEWHERE.match(target):
                seen.add(target)
                queue.append(target)
    return {route: [each for each in own if "random" not in each] for route, own in by_route.items()}


def shown(client, address):
    """What a reader sees, and where the links and the pictures lead."""
    response = client.get(address)
    links = re.findall(r'(?:href|src)="([^"]*)"', response.text)
    return response.status_code, text(response), [link for link in links if not link.startswith("?seed=")]  # New seed


@pytest.mark.slow
def test_a_dump_gives_the_same_pages(client, catalogue):
    by_route = some_pages(client)
    assert by_route.keys() >= {"search", "sweep", "hunt", "find", "supertile", "composition", "class", "found-rule"}
    addresses = [address for own in by_route.values() for address in own]
    before = {address: shown(client, address) for address in addresses}
    content = dump()
    empty()
    load(io.BytesIO(content))
    for address in addresses:
        assert shown(client, address) == before[address], address


def test_a_restored_catalogue_has_nothing_to_do_again(catalogue):
    def state():
        classes = BreakdownClass.objects.values_list("label", "symmetry", "symmetric_rules", "dormant", "surveyed")
        rules = StoredRule.objects.values_list(
            "key", "version", "data", "is_found", "breakdown_class__label", "h2_rank"
        )
        work = Search.objects.values_list("pk", "kind", "state", "budget", "history", "reason_code")
        unfinished = work.exclude(state="complete").order_by("pk")
        return (
            list(classes.order_by("label")),
            list(rules.order_by("key")),
            list(unfinished),
            Edition.objects.get().sha256,
        )

    before, content = state(), dump()
    assert b"left undecided" not in content  # Release 0.3.0 would refuse it.
    empty()
    load(io.BytesIO(content))
    assert state() == before and {row[1] for row in before[0]} >= {"", "yes"}
    verdicts = Search.objects.get(kind="find").prototile_set.trials.values_list("verdict", flat=True)
    assert set(verdicts) == {Verdict.UNDECIDED, Verdict.DOUBTFUL}
    assert Search.objects.latest("pk").pk < control.launch(Problem(5, "3")).pk

    records = list(map(json.loads, content.splitlines()))
    for kind, change, cause in [
        ("search", {"id": 1}, "the same id"),
        ("rule", {"analysis": {"version": 1, "error": "", "data": {"space": "large"}}}, "analysis.data"),
        (
            "search",
            {"jobs": [{"kind": "explore", "dialect": 2, "share": 1, "units": [["", "x", None, 1]]}]},
            "work unit",
        ),
    ]:
        empty()
        changed = "\n".join(json.dumps(each | change if each.get("kind") == kind else each) for each in records)
        with pytest.raises(InputError, match=cause):
            load(io.BytesIO(resealed(changed)))
        assert not Job.objects.exists()


def test_the_classes_of_the_atlas_in_an_older_dump_come_in_dormant(transactional_db):
    control.launch(Problem(7, "1+a2"))
    control.launch(Problem(15, "2", "5,5,5"))
    work_off()
    head, *records = map(json.loads, dump().splitlines())
    del head["atlas"]
    empty()
    load(io.BytesIO(resealed("\n".join(map(json.dumps, [head, *records])))))
    states = {(row.label in shipped.labels(), row.dormant) for row in BreakdownClass.objects.all()}
    assert states == {(True, True), (False, False)}
