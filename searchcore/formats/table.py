"""Vertices and edges as one CSV table."""

from collections.abc import Iterator

import numpy as np

from ..algebra import degree
from ..drawing import Style, mesh_of
from ..model import Patch, Rule, TileSet
from .rows import rounded, rows


def write_csv(thing: Rule | Patch, style: Style, _heading: object) -> Iterator[str]:
    """It holds no text of the user's: CSV has no comments, and a spreadsheet would take some titles for formulas."""
    is_rule, size = isinstance(thing, Rule), degree(thing.n)
    coefficients, (about, cells) = [f"c{i}" for i in range(size)], _kind_columns(thing.prototiles)
    yield ",".join(["kind", *["supertile"] * is_rule, "id", "x", "y", *coefficients, "start", "end", *about]) + "\n"
    for j, patch in enumerate(thing.patches if isinstance(thing, Rule) else [thing]):
        mesh, supertile = mesh_of(patch, style.join), f"{j}," * is_rule
        ends, kinds = mesh.edges
        used = np.bincount(ends.ravel(), minlength=len(mesh.vertices)) > 0  # A vertex inside a joined tile is gone.
        vertex = f"vertex,{supertile}%d,%r,%r{',%d' * size},,{',' * len(about)}\n"
        yield from rows(vertex, np.arange(used.sum()), rounded(mesh.xy[used]), mesh.vertices[used])
        edge = f"edge,{supertile}%d,,{',' * size},%d,%d,%s\n"
        yield from rows(edge, np.arange(len(ends)), (np.cumsum(used) - 1)[ends], cells[kinds])


def _kind_columns(tiles: TileSet) -> tuple[list[str], np.typing.NDArray[np.object_]]:
    """The names of the columns that describe an edge, and their cells by the number of its kind.

    In the paper's family that is just the k of its length a_k, under the name `length`. Other sets have no such k.
    """
    cells = np.empty(tiles.kinds[-1].number + 1, object)
    for kind in tiles.kinds:
        about = (kind.letter, int(not kind.plain), round(kind.length.value, 12), *kind.length.coefficients)
        cells[kind.number] = kind.number if tiles.is_inscribed else ",".join(map(str, about))
    exact = (f"a{k}" for k in range(1, len(tiles.kinds[0].length.coefficients) + 1))
    return ["length"] if tiles.is_inscribed else ["letter", "arrow", "distance", *exact], cells
