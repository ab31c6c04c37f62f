"""A search that the screen has ruled out, on its page."""

import io

from searchcore import Problem, read_certificate, special_set
from tests.helpers.dumps import dump, empty
from tests.helpers.responses import text
from tilings.atlas.screenings import screen_up_to
from tilings.dumps.loading import load


def test_the_page_offers_a_certificate_that_holds(client, finish):
    url = finish(Problem(7, "9+a2")).get_absolute_url()
    page = client.get(url).text
    assert f"{url}certificate.json" in page and "No search was needed" in page
    certificate = read_certificate(client.get(f"{url}certificate.json").content)
    assert certificate.fault() is None and str(certificate.factor) == "9+a2"
    assert read_certificate(client.get(f"/api{url}certificate").content) == certificate


def test_a_search_with_rules_has_none(client, finish):
    url = finish(Problem(7, "1+a2")).get_absolute_url()
    assert "certificate" not in client.get(url).text and client.get(f"{url}certificate.json").status_code == 404


def test_the_atlas_shows_what_a_screening_leaves_open(client, finish):
    screen_up_to(special_set(7), 8.2)
    finish(Problem(7, "1+a2"))
    page = client.get("/atlas/7/", {"size": "special", "max_factor": "8.2"})
    assert "allow 40, and the screen leaves 21 of those. Complete searches have settled 1 more." in text(page)
    assert "The 20 open factors" in text(page) and page.text.count("With standard arrows: The tiles cannot") == 19
    asked = {"n": 7, "tiles": "special", "factor": "4+a2"}
    assert "No such class exists" in text(client.get("/classes/", asked | {"standard": "yes"}))
    assert "not every search" in text(client.get("/classes/", asked))
    whole = dump()
    empty()
    assert load(io.BytesIO(whole))["screenings"] == 1 and dump() == whole
