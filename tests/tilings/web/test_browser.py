"""The main paths, in real Chromium against a real server."""
# ruff: noqa: F811

import json
from urllib.parse import urlsplit

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from searchcore import (
    EdgeByEdge,
    RandomSubstitution,
    Recipe,
    classic,
    named_rule,
    read_recipe,
    read_rule,
    to_json,
    verify,
)
from searchcore.compose.addresses import write_query
from searchcore.drawing import COLOURINGS, Style, mesh_of
from searchcore.drawing.colours import joined_colours
from tests.helpers.browsing import PATIENCE, address, browser, download, page, redrawn  # noqa: F401 (fixtures)
from tests.helpers.drawings import outlines, paths
from tests.helpers.processes import wait_for
from tests.known import LARGE, PLAIN_SIX, SIGNATURES, SMALL, SQUARES

pytestmark = pytest.mark.slow

RULE = f"/rules/{LARGE}/{'.'.join(SIGNATURES)}/"


def test_from_the_form_to_a_verified_download(page):
    loads = []
    page.on("load", loads.append)
    page.goto("/")
    expect(page.get_by_text("94 classes, 34,743 rules")).to_be_visible()
    page.get_by_role("link", name="Launch a search").click()
    page.get_by_label("Prototiles").fill("1,1,5 1,2,4")
    expect(page.locator("#preview")).to_contain_text("No rule can exist")
    page.get_by_label("Prototiles").fill("special")
    page.get_by_label("Inflation factor").fill("7.2959")
    page.get_by_role("button", name="Search").click()
    expect(page.locator("#id_factor_error")).to_contain_text("is a decimal")
    page.get_by_role("link", name="Use 1+a2+2a3").click()
    page.get_by_role("button", name="Search").click()

    expect(page.locator("#outcome")).to_contain_text("Searching")
    page.wait_for_load_state()
    loaded = len(loads)
    expect(page.locator("#outcome")).to_contain_text("Complete", timeout=PATIENCE)
    expect(page.locator("#outcome")).to_contain_text("1,457 classes")
    expect(page.locator("#classes .card")).to_have_count(24)
    expect(page.get_by_role("button", name="Pause")).to_have_count(0)
    assert len(loads) == loaded  # The page followed the search by itself.

    page.locator("#classes .card").first.click()
    page.get_by_role("link", name="Use result 1 of T(2,2,3)", exact=True).click()
    expect(page.get_by_text("No. 1, in the rule")).to_be_visible()
    assert download(page, "Download SVG").startswith(b"<svg")
    assert verify(read_rule(download(page, "Download JSON"))) is None


def test_penrose_rhombs_are_picked_from_pictures(page):
    page.goto("/searches/new/")
    field, preview = page.get_by_label("Prototiles"), page.locator("#preview")
    page.get_by_label("Symmetry n").fill("5")
    page.get_by_label("Inflation factor").fill("a2")
    expect(page.locator("#shapes button")).to_have_count(2)
    page.get_by_role("button", name="None").click()
    page.get_by_role("button", name="1,1,3", exact=True).click()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Space")
    expect(field).to_have_value("1,1,3 1,2,2")
    page.get_by_role("button", name="Take T(1,1,3) twice").click()
    expect(page.locator("#preview figure")).to_have_count(3)
    page.get_by_role("button", name="Remove T(1,1,3)").last.click()
    page.get_by_label("Scale of T(1,2,2)").select_option(label="× 0.618: leg = leg of T(1,1,3)")
    expect(field).to_have_value("1,1,3 1,2,2@1/a2")
    page.get_by_label("Kinds of edge for one length").fill("2")
    expect(preview).to_contain_text("18 markings")
    page.get_by_role("button", name="Search").click()
    expect(page.locator("#classes")).to_contain_text("Penrose rhombs", timeout=PATIENCE)

    page.goto("/searches/new/")
    page.get_by_text("Or give one marking").click()
    file = {"name": "p3.json", "mimeType": "application/json", "buffer": to_json(classic("P3").rule).encode()}
    page.get_by_label("Or upload that file").set_input_files(file)
    expect(page.get_by_label("Marking", exact=True)).to_have_value("b+c+d+ a+b+c-")
    expect(page.get_by_label("Symmetry n")).to_have_value("5")
    expect(page.get_by_label("Scale of T(1,2,2)")).to_have_value("1,2,2@1/a2")
    expect(preview).to_contain_text("Only this marking is searched")


def test_three_clicks_to_a_class_and_on_to_its_tiling(page):
    page.goto("/")
    page.locator("#order-5 a").click()
    page.get_by_role("link", name="not standard").click()
    page.locator("#classes .card").first.click()
    page.get_by_role("link", name="Explore its tiling").click()
    expect(page.locator("#view-status")).to_contain_text("tiles")
    page.get_by_label("Level", exact=True).fill("3")
    assert json.loads(download(page, "JSON", exact=True))["level"] == 3
    assert download(page, "Download BibTeX").startswith(b"@misc")


def test_the_viewer(page):
    page.goto(RULE)
    canvas = page.locator("canvas")
    expect(canvas).to_have_attribute("data-tiles", "919")
    pictures = [redrawn(page, lambda: page.get_by_label("Level", exact=True).fill("20"))]
    expect(page.locator("#view-status")).to_contain_text("× 10^28 tiles")
    assert 1_000 < int(canvas.get_attribute("data-tiles")) < 30_000 and canvas.get_attribute("data-hidden") == "0"
    expect(page.get_by_role("link", name="TikZ level 2")).to_be_visible()

    def drag():
        page.mouse.move(600, 400)
        page.mouse.down()
        page.mouse.move(700, 450)
        page.mouse.up()

    def pinch():
        touch = page.context.new_cdp_session(page)
        for kind, reach in (("touchStart", 30), ("touchMove", 70), ("touchEnd", 0)):
            points = [{"x": 600 + side * reach, "y": 400} for side in (-1, 1) if reach]
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    pictures += [
        redrawn(page, act) for act in (drag, lambda: page.mouse.wheel(0, -100), lambda: canvas.press("ArrowUp"))
    ]
    before = int(canvas.get_attribute("data-tiles"))
    pictures.append(redrawn(page, pinch))
    wait_for(lambda: int(canvas.get_attribute("data-tiles")) < before / 3, 20)
    pictures += [redrawn(page, page.get_by_label(name, exact=True).click) for name in ("Arrows", "Supertile outlines")]
    for colour in ("rotation", "reflection", "supertile"):
        pictures.append(redrawn(page, lambda colour=colour: page.get_by_label("Colour by").select_option(colour)))
    assert len(set(pictures)) == len(pictures)
    page.get_by_role("button", name="Whole").click()
    expect(page.locator("#view-status")).to_contain_text("supertiles 17 levels up")
    page.reload()
    expect(page.get_by_label("Level", exact=True)).to_have_value("20")


IN_VIEW = """async ([x, y, width]) => {
  const { Hierarchy } = await import("/static/tilings/hierarchy.js");
  const tiling = new Hierarchy(JSON.parse(document.querySelector("#scene").textContent));
  const view = { x: tiling.toFixed(x * tiling.scale), y: tiling.toFixed(y * tiling.scale), width, height: width };
  const { depths } = tiling.visible(view, 1e6);
  const corners = (t) => [0, 0, ...tiling.shapes[t.prototile][t.orientation]].map((v, i) => v + (i % 2 ? t.y : t.x));
  return [depths.flat().length, depths.at(-1).map((t) => [t.prototile, Number(t.marked), ...corners(t)])];
}"""


@pytest.mark.parametrize(
    "make",
    [
        lambda: Recipe([RandomSubstitution(LARGE), RandomSubstitution(SMALL)], 3, 1, order="random", seed=2**63 + 5),
        lambda: Recipe(EdgeByEdge(SMALL), 3, 2, seed=8),
        lambda: Recipe(RandomSubstitution(SMALL), 2, star="1a1bx7"),
        lambda: Recipe(classic("ammann-beenker").rule, 3, 1),
        lambda: Recipe(RandomSubstitution(PLAIN_SIX), 4, 2, seed=3),
        lambda: Recipe(EdgeByEdge(SQUARES), 3, seed=4),
    ],
)
def test_the_viewer_draws_the_tiles_that_the_library_makes(page, make):
    recipe = make()
    page.goto(f"/compose/?{write_query(recipe)}")
    tiles = recipe.patch().array
    drawn = np.array(page.evaluate(IN_VIEW, [0, 0, 1e4])[1])
    assert drawn[:, 0].tolist() == tiles.prototiles.tolist()
    assert drawn[:, 1].tolist() == ([0] * len(tiles) if tiles.marked is None else tiles.marked.tolist())
    assert drawn[:, 2::2] + 1j * drawn[:, 3::2] == pytest.approx(tiles.xy, abs=1e-6)


JOINED = """async ([x, y, width]) => {
  const [{ FlatPatch, Hierarchy }, { join }, { Painter, colourOf }] = await Promise.all(
    ["hierarchy", "joining", "paint"].map((name) => import(`/static/tilings/${name}.js`)));
  const scene = JSON.parse(document.querySelector("#scene").textContent);
  const tiling = new (scene.tiles ? FlatPatch : Hierarchy)(scene), painter = new Painter({}, tiling, 1);
  const view = { x: tiling.toFixed(x), y: tiling.toFixed(y), width, height: width, margin: scene.join.reach };
  const [, tiles] = tiling.visible(view, 1e6).depths.slice(-2).map((each) => join(each, tiling));
  return tiles.map((tile) => [painter.shape(tile), Object.keys(scene.palettes).map((by) => colourOf(tile, by, scene))]);
}"""


@pytest.mark.parametrize(
    ("make", "join"),
    [
        (lambda: Recipe(classic("penrose-kites").rule, 7), "on"),
        (lambda: Recipe(classic("penrose-rhombs").rule, 7), "a,b,d"),
        (lambda: Recipe(classic("ammann-beenker").rule, 4), "on"),
        (lambda: Recipe(RandomSubstitution(SQUARES), 3, flips="s50"), "on"),
    ],
)
def test_the_viewer_joins_and_colours_as_the_library_does(page, make, join):
    recipe = make()
    page.goto(f"/compose/?{write_query(recipe)}&join={join}")
    mesh = mesh_of(recipe.patch(), Style(join=join).join)
    colours = np.column_stack([np.take(*joined_colours(by, mesh)) for by in COLOURINGS])
    wanted = [pair for each in mesh.polygons for pair in zip(mesh.xy[each.corners], colours[each.tiles], strict=True)]
    middles = np.array([corners.mean() for corners, _ in wanted])
    for centre, width in ((0j, 1e4), (complex(middles.mean()), 5)):
        drawn = page.evaluate(JOINED, [centre.real, centre.imag, width])
        drawn = [(centre + np.array(corners) @ [1, -1j], fills) for corners, fills in drawn]
        seen = [pair for pair in drawn if (abs(pair[0] - centre) < width / 2).any()]
        assert len(seen) == sum((abs(corners - centre) < width / 2).any() for corners, _ in wanted) > 3
        for corners, fills in seen:
            own, own_fills = wanted[abs(middles - corners.mean()).argmin()]
            assert np.roll(corners, -abs(corners - own[0]).argmin()) == pytest.approx(own, abs=1e-3)
            channels = [list(bytes.fromhex("".join(each).replace("#", ""))) for each in (fills, own_fills)]
            assert channels[0] == pytest.approx(channels[1], abs=1)


def test_a_classic_opens_joined_and_the_switch_parts_it(page):
    known = classic("penrose-rhombs")
    page.goto(f"/rules/{known.label}/{'.'.join(known.signatures)}/")
    expect(page.locator("#view-status")).to_contain_text("triangles")
    assert "joined" in json.loads(download(page, "JSON", exact=True)) and b">2 T(1,1,3)<" in download(
        page, "Download SVG"
    )
    parted = redrawn(page, page.get_by_label("Join halves").uncheck)
    assert "joined" not in json.loads(download(page, "JSON", exact=True))
    assert b">T(1,1,3)<" in download(page, "Download SVG")
    page.reload()
    expect(page.get_by_label("Join halves")).not_to_be_checked()
    assert redrawn(page, page.get_by_label("Join halves").check) != parted
    page.goto(RULE)
    expect(page.get_by_label("Join halves")).to_have_count(0)


def test_the_deepest_level_is_as_seamless_and_as_small_as_a_shallow_one(page):
    page.goto(f"/compose/?step={LARGE}&level=64&prototile=2")
    # The bottom side of the supertile parts supertiles of every level.
    expanded, tiles = page.evaluate(IN_VIEW, [1, 0, 30])
    assert 200 < len(tiles) < expanded < 2 * len(tiles) + 64 * 20
    corners = np.array(tiles)[:, 2:].reshape(-1, 2) @ [1, 1j]
    gaps = abs(corners[:, None] - corners)
    assert not ((gaps > 1e-5) & (gaps < 0.9)).any() and abs(corners.imag.min()) < 1e-5


def save_and_reload(page, title):
    shown = page.url
    page.reload()
    assert page.url == shown
    recipe = read_recipe(download(page, "Download the recipe"))
    page.get_by_label("Title").fill(title)
    page.get_by_role("button", name="Save to the catalogue").click()
    expect(page.get_by_role("heading", name=title)).to_be_visible()
    page.goto("/compositions/")
    page.get_by_role("link", name=title).click()
    assert read_recipe(download(page, "Download the recipe")) == recipe
    patch = json.loads(download(page, "JSON", exact=True))
    assert [tile["vertices"] for tile in patch["tiles"]] == recipe.patch().array.vertices.tolist()
    return recipe


def take_one_rule(page):
    """Of the step that is open, which has come as a mixture of all its results."""
    while (ticked := page.locator("input[name$='-all'][type=checkbox]:checked")).count():
        redrawn(page, ticked.first.click)


def start_composing(page):
    page.goto("/compositions/")
    page.get_by_role("link", name="Compose your own").click()
    page.wait_for_load_state()
    page.get_by_label("At the factor").select_option("7:1,1,0")
    page.get_by_role("button", name=f"Add {SMALL}").click()
    expect(page.locator("#view-status")).to_contain_text("tiles")
    expect(page.locator("#entropy")).to_contain_text("bits")
    take_one_rule(page)


def test_a_random_substitution_by_clicking(page):
    start_composing(page)
    page.get_by_label("Result 2 of T(2,2,3)", exact=True).check()
    weight = page.get_by_label("Weight of result 2 of T(2,2,3)")
    weight.fill("-1")
    expect(page.locator("#problem")).to_contain_text("negative")
    expect(weight).to_have_value("-1")
    expect(weight).to_be_focused()
    redrawn(page, lambda: weight.fill(""))
    redrawn(page, lambda: page.keyboard.type("3"))
    expect(page.locator("#entropy")).to_contain_text("bits")
    redrawn(page, page.get_by_role("button", name="New seed").click)
    recipe = save_and_reload(page, "One to three")
    assert sorted(weight for _, weight in recipe.steps[0].results[2]) == [1, 3] and recipe.seed


def test_a_multi_substitution_by_clicking_and_dragging(page):
    start_composing(page)
    page.get_by_text("Add a step").click()
    for number, factor in enumerate(("7:0,1,1", "7:1,1,1"), 2):
        redrawn(page, lambda factor=factor: page.get_by_label("At the factor").select_option(factor))
        page.locator(".offer .choices button").first.click()
        expect(page.locator(".step")).to_have_count(number)
    redrawn(page, page.get_by_role("button", name="Move step 2 up").click)
    redrawn(page, lambda: page.locator("#step-2 .number").drag_to(page.locator("#step-0 .number")))
    redrawn(page, page.get_by_role("button", name="Remove step 1").dblclick)
    expect(page.locator(".step")).to_have_count(2)
    page.go_back()
    expect(page.locator(".step")).to_have_count(3)
    page.wait_for_load_state()
    redrawn(page, page.get_by_label("once, as written").check)
    expect(page.get_by_role("button", name="Download as one rule")).to_be_disabled()
    while (random := page.get_by_role("button", name="One rule only")).count():
        redrawn(page, random.first.click)
    expect(page.locator("#entropy")).to_have_count(0)
    recipe = save_and_reload(page, "Backwards")
    assert [str(step.factor) for step in recipe.steps] == ["1+a2+a3", "a2+a3", "1+a2"] and recipe.order == "once"
    page.get_by_text("Download as one rule").click()
    for level in (3, 2):
        page.get_by_label("Level", exact=True).fill(str(level))
        with page.expect_download() as started:
            page.locator(".menu a", has_text="JSON").click()
        rule = read_rule(started.value.path().read_bytes())
        assert rule == recipe.at(level).rule() and rule.tile_counts == recipe.at(level).matrix
    assert verify(rule) is None
    expect(page.locator("#summary")).to_contain_text("20.44")
    page.get_by_text("Download as one rule").click()
    page.get_by_text("Rename or delete").click()
    page.get_by_role("button", name="Delete for good").click()
    expect(page.get_by_role("heading", name="Delete “Backwards”?")).to_be_visible()
    page.get_by_role("button", name="Delete for good").click()
    expect(page.get_by_role("link", name="Backwards")).to_have_count(0)


def test_a_flip_by_a_click(page):
    page.goto(f"/compose/?step={SMALL}&level=1&prototile=2")
    page.get_by_label("Highlight what can flip").check()
    expect(page.locator("#flip-count")).to_contain_text("Click a flip")
    box = page.locator("canvas").bounding_box()
    redrawn(page, lambda: page.mouse.click(box["x"] + box["width"] * 0.48, box["y"] + box["height"] * 0.62))
    expect(page.get_by_role("button", name="Undo all")).to_be_visible()
    assert "flips=" in urlsplit(page.url).query


def test_an_upload_the_figure_and_the_api_page(page, tmp_path):
    (tmp_path / "rule.json").write_text(to_json(named_rule(LARGE, SIGNATURES)), "utf-16")
    page.goto("/lookup/")
    page.get_by_label("Or choose a file").set_input_files(tmp_path / "rule.json")
    page.get_by_role("button", name="Look up").click()
    expect(page.get_by_text("The rule is sound")).to_be_visible()
    page.goto("/")
    page.get_by_role("link", name="7 classes, 13 rules").click()
    page.get_by_text("figure for these arrows").first.click()
    expect(page.locator(".arcs img").first).not_to_have_js_property("naturalWidth", 0)
    page.get_by_role("button", name="Count all results").click()
    expect(page.locator("#partials")).to_contain_text("24 (20 partial)")
    page.get_by_role("link", name="API", exact=True).click()
    page.get_by_text("List Classes").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"count"')


def test_a_rule_is_analysed_while_its_page_is_open(page):
    page.goto("/classes/n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1-ba.cab.cbc/")
    page.get_by_role("link", name="Explore its tiling").click()
    expect(page.locator("#analysis")).to_contain_text("local and global 7-fold symmetry", timeout=PATIENCE)
    page.get_by_role("link", name="Grow the symmetric tiling").click()
    expect(page.get_by_label("From")).to_have_value("star")
    page.get_by_label("Level", exact=True).fill("1")
    assert json.loads(download(page, "JSON", exact=True))["star"] == "1a1bx7"
    page.get_by_role("img", name="The diffraction pattern").scroll_into_view_if_needed()
    expect(page.get_by_role("img", name="The diffraction pattern")).to_have_js_property("naturalWidth", 900)


def test_without_scripts_there_is_still_a_picture(browser, address):
    page = browser.new_context(base_url=address, java_script_enabled=False).new_page()
    page.goto(RULE)
    page.get_by_label("Colour by").select_option("rotation")
    page.get_by_role("button", name="Show").click()
    expect(page.locator(".stage img[src*='colour=rotation']")).to_be_visible()


def test_a_search_from_the_atlas_and_a_hunt(page):
    page.goto("/atlas/5/?max_factor=2")
    page.get_by_role("button", name="Click to search").first.click()
    expect(page.locator("#outcome")).to_contain_text("4 classes")
    page.goto("/atlas/7/")
    page.get_by_role("link", name="Hunt at").click()
    page.get_by_label("Inflation factor").fill("a2")
    page.get_by_role("button", name="Hunt").click()
    expect(page.locator("#outcome")).to_contain_text("the smallest sets have 5 prototiles")


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 390)])
def test_no_page_has_a_serious_fault_of_accessibility(browser, address, scheme, width):
    view = {"width": width, "height": 800}
    page = browser.new_context(base_url=address, color_scheme=scheme, viewport=view, bypass_csp=True).new_page()
    pages = "/ /atlas/ /atlas/7/ /classes/ /classes/?view=table /searches/ /searches/3/ /searches/new/ /sweeps/new/"
    pages += " /hunts/new/ /lookup/ /compose/ /compositions/ /status/ /glossary/ /completeness/ /nowhere/"
    pages += f" /sets/1.2.4-1.3.3-2.2.3/ /factors/7/1.1/ /classes/{SMALL}/ /compose/?step={SMALL} {RULE}"
    pages += " /work/ /manual/docs/guides/wallpaper.md /classes/?view=rules&n=7&symmetric=yes"
    pages += " /finds/new/ /download/?step=danzer&purpose=cutter /download/?step=danzer"
    faults = []
    for path in pages.split()[:: 1 if scheme == "light" else 2]:
        page.goto(path)
        found = Axe().run(page).response["violations"]
        faults += [
            (path, each["id"], each["nodes"][0]["html"]) for each in found if each["impact"] in ("serious", "critical")
        ]
    assert not faults


def test_the_download_panel_follows_the_hand(page):
    def corners():
        expect(page.locator("#download")).not_to_have_attribute("aria-busy", "true")
        with page.expect_download() as download:
            page.locator("#file-svg").click()
        files = paths(download.value.path().read_bytes())
        assert [path.get("d") for path in files] == page.locator("#shown path").evaluate_all(
            "paths => paths.map(path => path.getAttribute('d'))"
        )
        return np.array([z for path in files for outline in outlines(path) for z in outline])

    page.goto("/classics/penrose-rhombs/")
    page.get_by_role("link", name="Wallpaper").click()
    page.get_by_text("Rim and place").click()
    page.get_by_label("Turn, in degrees").fill("30")
    page.get_by_role("button", name="Larger pieces").click()
    page.get_by_label("Turn, in degrees").press("Enter")
    before, pixels = corners(), page.locator("#shown").bounding_box()["width"] / 1920
    page.locator("#canvas").press("ArrowLeft")
    after = corners() - 60 / pixels
    inside = after[(abs(after.real - 960) < 600) & (abs(after.imag - 540) < 500)]
    assert len(inside) > 500 and abs(inside[:, None] - before).min(axis=1).max() < 0.1
    page.get_by_label("Size", exact=True).fill("60 x 40")
    page.get_by_role("button", name="60 x 40 cm").click()
    expect(page.locator("#figures")).to_contain_text("600 × 400 mm")
    page.reload()
    expect(page.get_by_label("Turn, in degrees")).to_have_value("30")
