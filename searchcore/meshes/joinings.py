"""Which kinds of edges are left out, so that halves become whole tiles, and what follows for a tile set."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

import numpy as np

from ..errors import InputError, quote
from ..model import CLASSICS, EdgeKind, Integers, Prototile, TileSet, read_label, read_word
from ..parsing import parse_answer, tidy

Join = bool | str  # not at all, along the usual kinds, or along those with these letters


@dataclass(frozen=True)
class Joining:
    """The kinds of a tile set that are left out. It is false if there are none.

    >>> penrose = TileSet.of(half_rhombs(5), "b+c+d+a+b+c-")
    >>> joining(penrose, True).letters, joining(penrose, "a,b,d").letters
    ('a,d', 'a,b,d')
    """

    prototiles: TileSet
    kinds: tuple[EdgeKind, ...]

    def __bool__(self) -> bool:
        return bool(self.kinds)

    @property
    def letters(self) -> str:
        """The kinds as people name them."""
        return ",".join(kind.letter for kind in self.kinds)

    @property
    def unit(self) -> float:
        """The length by which pens and arrows are sized: the n-gon's side, or else the shortest edge that is drawn."""
        return 1 if self.prototiles.is_inscribed else self.shortest

    @property
    def shortest(self) -> float:
        """The length of the shortest edge that is drawn."""
        return min(kind.length.value for kind in self.prototiles.kinds if kind not in self.kinds)

    @cached_property
    def sides(self) -> np.typing.NDArray[np.bool_]:
        """By prototile and side, whether it is of a kind that is left out."""
        return np.array([[kind in self.kinds for kind in each.edges] for each in self.prototiles])

    @cached_property
    def families(self) -> list[int]:
        """For each prototile, the number of its tile among the usual joined ones. A chair's triangles share one."""
        firsts = list(range(len(self.prototiles)))
        for kind in self.kinds if self.kinds == _usual_kinds(self.prototiles) else ():
            merged = {first for first, each in zip(firsts, self.prototiles, strict=True) if kind in each.edges}
            firsts = [min(merged) if first in merged else first for first in firsts]
        return [sorted(set(firsts)).index(first) for first in firsts]

    @cached_property
    def reach(self) -> float:
        """No joined tile is wider than this. It is infinite if the edges allow tiles of any size.

        A walk from triangle to triangle turns round one end of each edge that it crosses. Round one vertex it gets
        nowhere, so it is enough to count how often it can change from one end to the other.
        """
        tiles = self.prototiles
        if self.kinds == _polygon_kinds().get(tiles):  # Its rule keeps them small, where the edges alone may not.
            return 2 * len(tiles) * max(kind.length.value for kind in tiles.kinds)
        crossed = {kind.signed(forward) for kind in self.kinds for forward in (True, False)}
        turns = [
            (edge, end, tiles.opposite(placement.edges[end]))
            for edge in crossed
            for placement in tiles.placements_on[edge]
            for end in (1, 2)
            if placement.edges[end] in crossed
        ]
        changes = {(edge, end): 0 for edge in crossed for end in (1, 2)}
        for _ in range(len(changes) + 1):
            before = dict(changes)
            for edge, end, onward in turns:
                changes[onward, end] = max(changes[onward, end], changes[edge, end], changes[edge, 3 - end] + 1)
            if changes == before:
                return (max(changes.values(), default=-2) + 2) * max(kind.length.value for kind in tiles.kinds)
        return np.inf

    @cached_property
    def mirrors(self) -> tuple[tuple[int, ...], ...]:
        """For each prototile, the sides that are left out and always have its mirror image beyond them."""
        fitting = self.prototiles.placements_on
        return tuple(
            tuple(i for i, kind in enumerate(each.edges) if kind in self.kinds and len(fitting[kind.number]) == 1)
            for each in self.prototiles
        )

    @cached_property
    def poses(self) -> Integers:
        """By prototile and orientation, the least orientation among a half and those that it must be joined to.

        So a half at a patch's rim has the pose, and the colour, that its whole tile would have.
        """
        n = self.prototiles.n
        poses = np.tile(np.arange(4 * n), (len(self.prototiles), 1))
        for own, prototile, mirrors, joined in zip(poses, self.prototiles, self.mirrors, self.sides, strict=True):
            moves = [_mirrored(prototile, side) for side in mirrors]
            moves += [_relabelled(prototile, order) for order in prototile.symmetries if joined.any()]
            for move in moves * 2 * n:
                np.minimum(own, own[move], out=own)
        return poses


@lru_cache(maxsize=256)
def joining(prototiles: TileSet, join: Join) -> Joining:
    """What a style's `join` means for a tile set. A choice whose tiles could grow without bound is refused."""
    if isinstance(join, bool):
        return Joining(prototiles, _usual_kinds(prototiles) if join else ())
    by_letter = {kind.letter: kind for kind in prototiles.kinds}
    if unknown := [letter for letter in join.split(",") if letter not in by_letter]:
        raise InputError(f"These tiles have no edges of the kind {unknown[0]}, only {', '.join(by_letter)}.", "join")
    chosen = Joining(prototiles, tuple(sorted(map(by_letter.__getitem__, join.split(",")))))
    if chosen.reach == np.inf:
        usual = joining(prototiles, True)
        raise InputError(
            f"Without the edges {chosen.letters.replace(',', ', ')}, triangles could join into strips that never end. "
            + (f"Leave out fewer kinds, such as {usual.letters}." if usual else "Leave out fewer kinds."),
            "join",
        )
    return chosen


def read_join(join: object) -> Join:
    """Yes or no, or the letters of kinds in any order and with anything between them.

    >>> read_join("on"), read_join("D, a"), read_join(["c"])
    (True, 'a,d', 'c')
    """
    if isinstance(join, bool | None):
        return bool(join)
    text = tidy(",".join(map(str, join)) if isinstance(join, list | tuple | set) else str(join))
    try:
        return bool(text) and parse_answer(text)
    except InputError:
        letters = re.findall(r"[a-z](?:[1-9][0-9]?)?", re.sub(r"\band\b", ",", text))
    if not letters or len(set(letters)) < len(letters) or not re.fullmatch(r"(?:[a-z][0-9]{0,2}|[\s,;.+])+", text):
        raise InputError(
            f"Join takes on, off, or the kinds of edges to leave out, as in a,d; not {quote(join)}.", "join"
        )
    return ",".join(sorted(letters, key=read_word))


def _usual_kinds(prototiles: TileSet) -> tuple[EdgeKind, ...]:
    """Those on just one side of one prototile. If a prototile's would join it without end, only the longest."""
    if prototiles in _polygon_kinds():
        return _polygon_kinds()[prototiles]
    sides = Counter(kind for each in prototiles for kind in each.edges)
    kinds: list[EdgeKind] = []
    for each in prototiles:
        lone = tuple(kind for kind in each.edges if sides[kind] == 1)
        kinds += lone if Joining(prototiles, lone).reach < np.inf else lone[-1:]
    return tuple(sorted(kinds))


@cache
def _polygon_kinds() -> dict[TileSet, tuple[EdgeKind, ...]]:
    """For the classics whose tiles are not halves, such as the chair, the kinds inside those polygons."""
    sets = {read_label(each.label)[0]: each.inner for each in CLASSICS if each.inner}
    return {tiles: tuple(kind for kind in tiles.kinds if kind.letter in inner) for tiles, inner in sets.items()}


def _mirrored(prototile: Prototile, side: int) -> Integers:
    """For each orientation, that of the mirror image in a side."""
    return _moved(prototile.triangle.n, 2 * _direction(prototile, (side + 1) % 3, (side + 2) % 3), True)


def _relabelled(prototile: Prototile, order: tuple[int, ...]) -> Integers:
    """For each orientation, that of the same triangle with these vertices as V0, V1 and V2."""
    return _moved(prototile.triangle.n, _direction(prototile, order[0], order[1]), order[1] != (order[0] + 1) % 3)


def _moved(n: int, turn: int, reflects: bool) -> Integers:
    reflected, rotation = np.divmod(np.arange(4 * n), 2 * n)
    return np.asarray((reflected ^ reflects) * 2 * n + (rotation + (1 - 2 * reflected) * turn) % (2 * n))


def _direction(prototile: Prototile, start: int, end: int) -> int:
    """From one vertex of a prototile to another, in multiples of π/n."""
    vertices = prototile.triangle.vertices
    return round(np.angle(complex(vertices[end] - vertices[start])) * prototile.triangle.n / np.pi)
