"""Class labels, such as `n5-1.1.3ppp-1.2.2pmm-f0.1-b.ab`. docs/reference/labels.md specifies them."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from ..algebra import Factor, Length, check_order, origin
from ..errors import InputError, quote
from .arrows import all_differ
from .breakdowns import read_word, write_word
from .edges import MAX_KINDS, EdgeKind
from .markings import representative
from .prototiles import Prototile
from .tile_sets import TileSet
from .triangles import Triangle, at_fixed_scale

MAX_LENGTH = 10_000
DASHES = "−–—‐‑"  # what typesetting makes of a hyphen


_SIGNS = str.maketrans("pm", "+-")
_NUMBER = "[0-9]{1,6}"
_ANGLES = rf"-({_NUMBER})\.({_NUMBER})\.({_NUMBER})"
_INSCRIBED = re.compile(rf"{_ANGLES}([pm]{{3}})")
_KIND = re.compile(rf"([eu])(m?{_NUMBER}(?:\.m?{_NUMBER})*)")
_MARKED = re.compile(rf"{_ANGLES}((?:[a-zA-Z][0-9]{{0,3}}){{3}})")
_TILE_SET = rf"(?:{_INSCRIBED.pattern})+|-(?:{_KIND.pattern})+(?:{_MARKED.pattern})+"
_LABEL = re.compile(
    rf"(?<![a-zA-Z0-9])n(?P<n>{_NUMBER})(?P<prototiles>{_TILE_SET})"
    rf"-f(?P<factor>{_NUMBER}(?:\.{_NUMBER})*)-(?P<breakdowns>[a-zA-Z0-9]+(?:\.[a-zA-Z0-9]+)*)"
)


def write_arrows(prototile: Prototile) -> str:
    """Arrows as letters, which are safe in a URL: p for + and m for -."""
    return (prototile.arrows or "").translate(str.maketrans("+-", "pm"))


def write_label(prototiles: TileSet, factor: Factor, breakdowns: Sequence[str]) -> str:
    """The label of a class. The prototiles must be in the normal form that `representative` gives."""
    return f"{_head(prototiles, factor)}-{'.'.join(breakdowns)}"


@lru_cache(maxsize=1024)
def _head(prototiles: TileSet, factor: Factor) -> str:
    return f"n{factor.n}-{write_tile_set(prototiles)}-f{write_coefficients(factor.coefficients)}"


def write_tile_set(tiles: TileSet) -> str:
    """The fields of a label that give its prototiles. A kind is `e`, or `u` if it is plain, and then its length."""
    if tiles.is_inscribed:
        return "-".join(write_angles(each.triangle) + write_arrows(each) for each in tiles)
    kinds = "".join("eu"[kind.plain] + write_coefficients(kind.length.coefficients) for kind in tiles.kinds)
    return "-".join([kinds, *(write_angles(each.triangle) + write_word(each.signed_edges) for each in tiles)])


def write_angles(triangle: Triangle) -> str:
    """A triangle's angles, as in `1.2.4`."""
    return ".".join(map(str, triangle.angles))


def write_coefficients(coefficients: Sequence[int]) -> str:
    """Coefficients of a_1, a_2, … without the zeros at their end, and with `m` for a minus."""
    return re.sub(r"(\.0)+$", "", ".".join(map(str, coefficients))).replace("-", "m")


@lru_cache(maxsize=1024)
def read_coefficients(n: int, text: str) -> Factor:
    """The factor whose coefficients a label gives, as in `1.1`."""
    coefficients = [int(part) for part in text.split(".")]
    return Factor(n, coefficients + [0] * (check_order(n) // 2 - len(coefficients)))


def tidy_label(text: str) -> str:
    """The label in a text, as we write it."""
    return write_label(*read_label(text))


def read_label(text: str) -> tuple[TileSet, Factor, tuple[str, ...]]:
    """The prototiles, factor and breakdowns of the label in a text, such as a URL.

    Only the label's form is checked, and not whether any rule has these breakdowns.
    """
    found = list(_LABEL.finditer(re.sub(f"[{DASHES}]", "-", text))) if len(text) <= MAX_LENGTH else []
    parts = found[0] if len(found) == 1 else None
    if not parts:
        raise InputError(f"{quote(text, 120)} is not a class label. One looks like n5-1.1.3ppp-1.2.2pmm-f0.1-b.ab.")
    n = check_order(int(parts["n"]))
    prototiles, factor = _read_prototiles(n, parts["prototiles"]), read_coefficients(n, parts["factor"])
    breakdowns = tuple(parts["breakdowns"].split("."))
    if len(breakdowns) != (size := len(prototiles.kinds)):
        raise InputError(f"The label needs {size} breakdowns, one for each kind of edge, and has {len(breakdowns)}.")
    for kind, word in zip(prototiles.kinds, breakdowns, strict=True):
        _check_breakdown(prototiles, factor, kind, word)
    return prototiles, factor, breakdowns


@lru_cache(maxsize=1024)
def _read_prototiles(n: int, text: str) -> TileSet:
    inscribed = text[1].isdigit()
    # The arrows p and m of an inscribed triangle are letters too, so one pattern finds the fields of both forms.
    fields = [((int(k0), int(k1), int(k2)), marks) for k0, k1, k2, marks in _MARKED.findall(text)]
    if any(sum(angles) != n for angles, _ in fields):
        raise InputError(f"The angles of each triangle in the label must sum to n = {n}.")
    if inscribed:
        tiles = TileSet(Prototile(Triangle(angles), marks.translate(_SIGNS)) for angles, marks in fields)
    else:
        kinds = _read_kinds(n, text.split("-")[1])
        tiles = TileSet(_read_marked(angles, marks, kinds) for angles, marks in fields)
    if list(tiles.triangles) != sorted(tiles.triangles):
        raise InputError("The triangles of a label must be in lexicographic order.")
    if not all_differ(tiles):
        raise InputError("A triangle that is in a label twice must have different arrows each time.")
    expected = representative(TileSet.of(at_fixed_scale(tiles.triangles), tiles.marking))
    if expected != tiles and inscribed:
        arrows = " ".join(map(write_arrows, expected)) if expected.is_inscribed else write_tile_set(expected)
        raise InputError(f"The label's arrows are not the representative of their choice, which is {arrows}.")
    if expected != tiles or (not inscribed and write_tile_set(tiles) != text[1:]):
        raise InputError(
            f"The label's prototiles are not the representative of their marking, {write_tile_set(expected)}."
        )
    return tiles


def _read_kinds(n: int, text: str) -> list[EdgeKind]:
    kinds = []
    for number, (mark, length) in enumerate(_KIND.findall(text), 1):
        if len(coefficients := length.replace("m", "-").split(".")) > n // 2:
            raise InputError(f"n = {n} has {n // 2} lengths a_k, and {quote(length)} has more coefficients.")
        kinds.append(EdgeKind(number, Length.of(n, map(int, coefficients)), plain=mark == "u"))
    if len(kinds) > MAX_KINDS:
        raise InputError(f"A tile set has at most {MAX_KINDS} kinds of edges, not {len(kinds)}.")
    return kinds


def _read_marked(angles: tuple[int, int, int], marks: str, kinds: Sequence[EdgeKind]) -> Prototile:
    if max(map(abs, edges := read_word(marks))) > len(kinds):
        raise InputError(f"The label lists {len(kinds)} kinds of edges, and the sides {quote(marks)} have another.")
    own = tuple(kinds[abs(edge) - 1] for edge in edges)
    arrows = "".join("." if kind.plain else "+-"[edge < 0] for kind, edge in zip(own, edges, strict=True))
    return Prototile(Triangle(angles, tuple(kind.length for kind in own)), arrows, own)


@lru_cache(maxsize=1024)
def _check_breakdown(tiles: TileSet, factor: Factor, kind: EdgeKind, text: str) -> None:
    word = read_word(text)
    if not set(word) <= tiles.placements_on.keys():
        raise InputError(f"The breakdown {quote(text)} holds an edge that no prototile has.")
    lengths = (tiles.kind(edge).length.point * times for edge, times in Counter(word).items())
    if sum(lengths, origin(factor.n)) != factor.point * kind.length.point:
        raise InputError(f"The breakdown {quote(text)} does not add up to ({factor})·{kind.letter}.")
    if kind.plain and word != tiles.reverse(word):
        raise InputError(
            f"The breakdown {quote(text)} of the plain kind {kind.letter} must read the same from both ends."
        )
