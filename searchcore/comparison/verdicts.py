"""The comparison of two rules: the quick proofs first, and "not known" if none succeeds."""

import math
from dataclasses import dataclass, field, replace
from fractions import Fraction

from ..analysis import MAX_TILES, check_rule, is_primitive
from ..errors import InputError
from ..model import Patch, Rule, corner_placements, sound
from ..progress import checkpoint
from .collars import CollarCounter, OutOfWorkError
from .invariants import ORDINALS, Bare, other_angles, other_frequencies, other_positions, other_sizes, other_stars
from .meshes import MeshRule
from .powers import common_powers, powers_agree

RADII = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32)
_REDRAWN = " This does not rule out that the tilings of each can be redrawn as those of the other."


@dataclass(frozen=True)
class Comparison:
    """Whether two rules give the same tilings by bare triangles, up to similarity; None if that is not known."""

    same_tilings: bool | None
    why: str  # the proof, or what was tried
    witness: Patch | None = field(default=None, repr=False)  # the patch that `why` says only one of them has


def compare(first: Rule, second: Rule) -> Comparison:
    """Whether every tiling of either rule is one of the other, if marks are ignored and any similarity is allowed.

    >>> rhombs = classic("penrose-rhombs").rule
    >>> compare(rhombs, Recipe(rhombs, 2).rule()).same_tilings, compare(rhombs, classic("tuebingen").rule).same_tilings
    (True, False)
    """
    for rule, ordinal in zip((first, second), ORDINALS, strict=True):
        try:
            check_rule("to compare", rule, MAX_TILES)
            corner_placements(sound(rule).prototiles)
        except InputError as error:
            raise InputError(f"The {ordinal} rule cannot be compared. {error}", ordinal) from None
    verdict = _verdict(first, second)
    if verdict.same_tilings is False and _have_common_power(first, second):
        return replace(verdict, why=verdict.why + _REDRAWN)
    return verdict


def _verdict(first: Rule, second: Rule) -> Comparison:
    if difference := other_angles(first, second):
        return Comparison(False, *difference)
    tried = []
    if is_primitive(first) and is_primitive(second):
        bare = Bare(first), Bare(second)
        for differs in other_sizes, other_frequencies, other_stars, other_positions:
            checkpoint()
            if difference := differs(*bare):
                return Comparison(False, *difference)
        tried.append("Their triangles agree in shape, relative size and frequency.")
    ours, theirs, powers = MeshRule(first), MeshRule(second), common_powers(first, second)
    for a, b in powers:
        checkpoint()
        if powers_agree(ours, a, theirs, b):
            return Comparison(True, _equal_powers(a, b))
    if powers:
        tried.append("Their powers with equal factors differ, up to the powers {} and {}.".format(*powers[-1]))
    else:
        tried.append("No powers of them that could be compared have equal factors.")
    return _by_collars(ours, theirs, tried)


def _by_collars(first: MeshRule, second: MeshRule, tried: list[str]) -> Comparison:
    counter, reached, known = CollarCounter(), 0, None
    for radius in RADII:
        checkpoint()
        try:
            ours, theirs = counter.collars(first, radius), counter.collars(second, radius)
        except OutOfWorkError:
            break
        for rule, own, other, (one, two) in (first, ours, theirs, ORDINALS), (second, theirs, ours, ORDINALS[::-1]):
            if missing := own.certain.bare.keys() - other.possible.bare.keys():
                return Comparison(
                    False,
                    f"The {one} rule's tilings have a patch that occurs in no tiling of the {two} rule, even without "
                    f"its marks. The patch is a triangle with all those within {_crossings(radius)} of it.",
                    own.certain.patch(rule.rule, min(missing)),
                )
        exact = all(len(each.certain.bare) == len(each.possible.bare) for each in (ours, theirs))
        if exact and known == len(ours.certain.bare):
            return Comparison(
                True,
                f"Without their marks, both have the same patches within {_crossings(radius)} of a triangle. "
                f"Each patch within {_crossings(reached)} continues in just one way, so it fixes a whole tiling, "
                "which is periodic.",
            )
        reached, known = radius, len(ours.certain.bare) if exact else None
    if reached:
        tried.append(f"No patch within {_crossings(reached)} of a triangle is known to occur for just one of them.")
    return Comparison(None, " ".join(["Nothing tells the two apart, and nothing proves them the same.", *tried]))


def _equal_powers(a: int, b: int) -> str:
    ours, theirs = (
        f"the {name} rule{f', applied {k} times,' * (k > 1)}" for name, k in zip(ORDINALS, (a, b), strict=True)
    )
    return (
        f"Up to scale and reflection, {ours} and {theirs} cut the same triangles in the same way, at every level. "
        "So they have the same supertiles, whatever the marks and the names of their tiles."
    )


def _have_common_power(first: Rule, second: Rule) -> bool:
    ratio = math.log(first.factor.value, second.factor.value)
    return math.isclose(ratio, Fraction(ratio).limit_denominator(30))


def _crossings(radius: int) -> str:
    return "one edge crossing" if radius == 1 else f"{radius} edge crossings"
