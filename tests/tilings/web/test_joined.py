"""Joined tiles on the pages, in their pictures and downloads, and in the API."""

import json

import pytest

from searchcore import Problem, classic, export, to_json
from tests.helpers.drawings import outlines, paths
from tests.known import SMALL, SQUARES

pytestmark = pytest.mark.django_db
KNOWN = classic("penrose-rhombs")
NAME = f"{KNOWN.label}/{'.'.join(KNOWN.signatures)}"


@pytest.mark.parametrize(
    ("address", "switch", "joined"),
    [
        (f"/rules/{NAME}/", "on", True),
        (f"/rules/{NAME}/?join=off", "on", False),
        (f"/rules/{NAME}/?Join=D+a+b", "a,b,d", "a,b,d"),
        ("/compose/?step=ammann-beenker", "on", True),
        (f"/compose/?step={SQUARES}", "on", False),
        ("/compose/?step=danzer", None, False),
        (f"/compose/?step={SMALL}&join=on", None, False),
    ],
)
def test_only_a_classic_opens_joined_and_only_halves_have_a_switch(client, address, switch, joined):
    page = client.get(address).context
    assert (page["join"], page["style"].join, page["style"].outlines) == (switch, joined, not joined)
    assert ("join=" in page["drawn"]) is bool(switch) is bool(page["scene"]["join"])


def test_the_pictures_of_a_classic_are_joined(client, finish):
    finish(Problem(8, "a3", "1,3,4@a2 2,2,4@a4"), threads=1)
    thumbnail = client.get(f"/classes/{classic('ammann-beenker').label}/thumbnail.svg").content
    assert sorted(len(each) for path in paths(thumbnail) for each in outlines(path)) == [3, 3, 3, 4, 4]
    usual, joined, parted = (
        client.get(f"/compose/picture.svg?step=penrose-rhombs{query}").content
        for query in ("", "&join=on", "&join=off")
    )
    assert usual == joined != parted


def test_downloads_and_the_api_join_when_they_are_asked_to(client):
    def patch(query):
        return client.post(f"/api/patch?level=3&{query}", to_json(KNOWN.rule), "application/json")

    assert [json.loads(patch(query).content).get("join") for query in ("", "join=on", "join=d")] == [None, "a,d", "d"]
    assert client.get(f"/api/rules/{NAME}?format=csv&join=on").content == export(KNOWN.rule, "csv", join=True)
    assert "joined" in client.get("/compose/patch.json?step=P3&level=2&join=on").json()
    for response in (
        patch("join=b,c"),
        client.get(f"/rules/{NAME}/?join=b,c"),
        client.get("/compose/?step=P3&join=b,c"),
    ):
        assert response.status_code == 400 and b"strips that never end" in response.content


def test_a_rep_tile_opens_as_its_polygon_in_several_colours(client):
    style = client.get("/classics/chair/", follow=True).context["style"]
    assert style.join and style.colour == "rotation"
