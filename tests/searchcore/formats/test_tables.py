"""The tables of tiles and vertices, against the patch's own geometry."""

import csv
import io

import ase.io
import numpy as np
import pytest
import shapely

from searchcore import InputError, classic, export, fill, inflate, tile_table, vertex_table

PENROSE, DANZER = classic("penrose-rhombs").rule, classic("danzer").rule
PATCHES = {
    "triangles": (inflate(DANZER, 3), False),
    "rhombs": (inflate(PENROSE, 6), True),
    "frame": (fill(classic("penrose-kites").rule, "disc 20 cm", tiles=200, join=True).patch(), True),
}
each_patch = pytest.mark.parametrize(("patch", "join"), PATCHES.values(), ids=PATCHES)


def read(content):
    return list(csv.DictReader(io.StringIO(content.decode())))


@each_patch
def test_neighbours_share_the_side_between_them(patch, join):
    tiles, sides = tile_table(patch, join), {}
    for tile, row in enumerate(tiles.vertices):
        own = row[row >= 0]
        for side, ends in enumerate(zip(own, np.roll(own, -1), strict=True)):
            sides.setdefault(frozenset(ends), []).append((tile, side))
    for (tile, side), *others in sides.values():
        assert tiles.neighbours[tile, side] == (others[0][0] if others else -1)
        assert all(tiles.neighbours[other] == tile for other in others)
    assert len(vertex_table(patch, join)) - len(sides) + len(tiles) == 1  # Euler's formula for a disc


@each_patch
def test_corners_centres_and_poses_agree(patch, join):
    tiles, vertices = tile_table(patch, join), vertex_table(patch, join)
    assert tiles.corners[tiles.vertices >= 0] == pytest.approx(vertices.xy[tiles.vertices[tiles.vertices >= 0]])
    for j in range(len(tiles.names)):
        own = tiles.prototile == j
        back = (tiles.corners[own] - tiles.corners[own, :1]) * np.exp(-1j * np.pi / patch.n * tiles.rotation[own, None])
        back = np.where(tiles.reflected[own, None], back.conjugate(), back)
        assert np.allclose(back, back[0], equal_nan=True)
    for corners, centre in zip(tiles.corners, tiles.centre, strict=True):
        middle = shapely.Polygon([(z.real, z.imag) for z in corners[~np.isnan(corners)]]).centroid
        assert complex(middle.x, middle.y) == pytest.approx(centre)


def test_a_tile_lies_in_its_ancestors():
    tiles, factor = tile_table(inflate(DANZER, 3)), DANZER.factor.value
    for up in (1, 2, 3):
        above = inflate(DANZER, 3 - up).array
        corners = above.xy[tiles.ancestors[:, up - 1]] * factor**up
        ancestors = shapely.polygons(np.stack([corners.real, corners.imag], axis=-1))
        assert shapely.contains_xy(ancestors, tiles.centre.real, tiles.centre.imag).all()
        assert (tiles.ancestor_prototiles[:, up - 1] == above.prototiles[tiles.ancestors[:, up - 1]]).all()


def test_the_vertices_of_a_pisot_tiling_stay_bounded_in_internal_space():
    small, large = (vertex_table(inflate(PENROSE, level), True) for level in (6, 11))
    assert np.ptp(large.xy.real) > 10 * np.ptp(small.xy.real) and abs(large.internal).max() < 6
    powers = np.exp(1j * np.pi / 5 * np.arange(4))
    assert large.coefficients @ powers == pytest.approx(large.xy)
    assert large.coefficients @ powers**3 == pytest.approx(large.internal[:, 0])
    assert large.degree[~large.rim].mean() == pytest.approx(4, abs=0.02)


@each_patch
def test_the_files_hold_the_arrays(patch, join):
    tiles, vertices = tile_table(patch, join), vertex_table(patch, join)
    rows = read(export(patch, "tiles", join=join))
    assert [complex(float(row["x"]), float(row["y"])) for row in rows] == pytest.approx(tiles.centre)
    assert [[int(row[f"neighbour{i}"]) for i in range(3)] for row in rows] == tiles.neighbours[:, :3].tolist()
    assert [int(row["ancestor2"]) for row in rows] == tiles.ancestors[:, 1].tolist()
    rows = read(export(patch, "vertices", join=join))
    assert [float(row["internal_y3"]) for row in rows] == pytest.approx(vertices.internal[:, 0].imag, abs=1e-9)
    atoms = ase.io.read(io.StringIO(export(patch, "xyz", join=join).decode()), format="extxyz")
    assert atoms.positions[:, :2] @ [1, 1j] == pytest.approx(vertices.xy)
    assert atoms.arrays["internal3"] @ [1, 1j] == pytest.approx(vertices.internal[:, 0])


def test_a_rule_has_a_table_for_each_supertile_in_its_file_only():
    assert len(read(export(DANZER, "tiles"))) == sum(len(patch.tiles) for patch in DANZER.patches)
    assert len(ase.io.read(io.StringIO(export(DANZER, "xyz").decode()), ":", "extxyz")) == 3
    with pytest.raises(InputError, match="Inflate it first"):
        tile_table(DANZER)
