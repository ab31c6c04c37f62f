"""Signatures: a result, which is one filling of a supertile, as a short string.

docs/reference/labels.md specifies them, and they must never change. A placement is a way to lay a prototile on an
edge: with one of its sides, and reflected or not.

The patch is peeled breadth first. The first tile lies on the edge that leaves 0 along the positive real axis.
Each tile PQR queues the outsides of its edges QR and RP. An edge whose outside is already covered is skipped;
for any other we write which placement lies there, or 0 for none. So the order rests on geometry alone, and
reading a signature needs only to compare points for equality.

A tile that is symmetric with all its marks can lie there in several ways, which matters if its supertile is not
symmetric. The signature then goes on with a `u`, and a digit for each such tile: the symmetry that relabels it.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence

from ..algebra import Point, origin
from ..errors import InputError, quote
from .placements import Placement
from .tile_sets import TileSet
from .tiles import Tile

ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz"  # Crockford's base 32
TURNS = "u"  # not in the alphabet
SIGNATURE_CHARACTERS = ALPHABET + TURNS
MAX_LENGTH = 100_000

# Given the placements that fit an edge, its start and its direction: the position of the one there, from 1.
Chooser = Callable[[Sequence[Placement], Point, int], int]


def encode(prototiles: TileSet, tiles: Sequence[Tile]) -> str:
    """The signature of an edge-to-edge patch that has an edge from 0 along the positive real axis."""
    present = {tile.relabelled(order) for tile in tiles for order in prototiles[tile.prototile].symmetries}
    corners = defaultdict(set)
    for tile in present:
        for i, vertex in enumerate(tile.vertices):
            corners[vertex].add((tile.prototile, i))
    bits = []

    def choose(fitting: Sequence[Placement], start: Point, direction: int) -> int:
        here = corners[start]
        # Few placements have the right corner here, and only those are worth laying exactly.
        likely = ((i, each) for i, each in enumerate(fitting, 1) if (each.prototile, each.corners[0]) in here)
        digit = next((i for i, each in likely if each.tile(each.points(start, direction)) in present), 0)
        bits.append(f"{digit:0{len(fitting).bit_length()}b}")
        return digit

    if not 0 < sum(1 for _ in _peel(prototiles, choose)) == len(tiles):
        raise InputError("Only a result has a signature: these tiles do not fill a supertile edge to edge.")
    stream = "".join(bits)
    return "".join(ALPHABET[int(stream[i : i + 5].ljust(5, "0"), 2)] for i in range(0, len(stream), 5))


def decode(prototiles: TileSet, signature: str) -> tuple[Tile, ...]:
    """The tiles that a signature spells. Whether they make a result is for the verifier to say."""
    text, _, turns = signature.strip().lower().partition(TURNS)
    wrong = f"{quote(signature)} is not a signature for these prototiles"
    if len(text) + len(turns) > MAX_LENGTH:
        raise InputError(f"A signature has at most {MAX_LENGTH:,} characters.")
    if stray := set(text) - set(ALPHABET):
        raise InputError(f"{wrong}: it holds {quote(min(stray))}.")
    stream = "".join(f"{ALPHABET.index(character):05b}" for character in text)
    position = 0

    def choose(fitting: Sequence[Placement], start: Point, direction: int) -> int:
        nonlocal position
        width = len(fitting).bit_length()
        position += width
        if position > len(stream):
            raise InputError(f"{wrong}: it ends too early.")
        digit = int(stream[position - width : position], 2)
        if digit > len(fitting):
            raise InputError(f"{wrong}: it names a tile that does not fit.")
        return digit

    tiles = list(_peel(prototiles, choose))
    if not tiles or len(stream) - position >= 5 or "1" in stream[position:]:
        raise InputError(f"{wrong}: it goes on after its last tile.")
    symmetric = [i for i, tile in enumerate(tiles) if len(prototiles[tile.prototile].symmetries) > 1]
    if len(turns) > len(symmetric):
        raise InputError(f"{wrong}: it turns more tiles than it has symmetric ones.")
    for i, digit in zip(symmetric, turns, strict=False):
        symmetries = prototiles[tiles[i].prototile].symmetries
        if digit not in ALPHABET[: len(symmetries)]:
            raise InputError(f"{wrong}: it turns a tile by {quote(digit)}, which is none of its symmetries.")
        tiles[i] = tiles[i].relabelled(symmetries[int(digit)])
    return tuple(tiles)


def with_turns(prototiles: TileSet, signature: str, tiles: Iterable[Tile]) -> str:
    """The signature, with the least digits that lay each symmetric tile as one of the given `tiles` lies."""
    present, digits = set(tiles), ""
    for tile in decode(prototiles, signature):
        if len(symmetries := prototiles[tile.prototile].symmetries) > 1:
            digits += next(str(i) for i, order in enumerate(symmetries) if tile.relabelled(order) in present)
    return (signature + TURNS + digits.rstrip("0")).removesuffix(TURNS)


def _peel(prototiles: TileSet, choose: Chooser) -> Iterator[Tile]:
    n = prototiles.n
    covered: set[tuple[Point, int]] = set()
    queue = deque([(prototiles.placements, origin(n), 0)])
    while queue:
        options, start, direction = queue.popleft()
        if (start, direction) in covered or not (digit := choose(options, start, direction)):
            continue
        placement = options[digit - 1]
        points, directions = placement.points(start, direction), placement.directions(direction)
        covered.update(zip(points, directions, strict=True))
        for i in (1, 2):
            outside = prototiles.placements_on[prototiles.opposite(placement.edges[i])]
            queue.append((outside, points[(i + 1) % 3], (directions[i] + n) % (2 * n)))
        yield placement.tile(points)
