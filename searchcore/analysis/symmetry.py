"""Rotational symmetry about a vertex: of a star, and of the whole tiling that grows from it."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..model import Fan, Star, shifts
from .closure import recurrent
from .subdivision import Subdivision


@dataclass(frozen=True)
class Seed:
    """A star that returns, so that substituting it `period` times only adds tiles round it."""

    star: Star
    period: int
    turned_period: int  # after which it is first back up to a rotation


@dataclass(frozen=True)
class Symmetry:
    """The witnesses of the highest orders, which are 1 where there is no symmetry.

    The local and the global order are always equal: the rule keeps a star's symmetry, and there are finitely many
    stars, so each symmetric one leads to one that returns.
    """

    local: Star
    apparent: Star  # the most symmetric when arrows are ignored
    seeds: tuple[Seed, ...]  # all of them, from the most symmetric; the first is the global witness


def find_symmetry(cut: Subdivision, fans: Sequence[Fan], stars: Sequence[Star]) -> Symmetry:
    """The most symmetric stars, and all those from which a tiling grows."""
    returning = returning_stars(cut, fans)
    seeds = tuple(_seed(cut, star) for star in stars if star.corners in returning)
    return Symmetry(stars[0], max(stars, key=lambda star: star.apparent_order), seeds)


def returning_stars(cut: Subdivision, fans: Sequence[Fan]) -> set[Fan]:
    """The stars that some power of the rule gives back at the same vertex."""
    return recurrent(fans, lambda fan: [min(shifts(cut.centre(fan)))])


def _seed(cut: Subdivision, star: Star) -> Seed:
    images = [cut.centre(star.corners)]
    while images[-1] != star.corners:
        images.append(cut.centre(images[-1]))
    turned = set(shifts(star.corners))
    return Seed(star, len(images), next(level for level, image in enumerate(images, 1) if image in turned))
