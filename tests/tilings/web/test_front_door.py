"""The search box, lists of names, the order of browsing, the manual and citations."""

import re
from urllib.parse import urljoin, urlsplit

import pytest

from searchcore import Problem, classic
from tests.helpers.responses import text
from tests.known import LARGE, SIGNATURES, SMALL
from tilings import __version__

pytestmark = pytest.mark.django_db

RULE = f"/rules/{LARGE}/{'.'.join(SIGNATURES)}/"


@pytest.mark.parametrize(
    ("typed", "count"),
    [
        ("7", 100),
        ("n = 7", 100),
        ("Sevenfold", 100),
        ("7-fold", 100),
        ("n=7, 1+a2", 3),
        ("λ = a2+a3", 3),
        ("5.049", 94),
    ],
)
def test_the_box_takes_an_n_or_a_factor(client, paper, typed, count):
    selection = client.get("/lookup/", {"text": typed}, follow=True).context["selection"]
    assert sum(group.size for group in selection.groups if group.standard) == count
    assert {group.factor.n for group in selection.groups} == {7}


@pytest.mark.parametrize(("typed", "name"), [("penrose", "Penrose rhombs"), ("kites", "kites"), ("Beenker", "Beenker")])
def test_the_box_takes_part_of_a_name(client, typed, name):
    assert name in client.get("/lookup/", {"text": typed}, follow=True).context["classic"].name


def test_the_box_says_when_it_knows_nothing(client, paper):
    assert client.get("/lookup/", {"text": "zebra"}).status_code == 400


@pytest.mark.parametrize("joint", ["\n", "\r\n\r\n", '",\n"'])
def test_many_names_give_a_table(client, paper, joint):
    typed = joint.join([SMALL, f"{LARGE}/{'.'.join(SIGNATURES)}", "<b>nothing", "ammann-beenker"])
    page = client.post("/lookup/", {"text": typed})
    lines = client.post("/api/lookup/lines", typed, "text/plain").json()
    assert [line["label"] for line in lines] == [SMALL, LARGE, None, classic("ammann-beenker").label]
    assert [line["rules"] for line in lines] == ["3", "540", None, None] and lines[2]["error"]
    assert RULE in page.text and "not in this catalogue" in text(page) and "<b>" not in page.text


def test_browsing_puts_periodic_tilings_last_and_can_hide_them(client, paper, finish):
    finish(Problem(4, "a2"))
    last = client.get("/classes/?view=table&max_factor=3").context["rows"][-1]
    assert last.factor.n == 4 == client.get("/api/classes").json()["items"][0]["n"]
    hidden = client.get("/classes/" + client.get("/classes/").context["lattice_query"])
    assert {group.factor.n for group in hidden.context["selection"].groups} == {5, 7}


def test_every_link_of_the_manual_leads_somewhere(client):
    queue, pages = re.findall('href="(/manual/docs[^"]*)"', client.get("/").text), {}
    assert queue[0].endswith("wallpaper.md")
    for address in [*queue, "/manual/README.md"]:
        queue += [
            urljoin(address, link) for link in re.findall('(?:href|src)="([^"/h][^"]*)"', client.get(address).text)
        ]
    for link in map(urlsplit, set(queue)):
        page = pages.setdefault(link.path, pages.get(link.path) or client.get(link.path))
        assert page.status_code == 200 and f'id="{link.fragment}"' * bool(link.fragment) in page.text, link
    assert client.get("/manual/../pyproject.toml").status_code == client.get("/manual/run").status_code == 404


@pytest.mark.parametrize(
    ("url", "cited"),
    [
        (None, False),
        ("http://127.0.0.1:8000", False),
        ("http://10.0.0.5", False),
        ("https://tilings.example.org", True),
    ],
)
def test_a_citation_has_its_author_and_version_and_only_a_public_address(client, settings, url, cited):
    settings.PUBLIC_URL = url and urlsplit(url)
    for citation in (str(client.get(RULE).context["citation"]), client.get(f"{RULE}citation.bib").text):
        assert "The tilings authors" in citation and __version__ in citation
        assert ("http" in citation, f"{url}{RULE}" in citation) == (cited, cited)
