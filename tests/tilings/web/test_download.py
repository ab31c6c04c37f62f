"""The Download panel gives the file that it shows."""

import html
import io
import json
import re

import pytest
from PIL import Image

from tests.helpers.drawings import paths, read_dxf
from tests.known import LARGE, SIGNATURES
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


@pytest.mark.parametrize(
    "address", ["/classics/danzer/", f"/rules/{LARGE}/{'.'.join(SIGNATURES)}/", f"/compose/?step={LARGE}"]
)
def test_every_viewer_leads_to_it(client, address):
    links = re.findall(r'href="(/download/[^"]*)"', client.get(address, follow=True).text)
    assert len(links) == len(PURPOSES) and shown(client.get(html.unescape(links[0])).text)
