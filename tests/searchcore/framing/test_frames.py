"""A frame is covered completely, at its true size, by tiles of the recipe's own tiling."""

import io
import json
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from searchcore import (
    CLASSICS,
    EdgeByEdge,
    InputError,
    RandomSubstitution,
    Recipe,
    classic,
    export,
    fill,
    named_rule,
    read_recipe,
    write_recipe,
)
from searchcore.framing import FramedRecipe
from tests.helpers.drawings import outlines, paths
from tests.known import LARGE, SIGNATURES, SMALL

PENROSE = classic("penrose-rhombs").rule
PENROSE_STAR = fill(PENROSE, "A4", edge=50, centre="star").star
SEVEN = named_rule(LARGE, SIGNATURES)


def polygons(groups):
    return [shapely.Polygon([(z.real, z.imag) for z in row]) for each in groups for row in each.corners]


def assert_covered(patch):
    """The pieces add up to the frame, and so does their union: there is no gap and no overlap."""
    pieces, frame = polygons(patch.pieces), shapely.Polygon([(z.real, z.imag) for z in patch.frame.outline])
    assert sum(shapely.area(pieces)) == pytest.approx(frame.area, rel=1e-6)
    assert shapely.union_all(pieces, grid_size=1e-6).symmetric_difference(frame).area < 1e-5 * frame.area


@pytest.mark.parametrize("named", CLASSICS, ids=lambda named: named.name)
def test_every_classic_covers_a_panel(named):
    assert_covered(fill(named.rule, "60 x 40 cm", tiles=150, join=True).patch())


@given(
    shape=st.sampled_from(["A4", "disc 20 cm", "1 x 0.05 m", "640 x 480 px"]),
    tiling=st.sampled_from([(PENROSE, True), (classic("penrose-kites").rule, True), (SEVEN, False)]),
    edge=st.floats(8, 40),
    move=st.tuples(st.integers(-3000, 3000), st.integers(-3000, 3000)),
    turn=st.integers(-180, 180),
    centre=st.sampled_from(["middle", "star"]),
)
@settings(max_examples=30)
def test_any_frame_is_covered_wherever_it_lies(shape, tiling, edge, move, turn, centre):
    place = {"move": "{}mm,{}mm".format(*move), "turn": turn, "centre": centre}
    assert_covered(fill(tiling[0], shape, edge=edge, join=tiling[1], **place).patch())


@pytest.mark.parametrize(
    "recipe",
    [
        Recipe(RandomSubstitution(LARGE), 0, seed=3),
        Recipe(EdgeByEdge(SMALL), 0, seed=4),
        Recipe([SEVEN, RandomSubstitution(LARGE)], 0, order="random", seed=5),
        Recipe(SEVEN, 3, flips="s50"),
    ],
    ids=["random", "edge by edge", "two steps", "flips"],
)
def test_a_frame_holds_the_tiles_of_the_whole_patch(recipe):
    framed = fill(recipe, "20 x 15 cm", tiles=40)
    assert_covered(patch := framed.patch())
    whole = {tile.tobytes() for tile in framed.unframed.patch().array.vertices.astype(np.int64)}
    assert {tile.tobytes() for tile in patch.array.vertices.astype(np.int64)} < whole


def test_only_what_meets_the_frame_is_expanded():
    """The whole patch would have 10^16 tiles."""
    framed = fill(Recipe(PENROSE, 40), "A4", tiles=300)
    assert framed.level == 40 and framed.patch().count == pytest.approx(300, rel=0.02)


def test_the_edge_is_the_shortest_that_is_drawn():
    for join, sides in ((True, [20]), (False, [20, 32.361, 52.361])):
        corners = np.vstack([each.corners for each in fill(PENROSE, "A3", edge="2cm", join=join).patch().outlines])
        assert np.unique(abs(corners - np.roll(corners, 1, axis=1)).round(3)).tolist() == sides


def test_tiles_are_cut_kept_whole_or_left_out():
    cut, whole, inside = (fill(PENROSE, "A4", edge=15, join=True, trim=t).patch() for t in ("cut", "whole", "inside"))
    page = shapely.box(0, 0, 210, 297)
    assert cut.count == whole.count > inside.count == sum(len(each.tiles) for each in cut.pieces if not each.cut)
    assert shapely.area(page.intersection(polygons(whole.pieces))).sum() == pytest.approx(page.area)
    assert page.contains(polygons(inside.pieces)).all()
    assert len(set(shapely.area(polygons(whole.pieces)).round(3))) == 2


@pytest.mark.parametrize(("name", "order"), [("penrose-rhombs", 5), ("ammann-beenker", 8)])
def test_a_disc_on_a_star_is_symmetric(name, order):
    patch = fill(classic(name).rule, "disc 20 cm", edge=10, centre="star", trim="inside", join=True).patch()
    centres = np.concatenate([each.corners.mean(axis=1) for each in patch.pieces]) - (100 + 100j)
    assert abs(centres[:, None] * np.exp(2j * np.pi / order) - centres).min(axis=1).max() < 1e-6


def test_a_small_move_shifts_the_same_tiling():
    first, moved = (fill(PENROSE, "A4", edge=15, move=move).patch() for move in ("", "2cm,-1cm"))
    here, there = (patch.place(patch.mesh.xy) for patch in (first, moved))
    seen = there[first.frame.depth(there + (20 - 10j)) > 0]
    assert len(seen) > 50 and abs(seen[:, None] + (20 - 10j) - here).min(axis=1).max() < 1e-6


def test_svg_and_png_have_the_frames_size():
    root = ElementTree.fromstring(content := export(fill(SEVEN, "60 x 40 cm", edge="3cm").patch(), "svg"))
    assert (root.get("width"), root.get("height")) == ("600mm", "400mm")
    corners = np.array([z for path in paths(content) for outline in outlines(path) for z in outline])
    box = [corners.real.min(), corners.imag.min(), corners.real.max(), corners.imag.max()]
    assert box == pytest.approx(list(map(float, root.get("viewBox").split())), abs=0.01)
    image = Image.open(io.BytesIO(export(fill(SEVEN, "1920x1080 px").patch(), "png")))
    assert image.size == (1920, 1080) and image.getextrema()[3] == (255, 255)


def test_the_frame_is_part_of_the_recipe():
    asked = {"tiles": 200, "trim": "whole", "move": "3cm,1cm", "turn": 10, "centre": "star"}
    framed = fill(Recipe(RandomSubstitution(LARGE), 0, seed=9), "a4 landscape", **asked)
    again = read_recipe(text := write_recipe(framed))
    assert isinstance(again, FramedRecipe) and export(again.patch(), "svg") == export(framed.patch(), "svg")
    assert json.loads(text)["format"] == "tilings-recipe/2"
    assert json.loads(write_recipe(framed.unframed))["format"] == "tilings-recipe/1"


def test_too_many_tiles_are_refused_with_what_fits():
    with pytest.raises(InputError, match="largest frame of this shape is") as error:
        fill(PENROSE, "10 x 10 m", edge="1mm").check_size(5_000, "TikZ")
    (edge,), frame = error.value.suggestions, str(error.value).rpartition(" is ")[2]
    for framed in (fill(PENROSE, "10 x 10 m", edge=edge), fill(PENROSE, frame, edge="1mm")):
        assert 4_000 < framed.patch().count <= 5_000


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"edge": "2"}, "edge"),
        ({"edge": "2 m"}, "edge"),
        ({"edge": "2cm", "tiles": 5}, "tiles"),
        ({"tiles": 0}, "tiles"),
        ({"trim": "torn"}, "trim"),
        ({"move": "left"}, "move"),
        ({"edge": "29 cm", "trim": "inside"}, "trim"),
    ],
)
def test_a_wrong_option_is_named(options, field):
    with pytest.raises(InputError) as error:
        fill(PENROSE, "A4", **options).patch()
    assert error.value.field == field


def test_a_recipe_of_few_levels_says_how_small_its_tiles_can_be():
    once = Recipe([SEVEN, SEVEN], 2, order="once")
    with pytest.raises(InputError, match="no deeper than level 2") as error:
        fill(once, "A4", edge="1mm")
    assert_covered(fill(once, "A4", edge=error.value.suggestions[0]).patch())


@pytest.mark.parametrize("shape", ["A3", "disc 20 cm", "1920 x 200 px"])
@pytest.mark.parametrize(
    "recipe", [Recipe(SEVEN, 2, 1, flips="0,s20"), Recipe(PENROSE, 3, star=PENROSE_STAR)], ids=["flips", "star"]
)
def test_the_whole_patch_is_fitted_into_a_frame(recipe, shape):
    framed = fill(recipe, shape, tiles="all", turn=25)
    patch = framed.patch()
    assert patch.array == recipe.patch().array and framed.expected == patch.count
    margin = patch.frame.depth(patch.place(patch.array.xy)).min()
    assert margin / min(patch.frame.size.real, patch.frame.size.imag) == pytest.approx(0.03, abs=1e-4)
    assert read_recipe(write_recipe(framed)) == framed and recipe.frame is None


def test_a_shuffled_patch_is_given_up_only_for_a_size_that_was_asked_for():
    shuffled = Recipe(SEVEN, 2, flips="s50")
    assert_covered(fill(shuffled, "A3").patch())
    assert fill(shuffled, "A3").unframed == shuffled and fill(shuffled, "A3", tiles=1000).level == 3
