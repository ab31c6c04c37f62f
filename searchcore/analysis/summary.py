"""The whole analysis of a rule."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ..model import Rule, Star, sound
from ..progress import ignore_progress
from .basics import Basics, describe_space
from .closure import neighbourhoods
from .cohomology import Cohomology, find_cohomology
from .components import is_primitive, orbit
from .limits import MAX_TILES, Inapplicable, check_rule
from .stars import distinct_stars
from .subdivision import Subdivision
from .symmetry import Symmetry, find_symmetry

ANALYSIS_VERSION = 1  # goes up whenever a stored analysis would come out differently
_NOT_PRIMITIVE = "The method needs a primitive rule, but at every level some supertile of this one lacks a prototile."

Progress = Callable[[float, str], object]  # is told the share done and the stage, and may raise to stop the work


@dataclass(frozen=True)
class Analysis:
    """A part that could not be had is None, and its note says why. The symmetry goes with the stars."""

    rule: Rule
    basics: Basics
    stars: tuple[Star, ...] | None = None  # up to rotation and reflection, from the most symmetric
    symmetry: Symmetry | None = None
    cohomology: Cohomology | None = None
    stars_note: str | None = None
    cohomology_note: str | None = None

    def __repr__(self) -> str:
        facts = [
            "primitive" if self.basics.space else "not primitive",
            f"{len(self.stars):,} stars" if self.stars else None,
            f"symmetry of order {self.symmetry.local.order}" if self.symmetry else None,
            f"ranks {self.cohomology.h1.rank} and {self.cohomology.h2.rank}" if self.cohomology else None,
        ]
        return f"<Analysis: {', '.join(filter(None, facts))}>"


def analyse(rule: Rule, progress: Progress = lambda share, stage: None) -> Analysis:
    """What a rule is like. One that is unsound, or too large for every part, raises `InputError`.

    >>> rule = named_rule("n5-1.1.3pmp-1.2.2ppm-f0.1-B.ab", ["3g0", "n0g0"])
    >>> cohomology = analyse(rule).cohomology
    >>> cohomology.h1.rank, cohomology.h2.rank
    (5, 24)
    """
    check_rule("to analyse", rule, MAX_TILES)
    progress(0, "verifying")
    cut = Subdivision(sound(rule), partial(progress, 0.1, "reading the supertiles"))
    components = orbit(cut, partial(progress, 0.2, "orientations")) if is_primitive(rule) else None
    basics = Basics(describe_space(cut, components) if components else None, cut.marked)
    try:
        found = neighbourhoods(cut, partial(progress, 0.3, "vertex stars"))
    except Inapplicable as error:
        return Analysis(rule, basics, stars_note=str(error), cohomology_note=str(error))
    progress(0.4, "symmetry")
    stars = distinct_stars(cut, found.stars)
    so_far = partial(Analysis, rule, basics, stars, find_symmetry(cut, found, stars))
    if not components:
        return so_far(cohomology_note=_NOT_PRIMITIVE)
    try:
        return so_far(find_cohomology(cut, components, found, partial(progress, 0.5, "cohomology")))
    except Inapplicable as error:
        return so_far(cohomology_note=str(error))


def has_global_symmetry(rule: Rule) -> bool:
    """Whether one of its tilings has n-fold symmetry, without the rest of the analysis. False if too large to tell."""
    try:
        check_rule("to analyse", rule, MAX_TILES)
        cut = Subdivision(rule, ignore_progress)
        stars = distinct_stars(cut, neighbourhoods(cut, ignore_progress).stars)
    except Inapplicable:
        return False
    return stars[0].order % rule.n == 0
