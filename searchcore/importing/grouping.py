"""The supertiles among the loose polygons of a drawing or a list, found by how the tiles hang together."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..model import Integers, Mesh
from ..progress import checkpoint
from .plane import NEAR, Corners, angles_of, corners_of, depths, hull_corners, sides_of, weld
from .sketches import MAX_SUPERTILES, Polygon, Sketch, Supertile, check_tile_count

_MOST_EXAMINED = 200  # of the largest polygons, as outlines, and of the lone triangles, as prototiles
_MOST_COMPARED = 10**7  # pairs of polygons, in search of marks


def gather(polygons: Sequence[Polygon], step: float) -> Sketch:
    """The sketch in some polygons. Outlines and lone prototiles are used, and frames, arrowheads and marks left out."""
    polygons = [each for each in polygons if len(each.corners) > 2 and abs(each.area) > 1e-100]
    triangles = [each for each in polygons if len(each.corners) == 3]
    if not polygons:
        raise InputError("The file holds no polygons. Each tile must be a closed shape with straight sides.")
    # Marks may outnumber the tiles, but they have little of the area.
    by_area = sorted(triangles or polygons, key=lambda each: abs(each.area))
    total = np.cumsum([abs(each.area) for each in by_area])
    small = by_area[int(np.searchsorted(total, total[-1] / 20))]
    near = NEAR / 4 * min(abs(a - b) for a, b in small.sides) + 1e-100
    vertices = dict(zip(polygons, weld(polygons, near), strict=True))
    # Programs draw a tile twice, to fill it and to stroke it.
    polygons = list({frozenset(vertices[each]): each for each in reversed(polygons)}.values())[::-1]
    outlines = _outlines(polygons)
    tiles = _tiles([each for each in polygons if each not in outlines], vertices)
    check_tile_count(len(tiles))
    groups = _groups(tiles, vertices)
    lone = [group[0] for group in groups if len(group) == 1 and len(group[0].corners) == 3]
    groups = [group for group in groups if len(group) > 1]
    if not groups:
        raise InputError("No two polygons in the file touch. A rule needs each supertile, cut into its tiles.")
    largest = sorted(lone, key=lambda each: -abs(each.area))[:_MOST_EXAMINED]
    if len(groups) > _MOST_EXAMINED:
        raise InputError(f"The file has {len(groups):,} separate groups of tiles, too many to be supertiles of a rule.")
    supertiles = [_drawn_supertile(group, outlines, largest) for group in groups]
    return Sketch(tuple(supertiles), step, tuple(Supertile((each,), each.place) for each in lone))


def gather_listed(tiles: Sequence[Polygon], step: float) -> Sketch:
    """The sketch in a list of tiles that does not say which supertile each belongs to.

    Programs lay all supertiles at one origin, so that only the order of the list can tell them apart.
    """
    if supertiles := _one_after_another(tiles):
        return Sketch(supertiles, step)
    sketch = gather(tiles, step)
    for supertile in sketch.supertiles:
        # One tile that lies on another is a slip, which the importer will point out.
        share = _covered_share(supertile.tiles) if all(len(tile.corners) == 3 for tile in supertile.tiles) else 0
        if share > max(1 / 4, 2 / len(supertile.tiles)):
            raise InputError(
                "Several supertiles seem to lie on top of each other, and the file does not say which tile belongs to "
                "which. Add a column or a key 'supertile', or list one supertile after another."
            )
    return sketch


def _one_after_another(tiles: Sequence[Polygon]) -> tuple[Supertile, ...]:
    """The supertiles in a list, each the longest run that fills a triangle. Empty unless two of them overlap."""
    if not all(len(tile.corners) == 3 and abs(tile.area) > 1e-100 for tile in tiles):
        return ()
    if not _covered_share(tiles):
        return ()
    corners = corners_of(tiles)
    areas = np.array([abs(tile.area) for tile in tiles])
    welded = weld(tiles, NEAR * sides_of(corners).min())
    vertices = [row if tile.area > 0 else row[::-1] for tile, row in zip(tiles, welded, strict=True)]
    runs: list[Sequence[Polygon]] = []
    start = 0
    while start < len(tiles) and len(runs) <= 2 * MAX_SUPERTILES:
        checkpoint()
        end = start + _longest_run(corners[start:], vertices[start:], areas[start:])
        runs.append(tiles[start:end])
        start = end
        if 2 * sum(len(run) == 1 for run in runs) > len(runs) + 2:  # The list is in no such order.
            return ()
    cut = [run for run in runs if len(run) > 1]
    hulls = [_hull(run) for run in cut]
    overlaid = (_covers(hull, corners_of(run).mean(axis=1)).any() for i, hull in enumerate(hulls) for run in cut[:i])
    if start < len(tiles) or 2 * len(cut) < len(runs) or not any(overlaid):
        return ()
    # A lone triangle that coincides with a supertile is its outline.
    outlined = {frozenset(hull.corners) for hull in hulls}
    runs = [run for run in runs if len(run) > 1 or frozenset(run[0].corners) not in outlined]
    return tuple(Supertile(tuple(run), f"the supertile with {run[0].place}") for run in runs)


def _longest_run(corners: Corners, vertices: Sequence[tuple[int, ...]], areas: NDArray[np.float64]) -> int:
    """The most triangles from the start that fill a triangle. Two on one side of an edge end the search."""
    slack = areas.min() / 4
    mesh = Mesh.of(vertices)
    repeated, _ = mesh.repeats()
    hull = corners[0]
    longest = 1
    total = 0.0
    for i in range(mesh.faces(repeated).min(initial=len(vertices))):
        total += areas[i]
        hull = np.array(hull_corners(np.concatenate([hull, corners[i]])))
        if abs(abs(Polygon(tuple(hull), "").area) - total) < slack and _is_filled(corners[: i + 1], hull):
            longest = i + 1
    return longest


def _is_filled(corners: Corners, hull: Corners) -> bool:
    return bool(_covers(Polygon(tuple(hull), ""), corners.ravel()).all())


def _covered_share(tiles: Sequence[Polygon]) -> float:
    """About what part of some triangles have their centres in another."""
    corners = corners_of(tiles)
    sample = tiles[:: len(tiles) // _MOST_EXAMINED + 1]
    covered = sum((depths(tile.centre, corners) > -(abs(tile.area) ** 0.5) / 1000).sum() > 1 for tile in sample)
    return float(covered / len(sample))


def _outlines(polygons: Sequence[Polygon]) -> list[Polygon]:
    """Those that are at least half filled by smaller ones."""
    centres, areas = np.array([each.centre for each in polygons]), np.array([abs(each.area) for each in polygons])
    found = []
    for i in np.argsort(-areas, kind="stable")[:_MOST_EXAMINED]:
        inside = _covers(polygons[i], centres) & (areas < 0.99 * areas[i])
        if inside.sum() > 1 and areas[inside].sum() > areas[i] / 2:
            found.append(polygons[i])
    return found


def _covers(outer: Polygon, points: Corners) -> NDArray[np.bool_]:
    """Which points lie in a convex polygon, or on its rim."""
    sense, slack = np.sign(outer.area), abs(outer.area) / 1000
    heights = [((points - a) * (b - a).conjugate()).imag * sense for a, b in outer.sides[:12]]
    return np.asarray(np.min(heights, axis=0) > -slack)


def _tiles(polygons: Sequence[Polygon], vertices: dict[Polygon, tuple[int, ...]]) -> list[Polygon]:
    """The triangles and all that share an edge, but no marks: small shapes that lie on a much larger triangle."""
    mesh = Mesh.of([vertices[each] for each in polygons])
    joints = dict(zip(polygons, _shared_labels(mesh, mesh.edge_numbers()), strict=True))
    touching = dict(zip(polygons, _shared_labels(mesh, mesh.tails), strict=True))
    tiles = [each for each in polygons if joints[each] or len(each.corners) == 3]
    triangles = [each for each in tiles if len(each.corners) == 3]
    corners, areas = corners_of(triangles), np.array([abs(each.area) for each in triangles])
    # A mark has a free edge, and only one that touches something could be taken for a tile.
    doubtful = [t for t in tiles if joints[t] < len(t.corners) and touching[t]]
    marks = {
        each
        for each in doubtful[: _MOST_COMPARED // (len(triangles) + 1)]
        if (depths(each.centre, corners[areas > 6 * abs(each.area)]) > 0).any()
    }
    return [each for each in tiles if each not in marks]


def _shared_labels(mesh: Mesh, labels: Integers) -> list[int]:
    """Return for each face how many of its sides have a label that another side has too."""
    shared = np.flatnonzero(np.bincount(labels)[labels] > 1)
    return list(np.bincount(mesh.faces(shared), minlength=len(mesh.sizes)).tolist())


def _grouped(polygons: Sequence[Polygon], numbers: Iterable[int]) -> list[list[Polygon]]:
    """Return the lists of polygons that have equal numbers, in the order of their first members."""
    groups = defaultdict(list)
    for each, number in zip(polygons, numbers, strict=True):
        groups[number].append(each)
    return list(groups.values())


def touching_groups(polygons: Sequence[Polygon], near: float) -> list[list[Polygon]]:
    """The groups of polygons that hang together by corners within `near` of each other."""
    mesh = Mesh.of(weld(polygons, near))
    return _grouped(polygons, mesh.first_sharing(mesh.tails).tolist())


def _groups(tiles: Sequence[Polygon], vertices: dict[Polygon, tuple[int, ...]]) -> list[list[Polygon]]:
    """Tiles that touch belong together, unless they fall into whole supertiles that touch only at corners."""
    mesh = Mesh.of([vertices[each] for each in tiles])
    by_edges = dict(zip(tiles, mesh.first_sharing(mesh.edge_numbers()).tolist(), strict=True))
    groups = []
    for group in _grouped(tiles, mesh.first_sharing(mesh.tails).tolist()):
        parts = _grouped(group, (by_edges[each] for each in group))
        falls_apart = not _fills_triangle(group) and all(map(_fills_triangle, parts)) and max(map(len, parts)) > 1
        groups += parts if falls_apart else [group]
    return groups


def _hull(group: Sequence[Polygon]) -> Polygon:
    """The triangle that some tiles fill, if they fill one."""
    return Polygon(hull_corners(np.array([corner for each in group for corner in each.corners])), "")


def _fills_triangle(group: Sequence[Polygon]) -> bool:
    return (
        abs(sum(abs(each.area) for each in group) - abs(_hull(group).area)) < min(abs(each.area) for each in group) / 4
    )


def _drawn_supertile(group: Sequence[Polygon], outlines: Sequence[Polygon], lone: Sequence[Polygon]) -> Supertile:
    """The nearest lone triangle with its angles is its prototile, which gives it a name and an order of corners."""
    centres, hull, name = np.array([each.centre for each in group]), _hull(group), None
    around = (each for each in outlines if len(each.corners) == 3 and _covers(each, centres).all())
    outline = min(around, key=lambda each: abs(each.area), default=None)
    similar = abs(np.sort(angles_of(corners_of(lone))) - np.sort(angles_of(corners_of([hull])))).max(axis=1) < NEAR
    if similar.any():
        prototile = min(compress(lone, similar), key=lambda each: abs(each.centre - hull.centre))
        ways = [np.sign(corners_of([each]) - each.centre) for each in (prototile, hull)]
        name, apart = prototile.name, abs(ways[0].T - ways[1])
        if not outline and apart.min(axis=1).max() < NEAR and _fills_triangle(group):
            outline = Polygon(tuple(hull.corners[i] for i in apart.argmin(axis=1)), prototile.place)
    return Supertile(tuple(group), f"the supertile with {group[0].place}", outline, name)


def listed_supertile(polygons: Sequence[Polygon], place: str, name: str | None = None) -> Supertile:
    """The supertile of which a file lists the tiles, and perhaps among them the outline."""
    if len(polygons) > 1 and len((outer := max(polygons, key=lambda each: abs(each.area))).corners) == 3:
        tiles = tuple(each for each in polygons if each is not outer)
        inside = _covers(outer, np.array([each.centre for each in tiles]))
        if inside.all() and sum(abs(each.area) for each in tiles) > abs(outer.area) / 3:
            return Supertile(tiles, place, outer, name)
    return Supertile(tuple(polygons), place, None, name)


def whole_tiles(supertiles: Iterable[Supertile]) -> int:
    """How many tiles lie in supertiles of several that fill a triangle: a measure of how well they are grouped."""
    return sum(len(each.tiles) for each in supertiles if len(each.tiles) > 1 and _fills_triangle(each.tiles))
