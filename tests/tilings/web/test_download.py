"""The Download panel gives the file that it shows."""

import html
import io
import json
import re

import pytest
from PIL import Image

from searchcore import InputError, RandomSubstitution, Recipe, named_rule, read_recipe
from searchcore.compose import write_query
from searchcore.formats import FORMATS
from tests.helpers.drawings import paths, read_dxf
from tests.helpers.responses import body, text
from tests.known import LARGE, SIGNATURES, SMALL
from tilings.compositions import gallery
from tilings.compositions.addresses import page_of_recipe
from tilings.web.purposes import PURPOSES

pytestmark = pytest.mark.django_db


def panel(client, step="penrose-rhombs", **query):
    response = client.get("/download/", {"step": step, **query})
    assert response.status_code == 200
    return response.text


def file(client, page, name):
    response = client.get(html.unescape(re.search(f'id="file-{name}" href="([^"]*)"', page)[1]))
    assert response.status_code == 200, response.text
    return b"".join(response)


def shown(page):
    return [path.attrib for path in paths(re.search('<div id="shown">(.*?)</div>', page, re.DOTALL)[1])]


@pytest.mark.parametrize("purpose", PURPOSES.values(), ids=PURPOSES)
def test_each_purpose_has_its_files_and_its_frames(client, purpose):
    page = panel(client, purpose=purpose.name)
    assert all(file(client, page, name) for name in (*purpose.formats, "recipe"))
    assert all(shown(panel(client, purpose=purpose.name, set=f"fill={size}")) for size in purpose.frames)


@pytest.mark.parametrize(
    "query",
    [
        {"step": "penrose-kites", "fill": "disc 30 cm", "centre": "star", "colours": "red, gold", "lines": "off"},
        {"step": LARGE, "seed": 5, "fill": "A4", "edge": "1cm", "move": "3cm,0", "turn": 9, "ancestor": 1},
        {"step": "~".join([LARGE, *SIGNATURES]), "level": 3, "flips": "s20", "lines": "only", "background": "navy"},
    ],
    ids=["classic", "random", "flips"],
)
def test_what_is_shown_is_downloaded_and_its_recipe_makes_it_again(client, query):
    page = panel(client, purpose="poster", **query)
    again = client.post("/api/patch?format=svg", file(client, page, "recipe"), "application/json")
    assert shown(page) == [path.attrib for path in paths(file(client, page, "svg"))]
    assert b"".join(again) == file(client, page, "svg")


def test_the_first_wallpaper_is_full_hd(client):
    assert Image.open(io.BytesIO(file(client, panel(client), "png"))).size == (1920, 1080)


def test_the_cutter_is_told_of_pieces_and_slivers(client):
    page = panel(client, "danzer", purpose="cutter")
    report = json.loads(file(client, page, "cut-report"))
    assert f"600 × 400 mm · {report['pieces']} pieces" in page and "Merge the slivers" in page
    assert read_dxf(file(client, page, "dxf")).header["$EXTMAX"] == (600, 400, 0)
    assert shown(page) == [path.attrib for path in paths(file(client, page, "cut-svg"))]
    assert "Merge the slivers" not in panel(client, "danzer", purpose="cutter", set="merge=on")


@pytest.mark.parametrize(
    ("query", "field", "offered"),
    [
        ({"fill": "60 x 40"}, "fill", "fill=60 x 40 cm"),
        ({"fill": "9 x 9 m", "edge": "1mm"}, "edge", "edge="),
        ({"fill": "A4", "colours": "<b>"}, "colours", "fill=3840"),
        ({"fill": ""}, "fill", "fill=3840"),
    ],
)
def test_a_mistake_keeps_the_form_and_names_its_field(client, query, field, offered):
    page = panel(client, **query)
    assert re.search(f'name="{field}" value="{html.escape(query[field])}"[^>]*aria-invalid', page)
    assert f'value="{offered}' in page and 'id="file-' not in page and "<b>" not in page


def test_a_huge_frame_is_sketched_and_keeps_the_formats_that_take_it(client):
    page = panel(client, purpose="figure", fill="A0", tiles=500_000)
    assert re.search(r"about (49|50)\d,\d+ pieces", page) and "file-pdf" in page and "file-tikz" not in page
    assert "No TikZ." in page and "the limit for TikZ is 5,000" in page


@pytest.mark.parametrize(
    "address", ["/classics/danzer/", f"/rules/{LARGE}/{'.'.join(SIGNATURES)}/", f"/compose/?step={LARGE}"]
)
def test_every_viewer_leads_to_it(client, address):
    links = re.findall(r'href="(/download/[^"]*)"', client.get(address, follow=True).text)
    assert len(links) == len(PURPOSES) and shown(client.get(html.unescape(links[0])).text)


def href(page, pattern):
    return html.unescape(re.search(f'href="([^"]*{pattern}[^"]*)"', page)[1])


def address(page):
    return "/download/" + html.unescape(re.search('data-address="([^"]*)"', page)[1])


def exact_tiles(tiles):
    return {(tile["prototile"], str(tile["vertices"])) for tile in tiles}


SEVEN = named_rule(LARGE, SIGNATURES)
COMPOSED = {
    "shuffled": Recipe(SEVEN, 2, 2, flips="s100"),
    "by hand": Recipe(SEVEN, 1, 2, flips="0"),
    "once": Recipe([SEVEN, RandomSubstitution(SMALL)], 2, order="once"),
    "random": Recipe(RandomSubstitution(SMALL), 3, seed=2),
    "tiny": Recipe(RandomSubstitution(SMALL), 0),
}


@pytest.mark.parametrize("name", COMPOSED)
@pytest.mark.parametrize(
    "asked", ["purpose=poster", "purpose=wallpaper&join=on", "purpose=poster&fill=A3&edge=1mm&move=2cm,0"]
)
def test_a_composed_patch_is_kept_whatever_is_asked_of_the_frame(client, name, asked):
    recipe = COMPOSED[name]
    page = client.get(f"/download/?{write_query(recipe)}&{asked}").text
    assert shown(page) == [path.attrib for path in paths(file(client, page, "svg"))]
    assert read_recipe(file(client, page, "recipe")).unframed == recipe
    framed = json.loads(body(client.get(href(page, "patch.svg").replace("patch.svg", "patch.json"))))["tiles"]
    whole = json.loads(body(client.get(f"/compose/patch.json?{write_query(recipe)}")))["tiles"]
    assert exact_tiles(framed) <= exact_tiles(whole)
    if asked == "purpose=poster":
        assert (len(framed) == len(whole)) == (name != "random") and file(client, page, "pdf").startswith(b"%PDF")
    assert shown(client.get(address(page)).text) == shown(page)


def test_a_patch_that_can_grow_does_so_only_when_asked_and_keeps_its_last_step(client):
    recipe = Recipe([SEVEN, RandomSubstitution(SMALL)], 2)
    page = client.get(f"/download/?{write_query(recipe)}&purpose=poster").text
    grown = client.get("/download/" + html.unescape(re.search('href="([^"]*)" rel="nofollow">Grow', page)[1]))
    assert grown.context["recipe"].level == 8 and grown.context["shown"].tiles == pytest.approx(900, rel=0.02)


def test_a_patch_that_cannot_grow_and_is_too_large_to_show_covers_the_poster(client):
    response = client.get(f"/download/?{write_query(Recipe([SEVEN] * 6, 6, order='once'))}&purpose=poster")
    assert response.context["recipe"].level == 6 and response.context["shown"].tiles == pytest.approx(900, rel=0.02)


def test_the_look_goes_from_purpose_to_purpose(client):
    look = {"colours": "red, gold", "background": "navy", "lines": "off", "colour": "rotation", "turn": "9"}
    page = panel(client, "danzer", purpose="wallpaper", **look)
    for purpose in ("data", "poster"):
        page = client.get("/download/" + href(page, f"purpose={purpose}")).text
        assert all(f'name="{name}" value="{look[name]}"' in page for name in ("colours", "background", "lines", "turn"))
    assert shown(page) == shown(panel(client, "danzer", purpose="poster", **look))


@pytest.mark.parametrize(
    "query",
    [
        {"purpose": "wallpaper", "colours": "#264653, gold", "lines": "off", "turn": 12, "tiles": 60},
        {"purpose": "figure", "lines": "only", "centre": "star", "outline_levels": 3, "tiles": 60},
        {"purpose": "cutter", "step": LARGE, "seed": 3, "fill": "A4", "edge": "3 cm"},
        {"purpose": "poster", "step": LARGE, "level": 1, "flips": "s5", "palette": "gold"},
    ],
    ids=lambda query: query["purpose"],
)
def test_its_recipe_and_its_addresses_lead_back_to_the_picture(client, query):
    page = panel(client, **query)
    brought = [
        file(client, page, "recipe").decode(),
        f"See <https://example.org{address(page)}>.",
        html.escape(href(page, "/compose/patch.")),
    ]
    for each in brought:
        again = client.get(page_of_recipe(each))
        assert shown(again.text) == shown(page) and again.context["purpose"].name == query["purpose"]
    made = client.post("/api/patch?format=svg", f"https://example.org{address(page)}", "text/plain")
    assert body(made) == body(client.get(href(page, "recipe.json").replace("recipe.json", "patch.svg")))


def test_other_addresses_lead_to_the_composer_or_to_the_gallery(client):
    response = client.get(page_of_recipe(f"http://a.example/compose/patch.png?step={SMALL}&level=2&colour=rotation"))
    style = response.context["style"]
    assert (response.context["recipe"].level, style.colour, style.outlines) == (2, "rotation", False)
    path = gallery.save(COMPOSED["random"], "Mine", "", None).get_absolute_url()
    assert page_of_recipe(f"http://here:8000{path}?level=1", "here:8000") == f"{path}?level=1"
    assert page_of_recipe(f"{path}recipe.json") == path and page_of_recipe(LARGE) is None
    for wrong, cause in ((f"http://there{path}", "another server"), ("/compositions/999/", "no composition 999")):
        with pytest.raises(InputError, match=cause):
            page_of_recipe(wrong, "here:8000")


@pytest.mark.parametrize(
    ("page", "refused"),
    [
        ("/download/?step=danzer&fill=12000x9000px&tiles=20", {"png"}),
        ("/download/?step=danzer&purpose=figure&fill=6x2m&tiles=20", {"pdf", "tikz"}),
        ("/download/?step=danzer&purpose=poster&fill=900x900mm&tiles=20&sheet=5x5cm", {"pdf"}),
        ("/download/?step=danzer&purpose=cutter&fill=40x40m&edge=9m&loose=2", {"pdf"}),
        (f"/compose/?step={SMALL}&level=1&size=2m", {"png"}),
        ("/download/?step=danzer&purpose=poster&fill=A4&edge=5mm&line=9mm", {"png"}),
    ],
)
def test_a_format_is_refused_on_the_page_for_the_reason_that_its_file_gives(client, page, refused):
    response = client.get(page)
    offers = [*response.context["offers"], *response.context.get("refused", ())]
    assert {offer.format.name for offer in offers if offer.refusal} == refused
    query = href(response.text, r"/compose/patch\.").partition("?")[2]
    for name in refused:
        failure = client.get(f"/compose/patch.{FORMATS[name].suffix}?{query}")
        reason = str(next(offer.refusal for offer in offers if offer.format.name == name))
        assert failure.status_code == 400 and reason in text(failure) and reason in text(response)
        assert f"/compose/patch.{FORMATS[name].suffix}?" not in response.text


@pytest.mark.parametrize(("levels", "lines"), [(1, [13]), (2, [13, 5]), (4, [13, 5, 2, 1])])
def test_a_file_outlines_as_many_levels_as_the_viewer(client, levels, lines):
    page = client.get("/compose/", {"step": "penrose-kites", "join": "off", "level": 4, "outline_levels": levels}).text
    outlines = [path for path in paths(body(client.get(href(page, "patch.svg")))) if path.get("fill") == "none"]
    widths = [float(path.get("stroke-width")) for path in outlines]
    assert [path.get("d").count("M") for path in outlines] == lines and widths == sorted(set(widths))


def test_arrows_and_outlines_that_the_visitor_has_set_go_into_the_panel(client, db):
    def carried(query):
        page = client.get("/classics/danzer/", query, follow=True).text
        link = html.unescape(re.search(r'href="(/download/[^"]*purpose=figure[^"]*)"', page)[1])
        fields = client.get(link).context["fields"]
        return [fields.get(key) for key in ("arrows", "outlines", "outline_levels")]

    assert carried({}) == [None, None, None]
    assert carried({"arrows": "on", "outlines": "on", "outline_levels": "3"}) == ["on", "on", "3"]
