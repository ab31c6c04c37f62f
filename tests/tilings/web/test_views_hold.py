"""After any control is used, a reload shows the same view, and the file equals the preview.

The controls are read from each page, so a new one is tried without a change here.
"""
# ruff: noqa: F811

import json
import random
from urllib.parse import urlencode
from urllib.request import Request, urlopen

import pytest
from playwright.sync_api import expect

from searchcore import RandomSubstitution, Recipe, named_rule
from searchcore.compose import write_query
from searchcore.formats import recipe_data
from tests.helpers.browsing import address, browser, page  # noqa: F401 (fixtures)
from tests.helpers.controls import RECORDER, assert_painted, controls, settle, use_each_kind, view
from tests.helpers.drawings import paths
from tests.helpers.processes import fetch, wait_for
from tests.known import LARGE, SIGNATURES, SMALL
from tilings.web.purposes import PURPOSES
from tilings.web.views.lookup import SAMPLE

pytestmark = pytest.mark.slow

SOURCES = ("classic", "counted", "found", "imported", "composed")
CUTTING = ("merge on", "sliver", "kerf", "loose", "sheet")
MOST_COMPARED = 15_000  # tiles


def post(address, data):
    with urlopen(Request(address, json.dumps(data).encode(), {"Content-Type": "application/json"})) as response:
        return json.load(response)


def open_source(page, address, source):
    """Open the page of a rule from that source, as people arrive at it, at a level with few tiles."""
    if source == "classic":
        page.goto("/classics/penrose-rhombs/")
        page.goto(f"{page.url}?level=5&palette=sunset")
    elif source == "counted":
        page.goto(f"/rules/{LARGE}/{'.'.join(SIGNATURES)}/?level=1")
    elif source == "found":
        find = post(f"{address}/api/finds", {"n": 7, "factor": "3+5a2+6a3", "symmetric": True})
        rule = wait_for(lambda: json.loads(fetch(f"{address}/api/finds/{find['id']}")).get("rule"))
        page.goto(f"{rule['page']}?level=0")
        expect(page.get_by_label("Start from")).to_have_value("star")
    elif source == "imported":
        page.goto(f"/lookup/?{urlencode({'text': SAMPLE})}")
        page.goto(page.locator("main a[href*='found=sound']").last.get_attribute("href") + "&level=5")
    else:
        recipe = Recipe([RandomSubstitution(SMALL), named_rule(LARGE, SIGNATURES)], 2, 1, seed=4)
        saved = post(f"{address}/api/compositions", {"title": "Two steps", "recipe": recipe_data(recipe)})
        page.goto(f"/compositions/{saved['id']}/")
    expect(page.locator("#analysing")).to_have_count(0, timeout=120_000)  # Its findings change the page's words.
    settle(page)


def file(page, link):
    response = page.request.get(link.get_attribute("href"))
    assert response.ok, response.text()
    return response.body()


def assert_reload_shows_the_same(page, control):
    before = view(page)
    page.reload()
    settle(page)
    after = view(page)
    same_picture = after.pop("picture") == before.pop("picture")  # which is too long to print
    assert after == before and same_picture, f"after {control}, at {page.url}"


def walk_viewer(page, seed):
    """Use every kind of control. Returns their names, and after how many of them a file could be compared."""
    used, compared = [], 0
    for control in use_each_kind(page, random.Random(seed)):
        used.append(control)
        assert_reload_shows_the_same(page, control)
        if page.locator("#view-size[aria-invalid]").count():  # A mistaken width gives no files.
            page.locator("#view-size").clear()
            settle(page)
        link = page.locator("#view-downloads").get_by_role("link", name="SVG", exact=True)
        if link.count():
            page.get_by_role("button", name="Whole").click()
            drawn = page.locator("canvas").evaluate("canvas => ({ ...canvas.dataset })")
            if drawn["hidden"] == "0" and int(drawn["tiles"]) <= MOST_COMPARED:
                assert_painted(page, file(page, link))
                compared += 1
    return used, compared


@pytest.mark.parametrize("source", SOURCES)
def test_the_viewer(page, address, source):
    page.add_init_script(RECORDER)
    open_source(page, address, source)
    used, compared = walk_viewer(page, source)
    assert {"level", "prototile", "arrows on", "size", "in"} <= set(used) and compared > len(used) / 3


def test_the_composer(page):
    page.add_init_script(RECORDER)
    page.goto(f"/compose/?step={SMALL}&level=2&prototile=2&palette=delft")
    settle(page)
    used, compared = walk_viewer(page, 3)
    assert {"do shuffle", "do reseed", "seed"} <= set(used) and compared > len(used) / 3


@pytest.mark.parametrize(("source", "purpose"), [*zip(SOURCES, PURPOSES, strict=True), ("shuffled", "figure")])
def test_the_download_panel(page, address, source, purpose):
    if source == "shuffled":
        page.goto(f"/compose/?{write_query(Recipe(RandomSubstitution(SMALL), 3, 2, flips='0,s30'))}")
    else:
        open_source(page, address, source)
    page.locator("#view-downloads").get_by_role("link", name=PURPOSES[purpose].title).click()
    page.wait_for_load_state()
    if source != "shuffled":
        page.get_by_label("or number of tiles").fill("60")  # for speed
        settle(page)
    # The purposes share most controls. The poster tries them all, and the others their own and a sample.
    chance = random.Random(source)
    shared = sorted({each["kind"] for each in controls(page)} - {"tiles", "set tiles", *CUTTING})
    used, compared = [], 0
    for control in use_each_kind(page, chance, [] if purpose == "poster" else chance.sample(shared, len(shared) - 4)):
        used.append(control)
        assert_reload_shows_the_same(page, control)
        if page.locator("#shown path").count():
            link = page.locator("#file-recipe").get_attribute("href")
            svg = page.request.get(link.replace("recipe.json", "patch.cut.svg" if purpose == "cutter" else "patch.svg"))
            shown = page.locator("#shown path").evaluate_all(
                "paths => paths.map((path) => Object.fromEntries([...path.attributes].map((a) => [a.name, a.value])))"
            )
            assert shown == [path.attrib for path in paths(svg.body())], control
            compared += 1
    assert "tiles" in used and compared > len(used) / 2
    assert all(file(page, link) for link in page.locator("#files a").all())
