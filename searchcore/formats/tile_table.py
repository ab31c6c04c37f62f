"""The tiles of a patch with their poses, ancestors and neighbours: as arrays, and as CSV."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..drawing import Style
from ..meshes import Outlines, outlines_of
from ..model import NONE, Integers, Patch, Rule
from .rows import CHUNK, rounded, rows
from .vertex_table import meshes_of, one_mesh, vertex_numbers


@dataclass(frozen=True, eq=False)
class TileTable:
    """Arrays with a row for each tile. Side i runs from corner i to the next. -1 stands for none."""

    names: tuple[str, ...]  # of the prototiles
    prototile: Integers  # -1 for a joined tile that the rim of the patch cuts
    centre: NDArray[np.complex128]  # of its area
    rotation: Integers  # the direction of side 0, in multiples of π/n
    reflected: NDArray[np.bool_]
    corners: NDArray[np.complex128]  # the images of the prototile's corners; NaN after a tile's last
    vertices: Integers  # the same, as rows of the table of vertices
    neighbours: Integers  # the tile across each side
    ancestors: Integers  # the number of its supertile 1, 2, … levels up, among those of that level
    ancestor_prototiles: Integers

    def __len__(self) -> int:
        return len(self.prototile)


def tile_table(patch: Patch, join: bool | str = False) -> TileTable:
    """The tiles of a patch as arrays. With `join`, as in `export`, a row is a rhomb or another joined tile.

    >>> tiles = tile_table(inflate(classic("penrose-rhombs").rule, 5), join=True)
    >>> tiles.names, tiles.neighbours.shape, tiles.ancestors.shape
    (('rhomb 72°', 'rhomb 36°'), (81, 4), (81, 5))
    """
    return _table(*outlines_of([one_mesh(patch, join)]))


def write_tile_table(thing: Rule | Patch, style: Style, _heading: object) -> Iterator[str]:
    """A row for each tile. It holds no text of the user's, which a spreadsheet might take for a formula."""
    tables, is_rule = [_table(each) for each in outlines_of(meshes_of(thing, style.join))], isinstance(thing, Rule)
    # A rule's supertiles are numbered in a column of their own.
    corners, levels = max(each.corners.shape[1] for each in tables), 0 if is_rule else tables[0].ancestors.shape[1]
    names = ["supertile"] * is_rule + ["id", "prototile", "x", "y", "rotation", "reflected"]
    names += [f"{name}{k}" for name in ("ancestor", "ancestor_prototile") for k in range(1, levels + 1)]
    names += [f"{name}{i}" for i in range(corners) for name in ("x", "y", "vertex", "neighbour")]
    yield ",".join(names) + "\n"
    for j, table in enumerate(tables):
        own = table.corners.shape[1]
        template = f"{j}," * is_rule + "%d,%d,%r,%r,%d,%d" + ",%d" * 2 * levels
        template += ",%r,%r,%d,%d" * own + ",,,," * (corners - own) + "\n"
        columns = [np.arange(len(table)), table.prototile, rounded(table.centre), table.rotation, table.reflected]
        columns += [table.ancestors[:, :levels], table.ancestor_prototiles[:, :levels]]
        places = rounded(table.corners)
        columns += [each[:, i] for i in range(own) for each in (places, table.vertices, table.neighbours)]
        for text in rows(template, *columns, chunk=CHUNK * 3 // own):
            yield text.replace(",nan,nan,-1,-1", ",,,,")


def _table(tiles: Outlines) -> TileTable:
    triangles, missing = tiles.mesh.patch.array, tiles.corners == NONE
    ancestors = np.empty((2, len(tiles.which), triangles.generations), np.int32)
    for k in range(triangles.generations):
        above, positions = triangles.ancestors(k + 1)
        ancestors[:, :, k] = positions[tiles.leads], above.prototiles[positions[tiles.leads]]
    return TileTable(
        tuple(shape.name for shape in tiles.shapes),
        tiles.which,
        _centroids(tiles.xy),
        tiles.rotations,
        tiles.reflected,
        np.where(missing, complex(np.nan, np.nan), tiles.xy),
        np.where(missing, NONE, vertex_numbers(tiles.mesh)[tiles.corners]),
        tiles.neighbours,
        *ancestors,
    )


def _centroids(polygons: NDArray[np.complex128]) -> NDArray[np.complex128]:
    """The mean of the triangles that fan out from each first corner, weighted by their signed areas."""
    spokes = polygons[:, 1:] - polygons[:, :1]
    areas = (spokes[:, :-1].conjugate() * spokes[:, 1:]).imag
    total = areas.sum(axis=1)
    moments = (areas * (spokes[:, :-1] + spokes[:, 1:])).sum(axis=1)
    return np.asarray(polygons[:, 0] + moments / (3 * np.where(total, total, 1)))
