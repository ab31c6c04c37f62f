"""The rule in one of our own tables.

Tables carry no name. So a rule is made of their triangles, and is then written again and compared with the file.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from ...algebra import MAX_N, MIN_N, Point, degree
from ...drawing import Places, Style
from ...errors import InputError
from ...importing import (
    Graph,
    Imported,
    Mark,
    Polygon,
    Reading,
    Sketch,
    Supertile,
    check_tile_count,
    find_readings,
    marked_graph_rule,
    rounding_step,
    triangulated,
)
from ...model import CLASSICS, Rule, embed, forms, read_label
from ...progress import checkpoint
from ..writers import write
from .joins import possible_joins
from .own_tables import TITLES, Columns, Table, read_table

_MOST_FORMS = 16  # of one reading
_NO_ARROWS = "A table of vertices has no arrows, so it does not say how each tile lies."
_OTHER_ARROWS = "The arrows in the table are not those that we give to any of these, and were not used."


def table_rule(text: str) -> Rule | Imported:
    """The one rule whose table this is, or else the readings that the table allows."""
    table = read_table(text)
    # Importing would merge a chair's pieces, which inflate alike, and joined tiles may have swallowed vertices.
    classics = [each for each in CLASSICS if _has_size_of(table, each.label) and _is_table_of(table, each.rule)]
    if len(classics) == 1 and table.format != "vertices":
        return classics[0].rule
    sketch = _sketch(table)
    known = [Reading(each.label, each.rule, False, each) for each in classics]
    if sketch is None and known:
        return Imported(tuple(known), False, _NO_ARROWS)
    if sketch is None:
        raise InputError(
            f"This is our table of {TITLES[table.format]}, but there is no one way to make triangles of them. "
            "Either rows were changed, or joined tiles hide too much. Bring the rule's JSON file."
        )
    is_whole = _lists_all_edges(table, sketch)
    if table.format == "csv" and is_whole and (rule := _marked_rule(table, sketch)):
        if rule.symmetries != tuple(each.symmetries for each in rule.prototiles):
            raise InputError(
                "This is our table of vertices and edges. Some tiles of this rule have symmetric edges, so it does "
                "not show which way round they lie. Bring the rule's CSV of tiles, or its JSON file."
            )
        return rule
    imported = find_readings(sketch)
    fitting = _fitting(table, imported)
    if len(fitting) == 1 and table.format != "vertices" and (imported.complete or sketch.is_ordered):
        return fitting.popitem()[1]
    if not (is_whole or fitting or known):
        raise InputError(
            f"This is our table of {TITLES[table.format]}, but some edges are missing. "
            "Either rows were changed, or joined tiles hide too much. Bring the rule's JSON file."
        )
    readings = [*known, *(each for each in fitting if each.classic not in classics)]
    remark = {"vertices": _NO_ARROWS, "csv": "" if fitting else _OTHER_ARROWS}.get(table.format, "")
    return Imported(tuple(readings) or imported.readings, imported.complete, remark)


def _fitting(table: Table, imported: Imported) -> dict[Reading, Rule]:
    """The readings that give this table, each in the form that does."""
    fitting = {}
    for reading in [each for each in imported.readings if each.as_given] or imported.readings:
        rules = (rule for rule in islice(forms(reading.rule), _MOST_FORMS) if _is_table_of(table, rule))
        if rule := next(rules, None):
            fitting[reading] = rule
    return fitting


def _marked_rule(table: Table, sketch: Sketch) -> Rule | None:
    """The rule that the exact vertices and the arrows in a table of edges spell out, if they do."""
    supertiles = []
    marks = []
    with suppress(InputError, KeyError, ValueError):  # Any cell may have been changed.
        for columns, supertile in zip(table.supertiles, sketch.supertiles, strict=True):
            graph = _graph(columns, 0)
            points = _exact_points(columns, graph.points)
            exact = dict(zip(graph.points.tolist(), points, strict=True))
            corners = (tile.corners for tile in supertile.tiles)
            supertiles.append([(exact[a], exact[b], exact[c]) for a, b, c in corners])
            ends = [(points[start], points[end]) for start, end in graph.edges]
            marks.append(dict(zip(ends, _marks(columns), strict=True)))
        rule = marked_graph_rule(supertiles, marks)
        return rule if rule and _is_table_of(table, rule) else None
    return None


def _exact_points(columns: Columns, places: Places) -> list[Point]:
    """The vertices from their coefficients, for the n at which those give these places."""
    size = sum(name[0] == "c" for name in columns)
    rows = np.column_stack([columns[f"c{i}"] for i in range(size)])[: len(places)]
    coefficients = np.nan_to_num(rows).astype(np.int64)
    orders = (n for n in range(MIN_N, MAX_N + 1) if degree(n) == size)
    n = min(orders, key=lambda n: abs(embed(n, coefficients) - places).max())
    return [Point(n, tuple(row)) for row in coefficients.tolist()]


def _marks(columns: Columns) -> Iterator[Mark]:
    """The mark of each edge. In the paper's family the k of a length a_k is its kind, and every edge has an arrow."""
    is_edge = np.isnan(columns["x"])
    numbers = columns["letter" if "letter" in columns else "length"]
    arrows = columns.get("arrow", np.ones(len(numbers)))
    return (Mark(int(number), not arrow) for number, arrow in zip(numbers[is_edge], arrows[is_edge], strict=True))


def _has_size_of(table: Table, label: str) -> bool:
    """Whether the table's supertiles have the bases of those in a class."""
    tiles, factor, _ = read_label(label)
    bases = [factor.value * triangle.sides[2].value for triangle in tiles.triangles]
    reached = [np.concatenate([own[name] for name in own if name[0] == "x"]) for own in table.supertiles]
    return len(bases) == len(reached) and np.allclose(bases, [np.fmax.reduce(xs) for xs in reached], atol=0.006)


def _is_table_of(table: Table, rule: Rule) -> bool:
    """Whether a rule gives this table, with its tiles joined in some way."""
    for join in possible_joins(rule.prototiles):
        checkpoint()
        ours = read_table(b"".join(write(rule, table.format, Style(join=join))).decode()).supertiles
        if len(ours) == len(table.supertiles) and all(map(_are_equal, ours, table.supertiles)):
            return True
    return False


def _are_equal(ours: Columns, theirs: Columns) -> bool:
    return len(ours["x"]) == len(theirs["x"]) and all(
        name in theirs and np.allclose(column, theirs[name], rtol=0, atol=0.006, equal_nan=True)
        for name, column in ours.items()
    )


def _sketch(table: Table) -> Sketch | None:
    """The triangles of a table, or None if they cannot be told."""
    if table.format == "tiles":
        tiles = [list(_tiles(columns, j)) for j, columns in enumerate(table.supertiles)]
        check_tile_count(sum(map(len, tiles)))
        step = rounding_step(z for own in tiles for tile in own for z in tile.corners)
        if all(len(tile.corners) == 3 and tile.name != "-1" for own in tiles for tile in own):
            return Sketch(tuple(_supertile(own, j) for j, own in enumerate(tiles)), step)
        return triangulated([Graph.of(own) for own in tiles])
    if table.format == "csv":
        return triangulated([_graph(columns, j) for j, columns in enumerate(table.supertiles)])
    graphs = [Graph(_places(columns, ""), degrees=columns["degree"].tolist()) for columns in table.supertiles]
    # Joined tiles leave their corners with fewer edges.
    return triangulated(graphs) or triangulated([graph._replace(degrees=()) for graph in graphs])


def _places(columns: Columns, suffix: str) -> NDArray[np.complex128]:
    return np.asarray(columns[f"x{suffix}"] + 1j * columns.get(f"y{suffix}", np.nan))


def _tiles(columns: Columns, j: int) -> Iterator[Polygon]:
    numbers = sorted((name[1:] for name in columns if re.fullmatch("x[0-9]+", name)), key=int)
    corners = np.column_stack([_places(columns, number) for number in numbers])
    for row, prototile, centre in zip(corners, columns["prototile"], _places(columns, ""), strict=True):
        place = f"the tile at {centre.real:.4g}, {centre.imag:.4g} in supertile {j}"
        if np.isnan(row[:3]).any():
            raise InputError(f"A corner of {place} is missing.")
        yield Polygon(tuple(row[~np.isnan(row)].tolist()), place, f"{prototile:g}")


def _supertile(tiles: list[Polygon], j: int) -> Supertile:
    """We lay V0 at 0 and V1 on the real axis, and the obtuse angle, if there is one, is at V2."""
    corners = np.array([tile.corners for tile in tiles]).ravel()
    outline = (0j, complex(corners.real.max()), complex(corners[corners.imag.argmax()]))
    return Supertile(tuple(tiles), f"supertile {j}", Polygon(outline, f"supertile {j}"), str(j))


def _graph(columns: Columns, j: int) -> Graph:
    places = _places(columns, "")
    is_vertex = ~np.isnan(places)
    positions = {number: i for i, number in enumerate(columns["id"][is_vertex].tolist())}
    ends = np.column_stack([columns["start"], columns["end"]])[~is_vertex].tolist()
    if not all(start in positions and end in positions for start, end in ends):
        raise InputError(f"An edge of supertile {j} ends at a vertex that the table does not have.")
    return Graph(places[is_vertex], [(positions[start], positions[end]) for start, end in ends])


def _lists_all_edges(table: Table, sketch: Sketch) -> bool:
    """Whether the table has every edge of the sketch. By Euler's formula a disc has vertices + tiles - 1 of them."""
    for columns, supertile in zip(table.supertiles, sketch.supertiles, strict=True):
        if table.format == "tiles":
            is_whole = len(columns["x"]) == len(supertile.tiles)
        else:
            vertices = (~np.isnan(columns["x"])).sum()
            edges = columns["degree"].sum() / 2 if table.format == "vertices" else len(columns["x"]) - vertices
            is_whole = edges == vertices + len(supertile.tiles) - 1
        if not is_whole:
            return False
    return True
