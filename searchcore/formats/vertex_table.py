"""The vertices of a patch with their places in internal space: as arrays, as CSV and as XYZ."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..algebra import degree, embeddings
from ..analysis import in_plane
from ..drawing import Style
from ..errors import InputError
from ..framing import FramedPatch
from ..meshes import Join, PatchMesh, mesh_of, read_join
from ..model import Integers, Patch, Rule
from .rows import rounded, rows


@dataclass(frozen=True, eq=False)
class VertexTable:
    """Arrays with a row for each vertex."""

    planes: tuple[int, ...]  # the j of each column of `internal`
    xy: NDArray[np.complex128]
    internal: NDArray[np.complex128]  # the images under ζ ↦ ζ^j
    degree: Integers  # the edges of the patch that end there
    rim: NDArray[np.bool_]  # whether it lies on the rim of the patch, where some of its edges are missing
    coefficients: Integers  # of 1, ζ, ζ², …

    def __len__(self) -> int:
        return len(self.xy)


def vertex_table(patch: Patch, join: bool | str = False) -> VertexTable:
    """The vertices of a patch as arrays. With `join`, as in `export`, those inside joined tiles are left out.

    >>> vertices = vertex_table(inflate(classic("penrose-rhombs").rule, 8), join=True)
    >>> vertices.planes, sorted(set(vertices.degree[~vertices.rim].tolist()))
    ((3,), [3, 4, 5, 6, 7])
    """
    return _table(one_mesh(patch, join))


def write_vertex_table(thing: Rule | Patch, style: Style, _heading: object) -> Iterator[str]:
    """A row for each vertex. It holds no text of the user's, which a spreadsheet might take for a formula."""
    planes, size, is_rule = embeddings(thing.n)[1:], degree(thing.n), isinstance(thing, Rule)
    internal = [f"internal_{axis}{j}" for j in planes for axis in "xy"]
    names = ["id", "x", "y", *internal, "degree", "rim", *(f"c{i}" for i in range(size))]
    yield ",".join(["supertile"] * is_rule + names) + "\n"
    for j, table in enumerate(map(_table, meshes_of(thing, style.join))):
        template = f"{j}," * is_rule + "%d,%r,%r" + ",%r" * len(internal) + ",%d" * (2 + size) + "\n"
        yield from rows(template, np.arange(len(table)), *_columns(table))


def write_xyz(thing: Rule | Patch, style: Style, _heading: object) -> Iterator[str]:
    """Extended XYZ, with a dummy atom on each vertex and a frame for each supertile of a rule.

    It has no title, since readers look for their keywords anywhere in the comment line.
    """
    planes, size = embeddings(thing.n)[1:], degree(thing.n)
    internal = "".join(f"internal{j}:R:2:" for j in planes)
    properties = f"species:S:1:pos:R:3:{internal}degree:I:1:rim:I:1:coefficients:I:{size}"
    for table in map(_table, meshes_of(thing, style.join)):
        yield f'{len(table)}\nProperties={properties} n={thing.n} pbc="F F F"\n'
        yield from rows("X %r %r 0.0" + " %r %r" * len(planes) + " %d" * (2 + size) + "\n", *_columns(table))


def one_mesh(patch: Patch, join: Join) -> PatchMesh:
    """The mesh of what a user gives as a patch."""
    if not isinstance(patch, Patch):
        advice = "Inflate it first." if isinstance(patch, Rule) else "A recipe gives one with `patch()`."
        raise InputError(f"A table is made of a patch, not of a {type(patch).__name__}. {advice}")
    return meshes_of(patch, read_join(join))[0]


def meshes_of(thing: Rule | Patch, join: Join) -> list[PatchMesh]:
    """The mesh of a patch, or one for each supertile of a rule. A frame has decided what is joined."""
    if isinstance(thing, FramedPatch):
        return [thing.mesh]
    return [mesh_of(patch, join) for patch in (thing.patches if isinstance(thing, Rule) else [thing])]


def vertex_numbers(mesh: PatchMesh) -> Integers:
    """For each vertex of a mesh that a joined tile has not swallowed, its row in the table."""
    return np.asarray(np.cumsum(_degrees(mesh) > 0) - 1)


def _degrees(mesh: PatchMesh) -> Integers:
    return np.bincount(np.concatenate(mesh.inner_and_outer).ravel(), minlength=len(mesh.vertices))


def _table(mesh: PatchMesh) -> VertexTable:
    n, degrees = mesh.patch.n, _degrees(mesh)
    used, planes = np.flatnonzero(degrees), embeddings(n)[1:]
    points = mesh.vertices[used]
    internal = np.column_stack([in_plane(points, n, j) for j in planes])
    return VertexTable(planes, mesh.xy[used], internal, degrees[used], np.isin(used, mesh.inner_and_outer[1]), points)


def _columns(table: VertexTable) -> tuple[NDArray[np.generic], ...]:
    return rounded(table.xy), rounded(table.internal), table.degree, table.rim, table.coefficients
