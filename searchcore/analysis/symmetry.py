"""Rotational symmetry: of a star, a pair of neighbours or a tile, and of the whole tiling that grows from it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from ..model import Fan, Rule, Star, shifts
from .closure import Neighbourhoods, neighbourhoods, recurrent
from .limits import Inapplicable
from .subdivision import Edge, Subdivision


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
    apparent: Star  # the most symmetric when marks are ignored
    seeds: tuple[Seed, ...]  # all of them, from the most symmetric; the first is the global witness
    half_turn: bool = False  # whether a tiling grows that is symmetric about the middle of a plain edge


def find_symmetry(cut: Subdivision, found: Neighbourhoods, stars: Sequence[Star]) -> Symmetry:
    """The most symmetric stars, and all those from which a tiling grows."""
    returning = returning_stars(cut, found.stars)
    seeds = tuple(_seed(cut, star) for star in stars if star.corners in returning)
    return Symmetry(stars[0], max(stars, key=lambda star: star.apparent_order), seeds, _has_half_turn(cut, found.edges))


def symmetric_tile_notes(rule: Rule) -> list[str]:
    """What becomes of the symmetries that prototiles have with all their marks, in sentences."""
    notes = []
    for tile, kept in zip(rule.prototiles, rule.symmetries, strict=True):
        if kept != tile.symmetries:
            notes.append(
                f"{tile.triangle} has a symmetry that its supertiles lack, so the rule distinguishes corners that look "
                "alike. The analysis distinguishes them too."
            )
        if (1, 2, 0) in kept:
            notes.append(
                f"The supertiles of {tile.triangle} look the same after a third of a turn about their centres, "
                "and so does a tiling that grows from them."
            )
    return notes


def returning_stars(cut: Subdivision, fans: Sequence[Fan]) -> set[Fan]:
    """The stars that some power of the rule gives back at the same vertex."""
    return recurrent(fans, lambda fan: [min(shifts(cut.centre(fan)))])


def _has_half_turn(cut: Subdivision, edges: Sequence[Edge]) -> bool:
    """A half turn exchanges two neighbours that have the same corner on their edge. Its centre may become a vertex."""

    def middle(edge: Edge) -> list[Edge]:
        pieces = cut.edges_along(edge)
        return [pieces[len(pieces) // 2]] if len(pieces) % 2 else []

    return bool(recurrent((edge for edge in edges if edge[0] == edge[1]), middle))


def _seed(cut: Subdivision, star: Star) -> Seed:
    images = [cut.centre(star.corners)]
    while images[-1] != star.corners:
        images.append(cut.centre(images[-1]))
    turned = set(shifts(star.corners))
    return Seed(star, len(images), next(level for level, image in enumerate(images, 1) if image in turned))


def symmetric_seed(rule: Rule) -> Star | None:
    """A star from which a tiling with n-fold symmetry grows, if it can tell. It suits large rules."""
    cut = Subdivision(rule)
    try:
        return returning_n_fold(cut, sorted(cut.inner_stars)) or returning_n_fold(cut, neighbourhoods(cut).stars)
    except Inapplicable:
        return None


def returning_n_fold(cut: Subdivision, stars: Iterable[Fan]) -> Star | None:
    """The star that returns, to which the first n-fold one among these leads."""
    rule = cut.rule
    fans = list(islice((fan for fan in stars if Star(rule.prototiles, fan).order % rule.n == 0), 1))
    while fans and fans.count(fans[-1]) < 2:
        fans.append(min(shifts(cut.centre(fans[-1]))))
    return Star(rule.prototiles, fans[-1], rule.symmetries) if fans else None
