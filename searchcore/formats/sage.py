"""Rules and patches as input for Sage, in the cyclotomic field."""

from collections.abc import Iterator

from ..drawing import Mesh
from ..model import Patch, Rule
from .heading import Heading
from .rows import rows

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


def write_sage(thing: Rule | Patch, _style: object, heading: Heading) -> Iterator[str]:
    """A file that defines the dictionary `tiling`."""
    # The prelude comes first: Python would look for an encoding in a title on the first two lines.
    yield _PRELUDE.format(order=2 * thing.n) + heading.comment("#")
    yield f'tiling = {{\n"title": {heading.title!a},\n"n": {thing.n},\n"prototiles": [\n'
    yield from (f'    {{"angles": {p.triangle.angles}, "arrows": {p.arrows!r}}},\n' for p in thing.prototiles)
    yield "],\n"
    if isinstance(thing, Rule):
        yield f'"factor": K({list(thing.factor.point.coefficients)}),\n"patches": [\n'
        for patch in thing.patches:
            yield from _tiles(patch)
        yield "],\n"
    else:
        yield '"tiles": '
        yield from _tiles(thing)
    yield "}\n"


def _tiles(patch: Patch) -> Iterator[str]:
    mesh = Mesh(patch)
    yield '_tiles("""\n'
    yield from rows(" ".join(["%d"] * mesh.vertices.shape[1]) + "\n", mesh.vertices)
    yield '""", """\n'
    yield from rows("%d %d %d %d\n", patch.array.prototiles, mesh.corners)
    yield '"""),\n'
