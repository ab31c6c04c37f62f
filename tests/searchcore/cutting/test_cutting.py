"""Cutting files, read back: the pieces that fall out of the cuts are those that the report names."""

import json
from xml.etree import ElementTree

import numpy as np
import pypdfium2
import pytest
import shapely
from ezdxf import bbox
from hypothesis import given, settings
from hypothesis import strategies as st

from searchcore import InputError, classic, export, fill, inflate
from tests.helpers.drawings import SVG, cuts_in_dxf, cuts_in_svg, read_dxf

PENROSE, KITES, DANZER = (classic(name).rule for name in ("penrose-rhombs", "penrose-kites", "danzer"))
PANEL = fill(PENROSE, "60 x 40 cm", edge="3 cm", join=True).patch()


def report(thing, **options):
    return json.loads(export(thing, "cut-report", **options))


def fallen_out(cuts):
    """The pieces between some cuts. Each cut is a little longer, so that rounding leaves no bridge."""
    cuts = cuts + np.sign(np.diff(cuts)) * [-1e-4, 1e-4]
    lines = shapely.union_all(shapely.linestrings(np.stack([cuts.real, cuts.imag], axis=-1)))
    pieces = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))
    return pieces[shapely.area(pieces) > 1e-6]


def widths(pieces):
    return 2 * shapely.length(shapely.maximum_inscribed_circle(pieces, 1e-3))


def layer(content, name):
    return [shapely.Polygon(each.get_points("xy")) for each in read_dxf(content).query(f'*[layer=="{name}"]')]


@pytest.mark.parametrize("patch", [PANEL, inflate(DANZER, 2)], ids=["frame", "supertile"])
def test_the_outline_is_one_closed_path_of_its_own_colour_and_comes_last(patch):
    drawing = read_dxf(export(patch, "dxf"))
    *inner, outline = drawing.modelspace()
    assert outline.dxftype() == "LWPOLYLINE" and outline.closed and outline.dxf.color == 1
    assert {(each.dxftype(), each.dxf.layer, each.dxf.color) for each in inner} == {("LINE", "inner", 5)}
    extents = bbox.extents(drawing.modelspace())
    assert extents.extmin.isclose(drawing.header["$EXTMIN"]) and extents.extmax.isclose(drawing.header["$EXTMAX"])
    first, last = ElementTree.fromstring(export(patch, "cut-svg")).iter(f"{SVG}g")
    assert (first.get("stroke"), last.get("stroke")) == ("#0000FF", "#FF0000")
    assert [path.get("d").count("M") == path.get("d").count("Z") == 1 for path in last] == [True]


@given(
    tiling=st.sampled_from([(PENROSE, True), (KITES, True), (DANZER, False), (classic("chair").rule, True)]),
    shape=st.sampled_from(["30 x 20 cm", "disc 25 cm"]),
    trim=st.sampled_from(["cut", "cut", "whole", "inside"]),
    move=st.tuples(st.integers(-99, 99), st.integers(-99, 99)),
    turn=st.sampled_from([0, 17, 90]),
    merge=st.booleans(),
)
@settings(max_examples=40)
def test_the_report_is_true_of_the_file(tiling, shape, trim, move, turn, merge):
    place = {"trim": trim, "move": "{}mm,{}mm".format(*move), "turn": turn}
    patch = fill(tiling[0], shape, edge=22, join=tiling[1], **place).patch()
    said, cuts = report(patch, merge=merge), cuts_in_dxf(export(patch, "dxf", merge=merge))
    pieces = fallen_out(cuts)
    assert len(pieces) == said["pieces"] == sum(each["count"] for each in said["shapes"]) + said["partial"]
    assert abs(np.diff(cuts)).sum() == pytest.approx(sum(said["lengths"].values()), rel=1e-6)
    assert (cuts.real.max(), cuts.imag.max()) == pytest.approx((said["width"], said["height"]), abs=1e-3)
    assert widths(pieces).min() == pytest.approx(said["smallest"]["width"], rel=0.02, abs=0.01)
    assert all(np.isclose(shapely.area(pieces), s["area"], rtol=1e-5).sum() >= s["count"] for s in said["shapes"])
    assert not (merge and said["slivers"])


def test_the_cuts_lie_where_the_picture_has_its_lines():
    patch = fill(PENROSE, "30 x 20 cm", edge=25, join=True, turn=20, move="7mm,3mm").patch()
    drawn = np.concatenate([each.corners.ravel() for each in patch.pieces])
    ends = cuts_in_svg(export(patch, "cut-svg")).ravel()
    assert abs(ends[:, None] - drawn).min(axis=1).max() < 1e-3


def test_slivers_are_warned_of_and_merged():
    before, after = report(PANEL, sliver="8mm"), report(PANEL, sliver="8mm", merge=True)
    assert len(before["slivers"]) == (widths(fallen_out(cuts_in_dxf(export(PANEL, "dxf")))) < 8).sum() > 0
    assert "narrower than 8 mm" in before["warnings"][0] and not after["warnings"]
    assert widths(fallen_out(cuts_in_dxf(export(PANEL, "dxf", sliver="8mm", merge=True)))).min() >= 8
    assert after["pieces"] == before["pieces"] - after["merged"]


def test_a_panel_keeps_its_size_after_the_kerf():
    (outline,) = layer(export(PANEL, "dxf", kerf=0.4), "outline")
    assert outline.buffer(-0.2, join_style="mitre").bounds == pytest.approx((0.2, 0.2, 600.2, 400.2))


@pytest.mark.parametrize(("rule", "join"), [(PENROSE, True), (KITES, True), (DANZER, False)])
def test_loose_tiles_keep_apart_and_hold_their_marks(rule, join):
    options = {"join": join, "loose": 14, "edge": "3 cm", "kerf": 0.2, "sheet": "A4"}
    said, content = report(rule, **options), export(rule, "dxf", **options)
    tiles, marks = layer(content, "outline"), np.array(layer(content, "marks"))
    true = shapely.buffer(tiles, -0.1, join_style="mitre")
    assert [each["count"] for each in said["shapes"]] == [14] * len(said["shapes"])
    assert sorted(shapely.area(true)) == pytest.approx(sorted(s["area"] for s in said["shapes"] for _ in range(14)))
    assert min(side for each in said["shapes"] for side in each["sides"]) == 30
    assert min(one.distance(other) for i, one in enumerate(tiles) for other in tiles[:i]) > 1
    sheets = [shapely.box(230 * i + 4, 4, 230 * i + 206, 293) for i in range(said["sheets"])]
    assert shapely.union_all(sheets).contains(tiles).all()
    held = [tile.contains(marks).sum() for tile in true]
    assert min(held) >= 3 and sum(held) == len(marks) and shapely.area(marks).min() > 1
    assert len(pypdfium2.PdfDocument(export(rule, "pdf", **options))) == said["sheets"]


def test_penroses_loose_rhombs_have_two_single_and_two_double_arrows():
    content = export(PENROSE, "dxf", join=True, loose=[3, 2])
    assert [tile.contains(layer(content, "marks")).sum() for tile in layer(content, "outline")] == [6] * 5
    assert not layer(export(PENROSE, "dxf", join=True, loose=2, arrows=False), "marks")


def test_the_loose_tiles_of_a_frame_are_enough_to_lay_it():
    assert report(PANEL, loose=True)["pieces"] == PANEL.count


@pytest.mark.parametrize(
    ("format", "options", "cause"),
    [
        ("dxf", {"loose": [1, 2, 3]}, "or 2, one for each"),
        ("dxf", {"loose": 50_000}, "at most 20,000"),
        ("dxf", {"loose": 1, "edge": "1 m", "sheet": "A4"}, "One tile needs a sheet of"),
        ("dxf", {"kerf": "2 cm"}, "from 0 to 10 mm"),
        ("svg", {"loose": 3}, "not as svg"),
    ],
)
def test_a_wrong_option_names_its_cause(format, options, cause):
    with pytest.raises(InputError, match=cause):
        export(PENROSE, format, join=True, **options)
