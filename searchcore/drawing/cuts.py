"""The straight cuts that part a patch into its tiles, in an order that keeps a cutter's travel short."""

import math
from typing import NamedTuple

import numpy as np

from ..meshes import Mesh, mesh_of
from ..model import Integers, Patch, Rule
from .figures import Places, bounds
from .style import Style
from .wholes import wholes

DEFAULT_SIZE = 300
_GAP = 0.03  # between the supertiles of a rule, as a share of the width
_BLOCK = 1_000  # the cuts among which the nearest is sought


class Sheet(NamedTuple):
    """Named layers of cuts, each cut a start and an end in mm from the bottom left."""

    size: complex
    layers: dict[str, Places]


def sheet(thing: Rule | Patch, style: Style) -> Sheet:
    """The outline comes last, so that the piece stays in place while its inside is cut."""
    patches = [whole.supertile for whole in wholes(thing, style.join)] if isinstance(thing, Rule) else [thing]
    meshes = [mesh_of(patch, style.join) for patch in patches]
    boxes = [bounds(mesh.xy) for mesh in meshes]
    width = style.size or DEFAULT_SIZE
    scale = width / (round(max(size.real for _, size in boxes), 12) or 1)
    height = top = sum(size.imag * scale + _GAP * width for _, size in boxes) - _GAP * width
    layers: dict[str, list[Places]] = {"inner": [], "outline": []}
    for mesh, (corner, size) in zip(meshes, boxes, strict=True):
        for cuts, edges in zip(layers.values(), mesh.inner_and_outer, strict=True):
            cuts.append((mesh.xy[_straighten(mesh, edges)] - corner) * scale + 1j * top)
        top -= size.imag * scale + _GAP * width
    return Sheet(complex(width, height), {name: _order(np.vstack(cuts)) for name, cuts in layers.items()})


def _straighten(mesh: Mesh, edges: Integers) -> Integers:
    """The ends of the longest straight lines that the edges make."""
    # Sound tiles have directions in multiples of π/n. A finer scale keeps the bends of any others.
    half_turn = 1024 * mesh.patch.n
    turns = np.rint(np.angle(np.diff(mesh.xy[edges])[:, 0]) / np.pi * half_turn).astype(np.int64) % (2 * half_turn)
    edges = np.where(turns[:, None] < half_turn, edges, edges[:, ::-1])
    tails, tips = edges.T * half_turn + turns % half_turn
    _, earlier, later = np.intersect1d(tips, tails, return_indices=True)
    last = np.arange(len(edges))
    last[earlier] = later
    for _ in range(len(edges).bit_length()):
        last = last[last]
    return np.delete(np.column_stack([edges[:, 0], edges[last, 1]]), later, axis=0)


def _order(cuts: Places) -> Places:
    """Always the nearest cut next, within blocks that snake across the sheet. So the time is linear."""
    middles = cuts.mean(axis=1)
    strips = np.array_split(np.argsort(middles.imag), math.isqrt(len(cuts) // _BLOCK) + 1)
    cuts = cuts[np.concatenate([s[np.argsort(middles.real[s] * (-1) ** i)] for i, s in enumerate(strips)])]
    ordered, head = np.empty_like(cuts), 0j
    for start in range(0, len(cuts), _BLOCK):
        ends = cuts[start : start + _BLOCK].flatten()
        for i in range(start, start + len(ends) // 2):
            nearest = abs(ends - head).argmin()
            ordered[i] = ends[nearest], (head := ends[nearest ^ 1])
            ends[nearest] = ends[nearest ^ 1] = np.inf
    return ordered
