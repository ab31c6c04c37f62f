"""The whole analysis of a rule."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ..errors import InputError
from ..identity import sound
from ..rules import Rule
from .basics import Basics, describe_space
from .closure import neighbourhoods
from .cohomology import Cohomology, Inapplicable, find_cohomology
from .components import is_primitive, orbit
from .stars import Star
from .subdivision import Subdivision
from .symmetry import Symmetry, distinct_stars, find_symmetry

ANALYSIS_VERSION = 1  # goes up whenever a stored analysis would come out differently
MAX_TILES = 100_000  # in all the supertiles together
MAX_PROTOTILES = 100

Progress = Callable[[float, str], object]  # is told the share done and the stage, and may raise to stop the work


@dataclass(frozen=True)
class Analysis:
    rule: Rule
    basics: Basics
    stars: tuple[Star, ...]  # up to rotation and reflection, from the most symmetric
    symmetry: Symmetry
    cohomology: Cohomology | None
    cohomology_note: str | None  # why there is none


def analyse(rule: Rule, progress: Progress = lambda share, stage: None) -> Analysis:
    """What a rule is like. One that is unsound or too large raises `InputError`."""
    check_size(rule)
    progress(0, "verifying")
    cut = Subdivision(sound(rule), partial(progress, 0.1, "reading the supertiles"))
    found = neighbourhoods(cut, partial(progress, 0.2, "vertex stars"))
    stars = distinct_stars(cut, found.stars)
    progress(0.3, "symmetry")
    symmetry = find_symmetry(cut, found.stars, stars)
    space = cohomology = note = None
    if is_primitive(rule):
        components = orbit(cut, partial(progress, 0.4, "orientations and frequencies"))
        space = describe_space(cut, components)
        try:
            cohomology = find_cohomology(cut, components, found, partial(progress, 0.5, "cohomology"))
        except Inapplicable as error:
            note = str(error)
    else:
        note = "The method needs a primitive rule, and this one is not: at no level has each supertile each prototile."
    progress(1, "done")
    return Analysis(rule, Basics(space, cut.marked), stars, symmetry, cohomology, note)


def check_size(rule: Rule) -> None:
    tiles = sum(len(patch.tiles) for patch in rule.patches)
    for things, count, limit in (("prototiles", len(rule.patches), MAX_PROTOTILES), ("tiles", tiles, MAX_TILES)):
        if count > limit:
            raise InputError(
                f"The rule is too large to analyse: it has {count:,} {things}, and the limit is {limit:,}."
            )
