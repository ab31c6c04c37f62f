"""Six errands of new users, each from the home page of a new catalogue with its atlas, in real Chromium."""
# ruff: noqa: F811

import csv
import io
import json
import re

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.helpers.browsing import PATIENCE, browser, download, page, redrawn  # noqa: F401 (fixtures)
from tests.helpers.drawings import read_dxf
from tests.helpers.processes import Installation, fetch, wait_for
from tilings import __version__
from tilings.web.views.lookup import SAMPLE

pytestmark = pytest.mark.slow

DROP = """(text) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], "mine.csv"));
  document.querySelector("h1").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("errands")) as installation:
        installation.environment["TILINGS_ATLAS"] = "yes"
        _, address = installation.serve("--jobs", 1)
        wait_for(lambda: "half-atlas" not in fetch(f"{address}/glossary/"), 300)
        wait_for(lambda: "still being analysed" not in fetch(f"{address}/atlas/"), 300)
        yield address


def click(page, name, **options):
    page.get_by_role("link", name=name, **options).first.click()


def ask(page, words):
    page.get_by_label("Search the catalogue").fill(words)
    page.keyboard.press("Enter")


def test_a_beautiful_tiling_as_a_wallpaper(page):
    page.goto("/")
    click(page, "Elevenfold, on just 5 triangles")
    expect(page.locator("#about")).to_contain_text("enlarges each of 5 triangles")
    palette = page.url.rpartition("palette=")[2]
    click(page, "Wallpaper")
    expect(page.locator("[name=palette]:checked")).to_have_value(palette)
    assert Image.open(io.BytesIO(download(page, "Download PNG"))).size == (1920, 1080)


def test_a_sevenfold_panel_with_pieces_of_two_centimetres(page):
    page.goto("/")
    click(page, "Sevenfold, on 3 triangles")
    click(page, "Laser cutter")
    page.get_by_label("Shortest edge").fill("2 cm")
    expect(page.locator("#pieces")).to_contain_text("44.9")
    page.get_by_role("button", name="Merge the slivers").click()
    expect(page.get_by_text("may break")).to_have_count(0)
    assert read_dxf(download(page, "DXF")).header["$EXTMAX"] == (600, 400, 0)


def test_the_papers_search_a_citation_and_what_is_known_for_eleven(page):
    page.goto("/")
    page.locator("#paper a").last.click()
    expect(page.locator("#paper")).to_contain_text("90 classes where we find 94", timeout=PATIENCE)
    page.locator("#classes a.card").first.click()
    page.locator("a[href^='/rules/']").first.click()
    citation = page.locator("#citation").inner_text()
    assert citation.startswith("The tilings authors.") and __version__ in citation and "127.0.0.1" not in citation
    click(page, "Atlas", exact=True)
    click(page, "n = 11", exact=True)
    expect(page.locator("#results")).to_contain_text("at most 5 prototiles and λ ≤ 10.4")
    expect(page.locator("#results")).to_contain_text("the finder has a rule with 11-fold symmetry at λ ≈ 20.17")
    page.goto("/classes/?n=11&prototiles=5&family=inscribed&irrational=yes&max_factor=10")
    expect(page.locator("#coverage")).to_contain_text("No such class exists")


def test_the_symmetric_pisot_rules_with_the_vertices_and_peaks_of_one(page):
    page.goto("/")
    ask(page, "5, 7, 8, 12")
    for name in ("irrational", "Pisot", "global symmetry"):
        page.locator(".facet").get_by_role("link", name=re.compile(f"^{name} [0-9]")).click()
    expect(page.locator(".facet").first).to_have_text(re.compile(r"n = 5 .*n = 7 1,5.*n = 8 .*n = 12 ", re.DOTALL))
    click(page, "Rules", exact=True)
    page.locator("#rules tbody a").first.click()
    page.get_by_role("link", name="Table of peaks").click(timeout=PATIENCE)
    peaks = list(csv.DictReader(io.StringIO(download(page, "as CSV").decode())))
    assert len(peaks) > 100 and {"h1", "h4", "kx", "intensity"} < set(peaks[0])
    page.go_back()
    assert b"internal_x3" in download(page, "Download the vertices")


def test_penrose_and_a_random_substitution_on_a_phone(page):
    page.set_viewport_size({"width": 390, "height": 780})
    page.goto("/")
    ask(page, "penrose")
    expect(page.get_by_role("heading", name="Penrose rhombs")).to_be_visible()
    expect(page.locator("#view-status")).to_contain_text("triangles")
    assert 50 < int(page.locator("canvas").get_attribute("data-tiles")) < 1_500
    redrawn(page, page.get_by_role("button", name="Full screen").tap)
    assert page.locator("canvas").bounding_box()["height"] > 500
    page.get_by_role("button", name="Full screen").tap()
    click(page, "tilings", exact=True)
    click(page, "Random tilings")
    click(page, "Three rules")
    expect(page.locator("#view-status")).to_contain_text("tiles")
    before = page.locator("canvas").evaluate("canvas => canvas.toDataURL()")
    click(page, "New seed")
    expect(page.get_by_role("link", name="The saved seed")).to_be_visible()
    expect(page.locator("#view-status")).to_contain_text("tiles")
    assert page.locator("canvas").evaluate("canvas => canvas.toDataURL()") != before
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_a_rule_in_floats_and_a_search_near_it_that_waits(page, address):
    page.goto("/")
    page.evaluate(DROP, SAMPLE)
    expect(page.locator("#readings")).to_contain_text("A classic: Penrose kites and darts")
    page.locator("#readings a[href^='/rules/']").last.click()
    click(page, "search for rules near it")
    page.get_by_label("Inflation factor").fill("5+7a2")
    page.get_by_role("button", name="Search").click()
    page.get_by_role("button", name="Pause").click()
    expect(page.get_by_role("button", name="Resume")).to_be_visible()
    click(page, "tilings", exact=True)
    click(page, "My work")
    page.get_by_role("region", name="Paused").get_by_role("link").click()
    page.get_by_text("Cancel", exact=True).click()
    expect(page.get_by_text("discards the progress")).to_be_visible()
    page.get_by_role("button", name="Yes, cancel it").click()
    expect(page.locator("#outcome")).to_contain_text("cancelled")
    assert (
        json.loads(fetch(f"{address}/api{page.url.removeprefix(address).rstrip('/')}/progress"))["state"] == "cancelled"
    )
