"""Rules and patches as input for GAP, with exact cyclotomics."""

from collections.abc import Iterable, Iterator

from ..algebra import Point, degree
from ..drawing import JoinedMesh, PatchMesh, Style, joining
from ..model import Patch, Rule, TileSet
from .heading import Heading
from .rows import places, rows

_PRELUDE = """\
# Read() this file. It defines the record `tiling`.
# A tile has `prototile`, a position in tiling.prototiles counted from 1, and `vertices`, three cyclotomics.
TilingPoint := coefficients -> coefficients * List([0 .. {last}], i -> E({order})^i);;
TilingTiles := function(vertices, tiles)
  vertices := List(vertices, TilingPoint);
  return List(tiles, tile -> rec(prototile := tile[1], vertices := vertices{{tile{{[2 .. 4]}}}}));
end;;

"""
_JOINED_PRELUDE = """\
# A joined tile has the positions of its `tiles`, its `vertices` anticlockwise, and whether it is `whole`.
TilingJoined := function(vertices, joined)
  vertices := List(vertices, TilingPoint);
  return List(joined, each -> rec(whole := each[1] = 1, tiles := each[2], vertices := vertices{each[3]}));
end;;

"""


def write_gap(thing: Rule | Patch, style: Style, heading: Heading) -> Iterator[str]:
    """A file that defines the record `tiling`."""
    how = joining(thing.prototiles, style.join)
    yield heading.comment("#") + _PRELUDE.format(last=degree(thing.n) - 1, order=2 * thing.n)
    yield _JOINED_PRELUDE * bool(how) + f"tiling := rec(\ntitle := {_string(heading.title)},\nn := {thing.n},\n"
    yield from _tile_set(thing.prototiles)
    if is_rule := isinstance(thing, Rule):
        yield f"factor := {_number(thing.factor.point)},\n"
    patches = thing.patches if isinstance(thing, Rule) else [thing]
    yield from _component("patches" if is_rule else "tiles", (_tiles(PatchMesh(patch)) for patch in patches), is_rule)
    if how:
        yield f"join := {_string(how.letters)},\n"
        yield from _component("joined", (_joined(JoinedMesh(patch, how)) for patch in patches), is_rule)
    yield ");;\n"


def _tile_set(tiles: TileSet) -> Iterator[str]:
    """Where the angles do not tell them, the kinds of edges and the sizes of the prototiles are written out."""
    if not tiles.is_inscribed:
        yield "edges := [\n"
        for kind in tiles.kinds:
            length, plain = _number(kind.length.point), str(kind.plain).lower()
            yield f"  rec(letter := {_string(kind.letter)}, length := {length}, plain := {plain}),\n"
        yield "],\n"
    yield "prototiles := [\n"
    for each in tiles:
        fields = f"angles := {list(each.triangle.angles)}, arrows := {_string(each.arrows) if each.arrows else 'fail'}"
        if not tiles.is_inscribed:
            fields += f", edges := {[tiles.kinds.index(kind) + 1 for kind in each.edges]}"
            fields += f", vertices := [{', '.join(map(_number, each.triangle.vertices))}]"
        yield f"  rec({fields}),\n"
    yield "],\n"


def _component(name: str, values: Iterable[Iterator[str]], listed: bool) -> Iterator[str]:
    yield f"{name} := " + "[\n" * listed
    for value in values:
        yield from value
    yield "],\n" * listed


def _tiles(mesh: PatchMesh) -> Iterator[str]:
    yield from _call("TilingTiles", mesh)
    yield from rows("[%d,%d,%d,%d],\n", mesh.patch.array.prototiles.astype(int) + 1, mesh.corners + 1)
    yield "]),\n"


def _joined(mesh: JoinedMesh) -> Iterator[str]:
    yield from _call("TilingJoined", mesh)
    for tiles, members, corners in mesh.polygons:
        template = f"[%d,[{places(members, ',')}],[{places(corners, ',')}]],\n"
        yield from rows(template, mesh.whole[tiles], members + 1, corners + 1)
    yield "]),\n"


def _call(function: str, mesh: PatchMesh) -> Iterator[str]:
    """A call up to its second argument, whose rows refer to the vertices in the first."""
    yield f"{function}([\n"
    yield from rows(f"[{places(mesh.vertices, ',')}],\n", mesh.vertices)
    yield "], [\n"


def _number(point: Point) -> str:
    return f"TilingPoint({list(point.coefficients)})"


def _string(text: str) -> str:
    """GAP's strings are bytes."""
    return '"' + "".join(chr(b) if b < 128 and chr(b) not in '"\\' else f"\\{b:03o}" for b in text.encode()) + '"'
