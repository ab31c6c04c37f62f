"""Quick proofs that two rules give different tilings. Each rests only on what the bare triangles show."""

import math
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ..analysis import Inapplicable, Subdivision, frequencies, neighbourhoods, orbit
from ..model import Patch, Rule, Star, Triangle, corner_placements, mirrored, shifts
from .collars import lasting_prototiles
from .meshes import Angles

ORDINALS = ("first", "second")
_TOLERANCE = 1e-9  # far above the rounding errors, so that numbers which differ by more do differ


class Difference(NamedTuple):
    """Why two rules give different tilings, and perhaps a patch that only one of them has."""

    why: str
    witness: Patch | None = None


class _Shape(NamedTuple):
    angles: Angles
    size: float  # its longest side, in units of the longest in the set
    share: float
    error: float  # a bound on that of the share


class Bare:
    """What the tilings of a primitive rule show without their marks."""

    def __init__(self, rule: Rule) -> None:
        self.rule, self._cut = rule, Subdivision(rule)

    @cached_property
    def shapes(self) -> list[_Shape]:
        """Its different triangles, by their angles and then by size."""
        shares = defaultdict(list)
        for triangle, share in zip(self.rule.prototiles.triangles, frequencies(self.rule), strict=True):
            shares[triangle].append(share)
        unit = max(triangle.sides[2].value for triangle in shares)
        return sorted(
            _Shape(
                _angles(triangle),
                triangle.sides[2].value / unit,
                sum(map(float, own)),
                _TOLERANCE * (1 + sum(abs(times) for each in own for times in each.coefficients)),
            )
            for triangle, own in shares.items()
        )

    @cached_property
    def positions(self) -> int:
        """The number of bare triangles in one tiling, up to translation."""
        table = corner_placements(self.rule.prototiles)
        return len({(table[c].angles, table[c].kinds[0].length, d) for c, d in orbit(self._cut).first}) // 3

    @cached_property
    def stars(self) -> dict[tuple[Angles, ...], Star]:
        """Its bare vertex stars up to similarity, each with a marked one that looks so."""
        table, n, found = corner_placements(self.rule.prototiles), self.rule.n, {}
        for fan in reversed(neighbourhoods(self._cut).stars):
            turned = (*shifts(fan), *shifts(mirrored(fan, self._cut.least)))
            least = min([table[corner].angles for corner in each] for each in turned)
            found[tuple(tuple(Fraction(k, n) for k in each) for each in least)] = Star(self.rule.prototiles, fan)
        return found


def other_angles(first: Rule, second: Rule) -> Difference | None:
    """A triangle that is certain to occur for one rule, and that the other lacks at any size."""
    for (own, other), (ours, theirs) in zip(
        ((first, second), (second, first)), (ORDINALS, ORDINALS[::-1]), strict=True
    ):
        known = set(map(_angles, other.prototiles.triangles))
        for j in lasting_prototiles(own):
            if (angles := _angles(own.prototiles[j].triangle)) not in known:
                return Difference(
                    f"The {ours} rule's tilings have triangles {_named(angles)}, and the {theirs} rule's have none."
                )
    return None


def other_sizes(first: Bare, second: Bare) -> Difference | None:
    """The two must have triangles with the same angles."""
    for angles in sorted({shape.angles for shape in first.shapes}):
        ours, theirs = ([shape.size for shape in each.shapes if shape.angles == angles] for each in (first, second))
        if len(ours) != len(theirs) or not all(map(math.isclose, ours, theirs)):
            return Difference(
                "Their triangles have the same angles, but not the same relative sizes. If the longest edge of a "
                f"tiling is 1, the longest side of the triangles {_named(angles)} is {_listed(map(_decimal, ours))} "
                f"for the first rule, and {_listed(map(_decimal, theirs))} for the second."
            )
    return None


def other_frequencies(first: Bare, second: Bare) -> Difference | None:
    """The two must have the same triangles."""
    for ours, theirs in zip(first.shapes, second.shapes, strict=True):
        if abs(ours.share - theirs.share) > ours.error + theirs.error:
            sizes = sum(shape.angles == ours.angles for shape in first.shapes)
            return Difference(
                f"The triangles {_named(ours.angles)}{', in one of their sizes,' * (sizes > 1)} have the frequency "
                f"{_decimal(ours.share)} in the first rule's tilings, and {_decimal(theirs.share)} in the second's."
            )
    return None


def other_positions(first: Bare, second: Bare) -> Difference | None:
    """All tilings of a primitive rule have equally many."""
    if first.positions == second.positions:
        return None
    return Difference(
        f"Up to translation, a tiling of the first rule has {first.positions} different triangles, and a tiling of the "
        f"second has {second.positions}: they do not lie in the same directions."
    )


def other_stars(first: Bare, second: Bare) -> Difference | None:
    """A vertex star that one has and the other lacks; None also if there are too many to list."""
    try:
        pairs = (first.stars, second.stars), (second.stars, first.stars)
    except Inapplicable:
        return None
    for (own, other), (ours, theirs) in zip(pairs, (ORDINALS, ORDINALS[::-1]), strict=True):
        if missing := own.keys() - other.keys():
            star = min(missing, key=lambda star: (len(star), star))
            return Difference(
                f"The {ours} rule has the vertex star {own[star].name}, where {len(star)} triangles meet. Even without "
                f"its marks it occurs in no tiling of the {theirs} rule. Without marks, the first rule has "
                f"{len(first.stars):,} vertex star{'s' * (len(first.stars) > 1)} and the second {len(second.stars):,}.",
                own[star].patch,
            )
    return None


def _angles(triangle: Triangle) -> Angles:
    return tuple(Fraction(k, triangle.n) for k in triangle.angles)


def _named(angles: Angles) -> str:
    return "with the angles " + _listed(f"{float(180 * angle):.4g}°" for angle in angles)


def _decimal(number: float) -> str:
    return f"{number:.6g}"


def _listed(words: Iterable[str]) -> str:
    *most, last = words
    return f"{', '.join(most)} and {last}" if most else last
