"""Triangles, and sets of them, as people type them."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence

from flint import fmpq_poly

from ..algebra import Point, as_length, cyclotomic
from ..errors import InputError, quote
from ..model import Triangle, all_triangles, half_rhombs, special_set
from .expressions import parse_number
from .text import tidy

TriangleLike = str | Triangle | Sequence[int]

_ANGLE = r"([0-9]{1,6})"
_TRIPLES = [rf"{_ANGLE}{gap}{_ANGLE}{gap}{_ANGLE}" for gap in (r"\s*,\s*", r"\s*-\s*", r"[ \t]+")]
_TRIANGLE = re.compile(rf"(?<![0-9])(?:{'|'.join(_TRIPLES)})(?![0-9])")
_NAMED = {"special": special_set, "all": all_triangles, "halfrhombs": half_rhombs, "halfrhombi": half_rhombs}
_BETWEEN = re.compile(r"[\s,;()\[\]{}t_$\\]|\band\b")


def parse_triangles(n: int, text: str) -> tuple[Triangle, ...]:
    """`special`, `all`, `half-rhombs`, or triangles such as `1,2,4 (3, 1, 3); T(2,2,3)@1/a2`, in order."""
    return read_triangles(n, [text])


def read_triangles(n: int, given: Iterable[TriangleLike]) -> tuple[Triangle, ...]:
    """The triangles in some values or texts, in order. If fractions are left in their sides, all are enlarged alike."""
    found = [each for item in given for each in _scaled(n, item)]
    modulus = fmpq_poly(cyclotomic(n))
    sides = [[fmpq_poly(side.point.polynomial) * scale % modulus for side in each.sides] for each, scale in found]
    whole = math.lcm(*(int(side.denom()) for own in sides for side in own))
    lengths = (tuple(as_length(Point.reduce(n, (side * whole).numer())) for side in own) for own in sides)
    return tuple(sorted(Triangle(each.angles, own) for (each, _), own in zip(found, lengths, strict=True)))


def make_triangle(n: int, angles: Sequence[int]) -> Triangle:
    """The inscribed triangle with three angles in any order."""
    if sum(angles) != n:
        raise InputError(f"The angles {','.join(map(str, angles))} sum to {sum(angles)}, not to n = {n}.")
    k0, k1, k2 = sorted(angles)
    return Triangle((k0, k1, k2))


def member(n: int, triangles: Sequence[Triangle], given: TriangleLike) -> Triangle:
    """A triangle of a set. Its angles are enough, unless the set has that shape in several sizes."""
    found = read_triangles(n, [given])
    similar = {each for each in triangles if len(found) == 1 and each.angles == found[0].angles}
    if len(similar) > 1:
        similar &= set(found)
    if not similar:
        raise InputError(f"It must be one triangle of the set, such as {triangles[-1]}.")
    return similar.pop()


def _scaled(n: int, given: TriangleLike) -> Iterator[tuple[Triangle, fmpq_poly]]:
    """Triangles, each with the number by which it is still to be enlarged."""
    one = fmpq_poly([1])
    if isinstance(given, Triangle):
        make_triangle(n, given.angles)
        yield given, one
        return
    text = given if isinstance(given, str) else ",".join(map(str, given))
    rest = tidy(text).removesuffix(".")
    if named := _NAMED.get(re.sub(r"[-_\s]", "", rest)):
        yield from ((triangle, one) for triangle in named(n))
        return
    while rest:
        head, scaled, tail = rest.partition("@")
        if stray := _BETWEEN.sub(" ", _TRIANGLE.sub(" ", head)).split():
            raise InputError(
                f"Cannot read {quote(text)}: {quote(stray[0])} is not part of a triangle. "
                f"Give three angles for each, such as 1,1,{n - 2}."
            )
        found = [make_triangle(n, [int(k) for k in match.groups() if k]) for match in _TRIANGLE.finditer(head)]
        scale, rest = _split_scale(tail)
        if scaled and not (found and scale):
            raise InputError(f"An @ stands between a triangle and its scale, as in 1,1,{n - 2}@1/a2.")
        yield from ((triangle, one) for triangle in (found[:-1] if scaled else found))
        if scaled:
            yield found[-1], _scale(n, scale)


def _split_scale(text: str) -> tuple[str, str]:
    """A scale ends at a comma or the like, or at a space with no operator beside it, unless it is in brackets."""
    text, depth = re.sub(r"\s*([-+*/^])\s*", r"\1", text.lstrip()), 0
    for i, character in enumerate(text):
        depth += (character in "([{") - (character in ")]}")
        if depth < 0 or (not depth and (character.isspace() or character in ",;@")):
            return text[:i], text[i:]
    return text, ""


def _scale(n: int, text: str) -> fmpq_poly:
    if re.search(r"[0-9]*\.[0-9]*[1-9]", text):
        raise InputError(f"The scale {quote(text)} has a decimal, and must be exact, such as 1/2 or 1/a2.")
    scale = parse_number(n, re.sub(r"\.0*", "", text))
    if complex(Point.reduce(n, scale.numer())).real <= 0:
        raise InputError(f"The scale {quote(text)} is not positive.")
    return scale
