"""The first things to know of a rule: which tiles occur, how often and which way round."""

from dataclasses import dataclass

from .components import Orbit
from .frequencies import Frequency, frequencies
from .subdivision import Subdivision


@dataclass(frozen=True)
class Occurrence:
    """A prototile in the tilings of one component. Directions are those of V0 → V1, in multiples of π/n."""

    frequency: Frequency
    area_share: float
    rotations: tuple[int, ...]
    reflections: tuple[int, ...]  # the directions of its mirror image


@dataclass(frozen=True)
class Space:
    """The tilings of a primitive rule. They fall into congruent minimal components, and this describes one."""

    tiles: tuple[Occurrence, ...]
    rotation_order: int
    has_mirror: bool
    components: int
    power: int  # the least power of the rule that takes a component to itself


@dataclass(frozen=True)
class Basics:
    """Whether a rule is primitive, and if it is, what its tilings hold."""

    space: Space | None  # None unless the rule is primitive
    marked: tuple[int, ...]  # the prototiles whose corners the rule tells apart, though their marks do not

    @property
    def primitive(self) -> bool:
        """Whether at some level each supertile holds each prototile."""
        return self.space is not None


def describe_space(cut: Subdivision, orbit: Orbit) -> Space:
    """The frequencies and orientations of a primitive rule's tiles, and the symmetry of its components."""
    n, shares = cut.n, frequencies(cut.rule)
    areas = [float(f) * complex(each.triangle.area).real for f, each in zip(shares, cut.rule.prototiles, strict=True)]
    tiles = tuple(
        Occurrence(
            share,
            areas[j] / sum(areas),
            tuple(d for d in range(2 * n) if (6 * j, d) in orbit.first),
            tuple(d for d in range(2 * n) if (cut.least[6 * j + 1], (d - cut.angles[6 * j]) % (2 * n)) in orbit.first),
        )
        for j, share in enumerate(shares)
    )
    components = 4 * n // (orbit.rotation_order * (1 + orbit.has_mirror))
    return Space(tiles, orbit.rotation_order, orbit.has_mirror, components, orbit.power)
