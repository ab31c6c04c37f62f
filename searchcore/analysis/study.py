"""The work on one rule, in which each step is taken when it is first needed, and only once."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Any, TypeVar, cast

from ..model import Rule, sound
from .closure import Neighbourhoods, neighbourhoods
from .components import Orbit, is_primitive, orbit
from .limits import MAX_TILES, Inapplicable, check_rule
from .subdivision import Subdivision

T = TypeVar("T")
Progress = Callable[[float, str], object]  # is told the share done and the stage, and may raise to stop the work
Step = Callable[["Study"], T]  # raises `Inapplicable` at a limit


class Study:
    """A rule, with what has been worked out about it so far.

    A step is a function of a study. It rests on another step by asking for that one's `result`.
    """

    def __init__(self, rule: Rule, progress: Progress = lambda share, stage: None) -> None:
        self.rule = rule
        self.progress = progress
        self.outcomes: dict[Step[Any], tuple[Any, str | None]] = {}

    @cached_property
    def subdivision(self) -> Subdivision:
        """How the rule cuts up its tiles. A rule that is unsound or too large raises `InputError`."""
        check_rule("to analyse", self.rule, MAX_TILES)
        self.progress(0, "verifying")
        return Subdivision(sound(self.rule), partial(self.progress, 0.1, "reading the supertiles"))

    def outcome(self, step: Step[T]) -> tuple[T | None, str | None]:
        """The result of a step and None, or else None and the note that says why it has no result."""
        if step not in self.outcomes:
            try:
                self.outcomes[step] = step(self), None
            except Inapplicable as error:
                self.outcomes[step] = None, str(error)
        return self.outcomes[step]

    def result(self, step: Step[T]) -> T:
        """The result of a step. If it has none, `Inapplicable` is raised, so whatever rests on it gets its note."""
        result, note = self.outcome(step)
        if note is not None:
            raise Inapplicable(note)
        return cast(T, result)


def components_of(study: Study) -> Orbit | None:
    """The minimal component of the tiling space that has prototile 0 unrotated, and its images under the rule.

    None unless the rule is primitive.
    """
    subdivision = study.subdivision
    if not is_primitive(study.rule):
        return None
    return orbit(subdivision, partial(study.progress, 0.2, "orientations"))


def neighbourhoods_of(study: Study) -> Neighbourhoods:
    """The vertex stars and the pairs of neighbours that occur in the rule's supertiles, at any level."""
    return neighbourhoods(study.subdivision, partial(study.progress, 0.3, "vertex stars"))
