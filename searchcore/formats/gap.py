"""Rules and patches as input for GAP, with exact cyclotomics."""

from collections.abc import Iterator

from ..algebra import degree
from ..drawing import Mesh
from ..model import Patch, Rule
from .heading import Heading
from .rows import rows

_PRELUDE = """\
# Read() this file. It defines the record `tiling`.
# A tile has `prototile`, a position in tiling.prototiles counted from 1, and `vertices`, three cyclotomics.
TilingPoint := coefficients -> coefficients * List([0 .. {last}], i -> E({order})^i);;
TilingTiles := function(vertices, tiles)
  vertices := List(vertices, TilingPoint);
  return List(tiles, tile -> rec(prototile := tile[1], vertices := vertices{{tile{{[2 .. 4]}}}}));
end;;

"""


def write_gap(thing: Rule | Patch, _style: object, heading: Heading) -> Iterator[str]:
    """A file that defines the record `tiling`."""
    yield heading.comment("#") + _PRELUDE.format(last=degree(thing.n) - 1, order=2 * thing.n)
    yield f"tiling := rec(\ntitle := {_string(heading.title)},\nn := {thing.n},\nprototiles := [\n"
    for prototile in thing.prototiles:
        arrows = _string(prototile.arrows) if prototile.arrows else "fail"
        yield f"  rec(angles := {list(prototile.triangle.angles)}, arrows := {arrows}),\n"
    yield "],\n"
    if isinstance(thing, Rule):
        yield f"factor := TilingPoint({list(thing.factor.point.coefficients)}),\npatches := [\n"
        for patch in thing.patches:
            yield from _tiles(patch)
        yield "],\n"
    else:
        yield "tiles := "
        yield from _tiles(thing)
    yield ");;\n"


def _tiles(patch: Patch) -> Iterator[str]:
    mesh = Mesh(patch)
    yield "TilingTiles([\n"
    yield from rows(f"[{','.join(['%d'] * degree(patch.n))}],\n", mesh.vertices)
    yield "], [\n"
    yield from rows("[%d,%d,%d,%d],\n", patch.array.prototiles.astype(int) + 1, mesh.corners + 1)
    yield "]),\n"


def _string(text: str) -> str:
    """GAP's strings are bytes."""
    return '"' + "".join(chr(b) if b < 128 and chr(b) not in '"\\' else f"\\{b:03o}" for b in text.encode()) + '"'
