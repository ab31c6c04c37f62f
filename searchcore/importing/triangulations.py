"""The triangles of a rule of which only the vertices are known, and perhaps some edges or the degrees.

The prototiles are the supertiles, shrunk. Triangles of those shapes fill a supertile just if each edge of the rim has
one on its left, and any other edge has one on each side or none. A SAT solver finds such triangles.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise, permutations, product
from typing import NamedTuple

import numpy as np
from pysat.card import CardEnc
from pysat.solvers import Minisat22

from ..progress import checkpoint
from .plane import NEAR, Corners, hull_corners, weld
from .sketches import MAX_SKETCH_TILES, Polygon, Sketch, Supertile, rounding_step

MAX_CANDIDATES = 10 * MAX_SKETCH_TILES  # triangles among the vertices of one supertile
MAX_CONFLICTS = 20_000

Ends = tuple[int, int]  # of an edge, as positions among the points


class Graph(NamedTuple):
    """The vertices of a supertile, the edges that it must have, and the degrees of the vertices if they are known."""

    points: Corners
    edges: Sequence[Ends] = ()
    degrees: Sequence[float] = ()

    @staticmethod
    def of(polygons: Sequence[Polygon]) -> "Graph":
        """The corners and the sides of some polygons."""
        shortest = min(abs(a - b) for each in polygons for a, b in each.sides)
        rows = weld(polygons, NEAR * shortest + 1e-100)
        corners = (z for each in polygons for z in each.corners)
        places = dict(zip(chain.from_iterable(rows), corners, strict=True))
        positions = {vertex: i for i, vertex in enumerate(places)}
        edges = [(positions[a], positions[b]) for row in rows for a, b in pairwise(row + row[:1])]
        return Graph(np.array(list(places.values())), edges)


def triangulated(graphs: Sequence[Graph]) -> Sketch | None:
    """The sketch whose supertiles have these graphs. None unless there is exactly one way to cut each."""
    if min(len(graph.points) for graph in graphs) < 3:
        return None
    hulls = [hull_corners(graph.points) for graph in graphs]
    sides = {abs(a - b) for hull in hulls for a, b in pairwise(hull + hull[:1])}
    if min(sides) < 1e-9 * max(sides) + 1e-100:
        return None
    rims = [_rim(graph.points, hull) for graph, hull in zip(graphs, hulls, strict=True)]
    shortest = min(abs(each.points[a] - each.points[b]) for each, rim in zip(graphs, rims, strict=True) for a, b in rim)
    if shortest < 1e-6 * max(sides):
        return None
    step = rounding_step(z for graph in graphs for z in graph.points.tolist())
    # The shortest edge on a rim is a side of some prototile, and that gives the factor.
    for side in np.unique(np.round(np.array(list(sides)) / shortest, 5)):
        shapes = [(abs(b - a) / side, (c - a) / (b - a)) for hull in hulls for a, b, c in permutations(hull)]
        supertiles = []
        for j, (graph, rim) in enumerate(zip(graphs, rims, strict=True)):
            checkpoint()
            triangles = _only_cover(graph, rim, _candidates(graph.points, rim, shapes, NEAR * shortest))
            if triangles is None:
                break
            tiles = (Polygon(tuple(row), f"a tile of supertile {j}") for row in graph.points[triangles].tolist())
            supertiles.append(Supertile(tuple(tiles), f"supertile {j}"))
        else:
            return Sketch(tuple(supertiles), step, is_ordered=False)
    return None


def _rim(points: Corners, hull: tuple[complex, ...]) -> list[Ends]:
    """The edges between neighbouring points on the sides of a triangle, anticlockwise."""
    if Polygon(hull, "").area < 0:
        hull = hull[::-1]
    edges: list[Ends] = []
    for start, end in pairwise(hull + hull[:1]):
        along = (points - start) / (end - start)
        on_side = np.flatnonzero(abs(along.imag) < 2e-4)
        edges += pairwise(on_side[along.real[on_side].argsort()].tolist())
    return edges


def _candidates(
    points: Corners, rim: Sequence[Ends], shapes: Sequence[tuple[float, complex]], near: float
) -> list[tuple[int, ...]]:
    """The anticlockwise triangles of the points that have one of the shapes, and can be reached from the rim.

    A shape is the length of a base, and the place of the apex when that base runs from 0 to 1.
    """
    places = points.tolist()
    cells = {cell: i for i, z in enumerate(places) for cell in _cells_round(z, near)}
    found: dict[frozenset[int], tuple[int, ...]] = {}
    waiting = list(rim)
    seen = set(rim)
    while waiting and len(found) <= MAX_CANDIDATES:
        a, b = waiting.pop()
        base = places[b] - places[a]
        for length, apex in shapes:
            if abs(abs(base) - length) > near:
                continue
            z = places[a] + base * complex(apex.real, abs(apex.imag))
            c = cells.get((round(z.real / near), round(z.imag / near)), a)
            if c not in (a, b):
                found[frozenset((a, b, c))] = a, b, c
                waiting += {(c, b), (a, c)} - seen
                seen |= {(c, b), (a, c)}
    return list(found.values()) if not waiting else []


def _cells_round(z: complex, near: float) -> Iterator[tuple[int, ...]]:
    return product(*({int(np.floor(part / near)), int(np.ceil(part / near))} for part in (z.real, z.imag)))


def _only_cover(graph: Graph, rim: Sequence[Ends], triangles: list[tuple[int, ...]]) -> list[tuple[int, ...]] | None:
    """The one choice among some triangles that fills the rim and fits the graph, or None."""
    on_left: dict[Ends, list[int]] = defaultdict(list)
    at_vertex: list[list[int]] = [[] for _ in graph.points]
    for variable, corners in enumerate(triangles, 1):
        for a, b in pairwise(corners + corners[:1]):
            on_left[a, b].append(variable)
            at_vertex[a].append(variable)
    clauses = [*at_vertex, *(on_left[ends] for ends in rim), *(on_left[a, b] + on_left[b, a] for a, b in graph.edges)]
    if not all(clauses):
        return None
    outer = set(rim)
    for (a, b), variables in on_left.items():
        clauses += [[-one, -other] for one in variables for other in variables if one < other]
        if (a, b) not in outer:
            clauses += [[-one, *on_left.get((b, a), ())] for one in variables]
    last = len(triangles)
    on_rim = {start for start, _ in rim}
    for vertex, degree in enumerate(graph.degrees):
        # A vertex on the rim has one edge more than it has tiles.
        tiles = round(degree) - (vertex in on_rim)
        if not 0 < tiles <= len(at_vertex[vertex]):
            return None
        counting = CardEnc.equals(at_vertex[vertex], tiles, last)
        clauses += counting.clauses
        last = max(last, counting.nv)
    with Minisat22(bootstrap_with=clauses) as solver:
        solver.conf_budget(MAX_CONFLICTS)
        if not solver.solve_limited():
            return None
        chosen = [variable for variable in solver.get_model()[: len(triangles)] if variable > 0]
        solver.add_clause([-variable for variable in chosen])
        solver.conf_budget(MAX_CONFLICTS)
        return [triangles[variable - 1] for variable in chosen] if solver.solve_limited() is False else None
