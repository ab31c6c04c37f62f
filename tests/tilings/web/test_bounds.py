"""A rounded bound means the same wherever it is typed."""

import io
import json

from searchcore import Problem
from searchcore.search import read_range
from tests.helpers.dumps import dump, empty
from tests.helpers.responses import body, text
from tests.helpers.searches import solved
from tilings.catalogue import storing
from tilings.dumps.loading import load
from tilings.models import Sweep
from tilings.work import control, sweeps

NOTE = "The factor a2 = 1.6180 of n = 5 lies just above the bound 1.6, and is left out. The bound 1.6180 includes it."


def test_the_filters_find_the_factors_that_the_pages_print(client, db):
    for factor in ("a2+a3", "1+a2+a3"):
        storing.store_classes(control.launch(Problem(7, factor)), solved(7, factor).classes)
    query = "?min_factor=4.049&max_factor=5.0489"
    assert "97 classes" in text(client.get(f"/classes/{query}"))
    assert len(body(client.get(f"/classes.jsonl{query}")).splitlines()) == 97
    answer = client.get(f"/api/classes{query}").json()
    assert (answer["count"], answer["notes"]) == (97, [])

    query = "?min_factor=4.05&max_factor=5.0"
    answer = client.get(f"/api/classes{query}").json()
    below, above = answer["notes"]
    assert answer["count"] == 0 and "a2+a3 = 4.0489" in below and "1+a2+a3 = 5.0489" in above
    assert f"{below} {above}" in text(client.get(f"/classes/{query}"))
    assert client.get(f"/classes.jsonl{query}")["Tilings-Notes"] == f"{below} {above}"


def test_an_empty_list_covers_the_factors_that_round_to_its_bounds(client, db):
    assert "Not searched" in text(client.get("/classes/?n=5&min_factor=1.618&max_factor=1.618"))
    page = text(client.get("/classes/?n=5&max_factor=1.6"))
    assert "Not searched" not in page and NOTE in page


def test_the_atlas_and_its_link_to_a_sweep(client, db):
    rounded, short = (client.get(f"/atlas/5/?max_factor={bound}") for bound in ("1.618", "1.6"))
    assert [str(factor) for factor in rounded.context["bands"][0][0]] == ["a2"]
    assert not short.context["bands"] and NOTE in text(short) and "max_factor=1.6&" in short.text


def test_sweeps_by_form_and_api(client, db):
    def launch(bound):
        return client.post("/api/sweeps", f'{{"n": 5, "max_factor": {bound}}}', "application/json").json()

    rounded, short = launch("2.618"), launch("2.6")
    assert (rounded["cases"], rounded["notes"], short["cases"]) == (3, [], 2)
    assert "1+a2 = 2.6180" in short["notes"][0]
    assert short["notes"][0] in text(client.get(f"/sweeps/{short['id']}/"))
    assert client.post("/sweeps/new/", {"n": "5", "max_factor": "2,618"}).url == f"/sweeps/{rounded['id']}/"
    assert launch(rounded["max_factor"])["id"] == rounded["id"]


def test_a_stored_sweep_keeps_its_factors(transactional_db):
    """Earlier releases took 2.618 as exact, and so left 1+a2 out."""
    sweeps.launch(read_range("5", "2.6", "", "", "all"))
    Sweep.objects.update(max_factor=2.618)
    sweeps.launch(read_range("5", "2.618", "", "", "all"))
    content = dump()
    empty()
    load(io.BytesIO(content))
    old, new = (sweeps.sweep_data(each) for each in Sweep.objects.order_by("max_factor"))
    assert (old["max_factor"], old["cases"], new["cases"]) == (2.618, 2, 3)
    assert "1+a2 = 2.61803" in json.dumps(old["notes"]) and not new["notes"]


def test_a_number_in_json_keeps_its_last_zero(client, db):
    """5a2 is 8.09017."""
    short, rounded = (
        client.post("/api/sweeps", f'{{"n": 5, "max_factor": {bound}}}', "application/json").json()
        for bound in ("8.09", "8.090")
    )
    assert rounded["cases"] == short["cases"] + 1 and "5a2 = 8.0902" in short["notes"][0]
