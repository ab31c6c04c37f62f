"""Whether a drawing shows a given rule: every tile, line and arrow of every supertile.

Colours, pens, the scale and the place of each supertile are free, and so is anything that stands beside them. So a
drawing that an editor has saved again still passes.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely

from ...drawing import Places, wholes
from ...drawing.marks import edge_marks
from ...errors import InputError
from ...framing import pairs
from ...importing import Polygon, touching_groups
from ...meshes import Join, PatchMesh, mesh_of, outlines_of
from ...model import Rule
from ...progress import checkpoint
from .joins import possible_joins
from .paths import MAX_CORNERS, Path

_MOST_PARTS = 200  # the largest, among which the supertiles are sought
_SLACK = 0.04  # of the shortest edge


class Difference(NamedTuple):
    """How many things in a drawing are not as in the rule, and a clause that says what they are."""

    size: float
    clause: str
    is_in_arrows: bool = False


def difference(paths: Sequence[Path], rule: Rule) -> Difference | None:
    """What keeps some paths from being a picture or a cutting file of a rule, however its tiles are joined."""
    if sum(len(path.corners) for path in paths) > MAX_CORNERS:
        raise InputError(f"The drawing is too large: the limit is {MAX_CORNERS:,} corners.")
    parts = [*_connected_parts(paths), *_cut_parts(paths)]
    arrows = _arrowheads(paths)
    nearest: list[Difference] = []
    for join in possible_joins(rule.prototiles):
        found = list(_differences(parts, arrows, rule, join))
        if not found:
            return None
        nearest.append(found[0]._replace(size=sum(each.size for each in found)))
        if all(each.is_in_arrows for each in found):
            break
    least = min(nearest, key=lambda each: each.size)
    return least._replace(is_in_arrows=least.is_in_arrows and all(each.is_in_arrows for each in found))


class _Part:
    """Paths that belong together, and may be a supertile."""

    def __init__(self, paths: Sequence[Path]) -> None:
        self.paths = paths
        self.centre, self.size = _box(np.concatenate([path.corners for path in paths]))

    @cached_property
    def segments(self) -> Places:
        return np.array([ends for path in self.paths for ends in pairwise(path.corners + path.corners[: path.closed])])

    @cached_property
    def polygons(self) -> Any:
        return np.array([_polygon(path) for path in self.paths if path.closed], object)


class _Supertile:
    """A supertile of the rule as it should be drawn."""

    def __init__(self, name: str, mesh: PatchMesh) -> None:
        self.name = f"the supertile of {name}"
        self.mesh = mesh
        self.edges = mesh.xy[mesh.edges[0]]
        self.centre, self.size = _box(mesh.xy)
        self.slack = _SLACK * abs(np.diff(self.edges)).min() + abs(self.size) / 5000

    def scale_of(self, part: _Part) -> float | None:
        """The length at which a part draws 1, if it has the proportions of this supertile."""
        scale = abs(part.size) / abs(self.size)
        return scale if scale > 1e-100 and abs(part.size / scale - self.size) < 2 * self.slack else None

    def compare(self, part: _Part, scale: float, arrows: Places) -> Difference | None:
        def moved(points: Places) -> Places:
            return np.asarray((points - part.centre) / scale + self.centre)

        segments = moved(part.segments)
        # A part without polygons is drawn in lines. One polygon round it all is only its outline.
        tiles = shapely.polygons(pairs(outlines_of([self.mesh])[0].xy))
        inner = part.polygons[shapely.area(part.polygons) / scale**2 < 0.99 * shapely.area(tiles).sum()]
        if len(inner):
            drawn = shapely.points(pairs(moved(_centres(inner))))
            if lost := int((~_near(_centres(tiles), drawn, self.slack)).sum()):
                return Difference(lost, f"{self.name} lacks {lost} of its {len(tiles)} tiles")
        if lost := _uncovered(self.edges, segments, self.slack):
            return Difference(lost, f"{self.name} lacks {lost} of its {len(self.edges)} edges")
        if extra := _uncovered(segments, self.edges, self.slack):
            return Difference(extra, f"{self.name} has {extra} line{'s' * (extra > 1)} too many")
        if len(arrows) and (wrong := self._wrong_arrows(moved(arrows))):
            clause = f"in {self.name}, the arrows of {wrong} edge{'s' * (wrong > 1)} are turned or missing"
            return Difference(wrong / len(self.edges) / 100, clause, is_in_arrows=True)
        return None

    def _wrong_arrows(self, arrows: Places) -> int:
        """The number of edges whose arrowheads, counted along the edge's own arrow, are not those of its kind."""
        tiles = self.mesh.patch.prototiles
        heads = {kind.number: 0 if kind.plain else len(edge_marks(tiles)[kind.number]) for kind in tiles.kinds}
        lines = shapely.STRtree(shapely.linestrings(pairs(self.edges)))
        which, edges = lines.query_nearest(shapely.points(pairs(arrows.mean(axis=1))), self.slack, all_matches=False)
        along = np.sign((np.diff(arrows[which]) * np.diff(self.edges[edges]).conjugate()).real).ravel()
        counted = np.bincount(edges, along, len(self.edges))
        return int((counted != [heads[kind] for kind in self.mesh.edges[1].tolist()]).sum())


def _differences(parts: Sequence[_Part], arrows: Places, rule: Rule, join: Join) -> Iterator[Difference]:
    """For each supertile that no part shows, how the nearest part differs."""
    rows = zip(rule.prototiles, wholes(rule, join), strict=True)
    supertiles = [_Supertile(str(each.triangle), mesh_of(whole.supertile, join)) for each, whole in rows]
    unused = list(parts)
    common_scale = None
    # The fullest comes first and sets the scale, so that no prototile passes for a supertile of one tile.
    for supertile in sorted(supertiles, key=lambda each: -len(each.edges)):
        found = [Difference(2 * len(supertile.edges), f"{supertile.name} is missing, or has lost its shape")]
        for part in unused:
            checkpoint()
            scale = supertile.scale_of(part)
            if scale is None or abs(scale / (common_scale or scale) - 1) > 0.02:
                continue
            if (differing := supertile.compare(part, scale, arrows)) is None:
                unused.remove(part)
                common_scale = scale
                break
            # A prototile has the shape of its supertile, but next to none of its lines.
            if 2 * len(part.segments) > len(supertile.edges):
                found.append(differing)
        else:
            yield min(found, key=lambda each: each.size)


def _connected_parts(paths: Sequence[Path]) -> list[_Part]:
    """The largest groups of paths that share corners, as the tiles or the edges of a supertile do in a picture."""
    if not paths:
        return []
    usual = float(np.median([abs(path.corners[1] - path.corners[0]) for path in paths]))
    extent = abs(_box(np.concatenate([path.corners for path in paths]))[1])
    by_polygon = {Polygon(tuple(path.corners), ""): path for path in paths}
    groups = touching_groups(list(by_polygon), min(usual / 10, extent / 500) + 1e-100)
    parts = [_Part([by_polygon[each] for each in group]) for group in groups]
    return sorted(parts, key=lambda part: -abs(part.size))[:_MOST_PARTS]


def _cut_parts(paths: Sequence[Path]) -> Iterator[_Part]:
    """Each outline of a cutting file with the lines inside it, and without the allowance for the kerf."""
    lines = [path for path in paths if not path.closed]
    outlines = [_polygon(path) for path in paths if path.closed]
    if not lines or not 0 < len(outlines) <= _MOST_PARTS:
        return
    ends = np.array([[line.corners[0], line.corners[-1]] for line in lines])
    # Cuts end on the true rim, and the outline runs half a kerf outside it.
    rims = shapely.STRtree(shapely.get_exterior_ring(outlines))
    allowance = rims.query_nearest(shapely.points(pairs(ends.ravel())), return_distance=True)[1].min()
    for outline in outlines:
        rim = shapely.get_coordinates(outline.buffer(-allowance, join_style="mitre", mitre_limit=100))
        inside = np.flatnonzero(shapely.contains_xy(outline, pairs(ends.mean(axis=1))))
        if len(rim):
            yield _Part([Path((rim @ [1, 1j]).tolist(), False), *(lines[i] for i in inside)])


def _arrowheads(paths: Sequence[Path]) -> Places:
    """The notch and the tip of each arrowhead: a quadrilateral whose sides at the notch are by far the shortest."""
    closed = (path.corners for path in paths if path.closed)
    corners = np.array([each[:4] for each in closed if len(each) == 4 or each[4:] == each[:1]], complex).reshape(-1, 4)
    back = np.roll(corners, 1, axis=1) - corners
    ahead = np.roll(corners, -1, axis=1) - corners
    sines = np.sign(back.conjugate() * ahead).imag
    turns = np.sign(sines)
    rows, notches = np.nonzero(turns * turns.sum(axis=1, keepdims=True) < 0)
    tips = (notches + 2) % 4
    # The ratio is 0.38 in our arrowheads, and 0.62 in Penrose's dart.
    is_slim = abs(ahead[rows, notches]) < 0.5 * abs(ahead[rows, tips])
    is_notched = abs(sines[rows, notches]) > 0.7
    arrows = np.column_stack([corners[rows, notches], corners[rows, tips]])[is_slim & is_notched]
    return np.unique(arrows, axis=0)  # Sheets overlap, and editors may fill and stroke one shape apart.


def _uncovered(segments: Places, others: Places, slack: float) -> int:
    """The number of segments that do not lie along the others."""
    probes = segments[:, :1] + np.diff(segments) * [0.1, 0.3, 0.7, 0.9]
    near = _near(probes.ravel(), shapely.linestrings(pairs(others)), slack)
    return int((~near.reshape(probes.shape).all(axis=1)).sum())


def _near(points: Places, geometries: Any, slack: float) -> Any:
    """For each point, whether it is within the slack of some geometry."""
    near = np.zeros(len(points), bool)
    near[shapely.STRtree(geometries).query_nearest(shapely.points(pairs(points)), slack, all_matches=False)[0]] = True
    return near


def _polygon(path: Path) -> Any:
    return shapely.Polygon(pairs(np.array(path.corners)))


def _centres(polygons: Any) -> Places:
    return np.asarray(shapely.get_coordinates(shapely.centroid(polygons)) @ [1, 1j])


def _box(points: Places) -> tuple[complex, complex]:
    """The centre of the box round some points, and its width and height."""
    low = complex(points.real.min(), points.imag.min())
    high = complex(points.real.max(), points.imag.max())
    return (low + high) / 2, high - low
