"""Joined tiles, against known facts and against a slow joining that works triangle by triangle."""

from collections import Counter, defaultdict
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from searchcore import InputError, Patch, RandomSubstitution, Recipe, TileSet, Triangle, classic
from searchcore.drawing import COLOURINGS, JoinedMesh, Joining, Style, joining, mesh_of
from searchcore.drawing.colours import joined_colours
from searchcore.drawing.wholes import wholes
from searchcore.model import read_label
from tests.known import HALF_PLAIN, PLAIN_SIX, SMALL, SQUARES

GOLDEN = (1 + 5**0.5) / 2
HALVED = ("penrose-rhombs", "penrose-kites", "ammann-beenker")


def patch_of(name, tiles=600, seed=0):
    step = RandomSubstitution(name) if name[1].isdigit() else classic(name).rule
    return Recipe(step, Recipe(step, 0).level_within(tiles), seed=seed).patch()


def whole_shapes(patch, join=True):
    """How many whole tiles have each cycle of angles, in multiples of π/n."""
    mesh, found = mesh_of(patch, join), Counter()
    for tiles, _, corners in mesh.polygons:
        xy = mesh.xy[corners[mesh.whole[tiles]]]
        angles = np.angle((np.roll(xy, 1, axis=1) - xy) / (np.roll(xy, -1, axis=1) - xy)) * patch.n / np.pi
        for row in (np.rint(angles).astype(int) % (2 * patch.n)).tolist():
            found[min(tuple(row[i:] + row[:i]) for i in range(len(row)))] += 1
    return found


@pytest.mark.parametrize(
    ("name", "common", "rare", "ratio"),
    [
        ("penrose-rhombs", (2, 3, 2, 3), (1, 4, 1, 4), GOLDEN),
        ("penrose-kites", (2, 2, 2, 4), (1, 2, 1, 6), GOLDEN),
        ("ammann-beenker", (2, 6, 2, 6), (4, 4, 4, 4), 2**0.5),
    ],
)
def test_the_classics_join_into_their_two_tiles_in_the_known_ratio(name, common, rare, ratio):
    shapes = whole_shapes(patch_of(name, 60_000))
    assert set(shapes) == {common, rare} and shapes[common] / shapes[rare] == pytest.approx(ratio, rel=0.02)


def test_without_the_double_arrows_penrose_rhombs_are_hexagons_boats_and_stars():
    shapes = whole_shapes(patch_of("penrose-rhombs", 60_000), "a,b,d")
    hexagons, boats, stars = (shapes[shape] for shape in sorted(shapes, key=len))
    assert sorted(map(len, shapes)) == [6, 8, 10]
    # One star has five thick rhombs, a boat three and a thin one, and a hexagon one and two thin ones.
    assert (hexagons + 3 * boats + 5 * stars) / (2 * hexagons + boats) == pytest.approx(GOLDEN, rel=0.02)


def slowly_joined(patch, kinds):
    """For each joined tile, its triangles and the directed sides that are left of them."""
    sides = defaultdict(dict)
    for i, (tile, reflected) in enumerate(zip(patch.tiles, patch.array.reflected, strict=True)):
        for side, kind in enumerate(patch.prototiles[tile.prototile].edges):
            ends = tile.vertices[side - 2].coefficients, tile.vertices[side - 1].coefficients
            sides[i][ends[:: -1 if reflected else 1]] = kind in kinds
    owner, left = {ends: i for i, own in sides.items() for ends in own}, set(sides)
    while left:
        members, outline = [left.pop()], set()
        for i in members:
            for ends, is_left_out in sides[i].items():
                if not is_left_out or ends[::-1] not in owner:
                    outline.add(ends)
                elif (other := owner[ends[::-1]]) in left:
                    left.remove(other)
                    members.append(other)
        yield sorted(members), outline, not any(sides[owner[ends]][ends] for ends in outline)


def choices(tiles):
    return [Joining(tiles, kinds) for size in (1, 2, 3) for kinds in combinations(tiles.kinds, size)]


@given(
    st.sampled_from([*HALVED, "tuebingen", SMALL, SQUARES, PLAIN_SIX, HALF_PLAIN]), st.randoms(use_true_random=False)
)
def test_any_bounded_choice_joins_as_the_slow_way_does(name, random):
    patch = patch_of(name, 300, random.randrange(99))
    patch = Patch(patch.prototiles, patch.array[np.array([random.random() < 0.97 for _ in range(len(patch.tiles))])])
    how = random.choice([Joining(patch.prototiles, ()), *(c for c in choices(patch.prototiles) if c.reach < np.inf)])
    mesh, found = JoinedMesh(patch, how), []
    for tiles, members, corners in mesh.polygons:
        for whole, own, points in zip(mesh.whole[tiles], members, mesh.vertices[corners].tolist(), strict=True):
            ends = list(map(tuple, points))
            found.append((own.tolist(), set(zip(ends, ends[1:] + ends[:1], strict=True)), whole))
        assert not how or abs(mesh.xy[corners][:, None] - mesh.xy[corners][..., None]).max() <= how.reach
    assert sorted(found) == sorted(slowly_joined(patch, how.kinds))
    edges = {frozenset(ends) for _, outline, _ in found for ends in outline}
    for listed in (mesh.edges[0], np.vstack(mesh.inner_and_outer)):
        assert Counter(frozenset(map(tuple, ends)) for ends in mesh.vertices[listed].tolist()) == Counter(edges)


def test_the_usual_kinds_lie_on_one_side_of_one_prototile():
    usual = [joining(classic(name).rule.prototiles, True).letters for name in (*HALVED, "tuebingen", "danzer")]
    assert usual == ["a,d", "b,d", "a,b,d", "", ""]
    assert joining(read_label(SQUARES)[0], True).letters == "b"
    # Mirror images in all three sides would be one tile, so these make kites.
    assert joining(TileSet.of([Triangle((1, 2, 3))], "+++"), True).letters == "c"


@pytest.mark.parametrize(("name", "kinds"), [("penrose-rhombs", "a,c,d"), ("ammann-beenker", "a,b,c"), (SQUARES, "a")])
def test_kinds_whose_tiles_could_grow_for_ever_are_refused(name, kinds):
    with pytest.raises(InputError, match="strips that never end") as error:
        joining(patch_of(name, 20).prototiles, kinds)
    assert error.value.field == "join"


@pytest.mark.parametrize("typed", ["a,d", "ad", " D, A ", "a d", "d+a", "a and d", "a;d.", ["d", "a"], "ａ，ｄ"])
def test_kinds_as_people_type_them(typed):
    assert Style(join=typed).join == "a,d"


@pytest.mark.parametrize("typed", ["a,a", "3", "a=d", "rhombs please", 2.5])
def test_what_names_no_kinds(typed):
    with pytest.raises(InputError, match="as in a,d"):
        Style(join=typed)


@pytest.mark.parametrize("name", HALVED)
@pytest.mark.parametrize("colouring", COLOURINGS[:3])
def test_a_colour_belongs_to_the_whole_tile(name, colouring):
    """Tiles that differ by a translation have one colour, and so has a half whose other half is missing."""
    patch = patch_of(name)
    mesh = mesh_of(patch, True)
    colours, by_look = joined_colours(colouring, mesh)[1], defaultdict(set)
    for j, orientation, colour in zip(
        patch.array.prototiles, patch.array.orientations, colours[mesh.joined], strict=True
    ):
        by_look[j, orientation].add(colour)
    assert {len(each) for each in by_look.values()} == {1} and not mesh.whole.all()
    assert len(set(colours)) == {"prototile": 2, "reflection": 1}.get(colouring) or len(set(colours)) >= 8


@pytest.mark.parametrize(("name", "copies"), list(zip(HALVED, [[2, 2], [2, 2], [4, 2]], strict=True)))
def test_a_joined_rule_shows_whole_tiles_and_what_they_become(name, copies):
    rule = classic(name).rule
    rows = wholes(rule, True)
    assert [len(tile.tiles) for tile, _ in rows] == copies
    for (tile, supertile), patch, count in zip(rows, rule.patches, copies, strict=True):
        assert mesh_of(tile, True).whole.tolist() == [True] and len(supertile.tiles) == count * len(patch.tiles)
        (own, large) = (mesh_of(each, False) for each in (tile, supertile))
        rims = [abs(np.diff(mesh.xy[mesh.inner_and_outer[1]])).sum() for mesh in (own, large)]
        assert rims[1] == pytest.approx(rule.factor.value * rims[0])
        assert abs(own.xy[:, None] * rule.factor.value - large.xy).min(axis=1).max() < 1e-9
    assert [patch for _, patch in wholes(rule, False)] == list(rule.patches)
