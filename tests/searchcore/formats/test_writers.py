"""Every format, read back by the program that it is for."""

import csv
import io
import json
import os
import re
import sys
from collections import Counter
from dataclasses import replace
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
from PIL import Image, ImageColor

from searchcore import (
    BreakdownClass,
    InputError,
    Patch,
    Point,
    Tile,
    export,
    inflate,
    read_rule,
    to_json,
    to_svg,
    verify,
)
from searchcore.drawing.colours import ALARM, PALETTE, colour_indices, palette
from searchcore.drawing.figures import window_figure
from searchcore.drawing.style import COLOURINGS, Style
from searchcore.formats import tikz
from searchcore.formats.illustrations import fault_svg
from searchcore.formats.svg import window_svg
from searchcore.formats.writers import FORMATS, write
from searchcore.meshes import PatchMesh
from tests.helpers.drawings import HALVES, SVG, Field, area, cuts_in_dxf, cuts_in_svg, outlines, paths, run

TITLE = '=1+1 "a" \'b\' %s ^^M \\end{document}\nλ ü </title> """ coding: x \\'
ONE_LINE = TITLE.replace("\n", " ")


@pytest.fixture(scope="module")
def rule():
    return BreakdownClass.from_label("n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1-BA.CBA.CBC").rule()


@pytest.fixture(scope="module")
def patch(rule):
    return inflate(rule, 3)


@pytest.fixture(scope="module")
def large(rule):
    return inflate(rule, 5)


def first(patch, count):
    return Patch(patch.prototiles, patch.array[:count])


def marking(patch, marked):
    return Patch(patch.prototiles, replace(patch.array, marked=marked))


def arrows_of(patch):
    """The tail and the tip of each arrow, found tile by tile."""
    return {
        (tile.vertices[(side + 1) % 3], tile.vertices[(side + 2) % 3])[:: 1 if sign == "+" else -1]
        for tile in patch.tiles
        for side, sign in enumerate(patch.prototiles[tile.prototile].arrows)
    }


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("title", 3),
        ("title", "x" * 10_001),
        ("arrows", "no"),
        ("colour", "red"),
        ("outlines", "no"),
        ("size", float("nan")),
        ("size", 10**400),
        ("size", "30"),
    ],
    ids=lambda value: str(value)[:10],
)
def test_a_wrong_style_names_its_field(field, value):
    with pytest.raises(InputError) as error:
        Style(**{field: value})
    assert error.value.field == field


def test_refusals_come_before_the_first_byte(rule, large):
    with pytest.raises(InputError, match="no format 'eps'"):
        write(rule, "eps")
    with pytest.raises(InputError, match=r"at most 5,000 tiles, not 23,405.*SVG"):
        write(large, "tikz")
    with pytest.raises(InputError, match="80,000,000 pixels"):
        write(rule, "png", Style(size=2000))
    with pytest.raises(InputError, match="5,000 mm high"):
        write(rule, "tikz", Style(size=5000))


@pytest.mark.parametrize("colouring", COLOURINGS)
def test_each_tile_has_the_colour_that_the_palette_gives(patch, colouring):
    colours = palette(colouring, 7, 3)
    assert len(set(colours)) == {"prototile": 3, "rotation": 14, "reflection": 2, "supertile": 9}[colouring]
    drawn = {
        path.get("fill"): len(outlines(path)) for path in paths(export(patch, "svg", colour=colouring, arrows=False))
    }
    assert drawn == Counter(colours[i] for i in colour_indices(colouring, patch.array))


def test_outlines_and_marks_are_drawn(patch):
    marked = marking(patch, np.arange(len(patch.tiles)) == 5)
    *fills, heavy, dots = paths(export(marked, "svg", outlines=True, arrows=False))
    assert len(outlines(heavy)) == 48 and float(heavy.get("stroke-width")) > 2 * float(fills[0].get("stroke-width"))
    assert (dots.get("fill"), len(outlines(dots))) == (ALARM, 1)
    assert [i for i, tile in enumerate(json.loads(export(marked))["tiles"]) if tile.get("marked")] == [5]


def test_small_tiles_lie_on_a_backdrop_of_their_own_shape(large):
    holed = Patch(large.prototiles, large.array[np.arange(len(large.tiles)) % 50 != 0])
    backdrop, *fills = paths(export(holed, "svg"))
    tiles = [outline for path in fills for outline in outlines(path)]
    assert len(tiles) == len(holed.tiles)  # and so no arrows
    assert area(outlines(backdrop)[0]) == pytest.approx(sum(map(area, tiles)), rel=1e-6)


def test_large_files_come_in_pieces(rule, large):
    huge = inflate(rule, 6)
    pieces = list(write(huge, "svg"))
    assert max(map(len, pieces)) < 2_000_000
    assert sum(path.get("d").count("M") for path in paths(b"".join(pieces))[1:]) == len(huge.tiles)
    assert [tile["vertices"] for tile in json.loads(export(large))["tiles"]] == large.array.vertices.tolist()


def test_a_window_is_filled(large):
    text = window_svg(window_figure(large, complex(large.array.xy.mean()), 12 + 8j, 300, Style(arrows=False)), "")
    root = ElementTree.fromstring(text)
    assert [root.get(key) for key in ("width", "height", "preserveAspectRatio")] == ["300", "200", "xMidYMid slice"]
    steps = [re.findall(r"-?\d+", tile) for path in paths(text) for tile in path.get("d").split("z")[:-1]]
    corners = np.array(steps, float).view(complex).cumsum(axis=1)
    width, height = map(float, root.get("viewBox").split()[2:])
    points = (np.linspace(0, width, 30) + 1j * np.linspace(0, height, 20)[:, None]).reshape(-1, 1, 1)
    turns = ((np.roll(corners, 1, axis=1) - corners).conjugate() * (points - corners)).imag
    assert (turns >= 0).all(axis=2).any(axis=1).all()
    assert len(text) < 6000


def test_png_has_its_size_its_colours_and_soft_edges(rule):
    patch = rule.patches[2]
    image = Image.open(io.BytesIO(export(patch, "png", size="2in", title=TITLE, arrows=False)))
    assert (image.width, round(image.info["dpi"][0]), image.text["Title"]) == (600, 300, ONE_LINE)
    xy = patch.array.xy
    zoom = 600 / 664
    centres = ((xy.mean(axis=1) - 1j * xy.imag.max()).conjugate() * 640 / xy.real.max() + 12 + 12j) * zoom
    found = [image.getpixel((int(z.real), int(z.imag))) for z in centres]
    assert found == [ImageColor.getcolor(PALETTE[tile.prototile], "RGBA") for tile in patch.tiles]
    assert len(image.getchannel("A").getcolors()) > 10


def test_png_has_no_seams(large):
    alpha = np.array(Image.open(io.BytesIO(export(large, "png", size=150))).getchannel("A"))
    for column in alpha.T[100:-100]:
        assert (column[column > 0][4:-4] == 255).all()


def test_csv_has_each_vertex_and_each_arrow_once(rule):
    table = list(csv.DictReader(io.StringIO(export(rule, "csv", title=TITLE).decode())))
    for j, patch in enumerate(rule.patches):
        vertices, edges = ([r for r in table if (r["kind"], r["supertile"]) == (k, str(j))] for k in ("vertex", "edge"))
        points = {row["id"]: Point(7, tuple(int(row[f"c{i}"]) for i in range(6))) for row in vertices}
        assert len(vertices) - len(edges) + len(patch.tiles) == 1
        assert {(points[row["start"]], points[row["end"]]) for row in edges} == arrows_of(patch)
        for row in vertices:
            assert complex(float(row["x"]), float(row["y"])) == pytest.approx(complex(points[row["id"]]))
        for row in edges:
            length = np.sin(int(row["length"]) * np.pi / 7) / np.sin(np.pi / 7)
            assert abs(complex(points[row["end"]] - points[row["start"]])) == pytest.approx(length)


def test_exact_coordinates_decide_what_is_one_vertex(rule):
    far = [Point(7, (10**15 - i, *[(-1) ** i * 10**15] * 4, i // 2)) for i in range(4)]
    mesh = PatchMesh(Patch(rule.prototiles, (Tile(0, tuple(far[:3])), Tile(0, tuple(far[1:])))))
    assert [Point(7, tuple(row)) for row in mesh.vertices[mesh.corners.ravel()].tolist()] == far[:3] + far[1:]
    assert len(mesh.vertices) == 4


def test_each_edge_is_cut_once_with_little_travel(patch):
    cuts = cuts_in_dxf(export(patch, "dxf", size="25 cm"))
    assert (cuts.real.min(), cuts.real.max(), cuts.imag.min()) == (0, 250, 0)
    edges = np.array([list(map(complex, ends)) for ends in arrows_of(patch)]) * 250 / patch.array.xy.real.max()
    lengths = abs(cuts[:, 1] - cuts[:, 0])
    on_cut = abs(edges[:, :, None, None] - cuts).sum(axis=3) < lengths + 1e-5
    assert (on_cut.all(axis=1).sum(axis=1) == 1).all()
    assert lengths.sum() == pytest.approx(abs(edges[:, 1] - edges[:, 0]).sum())
    assert lengths[-3:].max() == 250  # a whole side, among the last three
    assert abs(cuts[1:, 0] - cuts[:-1, 1]).sum() < lengths.sum() / 4


def test_both_cutting_formats_lay_a_rule_out_apart(rule):
    cuts = cuts_in_dxf(export(rule, "dxf"))
    root = ElementTree.fromstring(export(rule, "cut-svg"))
    width, height = root.get("viewBox").split()[2:]
    assert (root.get("width"), root.get("height"), width) == ("300mm", f"{height}mm", "300")
    assert cuts_in_svg(export(rule, "cut-svg")) == pytest.approx(cuts, abs=1e-3)
    heights = np.unique(cuts[-9:].imag.round(3))
    assert len(heights) == 6 and np.diff(heights)[1::2] == pytest.approx([9, 9], abs=0.01)


def test_text_stays_text_in_metadata(rule):
    def written(format):
        return b"".join(write(rule, format, Style(TITLE), {"label": TITLE, "recipe": {"deep": 1}}))

    root = ElementTree.fromstring(written("svg"))
    assert [root.find(SVG + tag).text for tag in ("title", "desc")] == [ONE_LINE, f"label: {ONE_LINE}"]
    header = ezdxf.read(io.StringIO(written("dxf").decode())).header
    assert [value for _, value in header.custom_vars] == [ONE_LINE, f"label: {ONE_LINE}"]
    data = json.loads(written("json"))
    assert (data["title"], data["label"], data["recipe"]) == (TITLE, TITLE, {"deep": 1})
    assert read_rule(written("json")) == rule


def test_sage_input_holds_the_rule(rule):
    """Sage is too large to install for a test, but the file is also Python, given a field."""
    names = {"CyclotomicField": Field, "ZZ": int}
    exec(export(rule, "sage", title=TITLE), names)
    tiling = names["tiling"]
    assert (tiling["title"], tiling["factor"]) == (ONE_LINE, rule.factor.point)
    assert [[Tile(*tile) for tile in tiles] for tiles in tiling["patches"]] == [list(p.tiles) for p in rule.patches]


@pytest.mark.slow
def test_gap_finds_the_areas_exactly(rule, patch, tmp_path):
    (tmp_path / "rule.g").write_bytes(export(rule, "gap", title=TITLE))
    (tmp_path / "patch.g").write_bytes(export(patch, "gap"))
    (tmp_path / "check.g").write_text("""
        Read("rule.g");; rule := tiling;; Read("patch.g");;
        a := k -> (E(14)^k - E(14)^-k) / (E(14) - E(14)^-1);;
        own := List(rule.prototiles, p -> Product(p.angles, a));;
        congruent := function(tile)
          local v, w;
          v := tile.vertices;
          w := ComplexConjugate(v[2] - v[1]) * (v[3] - v[1]);
          return ((w - ComplexConjugate(w)) / (E(14) - E(14)^-1))^2 = own[tile.prototile]^2;
        end;;
        total := tiles -> Sum(tiles, tile -> own[tile.prototile]);;
        Print([ForAll(Concatenation(rule.patches), congruent), List(rule.patches, total) = rule.factor^2 * own,
               ForAll(tiling.tiles, congruent), total(tiling.tiles) = rule.factor^6 * own[1]]);
        Print("\\n", rule.title, "\\n");
        QUIT;""")
    output = run(tmp_path, "gap", "-q", "-A", "-x", "500", "--quitonbreak", "check.g")
    assert output.splitlines()[-2:] == ["[ true, true, true, true ]", ONE_LINE]


@pytest.mark.slow
def test_tikz_compiles_to_its_size(rule, tmp_path):
    text = export(rule, "tikz", title=TITLE, size="4in").decode()
    (tmp_path / "rule.tex").write_text("\\pdfobjcompresslevel=0\n" + text, "utf-8")
    assert "(1 page" in run(tmp_path, "pdflatex", "-halt-on-error", "rule.tex")
    width = re.search(rb"/MediaBox \[0 0 ([\d.]+)", (tmp_path / "rule.pdf").read_bytes())[1]
    assert float(width) == pytest.approx(4 * 72, abs=0.1)


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "page"), [("article", "center"), ("beamer", "frame")])
def test_the_heaviest_tikz_can_be_pasted_into_a_document(kind, page, large, tmp_path):
    limit = FORMATS["tikz"].max_tiles
    heaviest = marking(first(large, limit), np.ones(limit, bool))
    text = export(heaviest, "tikz", arrows=True, outlines=True, size=5000).decode()
    picture = text.partition("\\begin{document}")[2].partition("\\end{document}")[0]
    head = f"\\documentclass{{{kind}}}\\usepackage{{tikz}}\\begin{{document}}"
    (tmp_path / "page.tex").write_text(f"{head}\\begin{{{page}}}{picture}\\end{{{page}}}\\end{{document}}")
    assert "Output written" in run(tmp_path, "pdflatex", "-halt-on-error", "page.tex")


def test_a_heavy_tikz_draws_the_same_polygons_in_fewer_words(patch, monkeypatch):
    def polygons(text):
        def points(words):
            return [complex(float(x), float(y)) for x, y in re.findall(r"\(([-\d.]+),([-\d.]+)\)", words)]

        for style, words in re.findall(r"\\path\[(.*?)\](.*?);", text, re.DOTALL):
            places, loops, shape = words.partition("{\\at--")
            each = [[at, *(at + step for step in points(shape))] for at in points(places)]
            yield from ((style, own) for own in (each if loops else map(points, words.split("cycle")[:-1])))

    texts = []
    for part in (10**9, 300):
        monkeypatch.setattr(tikz, "PART", part)
        texts.append(export(patch, "tikz", arrows=True, outlines=True).decode())
    plain, short = (list(polygons(text)) for text in texts)
    assert len(plain) == len(short) > len(patch.tiles) and len(texts[1]) < len(texts[0])
    for style, corners in plain:
        rivals = np.array([own for other, own in short if other == style and len(own) == len(corners)])
        assert abs(rivals - corners).max(axis=1).min() < 0.003


@pytest.mark.parametrize("format", FORMATS)
def test_dissections_are_written_without_arrows(rule, format):
    bare = Patch(tuple(replace(p, arrows=None) for p in rule.prototiles), rule.patches[0].tiles)
    content = export(bare, format, arrows=True, size=30)
    if format in ("svg", "png", "tikz"):
        assert content == export(rule.patches[0], format, arrows=False, size=30)
    assert content and b"+--" not in content[:1000]


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize(
    "vertices",
    [
        None,
        [[0, 0, 0, 0]] * 3,
        [[0, 0, 0, 0], [0, 0, 1, 0], [0, 0, 10**15, 0]],
        [[10**15, 0, 0, 0], [0, -(10**15), 0, 0], [1, 0, 0, 0]],
    ],
)
def test_any_rule_that_can_be_read_can_be_drawn(vertices):
    data = {**json.loads(HALVES), "patches": [[{"prototile": 0, "vertices": vertices}] if vertices else []]}
    rule = read_rule(json.dumps(data))
    assert read_rule(to_json(rule)) == rule
    for text in (to_svg(rule), to_svg(rule.patches[0]), fault_svg(rule, verify(rule))):
        assert float(ElementTree.fromstring(text).get("height")) < 20_000 and not re.search("nan|inf", text)
    assert all(export(thing, format, size=20) for thing in (rule, rule.patches[0]) for format in FORMATS)


def test_a_fault_is_marked_where_it_is(rule):
    broken = replace(rule, patches=(Patch(rule.prototiles, rule.patches[0].tiles[:-1]), *rule.patches[1:]))
    fault = verify(broken)
    drawn = paths(fault_svg(broken, fault))
    v0, v1, _ = outlines(drawn[0])[0]
    scale = (v1 - v0) / complex(rule.factor.point * rule.prototiles[0].triangle.vertices[1])
    tile, edge, _ = (outlines(path)[0] for path in drawn if path.get("stroke") == ALARM)
    for corners, points in ((tile, broken.patches[0].tiles[fault.tile].vertices), (edge, fault.edge)):
        assert corners == pytest.approx([v0 + complex(point).conjugate() * scale for point in points], abs=0.02)


def test_notebooks_get_a_picture_and_a_short_line(rule, patch, large):
    assert repr(rule) == "<Rule for n = 7, λ = 1+a2: 25 tiles in 3 supertiles>"
    assert repr(large) == "<Patch of 23,405 tiles, n = 7>"
    assert [(x._repr_svg_(), x._repr_png_()) for x in (rule, patch)] == [(to_svg(rule), None), (to_svg(patch), None)]
    assert large._repr_svg_() is None and large._repr_png_().startswith(b"\x89PNG")


def test_the_libraries_of_single_formats_wait_until_they_are_needed():
    script = (
        "import sys, searchcore.formats.writers; print({'PIL', 'ezdxf', 'reportlab', 'shapely'} & set(sys.modules))"
    )
    assert run(os.curdir, sys.executable, "-c", script) == "set()\n"
