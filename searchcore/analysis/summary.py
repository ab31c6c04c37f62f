"""The analysis of a rule as Python objects."""

from dataclasses import dataclass

from ..model import Rule, Star
from ..progress import ignore_progress
from .basics import Basics
from .closure import neighbourhoods
from .cohomology import Cohomology
from .limits import MAX_TILES, Inapplicable, check_rule
from .parts.basics import basics_of
from .parts.cohomology import cohomology_of
from .parts.stars import stars_of, symmetry_of
from .stars import distinct_stars
from .study import Progress, Study
from .subdivision import Subdivision
from .symmetry import Symmetry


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
    study = Study(rule, progress)
    basics = study.result(basics_of)
    symmetry, _ = study.outcome(symmetry_of)
    stars, stars_note = study.outcome(stars_of)
    cohomology, cohomology_note = study.outcome(cohomology_of)
    return Analysis(rule, basics, stars, symmetry, cohomology, stars_note, cohomology_note)


def study_of(analysis: Analysis) -> Study:
    """A study that goes on from an analysis, and so repeats nothing that the analysis holds."""
    # An analysis that a program has put together may lack both a result and its note.
    stars_note = None if analysis.stars and analysis.symmetry else analysis.stars_note or ""
    cohomology_note = None if analysis.cohomology else analysis.cohomology_note or ""
    study = Study(analysis.rule)
    study.outcomes = {
        basics_of: (analysis.basics, None),
        stars_of: (analysis.stars, stars_note),
        symmetry_of: (analysis.symmetry, stars_note),
        cohomology_of: (analysis.cohomology, cohomology_note),
    }
    return study


def has_global_symmetry(rule: Rule) -> bool:
    """Whether a rule has a tiling with n-fold symmetry, without the rest of the analysis. False if too large."""
    try:
        check_rule("to analyse", rule, MAX_TILES)
        cut = Subdivision(rule, ignore_progress)
        stars = distinct_stars(cut, neighbourhoods(cut, ignore_progress).stars)
    except Inapplicable:
        return False
    return stars[0].order % rule.n == 0
