"""The vertex stars of a rule's tilings, each once."""

from collections.abc import Sequence

from ..model import Fan, Star, mirrored, shifts
from .subdivision import Subdivision

__all__ = ["Star", "distinct_stars"]


def distinct_stars(cut: Subdivision, fans: Sequence[Fan]) -> tuple[Star, ...]:
    """One of each pair of mirror images, from the most symmetric."""
    tiles, kept = cut.rule.prototiles, cut.rule.symmetries
    stars = (Star(tiles, fan, kept) for fan in fans if fan <= min(shifts(mirrored(fan, cut.least))))
    return tuple(sorted(stars, key=lambda star: (-star.order, -len(star.corners), star.corners)))
