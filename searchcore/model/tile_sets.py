"""Tile sets: prototiles whose sides refer to a common list of edge kinds."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import pairwise

from ..algebra import Length
from ..errors import InputError, quote
from .breakdowns import Word, read_word
from .edges import EdgeKind
from .placements import Placement, placements_of
from .prototiles import Prototile, inscribed_kinds, shapes
from .triangles import Triangle, lengths_in_use

_SIDE = re.compile(r"([a-z][0-9]{0,4})([-+.])")


class TileSet(tuple[Prototile, ...]):
    """A tuple of prototiles, which knows the kinds of edges that they share.

    >>> halves = TileSet.of(half_rhombs(5), "b+c+d+a+b+c-")
    >>> {kind.letter: str(kind.length) for kind in halves.kinds}
    {'a': 'a2-1', 'b': '1', 'c': '1', 'd': 'a2'}
    >>> [kind.letter for kind in halves[1].edges], halves[1].arrows
    (['a', 'b', 'c'], '++-')
    """

    def __new__(cls, prototiles: Iterable[Prototile]) -> TileSet:
        """A tile set is taken as it is, and equal ones are mostly one object, so that they work things out once."""
        return prototiles if isinstance(prototiles, TileSet) else _shared(tuple(prototiles))

    @staticmethod
    def of(triangles: Sequence[Triangle], marking: str = "") -> TileSet:
        """The triangles with a marking, which is written as the property `marking` gives it."""
        return _marked(tuple(triangles), marking)

    @property
    def n(self) -> int:
        """All angles are multiples of π/n."""
        return self[0].triangle.n

    @cached_property
    def triangles(self) -> tuple[Triangle, ...]:
        """The prototiles without their marks."""
        return shapes(self)

    @cached_property
    def kinds(self) -> tuple[EdgeKind, ...]:
        """The kinds of edges in use, by their numbers. A class has one breakdown for each, in this order."""
        return tuple(sorted({kind for prototile in self for kind in prototile.edges}))

    def kind(self, edge: int) -> EdgeKind:
        """The kind of a signed edge."""
        return self._by_number[abs(edge)]

    def opposite(self, edge: int) -> int:
        """A signed edge, run from its other end."""
        return edge if self.kind(edge).plain else -edge

    def reverse(self, word: Sequence[int]) -> Word:
        """A row of edges, read from its other end."""
        return tuple(map(self.opposite, reversed(word)))

    @property
    def is_marked(self) -> bool:
        """False for the bare triangles of a search that ignores arrows."""
        return self[0].arrows is not None

    @cached_property
    def is_arrow_choice(self) -> bool:
        """Whether there is just one kind for each length, and it has an arrow."""
        return len({kind.length for kind in self.kinds if not kind.plain}) == len(self.kinds)

    @cached_property
    def is_inscribed(self) -> bool:
        """Whether it is of the paper's family: triangles in the n-gon with side 1, and all edges of a length alike."""
        plain = not self.is_marked
        return all(each.triangle.is_inscribed and each.edges == inscribed_kinds(each.triangle, plain) for each in self)

    @cached_property
    def marking(self) -> str:
        """The marks as text: for each side in turn the letter of its kind and its sign, as in `b+c+d.`.

        Where each length has one arrowed kind with its usual letter, the signs stand alone. Bare triangles have none.
        """
        usual = length_kinds(self.triangles)
        if not self.is_marked or all(usual[kind.length] == kind for kind in self.kinds):
            return "".join(prototile.arrows or "" for prototile in self)
        return "".join(kind.letter + sign for p in self for kind, sign in zip(p.edges, p.arrows or "", strict=True))

    @cached_property
    def placements(self) -> tuple[Placement, ...]:
        """The ways to lay a tile on an edge, by prototile, then by the side on that edge, then unreflected first.

        One that looks the same as an earlier one of its prototile, marks included, is left out. Signatures number
        placements in this order, so it must never change.
        """
        return tuple(each for index, prototile in enumerate(self) for each in placements_of(index, prototile))

    @cached_property
    def placements_on(self) -> Mapping[int, tuple[Placement, ...]]:
        """The placements by the signed edge that they lie on."""
        fitting: dict[int, tuple[Placement, ...]] = defaultdict(tuple)
        for placement in self.placements:
            fitting[placement.edges[0]] += (placement,)
        return dict(fitting)

    @cached_property
    def _by_number(self) -> dict[int, EdgeKind]:
        return {kind.number: kind for kind in self.kinds}


@lru_cache(maxsize=4096)
def length_kinds(triangles: tuple[Triangle, ...]) -> dict[Length, EdgeKind]:
    """One arrowed kind for each length: those of the paper if all triangles are inscribed, and else from 1 upwards."""
    if all(triangle.is_inscribed for triangle in triangles):
        return {kind.length: kind for triangle in triangles for kind in inscribed_kinds(triangle)}
    return {side: EdgeKind(number, side) for number, side in enumerate(lengths_in_use(triangles), 1)}


@lru_cache(maxsize=1024)
def _shared(prototiles: tuple[Prototile, ...]) -> TileSet:
    tiles = tuple.__new__(TileSet, prototiles)
    for kind, other in pairwise(tiles.kinds):
        if kind.number == other.number:
            raise InputError(f"The edges of the kind {kind.letter} must all have one length, and all or none an arrow.")
    return tiles


@lru_cache(maxsize=1024)
def _marked(triangles: tuple[Triangle, ...], marking: str) -> TileSet:
    sides = [side for triangle in triangles for side in triangle.sides]
    if not marking.strip("+-") and len(marking) in (0, len(sides)):
        signs, usual = marking, length_kinds(triangles)
        kinds = [usual[side] if marking else replace(usual[side], plain=True) for side in sides]
    elif not _SIDE.sub("", marking) and len(marks := _SIDE.findall(marking)) == len(sides):
        signs = "".join(sign for _, sign in marks)
        numbers = read_word("".join(name for name, _ in marks))
        kinds = [EdgeKind(*each) for each in zip(numbers, sides, [sign == "." for sign in signs], strict=True)]
    else:
        raise InputError(f"{quote(marking)} is not a marking of {len(triangles)} triangles.")
    return TileSet(
        Prototile(triangle, signs[3 * j : 3 * j + 3] or None, tuple(kinds[3 * j : 3 * j + 3]))
        for j, triangle in enumerate(triangles)
    )


def spell_marks(tiles: TileSet) -> str:
    """The marking for people to read, with a space between prototiles."""
    return " ".join(marks_by_prototile(tiles.marking))


def marks_by_prototile(marking: str) -> list[str]:
    """The parts of a marking's text, one for each prototile."""
    return re.findall(r"(?:[^-+.]*[-+.]){3}", marking)
