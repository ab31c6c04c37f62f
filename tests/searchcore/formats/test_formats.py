"""Rule files, patch files and drawings."""

import json
from xml.etree import ElementTree

import pytest

from searchcore import BreakdownClass, InputError, read_rule, to_json, to_svg, verify
from searchcore.drawing.colours import PALETTE
from tests.helpers.drawings import HALVES, SVG, outlines
from tests.known import LARGE


@pytest.fixture(scope="module")
def rule():
    return BreakdownClass.from_label(LARGE).rule([1, 2, 3])


def test_a_rule_reads_back(rule):
    assert read_rule(to_json(rule, {"note": "anything"})) == rule


def test_a_file_from_elsewhere_is_read_and_judged():
    rule = read_rule(HALVES)
    assert [len(patch.tiles) for patch in rule.patches] == [2]
    assert "condition (3)" in verify(rule).message  # The legs of the supertile cannot both follow the hypotenuse.


def test_a_patch_file_has_exact_and_float_vertices(rule):
    data = json.loads(to_json(rule.patches[0]))
    assert (data["format"], data["n"], len(data["tiles"])) == ("tilings-patch/1", 7, 20)
    for written, tile in zip(data["tiles"], rule.patches[0].tiles, strict=True):
        assert written["vertices"] == [list(vertex.coefficients) for vertex in tile.vertices]
        assert [complex(*xy) for xy in written["xy"]] == pytest.approx(list(map(complex, tile.vertices)))


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace('"n":', '"by": "Gähler", "n":').encode("cp1252"),
        lambda text: json.dumps(json.loads(text, parse_int=float), sort_keys=True),
        lambda text: json.dumps(json.loads(text, parse_int=str)),
        lambda text: f"```json\n{text}```\n",
    ],
)
def test_files_as_people_save_them(rule, save):
    assert read_rule(save(to_json(rule))) == rule


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (HALVES[:-9], "ends too early"),
        ("[" * 100_000, "nested too deeply"),
        (b"\x89PNG\r\n\x1a\n", "not JSON"),
        ("// mine\n" + HALVES, "no comment"),
        (HALVES[:-1] + ",}", "no comma"),
        ("[]", "not marked"),
        (HALVES.replace("rule/1", "rule/3"), "tilings-rule/3"),
        (HALVES.replace("rule/1", "patch/1"), "single patch"),
        (HALVES.replace('"n": 4', '"n": 4, "n": 5'), "twice"),
        (HALVES.replace('"n": 4', '"n": ' + "9" * 5000), "thousands of digits"),
        (HALVES.replace('"n": 4', '"n": NaN'), "whole number"),
        (HALVES.replace('"n": 4', '"n": 400'), "from 4 to 60"),
        (HALVES.replace('"factor"', '"lambda"'), 'key "factor"'),
        (HALVES.replace("[1, 1, 2]", "[1, 1, 3]"), "sum to 5"),
        (HALVES.replace("[1, 1, 2]", "[2, 1, 1]"), "ascending"),
        (HALVES.replace("-++", "-+"), "three signs"),
        (HALVES.replace('"prototile": 0', '"prototile": -1'), r"patches\[0\]\[0\].prototile"),
        (HALVES.replace("[2,0,0,0]", "[2,0,0]"), r"patches\[0\]\[1\].vertices\[1\] must have 4"),
        (HALVES.replace("[2,0,0,0]", "[2,0,0,0.5]"), "whole number"),
        (HALVES.replace("[2,0,0,0]", "[2,0,0,true]"), "whole number"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_wrong_files_name_the_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read_rule(content)


def test_a_drawing_has_each_tile_and_each_arrow_once(rule):
    patch = rule.patches[2]
    *fills, arrows = ElementTree.fromstring(to_svg(patch)).iter(f"{SVG}path")
    assert [(path.get("fill"), len(outlines(path))) for path in fills] == list(zip(PALETTE, (16, 11, 9), strict=False))
    assert len(outlines(arrows)) == (3 * 36 + 5 + 5 + 6) // 2
    # The bottom side has the arrow `-` and a breakdown in capitals, so the tiles' arrows along it point right.
    bottom = max(corner.imag for path in fills for outline in outlines(path) for corner in outline)
    along = [head for head in outlines(arrows) if abs(head[0].imag - bottom) < 0.1]
    assert len(along) == 6 and all(head[0].real > head[2].real for head in along)


def test_a_title_stays_text(rule):
    title = '</title><script>alert("&")</script>'
    drawing = ElementTree.fromstring(to_svg(rule, title + "\0"))
    assert drawing.find(f"{SVG}title").text == title
    assert not list(drawing.iter(f"{SVG}script"))
