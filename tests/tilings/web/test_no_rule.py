"""A "no rule" names its markings, shows its proof as soon as there is one, and can be cited."""

import json
import re
import textwrap

import pytest

from searchcore import InputError, Problem, TileSet, half_rhombs, read_certificate, special_set
from searchcore.search import read_hunt
from tests.helpers.jobs import work_off
from tests.helpers.responses import text
from tilings.atlas import results
from tilings.atlas.screenings import screen_up_to
from tilings.catalogue import coverage
from tilings.catalogue.no_rule import read_claim, read_name
from tilings.models import Search
from tilings.work import control, hunts

EIGHT = {"n": 8, "factor": "1+a3", "tiles": "1,3,4 2,2,4 2,3,3 1,2,5", "arrows": "standard"}
ELEVEN = {"n": 11, "factor": "a3+2a4+2a5"}
ELEVEN_NAME = "none-1.4.6-1.5.5-2.3.6-2.4.5-3.3.5-f0.0.1.2.2-standard"
NO_ARROWS = "No standard arrows exist"


@pytest.mark.parametrize(
    ("address", "fields"),
    [
        ("/searches/new/", EIGHT),
        ("/searches/new/", {"n": 7, "factor": "a2", "tiles": "1,1,5 1,1,5", "arrows": "standard"}),
        ("/sweeps/new/", {"n": 8, "max_factor": "3", "subsets": "2", "arrows": "standard"}),
        ("/hunts/new/", {"n": 8, "factor": "a2", "arrows": "standard"}),
    ],
)
def test_forms_refuse_standard_arrows_where_none_exist(client, db, address, fields):
    response = client.post(address, fields)
    assert response.status_code == 400 and "No arrow choice is standard" in response.context["form"].errors["arrows"][0]
    assert not Search.objects.exists()


def test_the_api_keeps_its_answer_and_says_first_that_no_standard_arrows_exist(client, db):
    answer = client.post("/api/searches", EIGHT, "application/json").json()
    assert next(iter(answer.values())).startswith(NO_ARROWS)
    assert (answer["complete"], answer["classes"], answer["reason_code"]) == (True, 0, "no_standard_arrows")
    page = client.get(f"/searches/{answer['id']}/")
    assert NO_ARROWS in text(page) and "Complete." not in text(page) and "Cite" not in text(page)
    for address in ("/searches/", "/work/"):
        assert "no standard arrows exist" in text(client.get(address))
    assert "has 0 complete searches" in text(client.get("/completeness/"))


def test_a_sweep_without_standard_arrows_does_not_credit_the_matrices(client, db):
    fields = {"n": 8, "max_factor": "3.5", "tiles": EIGHT["tiles"], "arrows": "standard"}
    answer = client.post("/api/sweeps", fields, "application/json").json()
    by_matrices = sum(bool(Problem(8, each["factor"], EIGHT["tiles"]).obstruction) for each in answer["searches"])
    assert next(iter(answer.values())).startswith(NO_ARROWS) and answer["complete"]
    assert (answer["ruled_out"], answer["no_standard_arrows"]) == (by_matrices, answer["cases"] - by_matrices)
    page = text(client.get(f"/sweeps/{answer['id']}/"))
    assert NO_ARROWS in page and "matrices" not in page
    assert results.swept(8) == []
    listed = text(client.get("/classes/", {"n": 8, "tiles": "special", "max_factor": 3, "standard": "yes"}))
    assert NO_ARROWS in listed and "Launch this search" not in listed


@pytest.mark.slow
def test_the_commands_say_first_that_no_standard_arrows_exist(tilings):
    asked = "--n", 8, "--tiles", *EIGHT["tiles"].split(), "--arrows", "standard"
    search = tilings.run("search", "--factor", "1+a3", *asked)
    assert search.returncode == 0 and search.stdout.startswith(NO_ARROWS) and "0 classes" in search.stdout
    sweep = tilings.run("sweep", "--max-factor", "3.5", *asked)
    assert sweep.returncode == 0 and sweep.stdout.startswith(NO_ARROWS) and "without standard arrows" in sweep.stdout


def test_what_the_screen_proves_shows_before_and_during_the_search(client, db):
    form = client.get("/searches/new/", ELEVEN)
    url = client.post("/searches/new/", ELEVEN).url
    for page in (form, client.get("/searches/preview/", ELEVEN), client.get(url)):
        assert "Already proved: there is no rule with standard arrows" in text(page)
        assert f"/no-rule/{ELEVEN_NAME}/certificate.json" in page.text
    for address in ("/searches/", "/work/"):
        assert f'<a href="/no-rule/{ELEVEN_NAME}/">no rule with standard arrows</a>' in client.get(address).text
    certificate = read_certificate(client.get(f"/no-rule/{ELEVEN_NAME}/certificate.json").content)
    assert certificate.fault() is None
    assert certificate.claim.endswith("T(3,3,5) has no rule with standard arrows.")


def test_nothing_is_called_proved_where_there_are_rules(client, db):
    fields = {"n": 7, "factor": "3+3a2+3a3"}
    assert "proved" not in text(client.get("/searches/preview/", fields))
    name = "none-1.2.4-1.3.3-2.2.3-f3.3.3-standard"
    page = text(client.get(f"/no-rule/{name}/"))
    assert "Not proved in this catalogue" in page and "Cite" not in page
    assert {client.get(f"/no-rule/{name}/{file}").status_code for file in ("citation.bib", "certificate.json")} == {404}


def test_a_search_with_classes_refutes_the_claim(client, paper):
    for family in ("all", "standard", "marking-pmm.ppp.ppm"):
        page = text(client.get(f"/no-rule/none-1.2.4-1.3.3-2.2.3-f1.1-{family}/"))
        assert "A false claim" in page and "Cite this result" not in page


def test_a_search_of_standard_arrows_proves_nothing_of_others(client, transactional_db):
    control.launch(Problem(7, "2", arrows="standard"))
    work_off()
    assert "Cite this result" in text(client.get("/no-rule/none-1.2.4-1.3.3-2.2.3-f2-standard/"))
    assert "Not proved" in text(client.get("/no-rule/none-1.2.4-1.3.3-2.2.3-f2-kinds2/"))
    assert "no rule with standard arrows" in text(client.get("/work/"))


NONES = {
    "all arrowed. Proved by an exhaustive search": lambda: control.launch(Problem(7, "2")),
    "all arrowed. Proved by areas and lengths": lambda: control.launch(Problem(7, "a2", "1,1,5")),
    "with standard arrows. Proved by a certificate": lambda: control.launch(Problem(7, "9+a2", arrows="standard")),
    "arrowed or plain, apart from redundant classes": lambda: control.launch(
        Problem(5, "a2", "1,1,3", kinds=2, plain=True)
    ),
    "with the marking": lambda: control.launch(Problem(5, "a2", TileSet.of(half_rhombs(5), "+-++++"))),
    "no set of up to 3 of the triangles": lambda: hunts.launch(read_hunt(7, "a2", most=3)),
}


@pytest.mark.parametrize("family", NONES)
def test_a_citation_names_its_family_and_leads_back(client, transactional_db, family):
    search = NONES[family]()
    work_off()
    citation = client.get(search.get_absolute_url()).context["citation"]
    claim = citation.proof.claim
    assert family in str(citation) and str(claim) in citation.bibtex
    bibtex = client.get(f"{claim.url}citation.bib").text
    mailed = "\n> ".join(textwrap.wrap(str(citation), 30))
    for pasted in (str(citation), bibtex, mailed, f"https://example.org{claim.url}", str(citation).replace("-", "–")):
        assert read_claim(pasted) == claim
        assert client.post("/lookup/", {"text": pasted}).url == claim.url
    assert str(citation) in text(client.get(claim.url))


def test_a_certificate_is_checked_when_it_is_read_back(client, db):
    name = "none-1.2.4-1.3.3-2.2.3-f4.1-all"
    content = client.get(f"/no-rule/{name}/certificate.json").text
    assert client.post("/lookup/", {"text": content}).url == f"/no-rule/{name}/"
    with pytest.raises(InputError, match="does not hold"):
        read_claim(json.dumps(json.loads(content) | {"factor": [1, 1, 0]}))
    assert read_claim("n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1-ba.cba.ccb") is read_claim('{"format": "other"}') is None


@pytest.mark.parametrize(
    "name",
    [
        "nothing",
        "none-1.3.4-f2-standard",
        "none-1.2.4-1.1.3-f2-all",
        "none-1.2.4-f0-all",
        "none-1.2.4-f1.1.1.1.1-all",
        "none-0.0.0-f2-all",
        "none-1.2.4-f999999-all",
        "none-1.2.4-f2-kinds0",
        "none-1.2.4-f2-marking-pp",
        "none-1.2.4-f2-marking-ppp.ppp",
        "none-upto3-1.2.4-f2-kinds2",
    ],
)
def test_a_wrong_name_is_refused(client, db, name):
    with pytest.raises(InputError):
        read_name(name)
    assert client.get(f"/no-rule/{name}/").status_code == 404


def test_lists_show_what_a_screening_has_proved(client, db):
    screen_up_to(special_set(7), 8.2)
    asked = {"n": 7, "tiles": "special", "factor": "4+a2"}
    page = client.get("/classes/", asked)
    assert "With standard arrows, there is no rule at this factor." in text(page)
    link = re.search('href="([^"]*)" rel="nofollow">Certificate and citation', page.text)[1]
    assert read_certificate(client.get(f"{link}certificate.json").content).fault() is None


def test_a_range_that_is_too_long_to_list_says_how_far_it_is_complete(client, transactional_db):
    client.post("/sweeps/new/", {"n": 7, "max_factor": "3.3", "arrows": "standard"})
    work_off()
    asked = {"n": 7, "tiles": "special", "standard": "yes", "irrational": "yes"}
    for bound in (6, 60):
        assert "Complete up to λ = 3.24 for the special set, with standard arrows." in text(
            client.get("/classes/", asked | {"max_factor": bound})
        )
    assert coverage.MAX_FACTORS >= results.MAX_FACTORS  # The lists can bear out every range that the atlas names.


@pytest.mark.parametrize(
    ("name", "is_false"),
    [
        ("none-1.2.4-1.3.3-2.2.3-f1.1.1-standard", True),
        ("none-1.2.4-1.3.3-2.2.3-f1.1-kinds2-plain", True),
        ("none-1.2.4-1.3.3-2.2.3-f1.1-marking-pmm.ppp.ppm", True),
        ("none-upto3-1.1.5-1.2.4-1.3.3-2.2.3-f1.1-all", True),
        ("none-upto2-1.1.5-1.2.4-1.3.3-2.2.3-f1.1-all", False),
        ("none-1.1.5-1.3.3-2.2.3-f1.1-all", False),
    ],
)
def test_a_claim_that_the_catalogue_refutes_is_called_false(client, paper, name, is_false):
    page = client.get(f"/no-rule/{name}/")
    assert page.status_code == 200 and ("This claim is false" in text(page)) == is_false
