"""A rule in floats, through Look up and the API."""

import json

from django.core.files.uploadedfile import SimpleUploadedFile

from searchcore import classic, named_rule
from tests.helpers.responses import body, text
from tests.helpers.sketches import as_csv, as_json, as_svg, brought
from tests.known import LARGE, SIGNATURES

KITES = classic("P2")


def test_the_sample_is_listed_with_its_readings_which_lead_to_their_rules(client, db):
    response = client.get("/lookup/", {"text": client.get("/lookup/").context["sample"]})
    assert "It has 3 sound readings" in text(response) and "A classic: Penrose kites and darts" in text(response)
    assert text(response).count("Not a classic, and not in this catalogue") == 2
    first = response.context["readings"][0]
    assert client.get(first["url"]).context["classic"] == KITES
    assert client.get(f"/compose/picture.svg?{first['query']}").status_code == 200


def test_an_uploaded_drawing_is_found_in_the_catalogue(client, paper):
    drawing = SimpleUploadedFile("rule.svg", as_svg(brought(named_rule(LARGE, SIGNATURES))).encode())
    response = client.post("/lookup/", {"file": drawing})
    assert "The catalogue holds its class" in text(response) and f'href="/classes/{LARGE}/"' in response.text


def test_a_fault_is_drawn_and_a_name_stays_text(client, db):
    supertiles = brought(classic("danzer").rule)
    supertiles[0]["tiles"].pop()
    response = client.post("/lookup/", {"text": json.dumps({"<b>": supertiles[0]})})
    assert response.status_code == 400 and "gap" in text(response) and "<b>" not in response.text
    assert "<svg" in response.text.partition('id="fault"')[2]


def test_the_api_lists_readings_and_draws_the_one_that_is_meant(client, db):
    def post(route, content):
        return client.post(f"/api/{route}", content, content_type="text/plain")

    answer = post("import", as_csv(brought(KITES.rule))).json()
    first = answer["readings"][0]
    assert answer["complete"] and (first["name"], first["label"], first["as_given"]) == (KITES.name, KITES.label, True)
    verdict = post("lookup", as_json(KITES.rule)).json()
    assert (verdict["sound"], verdict["url"], len(verdict["readings"])) == (True, first["url"], 3)
    assert len(json.loads(body(post("patch?level=1&prototile=1", as_json(KITES.rule))))["tiles"]) == 3
    assert "several ways" in post("patch", as_json(KITES.rule, shuffle_corners=True)).json()["detail"]
    pair = {"first": as_csv(brought(classic("P3").rule)), "second": "P3"}
    assert client.post("/api/compare", pair, content_type="application/json").json()["same_tilings"]
    assert "no supertile" in post("import", json.dumps(brought(KITES.rule)[:1])).json()["detail"]
