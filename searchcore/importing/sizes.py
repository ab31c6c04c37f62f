"""The exact sizes of the prototiles, and the factor, from angles alone.

A triangle of size s has the side s·a_k opposite an angle of k·π/n, by the law of sines. Each shared edge so gives the
ratio of two sizes, and the edges along a side give the supertile's. No float is ever rounded to a number of the ring.
"""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from flint import fmpq_poly

from ..algebra import Factor, Point, as_length, cyclotomic, factors_up_to, length, real_coefficients, spell_sum
from ..errors import InputError
from ..model import Triangle, at_fixed_scale
from .angles import Fit
from .shapes import Cutting, Shape
from .sketches import SketchError

_MOST_ROOTS = 10_000  # factors among which a root is sought


class _Number(NamedTuple):
    """A number of Q(ζ), times a power of the factor, which is not yet known."""

    n: int
    value: fmpq_poly
    power: int = 0

    def times(self, other: "_Number") -> "_Number":
        return _Number(self.n, self.value * other.value % fmpq_poly(cyclotomic(self.n)), self.power + other.power)

    def over(self, other: "_Number") -> "_Number":
        return self.times(_Number(self.n, other.value.xgcd(fmpq_poly(cyclotomic(self.n)))[1], -other.power))

    def at(self, factor: "_Number") -> fmpq_poly:
        number = self
        for _ in range(abs(self.power)):
            number = number.times(factor) if self.power > 0 else number.over(factor)
        return number.value


_Ratio = tuple[Shape, Shape, _Number]  # the size of the first is that of the second, times the number


def exact_sizes(cuttings: Sequence[Cutting], fit: Fit, rough_factor: float) -> tuple[dict[Shape, Triangle], Factor]:
    """Each shape as an exact triangle, at the fixed scale of their set, and the factor."""
    n = fit.n
    ratios = [ratio for cutting in cuttings for ratio in _supertile_ratios(cutting)]
    sizes = _spread(cuttings[0].shape, ratios, n)
    while apart := [cutting for cutting in cuttings if cutting.shape not in sizes]:
        ratios.append(_equal_sides(apart, list(sizes), fit))
        sizes = _spread(cuttings[0].shape, ratios, n)
    # Each of these is 1, which gives an equation for the factor.
    ones = [sizes[second].times(ratio).over(sizes[first]) for first, second, ratio in ratios]
    factor = _solve(ones, rough_factor)
    exact = _Number(n, fmpq_poly(factor.point.polynomial))
    if any(one.at(exact) != 1 for one in ones):
        raise _no_common_factor(rough_factor)
    values = {shape: size.at(exact) for shape, size in sizes.items()}
    whole = math.lcm(*(int(value.denom()) for value in values.values()))
    triangles = []
    for shape, value in values.items():
        size, (k0, k1, k2) = Point.reduce(n, (value * whole).numer()), shape.angles
        triangles.append(Triangle((k0, k1, k2), tuple(as_length(size * length(n, k)) for k in shape.angles)))
    return dict(zip(values, at_fixed_scale(tuple(triangles)), strict=True)), factor


def _sine(n: int, k: int) -> _Number:
    return _Number(n, fmpq_poly(length(n, k).polynomial))


def _spread(first: Shape, ratios: Sequence[_Ratio], n: int) -> dict[Shape, _Number]:
    """The sizes that follow from the ratios, if the first is 1."""
    sizes, count = {first: _sine(n, 1)}, 0
    while count < (count := len(sizes)):
        for one, other, ratio in ratios:
            if other in sizes and one not in sizes:
                sizes[one] = sizes[other].times(ratio)
            elif one in sizes and other not in sizes:
                sizes[other] = sizes[one].over(ratio)
    return sizes


def _supertile_ratios(cutting: Cutting) -> list[_Ratio]:
    """The size of a supertile's prototile, in terms of each shape in it."""
    dissection, tiles, n = cutting.dissection, cutting.tiles, cutting.dissection.n
    meetings = {
        tuple((tiles[e.tile], tiles[e.tile].angles[e.apex]) for e in joint): joint for joint in dissection.joints
    }
    ratios = [(one, other, _sine(n, j).over(_sine(n, i))) for (one, i), (other, j) in meetings]
    sizes = _spread(tiles[0], ratios, n)
    for (one, other, ratio), joint in zip(ratios, meetings.values(), strict=True):
        if sizes[one] != sizes[other].times(ratio):
            first, second = (dissection.supertile.tiles[edge.tile] for edge in joint)
            message = f"{first.place} and {second.place} nearly fit, but not with angles in multiples of 180°/{n}."
            raise SketchError(f"{message} Give more decimals.", dissection.supertile, [first, second])
    edges = Counter((tiles[edge.tile], tiles[edge.tile].angles[edge.apex]) for edge in dissection.sides[0, 1])
    side = sum((sizes[shape].times(_sine(n, k)).value * count for (shape, k), count in edges.items()), fmpq_poly())
    shrunk = _Number(n, side, -1).over(_sine(n, dissection.angles[2]))
    return [(cutting.shape, shape, shrunk.over(size)) for shape, size in sizes.items()]


def _equal_sides(apart: Sequence[Cutting], known: Sequence[Shape], fit: Fit) -> _Ratio:
    """Prototiles that never meet can be tied together only by two sides of one length, or by fitting one circle."""

    def side(shape: Shape, k: int) -> float:
        return shape.size * math.sin(k * math.pi / fit.n) / math.sin(shape.angles[2] * math.pi / fit.n)

    for cutting, other in product(apart, known):
        for i, j in [*product(cutting.shape.angles, other.angles), (1, 1)]:
            if math.isclose(side(cutting.shape, i), side(other, j), rel_tol=fit.error):
                return cutting.shape, other, _sine(fit.n, j).over(_sine(fit.n, i))
    supertile = apart[0].dissection.supertile
    message = (
        f"{supertile.place} has no tile and no length in common with the first supertile. Import one rule at a time."
    )
    raise SketchError(message, supertile)


def _solve(ones: Sequence[_Number], rough: float) -> Factor:
    """Euclid's algorithm on the powers leaves one equation, which is linear if the rule is primitive."""
    least, n = ones[0], ones[0].n
    for other in ones:
        while other.power:
            if abs(least.power) < abs(other.power):
                least, other = other, least
            else:
                least = least.over(other) if least.power * other.power > 0 else least.times(other)
    if abs(least.power) != 1:
        near = factors_up_to(n, rough * 1.05, _MOST_ROOTS)
        roots = (each for each in near if least.at(_Number(n, fmpq_poly(each.point.polynomial))) == 1)
        if root := next(roots, None):
            return root
        raise _no_sum(n, f"{rough:.5g}")
    value = least.value if least.power < 0 else _sine(n, 1).over(least).value
    if value.denom() != 1:
        raise _no_common_factor(rough)
    coefficients = real_coefficients(Point.reduce(n, value.numer()))
    try:
        return Factor(n, coefficients)
    except InputError:
        raise _no_sum(n, f"{spell_sum(coefficients)} = {rough:.5g}") from None


def _no_sum(n: int, factor: str) -> InputError:
    return InputError(
        f"The factor is {factor}. We hold only rules whose factor is a sum of the side and the diagonals a_k of the "
        f"regular {n}-gon, and this is no such sum. A power of it may be one: try the rule applied twice."
    )


def _no_common_factor(rough: float) -> InputError:
    return InputError(f"The supertiles are all about {rough:.5g} times their prototiles, but not by one exact factor.")
