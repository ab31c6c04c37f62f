"""Comparing two rules on the page and through the API."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from searchcore import Recipe, Rule, classic, to_json
from tests.helpers.responses import text
from tests.known import LARGE

KITES = classic("penrose-kites")
SQUARE = to_json(Recipe(KITES.rule, 2).rule())
ADDRESS = f"/rules/{KITES.label}/{'.'.join(KITES.signatures)}/"


def test_a_rules_page_leads_to_the_form(client, db):
    link = f"/compare/?first={KITES.label}~{'.'.join(KITES.signatures)}"
    assert link in client.get(ADDRESS).content.decode()
    response = client.get(link)
    assert response.status_code == 200 and "comparison" not in response.context
    assert response.context["sides"][0]["found"].url == ADDRESS


@pytest.mark.parametrize(
    "name", ["kites and darts", KITES.label, f"http://localhost{ADDRESS}", to_json(KITES.rule)], ids=range(4)
)
def test_the_page_takes_names_labels_addresses_and_rules(client, db, name):
    page = text(client.post("/compare/", {"first": name, "second": "Tübingen"}))
    assert "Different tilings" in page and "The patch that only one of them has" in page and KITES.name in page


def test_the_form_keeps_an_uploaded_rule(client, db):
    response = client.post("/compare/", {"first": KITES.slug, "second-file": SimpleUploadedFile("a", SQUARE.encode())})
    assert "The same tilings" in text(response)
    for side in response.context["sides"]:
        assert client.get(f"{reverse('picture')}?{side['query']}").status_code == 200
    again = client.get("/compare/", {side["field"]: side["text"] for side in response.context["sides"]})
    assert again.context["comparison"] == response.context["comparison"]


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ("", "is missing"),
        ("<script>", "cannot be read"),
        (LARGE, "a class of several rules"),
        (to_json(Rule(KITES.rule.factor, KITES.rule.patches[::-1])), "not sound"),
        (to_json(Recipe(KITES.rule, 1).patch()), "cannot be read"),
    ],
    ids=range(5),
)
def test_an_error_says_which_rule_it_is_about(client, db, second, message):
    pair = {"first": KITES.slug, "second": second}
    page, api = client.post("/compare/", pair), client.post("/api/compare", pair, "application/json")
    assert page.status_code == api.status_code == 400 and b"<script>" not in page.content
    for error in page.context["sides"][1]["error"], api.content.decode():
        assert "The second rule" in error and message in error


def test_the_api(client, db):
    named = client.get("/api/compare", {"first": "P3", "second": KITES.slug}).json()
    assert set(named) == {"same_tilings", "why"} and named["same_tilings"] is False
    sent = client.post("/api/compare", {"first": json.loads(SQUARE), "second": KITES.slug}, "application/json")
    assert sent.json()["same_tilings"] is True
