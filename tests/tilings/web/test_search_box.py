"""What people type into the search box leads where they meant to go."""

from urllib.parse import parse_qsl, urlsplit

import pytest

from tilings.models import Factor
from tilings.web.destinations import _PAGES, advice, destination

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def catalogue(db):
    for n in (4, 5, 7, 8, 12):
        Factor.objects.create(n=n, coefficients="2" + ",0" * (n // 2 - 1), value=2, is_pv=True, is_unit=False)


ELEVEN = {"n": "11", "factor": "2a4+2a5+a3"}
LISTS = {
    **{text: {"factor": "phi"} for text in ("phi", "golden ratio", "The Golden Mean", "tau", "λ = phi")},
    "φ": {"factor": "φ"},
    "silver ratio": {"factor": "(1+sqrt(2))"},
    "square root of 2": {"factor": "sqrt(2)"},
    "2+√3": {"factor": "2+√3"},
    "phi^2": {"factor": "phi^2"},
    "A2": {"factor": "a2"},
    "2cos(pi/9)": {"n": "9", "factor": "2cos(pi/9)"},
    "2": {"factor": "2"},
    "4 + a2": {"factor": "4 + a2"},
    "factor 5": {"factor": "5"},
    **dict.fromkeys(("11 2a4+2a5+a3", "11, 2a4+2a5+a3", "n=11 λ=2a4+2a5+a3", "2a4+2a5+a3, n = 11"), ELEVEN),
    **dict.fromkeys(("elevenfold 2a4+2a5+a3", "11-fold rules with factor 2a4+2a5+a3", "n11 2a4+2a5+a3"), ELEVEN),
    "7 1,1,0": {"n": "7", "factor": "1,1,0"},
    "7 3": {"n": "7", "factor": "3"},
    "11 33.94": {"n": "11", "min_factor": "33.935", "max_factor": "33.945"},
    "1,618": {"min_factor": "1.6175", "max_factor": "1.6185"},
    **{text: {"n": "7"} for text in ("7", "seven", "Sevenfold", "7 fold symmetry", "heptagonal tilings", "n = 7")},
    "5-7": {"n": "5-7"},
    "n = 5, 7": {"n": "5, 7"},
    "decagonal": {"n": "5,10"},
    "Pisot": {"pv": "yes"},
    "non-Pisot sevenfold": {"n": "7", "pv": "no"},
    "7 standard arrows": {"n": "7", "standard": "yes"},
    "1,2,4 1,3,3 2,2,3": {"tiles": "1,2,4 1,3,3 2,2,3"},
    "T(1,2,4)": {"tiles": "t(1,2,4)"},
    "7 special": {"n": "7", "tiles": "special"},
}


@pytest.mark.parametrize("text", LISTS)
def test_words_for_an_n_a_factor_or_a_set_open_its_list(text):
    address = urlsplit(destination(text))
    assert (address.path, dict(parse_qsl(address.query))) == ("/classes/", LISTS[text])


@pytest.mark.parametrize(
    ("text", "address"),
    [
        ("Robinson", "/classics/penrose-kites/"),
        ("kite", "/classics/penrose-kites/"),
        ("sphi", "/classics/sphinx/"),
        ("Baake", "/classics/tuebingen/"),
        ("tubingen", "/classics/tuebingen/"),
        ("Danzer", "/classics/?name=Danzer"),
        ("Golomb", "/classics/?name=Golomb"),
        ("Conway", "/classics/?name=Conway"),
        ("Help", "/manual/README.md"),
        ("laser cutter", "/manual/docs/guides/cut-a-panel.md"),
        ("prototiles", "/glossary/#prototile"),
        ("hinx", None),
    ],
)
def test_words_for_a_name_a_page_or_a_term_open_it(text, address):
    assert destination(text) == address


def test_every_page_that_has_a_word_exists(client):
    for words in _PAGES.values():
        word = words.replace("(new )?", "").split("|")[0].split("(")[0].replace("?", "")
        assert client.get(destination(word), follow=True).status_code == 200, word


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("banana", "Nothing here goes by these words"),
        ("7 1+a9", "a9"),
        ("n = 99", "n must be from 4 to 60"),
        ("rule.JSON", "name of a file"),
    ],
)
def test_words_that_lead_nowhere_get_their_cause(text, cause):
    assert destination(text) is None and cause in advice(text)


def test_a_tiling_that_is_not_here_gets_its_reason(client):
    response = client.get("/lookup/", {"text": "sub rosa"})
    assert response.status_code == 400 and "cross the sides of their supertiles" in response.text


def test_a_shared_name_lists_all_that_have_it(client):
    page = client.get("/classics/", {"name": "Danzer"}).text
    assert 'id="classic-danzer"' in page and 'id="classic-chair"' not in page
    assert "7-fold original" in page and "not edge to edge" in page
    assert "&lt;b&gt;" in client.get("/classics/", {"name": "<b>"}).text
