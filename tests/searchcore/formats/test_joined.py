"""Joined tiles and kinds of edges in every format, read back by the program that it is for."""

import csv
import io
import json
import re
from collections import Counter
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageColor

from searchcore import (
    BreakdownClass,
    Length,
    Patch,
    Point,
    Recipe,
    Tile,
    TileSet,
    Triangle,
    classic,
    export,
    half_rhombs,
    inflate,
    read_rule,
    to_json,
    verify,
)
from searchcore.drawing import COLOURINGS, Style, mesh_of
from searchcore.drawing.colours import ALARM, PALETTE
from searchcore.drawing.palettes import INK
from searchcore.formats import FORMATS, arcs_svg, breakdown_svg, fault_svg, picture_svg, polygon_svg, prototile_svg
from searchcore.progress import ignore_progress
from tests.helpers.drawings import Field, area, cuts_in_dxf, cuts_in_svg, outlines, paths, run
from tests.known import HALF_PLAIN, SQUARES

PENROSE, AMMANN = classic("penrose-rhombs"), classic("ammann-beenker")


@pytest.fixture(scope="module", params=[(PENROSE, 5), (AMMANN, 3)], ids=["penrose", "ammann"])
def patch(request):
    known, level = request.param
    return inflate(known.rule, level)


def shapes(content, **attributes):
    """The polygons of the paths that have these attributes."""
    fitting = (p for p in paths(content) if all(p.get(key) == value for key, value in attributes.items()))
    return [outline for path in fitting for outline in outlines(path)]


def arrowheads(content):
    return len(shapes(content, fill=INK))


@pytest.mark.parametrize("colouring", COLOURINGS)
def test_svg_has_one_polygon_for_each_joined_tile(patch, colouring):
    halves, joined = (
        shapes(export(patch, "svg", colour=colouring, size=100, join=join), stroke=INK) for join in (False, True)
    )
    assert len(joined) == len(mesh_of(patch, True).leads) < 0.6 * len(halves)
    assert {len(each) for each in joined} == {3, 4}
    assert sum(map(area, joined)) == pytest.approx(sum(map(area, halves)), rel=1e-4)


def test_a_joined_tile_has_one_dot_and_its_supertile_one_outline(patch):
    marked = Patch(patch.prototiles, replace(patch.array, marked=np.ones(len(patch.tiles), bool)))
    content = export(marked, "svg", join=True, outlines=True)
    assert len(shapes(content, fill=ALARM)) == len(mesh_of(patch, True).leads)
    assert len(shapes(content, fill="none")) == len(
        mesh_of(Patch(patch.prototiles, patch.array.supertiles), True).leads
    )


def test_png_has_no_line_between_halves(patch):
    mesh, xy = mesh_of(patch, True), patch.array.xy
    tiles, members, corners = mesh.polygons[-1]
    centres = ((mesh.xy[corners].mean(axis=1) - 1j * xy.imag.max()).conjugate() * 640 / xy.real.max() + 12 + 12j) * 2
    wanted = [ImageColor.getcolor(PALETTE[j], "RGBA") for j in patch.array.prototiles[members[:, 0]]]
    for join in (True, False):
        image = Image.open(io.BytesIO(export(patch, "png", size=1328 / 300 * 25.4, arrows=False, join=join)))
        assert ([image.getpixel((int(z.real), int(z.imag))) for z in centres] == wanted) is join
    assert mesh.whole[tiles].all()


def test_a_thumbnail_shows_only_whole_tiles():
    content = picture_svg(Recipe(PENROSE.rule, 0), 260, 360, 240, Style(arrows=False, join=True))
    tiles = [tile for path in paths(content) if path.get("stroke") for tile in path.get("d").split("z")[:-1]]
    assert {len(re.findall(r"-?\d+", tile)) for tile in tiles} == {8} and len(tiles) > 100


def test_cuts_go_round_the_joined_tiles_and_nowhere_else(patch):
    cuts = cuts_in_dxf(export(patch, "dxf", size=100, join=True)) * patch.array.xy.real.max() / 100
    mesh = mesh_of(patch, True)
    perimeters = sum(abs(mesh.xy[c] - mesh.xy[np.roll(c, 1, axis=1)]).sum() for _, _, c in mesh.polygons)
    rim = patch.array.xy.real.max() * sum(s.value for s in patch.prototiles.triangles[0].sides)
    rim /= patch.prototiles.triangles[0].sides[2].value
    assert abs(np.diff(cuts)).sum() == pytest.approx((perimeters + rim) / 2)
    centres = mesh.xy[mesh.polygons[-1].corners].mean(axis=1)
    assert (abs(centres[:, None, None] - cuts).sum(axis=2) > abs(np.diff(cuts))[:, 0] + 1e-4).all()
    assert len(cuts_in_svg(export(patch, "cut-svg", join=True))) == len(cuts)


def test_csv_has_the_kinds_and_nothing_from_inside_a_tile(patch):
    table = list(csv.DictReader(io.StringIO(export(patch, "csv", join=True).decode())))
    assert all(None not in row and None not in row.values() for row in table)
    xy = {row["id"]: complex(float(row["x"]), float(row["y"])) for row in table if row["kind"] == "vertex"}
    edges, kinds = [row for row in table if row["kind"] == "edge"], {k.letter: k for k in patch.prototiles.kinds}
    assert len(xy) - len(edges) + len(mesh_of(patch, True).leads) == 1
    assert {row[end] for row in edges for end in ("start", "end")} == set(xy)
    assert (len(xy) < len(mesh_of(patch, False).vertices)) is (patch.n == 8)  # the centres of the rhombs
    for row in edges:
        length = Length.of(patch.n, [int(row[f"a{k + 1}"]) for k in range(patch.n // 2)])
        assert (length, row["arrow"]) == (kinds[row["letter"]].length, "1")
        assert [abs(xy[row["end"]] - xy[row["start"]]), float(row["distance"])] == pytest.approx([length.value] * 2)


def test_json_and_sage_list_the_joined_tiles_after_the_triangles(patch):
    data, names = json.loads(export(patch, join=True)), {"CyclotomicField": Field, "ZZ": int}
    exec(export(patch, "sage", join=True), names)
    tiling, areas = names["tiling"], np.abs([area(corners) for corners in patch.array.xy])
    assert data["tiles"] == json.loads(export(patch))["tiles"] and data["join"] == tiling["join"]
    assert sorted(i for each in data["joined"] for i in each["tiles"]) == list(range(len(patch.tiles)))
    for own, other in zip(data["joined"], tiling["joined"], strict=True):
        points = [Point(patch.n, tuple(vertex)) for vertex in own["vertices"]]
        assert other == {"tiles": own["tiles"], "vertices": points, "whole": own["whole"]}
        assert [complex(*xy) for xy in own["xy"]] == pytest.approx(list(map(complex, points)))
        assert area(list(map(complex, points))) == pytest.approx(areas[own["tiles"]].sum())
    for own, prototile in zip(tiling["prototiles"], patch.prototiles, strict=True):
        assert own["vertices"] == prototile.triangle.vertices
        assert [tiling["edges"][i]["length"] for i in own["edges"]] == [side.point for side in prototile.triangle.sides]


def test_a_joined_rule_file_is_still_the_rule():
    content = export(AMMANN.rule, join=True)
    assert read_rule(content) == AMMANN.rule and [len(each) for each in json.loads(content)["joined"]] == [3, 5]


@pytest.mark.slow
def test_gap_finds_rhombs_with_edges_of_one_length(tmp_path):
    (tmp_path / "rule.g").write_bytes(export(PENROSE.rule, "gap", join=True))
    (tmp_path / "patch.g").write_bytes(export(inflate(PENROSE.rule, 4), "gap", join=True))
    (tmp_path / "check.g").write_text("""
        Read("rule.g");; rule := tiling;; Read("patch.g");;
        squares := v -> List([1 .. Length(v)], function(i)
          local side; side := v[(i + 1) mod Length(v) + 1] - v[i mod Length(v) + 1];
          return side * ComplexConjugate(side); end);;
        wanted := tile -> List(rule.prototiles[tile.prototile].edges, k -> rule.edges[k].length^2);;
        whole := Filtered(tiling.joined, each -> each.whole);;
        Print([ForAll(tiling.tiles, tile -> squares(tile.vertices) = wanted(tile)), Length(rule.joined),
               Set(whole, each -> squares(each.vertices)), tiling.join,
               ForAll(whole, j -> Set(j.vertices) = Union(List(tiling.tiles{j.tiles}, t -> t.vertices)))], "\\n");
        QUIT;""")
    output = run(tmp_path, "gap", "-q", "-A", "-x", "500", "--quitonbreak", "check.g")
    assert output.splitlines()[-1] == '[ true, 2, [ [ 1, 1, 1, 1 ] ], "a,d", true ]'


@pytest.mark.slow
def test_tikz_compiles_with_a_scale_in_a_caption(tmp_path):
    text = export(PENROSE.rule, "tikz", join=True).decode()
    assert r"{$2\,T(1,2,2)\mbox{\char64}(a_{2}-1)$}" in text
    (tmp_path / "rule.tex").write_text(text.replace("{tikz}", "{tikz}\\catcode`@=\\active"), "utf-8")
    assert "(1 page" in run(tmp_path, "pdflatex", "-halt-on-error", "rule.tex")


@pytest.mark.parametrize("format", sorted(set(FORMATS) - {"dxf"}))  # which holds the time
def test_with_nothing_to_join_a_file_is_as_it_was(format):
    rule = classic("danzer").rule
    assert export(rule, format, size=30, join=True) == export(rule, format, size=30)


@pytest.mark.parametrize("format", FORMATS)
def test_unsound_and_empty_patches_can_be_joined(format):
    tile = PENROSE.rule.patches[0].tiles[0]
    v0, v1, v2 = tile.vertices
    for tiles in ((), (tile, tile, Tile(0, (v1, v0, v2))), (Tile(1, (v0, v0, v0)),) * 2):
        assert export(Patch(PENROSE.rule.prototiles, tiles), format, size=20, join="a,b,d")


def test_kinds_of_one_length_differ_in_their_arrowheads_and_plain_edges_have_none():
    patch = inflate(PENROSE.rule, 3)
    kinds = Counter(mesh_of(patch, False).edges[1].tolist())
    assert arrowheads(export(patch, "svg")) == kinds.total() + kinds[2]
    assert arrowheads(export(BreakdownClass.from_label(SQUARES).rule(), "svg", arrows=True)) == 0
    half_plain = BreakdownClass.from_label(HALF_PLAIN)
    assert [arrowheads(prototile_svg(half_plain.prototiles, j)) for j in range(2)] == [2, 1]
    ticked = TileSet.of([Triangle((1, 1, 2))], "a.b.c.")
    assert arrowheads(prototile_svg(ticked, 0)) == 1
    for found, letter, count in ((half_plain, "a", 1), (BreakdownClass.from_label(PENROSE.label), "c", 3)):
        assert len(outlines(paths(breakdown_svg(found, letter))[-1])) == count


@pytest.mark.parametrize("join", [False, True])
def test_a_picture_is_the_same_at_any_scale(join):
    data = json.loads(to_json(PENROSE.rule))
    for edge in data["edges"]:
        edge["length"] = [64 * c for c in edge["length"]]
    for tile in (tile for patch in data["patches"] for tile in patch):
        tile["vertices"] = (64 * np.array(tile["vertices"])).tolist()
    rules = PENROSE.rule, read_rule(json.dumps(data))
    for level in (2, 9):
        assert len({export(inflate(rule, level), "svg", join=join) for rule in rules}) == 1
    assert len({picture_svg(Recipe(rule, 0), 260, 360, 240, Style(join=join)) for rule in rules}) == 1
    assert len({tuple(p.get("d") for p in paths(prototile_svg(rule.prototiles, 1))) for rule in rules}) == 1


def test_the_small_illustrations_take_triangles_of_any_size():
    own, _, inscribed = (outlines(path)[0] for path in paths(polygon_svg(half_rhombs(5)[1], 1)))
    assert abs(own[1] - own[0]) / abs(inscribed[1] - inscribed[0]) == pytest.approx(0.618, abs=0.001)
    arcs = ElementTree.fromstring(arcs_svg([BreakdownClass.from_label(PENROSE.label)], ignore_progress))
    [name] = (each for each in arcs if each.text == "T(1,2,2)@(a2-1)")
    assert float(arcs.get("width")) - float(name.get("x")) > 8.5 * len(name.text)
    rule = AMMANN.rule
    broken = replace(rule, patches=(Patch(rule.prototiles, rule.patches[0].tiles[:-1]), rule.patches[1]))
    assert shapes(fault_svg(broken, verify(broken)), stroke=ALARM)
