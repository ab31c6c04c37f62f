"""Searches and sweeps over markings, through the API."""

import pytest

from tests.helpers.jobs import work_off
from tests.known import PENROSE

GOLDEN = {"n": 5, "factor": "a2"}
EQUAL_LEGS = {
    "n": 4,
    "edges": [{"length": [1, 0], "plain": True}, {"length": [0, 1], "plain": True}],
    "prototiles": [{"angles": [1, 1, 2], "edges": [0, 0, 1], "arrows": "..."}],
}


def post(client, what, **fields):
    return client.post(f"/api/{what}", fields, content_type="application/json")


def test_a_class_gives_the_marking_that_finds_it_again(client, db):
    search = post(client, "searches", **GOLDEN, tiles="half-rhombs", kinds=2).json()
    assert (search["tiles"], search["kinds"], search["plain"]) == ("1,1,3 1,2,2@(a2-1)", 2, False)
    work_off()
    answer = client.get(f"/api/searches/{search['id']}").json()
    assert (answer["markings"], [each["label"] for each in answer["classes"]]) == (18, [PENROSE])
    found = client.get(f"/api/classes/{PENROSE}").json()
    again = post(client, "searches", **GOLDEN, tiles=found["tile_set"]).json()
    assert again["id"] != search["id"] and again["marking"] == found["marking"] == "b+c+d+a+b+c-"
    assert post(client, "searches", **GOLDEN, tiles=again["tiles"], marking=again["marking"]).json() == again


def test_sweeps_take_the_same_options(client, db):
    plain = post(client, "sweeps", n=4, max_factor=2, subsets=1, plain=True).json()
    marked = post(client, "sweeps", n=4, max_factor=2, tiles=EQUAL_LEGS).json()
    assert [(each["plain"], each["marking"]) for each in plain["searches"]] == [(True, None)] * 2
    assert [(each["plain"], each["marking"]) for each in [marked, *marked["searches"]]] == [(False, "a.a.b.")] * 3


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"kinds": 0}, "kinds: A length may have from 1"),
        ({"plain": "perhaps"}, "plain: "),
        ({"kinds": 2, "arrows": "standard"}, "kinds: Standard arrows"),
        ({"tiles": EQUAL_LEGS}, "tiles: The tile set belongs to n = 4"),
        ({"tiles": {"n": 5}}, "tiles: "),
        ({"tiles": EQUAL_LEGS, "marking": "+++"}, "marking: The tiles have their marks"),
    ],
)
def test_bad_markings_are_refused(client, db, fields, cause):
    response = post(client, "searches", **GOLDEN, **fields)
    assert response.status_code == 400 and response.json()["detail"].startswith(cause)
