"""Signatures: a result as a short string. docs/reference/labels.md specifies them, and they must never change.

The patch is peeled breadth first. The first tile lies on the edge that leaves 0 along the positive real axis.
Each tile PQR queues the outsides of its edges QR and RP. An edge whose outside is already covered is skipped;
for any other we write which placement lies there, or 0 for none. So the order rests on geometry alone, and
reading a signature needs only to compare points for equality.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from ..algebra import Point, origin
from ..errors import InputError, quote
from .placements import Placement, placements
from .prototiles import Prototile
from .tiles import Tile

ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz"  # Crockford's base 32
MAX_LENGTH = 100_000

# Given the placements that fit an edge, its start and its direction: the position of the one there, from 1.
Chooser = Callable[[Sequence[Placement], Point, int], int]


def encode(prototiles: tuple[Prototile, ...], tiles: Sequence[Tile]) -> str:
    """The signature of an edge-to-edge patch that has an edge from 0 along the positive real axis."""
    present = {look for tile in tiles for look in _looks(prototiles, tile)}
    corners = defaultdict(set)
    for tile in present:
        for i, vertex in enumerate(tile.vertices):
            corners[vertex].add((tile.prototile, i))
    bits = []

    def choose(fitting: Sequence[Placement], start: Point, direction: int) -> int:
        here = corners[start]
        likely = ((i, each) for i, each in enumerate(fitting, 1) if (each.prototile, each.corners[0]) in here)
        digit = next((i for i, each in likely if each.tile(each.points(start, direction)) in present), 0)
        bits.append(f"{digit:0{len(fitting).bit_length()}b}")
        return digit

    if not 0 < sum(1 for _ in _peel(prototiles, choose)) == len(tiles):
        raise InputError("Only a result has a signature: these tiles do not fill a supertile edge to edge.")
    stream = "".join(bits)
    return "".join(ALPHABET[int(stream[i : i + 5].ljust(5, "0"), 2)] for i in range(0, len(stream), 5))


def decode(prototiles: tuple[Prototile, ...], signature: str) -> tuple[Tile, ...]:
    """The tiles that a signature spells. Whether they make a result is for the verifier to say."""
    text = signature.strip().lower()
    wrong = f"{quote(signature)} is not a signature for these prototiles"
    if len(text) > MAX_LENGTH:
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

    tiles = tuple(_peel(prototiles, choose))
    if not tiles or len(stream) - position >= 5 or "1" in stream[position:]:
        raise InputError(f"{wrong}: it goes on after its last tile.")
    return tiles


def _peel(prototiles: tuple[Prototile, ...], choose: Chooser) -> Iterator[Tile]:
    fitting = _fitting(prototiles)
    flip = -1 if prototiles[0].arrows else 1
    n = prototiles[0].triangle.n
    covered: set[tuple[Point, int]] = set()
    queue = deque([(placements(prototiles), origin(n), 0)])
    while queue:
        options, start, direction = queue.popleft()
        if (start, direction) in covered or not (digit := choose(options, start, direction)):
            continue
        placement = options[digit - 1]
        points, directions = placement.points(start, direction), placement.directions(direction)
        covered.update(zip(points, directions, strict=True))
        for i in (1, 2):
            outside = fitting[flip * placement.edges[i]]
            queue.append((outside, points[(i + 1) % 3], (directions[i] + n) % (2 * n)))
        yield placement.tile(points)


@lru_cache(maxsize=256)
def _fitting(prototiles: tuple[Prototile, ...]) -> dict[int, tuple[Placement, ...]]:
    """The placements by the length and arrow of their edge PQ."""
    fitting: dict[int, tuple[Placement, ...]] = defaultdict(tuple)
    for placement in placements(prototiles):
        fitting[placement.edges[0]] += (placement,)
    return fitting


def _looks(prototiles: tuple[Prototile, ...], tile: Tile) -> Iterator[Tile]:
    """A tile under each relabelling of its vertices that changes nothing one can see."""
    for v0, v1, v2 in _symmetries(prototiles[tile.prototile]):
        yield Tile(tile.prototile, (tile.vertices[v0], tile.vertices[v1], tile.vertices[v2]))


@lru_cache(maxsize=256)
def _symmetries(prototile: Prototile) -> tuple[tuple[int, int, int], ...]:
    rotations, mirrors = [(0, 1, 2), (1, 2, 0), (2, 0, 1)], [(0, 2, 1), (2, 1, 0), (1, 0, 2)]
    angles, arrows = prototile.triangle.angles, prototile.arrows
    # A mirror reverses the arrow of the side that it crosses, so only a tile without arrows has one.
    return tuple(
        order
        for order in (rotations if arrows else rotations + mirrors)
        if all(angles[i] == angles[j] and (not arrows or arrows[i] == arrows[j]) for i, j in enumerate(order))
    )
