"""Vertices and edges as one CSV table."""

from collections.abc import Iterator

import numpy as np

from ..algebra import degree
from ..drawing import Mesh
from ..model import Patch, Rule
from .rows import rounded, rows


def write_csv(thing: Rule | Patch, _style: object, _heading: object) -> Iterator[str]:
    """It holds only numbers: CSV has no comments, and a spreadsheet would take some titles for formulas."""
    is_rule, size = isinstance(thing, Rule), degree(thing.n)
    coefficients = [f"c{i}" for i in range(size)]
    yield ",".join(["kind", *["supertile"] * is_rule, "id", "x", "y", *coefficients, "start", "end", "length"]) + "\n"
    for j, patch in enumerate(thing.patches if isinstance(thing, Rule) else [thing]):
        mesh, supertile = Mesh(patch), f"{j}," * is_rule
        vertex = f"vertex,{supertile}%d,%r,%r{',%d' * size},,,\n"
        yield from rows(vertex, np.arange(len(mesh.vertices)), rounded(mesh.xy), mesh.vertices)
        ends, lengths = mesh.edges
        yield from rows(f"edge,{supertile}%d,,{',' * size},%d,%d,%d\n", np.arange(len(ends)), ends, lengths)
