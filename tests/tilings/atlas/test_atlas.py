"""The shipped atlas, and the pages that show what a catalogue knows."""

import gzip
import html
import io
import json
import math
import random
import re
from functools import cache
from types import SimpleNamespace
from urllib.parse import urljoin

import pytest

import searchcore
from searchcore import Problem, classic, named_rule, smallest_sets, solve, special_set, verify
from searchcore.algebra import is_integer
from searchcore.analysis import has_global_symmetry
from searchcore.finding import Verdict
from searchcore.model import read_label
from searchcore.search import SCREENED, read_set, usable_kinds
from searchcore.search.hunts import read_hunt
from searchcore.search.sweeps import read_range
from tests.helpers.dumps import dump, empty
from tests.helpers.jobs import work_off
from tests.helpers.processes import ROOT, fetch, wait_for
from tests.helpers.responses import text
from tilings import __version__
from tilings.atlas import arrival, building, plan, shipping
from tilings.catalogue import analyses
from tilings.catalogue.examples import paper_problems
from tilings.dumps import loading
from tilings.http import half_atlas
from tilings.models import BreakdownClass, Job, Search, StoredRule, Sweep
from tilings.work import control, hunts, sweeps
from tilings.work.analyses import process


@cache
def shipped():
    return loading.read(io.BytesIO(shipping.FILE.read_bytes()), lambda line: None)


@pytest.mark.slow
def test_it_is_small_sound_and_covers_its_plan():
    records = [each.record for each in shipped().searches]
    assert shipping.FILE.stat().st_size < 1_000_000
    assert all(record.state == "complete" and re.fullmatch(r"\d+\.\d+\.\d+", record.version) for record in records)
    swept = {
        (tiles, factor, asked.arrows, usable_kinds(tiles, asked.kinds), asked.plain)
        for asked in plan.sweeps()
        for tiles in asked.sets
        for factor in asked.factors
    }
    assert {(*each.case, each.arrows, each.kinds, each.plain) for each in records if not each.is_hunt} == swept
    planned = sorted(str(sweeps.key_of(asked)) for asked in plan.sweeps())
    assert sorted(str(sweeps.key_of(asked)) for _, asked in shipped().sweeps) == planned
    assert {each.label for each in shipped().strays} == set(plan.CLASSES)
    hunted = {(record.case[1], record.arrows): record for record in records if record.is_hunt}
    for hunt in plan.hunts():
        record = hunted[hunt.factor, hunt.arrows]
        assert record.classes or record.cleared >= hunt.most
    finder = [record for _, record in shipped().finder]
    assert {each.goal for each in finder if each.kind == "find"} == {goal for goal, _ in plan.finds()}
    assert [(each.n, each.bound) for each in finder if each.kind == "screening"] == list(plan.SCREENINGS)
    assert {each.label for each in shipped().symmetries} == set(shipped().results)


@pytest.mark.slow
def test_a_seeded_sample_of_its_verdicts_on_symmetry_holds():
    chance = random.Random(3)
    for verdict in ("yes", "no"):
        for each in chance.sample([each for each in shipped().symmetries if each.symmetry == verdict], 25):
            found = searchcore.BreakdownClass(*read_label(each.label), tuple(map(int, each.counts)))
            named = [named_rule(each.label, signatures.split(".")) for signatures, _ in each.symmetric_rules or ()]
            assert set(map(has_global_symmetry, named or [found.random_rule(seed=5)])) == {verdict == "yes"}


@pytest.mark.slow
def test_a_seeded_sample_is_found_again_and_its_rules_are_sound(monkeypatch):
    chance = random.Random(7)
    quick = [each for each in shipped().searches if 0 < each.record.regions < 100_000 and each.record.seconds < 3]
    for is_hunt, has_rules, size in ((False, True, 25), (False, False, 25), (True, True, 3), (True, False, 4)):
        kind = [each for each in quick if (each.record.is_hunt, bool(each.classes)) == (is_hunt, has_rules)]
        for each in chance.sample(kind, size):
            record, (tiles, factor) = each.record, each.record.case
            if is_hunt:
                found = sum(
                    smallest_sets(record.n, factor, tiles, arrows=record.arrows, most=record.most).sets.values(), ()
                )
            else:
                with monkeypatch.context() as patch:
                    if record.reason != SCREENED:  # The atlas has searched also where the screen would spare that.
                        patch.setattr("searchcore.search.problem.SCREEN_FROM", math.inf)
                    answer = solve(record.problem)
                found = answer.classes
                assert (answer.reason or "") == record.reason
            assert {own.label: own for own in found} == each.classes
            assert all(verify(own.random_rule(seed=1)) is None for own in chance.sample(found, min(2, len(found))))


def test_each_of_its_undecided_trials_has_had_all_its_time():
    lines = gzip.decompress(shipping.FILE.read_bytes()).splitlines()
    records = [json.loads(line) for line in lines if line.startswith(b'{"kind":"trials"')]
    undecided = [[i for i, row in enumerate(each["rows"]) if Verdict.DOUBTFUL in row] for each in records]
    assert undecided == [each.get("fully_tried", []) for each in records] and any(undecided)


def test_the_findings_name_classes_of_the_atlas_and_sound_rules():
    classes = {label: found for each in shipped().searches for label, found in each.classes.items()}
    classes |= {found.label: found for found in shipped().strays}
    page = (ROOT / "docs/findings.md").read_text()
    named = re.findall(r"export (n\S+) --pick (\S+)", page)
    assert len(named) > 5
    for label, pick in named:
        assert verify(classes[label].rule(list(map(int, pick.split(","))))) is None
    sevenfold = {
        str(each.record.case[1]): each.record.classes
        for each in shipped().searches
        if each.record.tiles == "1,2,4 1,3,3 2,2,3"
    }
    listed = re.findall(r"\| ([1-9a+]+) \| \d\.\d\d \| ([\d,]+) ", page.partition("## n = 8")[0])
    beyond = {factor: f"{count:,}" for factor, count in sevenfold.items() if count}
    assert dict(listed) == {f: c for f, c in beyond.items() if Problem(7, f) not in paper_problems()}


def test_the_findings_list_the_sweeps_of_wider_sets_with_their_classes():
    classes = {
        (*each.record.case, each.record.kinds, each.record.plain): len(each.classes)
        for each in shipped().searches
        if each.record.arrows == "all" and not each.record.is_hunt
    }

    def row(n, bound, sets, kinds, plain):
        count = sum(
            classes[tiles, factor, usable_kinds(tiles, kinds), plain]
            for asked in plan.marked(n, bound, sets, kinds, plain)
            for tiles in asked.sets
            for factor in asked.factors
            if not is_integer(factor.coefficients)
        )
        return str(n), str(bound), str(kinds), "yes" if plain else "no", str(count)

    page = (ROOT / "docs/findings.md").read_text()
    listed = re.findall(r"\| (\d+) \| [^|]+ \| ([\d.]+) \| (\d) \| (yes|no) \| (\d+) \|", page)
    assert listed == [row(*each) for each in plan.MARKED_SWEEPS]


@pytest.mark.slow
def test_a_first_start_loads_it_once_and_leaves_the_papers_searches_to_be_run(tilings):
    tilings.environment["TILINGS_ATLAS"] = "yes"
    server, address = tilings.serve("--jobs", 0)
    assert "atlas is still being loaded" in fetch(address)
    wait_for(lambda: "half-atlas" not in fetch(f"{address}/glossary/"), 300)
    searches = json.loads(fetch(f"{address}/api/searches?n=7&limit=1000"))["items"]
    assert {each["factor_text"] for each in searches if not each["complete"]} == {"1+a2", "a2+a3", "1+a2+a3"}
    assert json.loads(fetch(f"{address}/api/classes?n=7&factor=1%2Ba2%2B2a3"))["count"] == 1457
    server.terminate()
    server.wait()
    again, address = tilings.serve("--jobs", 0)
    assert "Loading the atlas" in server.log.read_text() and "Loading the atlas" not in again.log.read_text()
    assert "still being analysed" in fetch(f"{address}/atlas/")


@pytest.fixture
def small_atlas(transactional_db, monkeypatch, tmp_path):
    """Built from a small plan, and then shipped to an empty catalogue."""
    monkeypatch.setattr(plan, "SWEEPS", [(6, 2, "1", "all"), (9, 2.9, "3", "standard")])
    monkeypatch.setattr(plan, "MARKED_SWEEPS", [])
    monkeypatch.setattr(plan, "CLASSES", [])
    monkeypatch.setattr(plan, "HUNTS", [(7, 2, 5, "standard")])
    monkeypatch.setattr(plan, "SCREENINGS", [(7, 5.0)])
    monkeypatch.setattr(plan, "FINDS", [])
    monkeypatch.setattr(shipping, "FILE", tmp_path / "atlas.jsonl")
    control.launch(Problem(5, "a2"))
    selection = building.launch()
    work_off()
    shipping.FILE.write_bytes(b"".join(building.lines(selection)))
    empty()
    shipping.receive()


def test_a_built_atlas_names_its_records_and_its_classes_wait_to_be_opened(small_atlas, client):
    assert not Search.objects.filter(factor__n=5).exists() and set(Search.objects.values_list("version")) == {
        (__version__,)
    }
    assert "still being analysed" in text(client.get("/atlas/"))
    for row in StoredRule.objects.all():
        analyses.keep(row.label, process.answer({"label": row.label, "signatures": row.signatures.split(".")}))
        row.refresh_from_db()
        assert row.symmetric == has_global_symmetry(named_rule(row.label, row.signatures.split(".")))
    found = {
        order["n"]: [str(each.row.factor.exact) for each in order["records"][:4]]
        for order in client.get("/atlas/").context["orders"]
    }
    assert found == {6: ["a2"] * 4, 7: ["a2"] * 4, 9: ["a2", "a2", "1+a2", "1+a2"]}
    assert not BreakdownClass.objects.filter(dormant=False).exists()
    client.get(BreakdownClass.objects.first().get_absolute_url())
    assert BreakdownClass.objects.filter(dormant=False).count() == 1
    before = dump()
    shipping.receive()
    assert dump() == before


@pytest.mark.parametrize("pieces", [1, 4])
def test_an_atlas_that_was_cut_short_is_completed(small_atlas, monkeypatch, pieces):
    whole, merge, merged = dump(), loading.merge, []
    empty()
    monkeypatch.setattr(shipping, "PIECE", 20)

    def killed(piece):
        merged.append(merge(piece))
        if len(merged) == pieces + 1:
            raise KeyboardInterrupt

    monkeypatch.setattr(loading, "merge", killed)
    with pytest.raises(KeyboardInterrupt):
        shipping.receive()
    assert Search.objects.exists() and not Sweep.objects.exists() and not shipping.is_received()
    shipping.receive()
    assert dump() == whole and shipping.is_received()
    assert not BreakdownClass.objects.filter(dormant=False).exists()


def test_nobody_takes_half_an_atlas_for_the_whole(client, db, monkeypatch):
    status = None
    monkeypatch.setattr(arrival, "_loader", SimpleNamespace(poll=lambda: status))
    monkeypatch.setattr(half_atlas, "PATIENCE", 0)
    label = "n5-1.1.3pmp-1.2.2ppm-f0.1-B.ab"
    pages = "atlas/", "atlas/7/", "classes/", "factors/7/1.1/", "sets/1.2.4-1.3.3/", "completeness/"
    lists = "classes.jsonl", "api/classes", "api/searches", "api/hunts"
    for path in (*pages, *lists, f"classes/{label}/", f"api/classes/{label}"):
        response = client.get(f"/{path}")
        assert (response.status_code, response.get("Retry-After")) == (503, "2"), path
    assert client.post("/api/lookup", f"{label} 3g0.n0g0", "text/plain").status_code == 503
    for path in ("/", "/searches/", "/searches/new/"):
        assert "not whole yet" in text(client.get(path))
    assert client.post("/api/searches", {"n": 5, "factor": "a2"}, "application/json").status_code == 200
    status = 1
    assert "Only a part of the atlas" in text(client.get("/atlas/"))
    status = 0
    assert "half-atlas" not in client.get("/atlas/").text
    answers = iter([None] * 4)
    monkeypatch.setattr(arrival, "_loader", SimpleNamespace(poll=lambda: next(answers, 0)))
    monkeypatch.setattr(half_atlas, "PATIENCE", 60)
    assert client.get("/api/searches").json()["count"] == 1 and not list(answers)


def test_a_new_edition_adds_wider_sets_whose_records_are_kept_apart(small_atlas, client, monkeypatch):
    earlier = shipping.FILE.read_bytes()
    marked = [(5, 1.7, ["half-rhombs", "special"], 2, False), (5, 2, ["half-rhombs"], 1, False)]
    monkeypatch.setattr(plan, "MARKED_SWEEPS", marked)
    monkeypatch.setattr(plan, "SCREENINGS", [])
    monkeypatch.setattr(plan, "FINDS", [])
    monkeypatch.setattr(plan, "CLASSES", [classic("Ammann-Beenker").label])
    selection = building.launch()
    work_off()
    editions = earlier, b"".join(building.lines(selection))
    empty()
    for edition in editions:
        shipping.FILE.write_bytes(edition)
        shipping.receive()
    for row in StoredRule.objects.filter(label__startswith="n5"):
        analyses.keep(row.label, process.answer({"label": row.label, "signatures": row.signatures.split(".")}))
    sweeps.launch(read_range("5", "2.7", "half-rhombs", "", "all", plain="yes"))
    index, page = client.get("/atlas/").context, client.get("/atlas/5/")
    for table, inscribed, classes in (("orders", True, 5), ("wider", False, 4)):
        assert (index[table][0]["n"], index[table][0]["classes"]) == (5, classes)
        assert [each.row.is_inscribed for each in index[table][0]["records"][:2]] == [inscribed] * 2
    assert index["wider"][1]["n"] == 8 and not Search.objects.filter(factor__n=8).exists()
    outcomes = [(each.sweep.kinds, each.is_complete, each.classes) for each in page.context["outcomes"]]
    assert sorted(outcomes) == [(1, False, 0), (1, True, 0), (2, True, 1), (2, True, 6)]
    assert "none: the sweep is complete" in text(page) and "none so far: the sweep is incomplete" in text(page)


def test_the_parts_of_rhombs_include_ammann_and_beenkers():
    sets = {read_set(8, each) for each in plan.rhomb_parts(8, 45, 90)}
    assert len(sets) == 6 and read_set(8, "1,3,4@a2 2,2,4@a4") in sets


def test_each_cell_says_what_is_known(client, transactional_db):
    sweeps.launch(read_range("7", "2.9", "", "", "all"))
    control.launch(Problem(7, "2+a3", arrows="standard"))
    hunts.launch(read_hunt(7, "2a3", most=3))
    work_off()
    control.launch(Problem(7, "1+a3"))
    page = client.get("/atlas/7/", {"size": "3", "max_factor": "2a3"})
    ((_, [(special, cells), (_, others), *_]),) = page.context["bands"]
    states = {str(factor): cell.state for factor, cell in cells}
    assert special == special_set(7) and "ruled-out" in {cell.state for _, cell in others}
    assert states.items() >= {"1+a2": "rules", "2": "none", "1+a3": "incomplete"}.items()
    assert states.items() >= {"2+a3": "none-standard", "2a3": "none", "a2+a3": "open"}.items()
    assert "M has a negative entry" in page.text and "No set of up to 3 has a rule" in page.text
    case = re.findall(r'name="case" value="(a2\+a3 [^"]+)"', page.text)[0]
    url = client.post("/atlas/7/search/", {"case": case}).url
    assert Job.objects.latest("pk").search.problem == Problem(7, "a2+a3") and client.get(url).status_code == 200


@pytest.mark.parametrize(
    ("address", "status", "words"),
    [
        ("/atlas/", 200, "Nothing has been searched"),
        ("/atlas/60/?size=9", 200, "no tile set of this size"),
        ("/atlas/60/", 200, "None found"),
        ("/atlas/7/?max_factor=1", 200, "no inflation factor below this bound"),
        ("/atlas/3/", 404, "4"),
        ("/atlas/7/?size=99", 400, "from 1 to 64"),
        ("/atlas/7/?max_factor=big", 400, "Cannot read"),
        ("/atlas/7/?max_factor=50", 400, "limit"),
    ],
)
def test_empty_and_wrong_pages(client, db, address, status, words):
    page = client.get(address)
    assert page.status_code == status and words in text(page)


@pytest.mark.parametrize("address", ["/", "/atlas/", "/atlas/11/"])
def test_the_records_name_their_family_and_the_published_rhombs(client, db, address):
    page = text(client.get(address))
    for words in "triangles inscribed in one circle", "Nischke and Danzer", "five rhombs", "Maloney 2015", "Rissanen":
        assert words in page


@pytest.mark.parametrize("case", ["1.1 1.2.4-1.3.3", "2.8 special", "a2 1,2", ""])
def test_a_wrong_cell_shows_the_search_form_with_its_error(client, db, case):
    response = client.post("/atlas/7/search/", {"case": case})
    assert response.status_code == 400 and response.context["form"].errors


def test_the_factors_suggested_for_a_wrong_cell_lead_to_the_search_form(client, db):
    page = client.post("/atlas/7/search/", {"case": "2.8 special"}).text
    link = html.unescape(re.search(r'href="([^"]+)">Use 1\+a2<', page)[1])
    form = client.get(urljoin("/atlas/7/search/", link)).context["form"]
    assert (form["factor"].value(), form["tiles"].value()) == ("1+a2", "special")
