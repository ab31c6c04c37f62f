"""Triangles, and sets of them, as people type them."""

import re
from collections.abc import Sequence

from ..errors import InputError, quote
from ..model import Triangle, all_triangles, special_set
from .text import tidy

TriangleLike = str | Triangle | Sequence[int]

_ANGLE = r"([0-9]{1,6})"
_TRIPLES = [rf"{_ANGLE}{gap}{_ANGLE}{gap}{_ANGLE}" for gap in (r"\s*,\s*", r"\s*-\s*", r"[ \t]+")]
_TRIANGLE = re.compile(rf"(?<![0-9])(?:{'|'.join(_TRIPLES)})(?![0-9])")
_BETWEEN = re.compile(r"[\s,;()\[\]{}t_$\\]|\band\b")


def parse_triangles(n: int, text: str) -> tuple[Triangle, ...]:
    """`special`, `all`, or triangles such as `1,2,4 (3, 1, 3); T(2,2,3)`, in lexicographic order."""
    plain = tidy(text).removesuffix(".")
    if plain in ("special", "all"):
        return special_set(n) if plain == "special" else all_triangles(n)
    if stray := _BETWEEN.sub(" ", _TRIANGLE.sub(" ", plain)).split():
        raise InputError(
            f"Cannot read {quote(text)}: {quote(stray[0])} is not part of a triangle. "
            f"Give three angles for each, such as 1,1,{n - 2}."
        )
    found = (tuple(int(angle) for angle in match.groups() if angle) for match in _TRIANGLE.finditer(plain))
    return tuple(sorted(make_triangle(n, angles) for angles in found))


def make_triangle(n: int, angles: tuple[int, ...]) -> Triangle:
    """The triangle with three angles in any order."""
    if sum(angles) != n:
        raise InputError(f"The angles {','.join(map(str, angles))} sum to {sum(angles)}, not to n = {n}.")
    k0, k1, k2 = sorted(angles)
    return Triangle((k0, k1, k2))


def read_triangles(n: int, given: TriangleLike) -> tuple[Triangle, ...]:
    if isinstance(given, Triangle):
        return (make_triangle(n, given.angles),)
    return parse_triangles(n, given if isinstance(given, str) else ",".join(map(str, given)))


def member(n: int, triangles: Sequence[Triangle], given: TriangleLike) -> Triangle:
    found = read_triangles(n, given)
    if len(found) != 1 or found[0] not in triangles:
        raise InputError(f"It must be one triangle of the set, such as {triangles[-1]}.")
    return found[0]
