"""Markings: the ways to give bare triangles their kinds of edges and their arrows, and the representative of each.

Two markings are the same when they differ by renaming kinds of one length, reversing all arrows of one kind,
relabelling a triangle by one of its symmetries, or exchanging equal triangles. An arrow choice keeps the representative
that arrows.py gives it. Any other marking is written side by side, with each kind numbered as it first appears, and
with `+` on that side. Its representative is the least of these forms, and must never change.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product

from ..errors import InputError
from .arrows import arrow_choices, choice_representative, exchanges, ordered_representative
from .edges import letter
from .prototiles import Prototile, relabellings
from .tile_sets import TileSet
from .triangles import MAX_TWINS, Triangle, twins

MAX_TIES = 20_000  # ways to lay out equal triangles that all give the least form so far

# A side in a form: its kind, numbered from 0 by first appearance, then 0 for `+`, 1 for `-` and 2 for plain.
_Mark = tuple[int, int]
_Form = tuple[_Mark, ...]


def markings(triangles: Sequence[Triangle], kinds: int = 1, plain: bool = False) -> Iterator[TileSet]:
    """The representative of every marking with up to so many kinds for each length, and plain ones if allowed.

    The triangles must be in order. A marking that makes two prototiles equal is left out.

    >>> [len(list(markings(half_rhombs(5), *options))) for options in [(1, False), (2, False), (2, True)]]
    [5, 18, 148]
    """
    yield from arrow_choices(triangles)
    if kinds > 1 or plain:
        forms: list[_Form] = [()]
        for size in range(1, len(triangles) + 1):
            # Each form is the least one of its marking, so every start of it is one too.
            longer = (grown for form in forms for grown in _extensions(triangles[:size], form, kinds, plain))
            forms = [form for form in longer if _is_least(triangles[:size], form)]
        yield from (tiles for form in forms if not (tiles := _tile_set(triangles, form)).is_arrow_choice)


def fewest_markings(triangles: Sequence[Triangle], kinds: int, plain: bool) -> int:
    """A lower bound on their number, close to it and quick: all forms, over the most that one marking can have."""
    forms = 1
    for sides in Counter(side for triangle in triangles for side in triangle.sides).values():
        ways = Counter({(0, 0): 1})  # by the numbers of arrowed and plain kinds so far
        for _ in range(sides):
            before, ways = ways, Counter()
            for (arrowed, plains), count in before.items():
                ways[arrowed, plains] += count * (2 * arrowed + plains)
                if arrowed + plains < kinds:
                    ways[arrowed + 1, plains] += count
                    ways[arrowed, plains + 1] += count * plain
        forms *= ways.total()
    exchanged = math.prod(map(math.factorial, Counter(triangles).values()))
    return forms // (exchanged * math.prod(len(relabellings(triangle)) for triangle in triangles))


def representative(prototiles: Sequence[Prototile]) -> TileSet:
    """The representative of the marking of some prototiles, which are in the order of their triangles."""
    tiles = TileSet(prototiles)
    return choice_representative(tiles) if _has_choice(tiles) else _tile_set(tiles.triangles, _least_of(tiles)[0])


def representative_orders(tiles: TileSet) -> Iterator[Sequence[int]]:
    """The orders of the prototiles in which they are the representative's, up to relabelling and renaming."""
    if not _has_choice(tiles):
        return iter(_least_of(tiles)[1])
    wanted = representative(tiles)
    return (
        order for order in exchanges(tiles.triangles) if ordered_representative([tiles[j] for j in order]) == wanted
    )


def _has_choice(tiles: TileSet) -> bool:
    copies = Counter(tiles.triangles).values()
    return tiles.is_arrow_choice and max(copies) <= 2 and len(twins(tiles.triangles)) <= MAX_TWINS


def _extensions(triangles: Sequence[Triangle], form: _Form, kinds: int, plain: bool) -> Iterator[_Form]:
    """The form, with all ways to mark the sides that it has not reached."""
    sides = [side for triangle in triangles for side in triangle.sides]
    if len(form) == len(sides):
        yield form
        return
    known = {kind: sign == 2 for (kind, sign), side in zip(form, sides, strict=False) if side == sides[len(form)]}
    marks = [(kind, sign) for kind, is_plain in known.items() for sign in ((2,) if is_plain else (0, 1))]
    if len(known) < kinds:
        marks += [(len({kind for kind, _ in form}), sign) for sign in ((0, 2) if plain else (0,))]
    for mark in marks:
        yield from _extensions(triangles, (*form, mark), kinds, plain)


def _is_least(triangles: Sequence[Triangle], form: _Form) -> bool:
    """Whether a form is the least one of its marking, and has no prototile twice."""
    looks = [(each, min(_relabelled(each, form[3 * j : 3 * j + 3]))) for j, each in enumerate(triangles)]
    return len(set(looks)) == len(looks) and _least(triangles, form)[0] == form


@lru_cache(maxsize=256)
def _least_of(tiles: TileSet) -> tuple[_Form, list[tuple[int, ...]]]:
    signs = "".join(prototile.arrows or "" for prototile in tiles)
    kinds = (kind.number for prototile in tiles for kind in prototile.edges)
    return _least(tiles.triangles, tuple(zip(kinds, map("+-.".index, signs), strict=True)))


def _least(triangles: Sequence[Triangle], marks: _Form) -> tuple[_Form, list[tuple[int, ...]]]:
    """The least form of some marks, and the orders of the prototiles that give it."""
    form: _Form = ()
    ties: list[tuple[tuple[int, ...], dict[int, _Mark]]] = [((), {})]  # each order so far, and how it renames the kinds
    for triangle in triangles:
        options = [
            (j, sides)
            for j, other in enumerate(triangles)
            if other == triangle
            for sides in _relabelled(triangle, marks[3 * j : 3 * j + 3])
        ]
        tried = [
            (*_renamed(sides, names), (*order, j))
            for (order, names), (j, sides) in product(ties, options)
            if j not in order
        ]
        least = min(sides for sides, _, _ in tried)
        form, ties = form + least, [(order, names) for sides, names, order in tried if sides == least]
        if len(ties) > MAX_TIES:
            raise InputError(
                "The set has too many prototiles of one shape with edges of their own to be given a label."
            )
    return form, list(dict.fromkeys(order for order, _ in ties))


@lru_cache(maxsize=2**14)
def _relabelled(triangle: Triangle, sides: _Form) -> list[_Form]:
    """The different ways in which a triangle's symmetries lay out its marks."""
    reflected = [(kind, sign if sign == 2 else 1 - sign) for kind, sign in sides]
    laid = (
        tuple((sides if order[1] == (order[0] + 1) % 3 else reflected)[i] for i in order)
        for order in relabellings(triangle)
    )
    return list(dict.fromkeys(laid))


def _renamed(sides: _Form, names: dict[int, _Mark]) -> tuple[_Form, dict[int, _Mark]]:
    """A kind that is new gets the next number, and is reversed if its arrow here is `-`."""
    names = dict(names)
    for kind, sign in sides:
        names.setdefault(kind, (len(names), sign == 1))
    return tuple((names[kind][0], sign ^ names[kind][1]) for kind, sign in sides), names


def _tile_set(triangles: Sequence[Triangle], form: _Form) -> TileSet:
    """The letters go to the kinds from the shortest, and within a length by first appearance."""
    sides = [side for triangle in triangles for side in triangle.sides]
    ranked = sorted({(side, kind) for side, (kind, _) in zip(sides, form, strict=True)})
    letters = {kind: letter(number) for number, (_, kind) in enumerate(ranked, 1)}
    return TileSet.of(triangles, "".join(letters[kind] + "+-."[sign] for kind, sign in form))
