"""The vertex star on which a frame is centred for a symmetric picture."""

from ..analysis import Inapplicable, Subdivision, neighbourhoods
from ..compose import Recipe, Step
from ..model import Rule, Star
from ..progress import ProgressCallback, remembered


@remembered(32)
def symmetric_star(step: Step, *, report: ProgressCallback) -> Star:
    """The most symmetric star in the tilings of a step. For a random step, those of one of its rules."""
    rule = Rule(step.factor, tuple(Recipe(step, 1, j).grow() for j in range(len(step.prototiles))))
    cut = Subdivision(rule, report)
    try:
        fans = neighbourhoods(cut, report).stars
    except Inapplicable:  # There are too many to list, and so plenty inside the supertiles.
        fans = sorted(cut.inner_stars)
    stars = (Star(rule.prototiles, fan, rule.symmetries) for fan in fans)
    return max(stars, key=lambda star: (star.order, star.has_mirror, star.apparent_order, len(star.corners)))
