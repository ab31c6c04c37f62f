"""A found rule and its class are a rule and a class like any other."""

import html
import io
import json
import re

import pytest

from searchcore import BreakdownClass, InputError, Problem, named_rule, read_rule, verify
from searchcore.model import read_label
from searchcore.search.limits import MIB
from tests.helpers.dumps import dump, empty, resealed
from tests.helpers.processes import wait_for
from tests.helpers.responses import body, text
from tests.helpers.searches import solved
from tests.helpers.sketches import as_json
from tests.helpers.sources import found_name
from tests.known import LARGE, SIGNATURES
from tilings import models
from tilings.atlas.records import records
from tilings.catalogue import analyses, shipped, storing, trials
from tilings.catalogue.keys import key_of
from tilings.dumps.loading import load
from tilings.models import Job, Search, StoredRule
from tilings.work import control
from tilings.work.queue.workers import Workers

ELEVENFOLD = "n11-1.4.6pmm"  # the special set, at 33.94


def cards(response):
    found = re.findall(r'<a class="card".*?</a>', response.text, re.DOTALL)
    return [" ".join(html.unescape(re.sub("<[^>]*>", " ", each)).split()) for each in found]


@pytest.fixture
def elevenfold(db):
    """The atlas's two rules at 33.94, and the one at 20.17 on the half-rhombs."""
    names = [name for name in shipped.found_rules() if name[0].startswith(ELEVENFOLD)] + [found_name("n11-e")]
    stars = "0a0bx11", "1a1bx11", "0c0dx11"
    return [trials.store_rule(*name, trials.Facts(5668, star, True)) for name, star in zip(names, stars, strict=True)]


def test_a_find_gives_a_rule_with_a_short_page_in_a_class_that_is_not_counted(client, transactional_db):
    url = client.post("/finds/new/", {"n": "7", "tiles": "special", "factor": "3+5a2+6a3", "symmetric": "yes"}).url
    with Workers(1, 512 * MIB):  # Two might each find a rule.
        wait_for(lambda: not Search.objects.filter(state="running").exists())
    page, row = text(client.get(url)), StoredRule.objects.get()
    assert "found a rule at λ ≈ 25.49" in page and "omplete" not in page.partition("Glossary")[0]
    address = row.get_absolute_url()
    rule = read_rule(body(client.get(f"{address}rule.json")))
    assert len(address) < 30 and verify(rule) is None and row.tiles == 510 + 636 + 919
    assert body(client.get(f"{address}picture.svg")).count(b"<path") > 0
    assert "Found, not counted" in text(client.get(f"/classes/{row.label}/"))
    assert "not counted" in client.get(f"/api/classes/{row.label}").text
    for query, listed in [({}, 1), ({"symmetric": "yes"}, 1), ({"max_factor": 20}, 0), ({"min_rules": 1}, 0)]:
        answer = client.get("/api/classes", query).json()
        assert (answer["count"], len(answer["found"])) == (0, listed)
    assert row.label in client.get("/classes/?n=7&tiles=special&factor=3,5,6").text
    for place in (f"/classes/{row.label}/", "/atlas/", "/atlas/7/"):
        assert address in client.get(place).text
    assert url in client.get("/factors/7/3.5.6/").text
    assert client.get("/api/searches").json()["count"] == 0 and url in client.get("/searches/").text

    wider = client.post("/api/finds", {"n": 7, "max_factor": 30, "symmetric": True}, "application/json").json()
    assert wider["state"] == "found" and wider["rule"]["page"] == address and not Job.objects.exists()

    whole = dump()
    empty()
    assert load(io.BytesIO(whole))["found rules"] == 1 and dump() == whole
    assert Search.objects.exclude(rule=None).count() == 2
    lines = list(map(json.loads, whole.splitlines()))
    for kind, change in [
        ("found", {"star": ""}),
        ("found", {"primitive": False}),
        ("found", {"signatures": ["0"] * 3}),
        ("trials", {"tiles": "1,2,4"}),
    ]:
        changed = "\n".join(json.dumps(each | change if each.get("kind") == kind else each) for each in lines)
        with pytest.raises(InputError, match="Line"):
            load(io.BytesIO(resealed(changed)))
    shown = client.get(address)
    assert shown.context["recipe"].star and "found and not counted" in text(shown) and f"key {row.key}" in text(shown)


def test_both_addresses_of_a_found_rule_show_one_page(client, db):
    row = trials.store_rule(*found_name("n9"))
    short, long = (client.get(path) for path in (f"/found/{row.key}/", f"/rules/{row.label}/{row.signatures}/"))
    assert text(short) == text(long) and long.context["recipe"].star == row.star
    assert client.get(f"/found/{row.key}/", {"prototile": "star", "arrows": "on"}).context["recipe"].star == row.star
    assert StoredRule.objects.get().version == 0


def test_the_key_of_a_shipped_rule_opens_before_the_atlas_is_loaded(client, db):
    label, signatures = found_name("n9")
    key = key_of(label, signatures)
    assert client.get(f"/found/{key.upper()}/").context["rule"].signatures == signatures
    assert client.get("/lookup/", {"text": key}, follow=True).context["rule"].signatures == signatures
    for response in (client.get(f"/found/{'0' * 16}/"), client.get("/lookup/", {"text": f"with the key {'0' * 16}."})):
        assert response.status_code in (400, 404) and "no rule with the key" in text(response)


def test_the_bibtex_of_a_rule_that_a_user_has_found_opens_in_another_catalogue(client, db):
    row = trials.store_rule(LARGE, SIGNATURES)
    entry = client.get(f"/rules/{LARGE}/{row.signatures}/citation.bib").text
    row.delete()
    assert row.key in entry
    assert client.post("/lookup/", {"text": entry}, follow=True).context["rule"].signatures == SIGNATURES


def test_a_search_counts_the_class_of_a_found_rule(client, db):
    rule = trials.store_rule(LARGE, SIGNATURES)
    assert not rule.breakdown_class.is_counted
    assert "not counted" in text(client.get(f"/classes/{LARGE}/", {"pick": "0,0,1"}))
    search = control.launch(Problem(7, "1+a2+a3"))
    storing.store_classes(search, solved(7, "1+a2+a3").classes)
    storing.add_classes([BreakdownClass(*read_label(LARGE), ())])
    row = models.BreakdownClass.objects.get(label=LARGE)
    assert (row.pk, row.exact.rule_count, models.BreakdownClass.objects.count()) == (rule.breakdown_class_id, 540, 94)
    page = client.get(f"/classes/{LARGE}/")
    assert "One of the 540 rules" in text(page) and rule.get_absolute_url() in page.text
    assert client.get("/api/classes").json()["found"] == []


def test_an_analysis_that_fails_keeps_what_the_finder_has_proved(db):
    row = trials.store_rule(*found_name("n9"))
    analyses.keep(row.label, {"signatures": row.signatures.split("."), "error": "It was slow."})
    after = StoredRule.objects.get()
    assert (after.is_found, after.primitive, after.symmetric, after.star) == (True, True, True, "0c0dx9")


def test_the_elevenfold_rule_is_on_the_pages_of_its_factor_its_set_and_the_atlas(client, elevenfold):
    first, second, on_half_rhombs = elevenfold
    for address in (first.factor.get_absolute_url(), first.prototile_set.get_absolute_url()):
        page = client.get(address)
        assert "No searches yet" not in text(page) and "2 classes" in text(page)
        assert first.label in page.text and second.label in page.text
    atlas = client.get("/atlas/")
    assert first.get_absolute_url() in atlas.text and on_half_rhombs.get_absolute_url() in atlas.text
    listed = cards(client.get("/classes/?n=11"))
    assert len(set(listed)) == len(listed) == 3 and all("found, not counted" in each for each in listed)


def test_a_found_rule_holds_no_record_while_smaller_rules_wait_for_their_analysis(db):
    storing.add_classes(solved(7, "1+a2+a3").classes)
    found = trials.store_rule(*found_name("n7"), trials.Facts(2065, "1a1bx7", True))
    assert records(7)[1].rule == found
    analyses.ask(LARGE, SIGNATURES)
    assert records(7)[1].rule is None
    analyses.keep(LARGE, {"signatures": SIGNATURES, "data": {"primitive": True}})
    assert [each.row.label for each in records(7)[1:3]] == [LARGE, found.label]


def test_programs_get_uncounted_classes_only_if_they_ask(client, elevenfold):
    assert body(client.get("/classes.jsonl")) == b""
    link = html.unescape(re.search(r'href="(/classes\.jsonl[^"]*)"', client.get("/classes/?n=11").text)[1])
    items = list(map(json.loads, body(client.get(link)).splitlines()))
    assert [item["rules"] for item in items] == [None] * 3
    assert client.get("/api/classes", {"counted": "any"}).json()["items"] == items
    assert client.get("/api/rules", {"counted": "no", "symmetric": "yes"}).json()["items"][0]["star"] == "0c0dx11"
    assert client.get("/classes/?counted=yes").context["selection"].count == 0


def test_a_found_rule_in_floats_is_in_this_catalogue(client, db):
    trials.store_rule(LARGE, SIGNATURES)
    readings = client.post("/api/import", as_json(named_rule(LARGE, SIGNATURES)), "application/json").json()["readings"]
    assert [each["label"] for each in readings if each["in_catalogue"]] == [LARGE]


def test_compare_does_not_start_to_count_an_uncounted_class(client, elevenfold):
    response = client.get("/api/compare", {"first": elevenfold[0].label, "second": "penrose"})
    assert response.status_code == 400 and "found and not counted" in response.json()["detail"]
