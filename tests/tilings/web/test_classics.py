"""A name works wherever a rule does."""

import json
import re
from html import unescape

import pytest

from searchcore import CLASSICS, classic, read_rule
from tests.helpers.responses import body, text
from tilings.models.permalinks import rule_url

pytestmark = pytest.mark.django_db
PENROSE = classic("P3")
PAGE = rule_url(PENROSE.label, PENROSE.signatures)


def test_the_page_shows_each_classic_and_says_why_others_are_missing(client):
    page = client.get("/classics/")
    assert all(each.name in text(page) and each.credit in text(page) for each in CLASSICS)
    assert "Pinwheel Its right triangle" in text(page)
    pictures = re.findall(r'class="cover" src="([^"]+)"', page.text)
    assert len(pictures) == len(CLASSICS) >= 12
    assert all(body(client.get(unescape(picture))).startswith(b"<svg") for picture in pictures)


@pytest.mark.parametrize("known", CLASSICS, ids=lambda known: known.slug)
def test_a_rules_page_has_its_name_and_credit(client, known):
    page = client.get(f"/classics/{known.slug}/", follow=True)
    assert f"<h1>{known.name}</h1>" in page.text and known.credit in text(page)


@pytest.mark.parametrize(
    "address", ["/classics/P3/", "/classics/Penrose%20rhombs/", "/rules/penrose-rhombs/", "/lookup/?text=Penrose"]
)
def test_names_lead_to_the_permanent_page(client, address):
    assert client.get(address).url.split("?")[0] == PAGE


def test_a_famous_tiling_that_is_missing_gets_its_reason(client):
    for address, status in ("/classics/hat/", 404), ("/lookup/?text=the+hat", 400), ("/api/rules/hat", 404):
        response = client.get(address)
        assert response.status_code == status and "change their shape" in response.text


def test_the_api_and_the_composer_take_names(client):
    listed = client.get("/api/classics").json()["items"][0]
    assert (listed["label"], tuple(listed["signatures"])) == (PENROSE.label, PENROSE.signatures)
    assert read_rule(body(client.get("/api/rules/p3"))) == PENROSE.rule
    assert client.post("/api/lookup", "penrose rhombs", content_type="text/plain").json()["label"] == PENROSE.label
    recipe = json.loads(body(client.get("/compose/recipe.json?step=P3&level=2")))
    assert recipe["steps"][0]["class"] == PENROSE.label


def test_the_commands_take_names(tilings):
    assert read_rule(tilings.run("export", "Penrose P3").stdout) == PENROSE.rule
    assert len(json.loads(tilings.run("inflate", "Tübingen", "--level", 3, "--format", "json").stdout)["tiles"]) == 13
    assert "is sound" in tilings.run("verify", "ammann beenker").stdout
    refused = tilings.run("inflate", "pinwheel")
    assert refused.returncode == 2 and "legs 1 and 2" in refused.stderr
