"""The vertex stars of a rule's tilings, each once."""

from collections.abc import Sequence

from ..model import Fan, Star, mirrored, shifts
from .subdivision import Subdivision

__all__ = ["Star", "distinct_stars"]


def distinct_stars(cut: Subdivision, fans: Sequence[Fan]) -> tuple[Star, ...]:
    """The stars of these fans, with one of each pair of mirror images, and the most symmetric first.

    A fan lists the corners round a vertex. Each must be the least of its cyclic shifts, and come with its mirror image.
    """
    tiles, kept = cut.rule.prototiles, cut.rule.symmetries
    stars = (Star(tiles, fan, kept) for fan in fans if fan <= min(shifts(mirrored(fan, cut.least))))
    return tuple(sorted(stars, key=lambda star: (-star.order, -len(star.corners), star.corners)))
