"""Misspelt keys in queries, forms, bodies, dumps and the addresses that commands take."""

import io
import json
from urllib.parse import urlencode

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import get_resolver

from searchcore import InputError, RandomSubstitution, Recipe, write_recipe
from tests.helpers.dumps import dump
from tests.helpers.responses import body, text
from tests.known import SMALL
from tilings.api.schemas import RECIPE, SIGNATURES
from tilings.cli.inputs import read_steps
from tilings.dumps.loading import load
from tilings.dumps.writing import sealed
from tilings.http.keys import KEYS
from tilings.models import Search

from .test_requests import api_requests, ids, page_requests  # noqa: F401 (a fixture)

WITHOUT_KEYS = {"glossary", "completeness", "atlas", "status", "health", "logout", "count-results", "search-file"}
WITHOUT_KEYS |= {
    *("no-rule", "no-rule-citation", "no-rule-certificate"),
    "search-figure",
    "certificate",
    "classic",
    "thumbnail",
    "result-picture",
    "citation",
    "manual",
    "composition-file",
}


def test_each_page_says_which_keys_it_reads():
    names = {name for name in get_resolver().reverse_dict if isinstance(name, str)}
    assert names - WITHOUT_KEYS == {name for name in KEYS if not name.startswith("api/")}


def test_a_slip_in_any_query_or_body_is_refused_by_name(client, ids):  # noqa: F811
    for method, path, query, sent in [*api_requests(client, ids), *page_requests(ids)]:
        keys = [*query, *(sent if isinstance(sent, dict) and path != "/api/patch" else ())]
        for key in keys:
            slip = {key[0] + key: "1"}
            address, content = (f"{path}?{urlencode(slip)}", sent) if key in query else (path, sent | slip)
            response = client.generic(method, address, json.dumps(content), "application/json")
            assert response.status_code == 400, (path, key)
            assert f"'{key[0]}{key}'. Did you mean '{key}'?" in text(response), (path, key)


def test_a_query_in_another_case_gives_the_same_answer(client, paper):
    for right, typed in [
        (
            f"/compose/patch.svg?step={SMALL}&seed=7&level=2&colour=rotation",
            f"/compose/patch.svg?Step={SMALL}&amp;Seed=7&level+=2&color=rotation&utm_source=mail&later=1",
        ),
        ("/api/classes?n=7&max_factor=3&limit=1", "/api/classes?N=7&maxFactor=3&LIMIT=1&utm_source=mail"),
        ("/classes.jsonl?max_factor=3", "/classes.jsonl?max-factor=3"),
    ]:
        assert (expected := client.get(right)).status_code == 200
        assert body(client.get(typed)) == body(expected) != body(client.get(right.rpartition("=")[0] + "="))


def test_forms_uploads_and_bodies(client, db):
    refused = client.post("/searches/new/", {"n": "7", "factor": "a2", "arows": "off"})
    assert "'arows'. Did you mean 'arrows'?" in text(refused) and not Search.objects.exists()
    client.post("/searches/new/", {"N": "7", "Factor": "a2", "Arrows": "off"})
    assert Search.objects.get().arrows == "off"
    launched = client.post("/api/searches", {"N": 7, "factor": "a2", "Arrows": "standard"}, "application/json")
    assert launched.json()["arrows"] == "standard"
    saved = client.post("/api/compositions", {"Title": "T", "Note": "N", "recipe": RECIPE, "xy": 1}, "application/json")
    assert saved.json()["note"] == "N"
    content = write_recipe(Recipe(RandomSubstitution(SMALL), 2, seed=7)).replace("seed", "Seed").encode()
    assert "seed=7" in client.post("/lookup/", {"File": SimpleUploadedFile("recipe.json", content)}).url


def test_the_addresses_that_commands_take():
    rule = f"http://localhost/rules/{SMALL}/{SIGNATURES}/"
    assert read_steps(f"http://localhost/compose/?Step={SMALL}&Seed=7")[1]["seed"] == "7"
    assert read_steps(f"{rule}?Level=3&stars=2")[1]["level"] == "3"
    assert read_steps(f"{SMALL}?Pick=0,0,1")[0] == read_steps(f"{SMALL}?pick=0,0,1")[0]
    for address, key in [(f"/compose/?steps={SMALL}", "step"), (f"{rule}?levl=3", "level"), (f"{SMALL}?pik=0", "pick")]:
        with pytest.raises(InputError, match=f"Did you mean '{key}'"):
            read_steps(address)


def test_each_key_of_a_dump(client, ids):  # noqa: F811
    client.post("/api/searches", {"n": 7, "factor": "1+a2+a3"}, "application/json")  # It has a job.
    records = [json.loads(line) for line in dump().splitlines()[:-1]]
    assert not load(io.BytesIO(b"".join(sealed(record | {"later": 1, "Kind": "mine"} for record in records))))
    text = json.dumps(records)
    objects = [*records, *(job for record in records for job in record.get("jobs", ()))]
    for key in {key for each in objects for key in each}:
        for typed in (key.upper(), key[0] + key):
            changed = json.loads(text.replace(f'"{key}":', f'"{typed}":'))
            with pytest.raises(InputError, match=f"Line .*'{typed}'. Did you mean '{key}'"):
                load(io.BytesIO(b"".join(sealed(changed))))


@pytest.mark.parametrize(("record", "cause"), [({"kind": "Class"}, "no kind 'Class'"), ({}, 'Line 2 has no "kind"')])
def test_a_line_of_a_dump_needs_a_known_kind(record, cause):
    with pytest.raises(InputError, match=cause):
        load(io.BytesIO(b"".join(sealed([{"format": "tilings-dump/1"}, record]))))
