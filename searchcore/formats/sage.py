"""Rules and patches as input for Sage, in the cyclotomic field."""

from collections.abc import Iterable, Iterator

from ..algebra import Point
from ..drawing import JoinedMesh, PatchMesh, Style, joining
from ..model import Patch, Rule, TileSet
from .heading import Heading
from .rows import places, rows

_PRELUDE = """\
# load() this file. It defines K, zeta and the dictionary `tiling`.
# A tile is (prototile, (V0, V1, V2)): a position in tiling["prototiles"], and three elements of K.
K = CyclotomicField({order})
zeta = K.gen()

def _tiles(vertices, tiles):
    # The tables are text, because the preparser is slow over many numbers.
    points = [K([ZZ(c) for c in row.split()]) for row in vertices.strip().splitlines()]
    table = ([ZZ(i) for i in row.split()] for row in tiles.strip().splitlines())
    return [(j, (points[a], points[b], points[c])) for j, a, b, c in table]

"""
_JOINED_PRELUDE = """\
# A joined tile has the positions of its "tiles", its "vertices" anticlockwise, and whether it is "whole".
def _joined(vertices, joined):
    points = [K([ZZ(c) for c in row.split()]) for row in vertices.strip().splitlines()]
    table = ([[ZZ(i) for i in part.split()] for part in row.split(";")] for row in joined.strip().splitlines())
    return [{"tiles": t, "vertices": [points[i] for i in v], "whole": bool(w)} for (w,), t, v in table]

"""


def write_sage(thing: Rule | Patch, style: Style, heading: Heading) -> Iterator[str]:
    """A file that defines the dictionary `tiling`."""
    how = joining(thing.prototiles, style.join)
    # The prelude comes first: Python would look for an encoding in a title on the first two lines.
    yield _PRELUDE.format(order=2 * thing.n) + _JOINED_PRELUDE * bool(how) + heading.comment("#")
    yield f'tiling = {{\n"title": {heading.title!a},\n"n": {thing.n},\n'
    yield from _tile_set(thing.prototiles)
    if is_rule := isinstance(thing, Rule):
        yield f'"factor": {_number(thing.factor.point)},\n'
    patches = thing.patches if isinstance(thing, Rule) else [thing]
    yield from _entry("patches" if is_rule else "tiles", (_tiles(PatchMesh(patch)) for patch in patches), is_rule)
    if how:
        yield f'"join": {how.letters!r},\n'
        yield from _entry("joined", (_joined(JoinedMesh(patch, how)) for patch in patches), is_rule)
    yield "}\n"


def _tile_set(tiles: TileSet) -> Iterator[str]:
    """Where the angles do not tell them, the kinds of edges and the sizes of the prototiles are written out."""
    if not tiles.is_inscribed:
        yield '"edges": [\n'
        for kind in tiles.kinds:
            yield f'    {{"letter": {kind.letter!r}, "length": {_number(kind.length.point)}, "plain": {kind.plain}}},\n'
        yield "],\n"
    yield '"prototiles": [\n'
    for each in tiles:
        fields = f'"angles": {each.triangle.angles}, "arrows": {each.arrows!r}'
        if not tiles.is_inscribed:
            fields += f', "edges": {tuple(map(tiles.kinds.index, each.edges))}'
            fields += f', "vertices": ({", ".join(map(_number, each.triangle.vertices))})'
        yield f"    {{{fields}}},\n"
    yield "],\n"


def _entry(key: str, values: Iterable[Iterator[str]], listed: bool) -> Iterator[str]:
    yield f'"{key}": ' + "[\n" * listed
    for value in values:
        yield from value
    yield "],\n" * listed


def _tiles(mesh: PatchMesh) -> Iterator[str]:
    yield from _call("_tiles", mesh)
    yield from rows("%d %d %d %d\n", mesh.patch.array.prototiles, mesh.corners)
    yield '"""),\n'


def _joined(mesh: JoinedMesh) -> Iterator[str]:
    yield from _call("_joined", mesh)
    for tiles, members, corners in mesh.polygons:
        yield from rows(f"%d;{places(members, ' ')};{places(corners, ' ')}\n", mesh.whole[tiles], members, corners)
    yield '"""),\n'


def _call(function: str, mesh: PatchMesh) -> Iterator[str]:
    """A call up to its second argument, whose rows refer to the vertices in the first."""
    yield f'{function}("""\n'
    yield from rows(places(mesh.vertices, " ") + "\n", mesh.vertices)
    yield '""", """\n'


def _number(point: Point) -> str:
    return f"K({list(point.coefficients)})"
