"""The sound readings of a sketch, each as a verified rule under its permanent name."""

import math
from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from ..errors import InputError
from ..model import (
    CLASSICS,
    Classic,
    Rule,
    Triangle,
    classic_of,
    preferred_form,
    read_label,
    relabellings,
    sound,
    words_of,
    write_label,
)
from ..progress import checkpoint
from .frames import Choice, Choices, Frame
from .kinds import marked_rule
from .sketches import Sketch
from .soundness import Soundness, TooHard

MAX_READINGS = 64
MAX_LISTED_TILES = 20_000  # in all readings together, though two are always listed
_TRIES = 20  # for each reading that may be listed, since a rule can turn up again with a supertile turned over


@dataclass(frozen=True)
class Reading:
    """One way to read a sketch as a sound rule. `as_given` says that it follows the file's own order of corners.

    `turned` says that it does not, and that this matters: isosceles or equilateral tiles were turned over.
    """

    label: str
    rule: Rule
    as_given: bool
    classic: Classic | None
    turned: bool = False

    @property
    def signatures(self) -> tuple[str, ...]:
        """With the label they name the rule."""
        return self.rule.signatures

    @property
    def name(self) -> str | None:
        """The name of the classic that it is."""
        return self.classic.name if self.classic else None


@dataclass(frozen=True)
class Imported:
    """The different rules that a sketch can be: those as given first, then the classics, then the others by label.

    `complete` is false if the list was cut off at its limit, or leaves out a sound reading that has no label.
    `remark` says what else in the file was not used, such as a name that it has outgrown.
    """

    readings: tuple[Reading, ...]
    complete: bool
    remark: str = ""

    @property
    def meant(self) -> Reading | None:
        """The reading that needs no choosing: the only one, or the only one that is as given."""
        candidates = [each for each in self.readings if each.as_given] or self.readings
        return candidates[0] if len(candidates) == 1 else None

    @property
    def summary(self) -> str:
        """A sentence or two that count the readings and say whether they are all, followed by the `caveat`."""
        count = len(self.readings)
        if not self.complete:
            text = f"Here {'is 1 sound reading' if count == 1 else f'are {count} sound readings'}. There may be more."
        else:
            text = f"It has {count} sound readings." if count > 1 else "It has one sound reading."
        return f"{text} {self.caveat}".strip()

    @property
    def caveat(self) -> str:
        """What the readings do not take from the file as it is, for whoever brought it. Empty if there is nothing."""
        turned = "Some tiles were turned over, against the order in which the file lists their corners."
        return f"{self.remark} {turned * all(each.turned for each in self.readings)}".strip()


def find_readings(sketch: Sketch) -> Imported:
    """Make a sketch exact, and read it in every sound way. `SketchError` names the tile at which that fails."""
    search = _Search(Frame(sketch))
    complete = search.run(sketch.rule, sketch.is_ordered)
    if not search.found:
        raise search.obstacle or TooHard()
    can_turn = sketch.is_ordered and any(len(relabellings(each)) > 1 for each in search.frame.prototiles)
    ranked = [replace(each, turned=can_turn and not each.as_given) for each in sorted(search.found.values(), key=_rank)]
    return Imported(tuple(ranked), complete and not search.obstacle)


def _rank(reading: Reading) -> tuple[bool, bool, int, str, tuple[str, ...]]:
    return not reading.as_given, not reading.classic, -len(reading.signatures), reading.label, reading.signatures


class _Search:
    def __init__(self, frame: Frame) -> None:
        self.frame, self.soundness = frame, Soundness(frame)
        # With an equilateral prototile a reading can have six forms, and each is written out to choose its name.
        forms = 6 if any(len(set(each.angles)) == 1 for each in frame.prototiles) else 1
        self.most = max(2, min(MAX_READINGS, MAX_LISTED_TILES // (forms * sum(map(len, frame.tiles)))))
        self.found: dict[Hashable, Reading] = {}
        self.obstacle: InputError | None = None  # why some sound reading has no label
        self.known: dict[Hashable, Rule] = {}

    def run(self, stated: Rule | None, is_ordered: bool) -> bool:
        """Whether all readings were found. A file that states which rule it shows needs no order of corners."""
        patterns, wish = set(self.frame.patterns.values()), self.soundness
        # The rules that we know are looked for directly, so that no limit can hide them.
        for rule in (*_classics_like(self.frame), *filter(None, [stated])):
            own = _substitution(rule)
            self.known[own.key] = rule
            if own.patterns == patterns and (rule is stated or not own.needs_colours):
                self.found[own.key] = _reading(rule, rule is stated)
        try:
            if is_ordered and not any(each.as_given for each in self.found.values()):
                self._collect(1, wish.in_order, wish.like_outlines, wish.all_used, wish.copies)
                self._collect(self.most // 2, wish.in_order, wish.like_outlines, wish.all_used)
            self._collect(1, wish.all_used, wish.copies)
            complete = self._collect(self.most, wish.all_used)
            if self.found or not complete:
                return complete
            # Some supertile occurs in no reading.
            if is_ordered:
                self._collect(self.most // 2, wish.in_order, wish.like_outlines)
            return self._collect(self.most)
        except TooHard:
            return False

    def _collect(self, most: int, *wishes: int) -> bool:
        """Add up to so many readings that meet the wishes, and say whether those were all."""
        as_given, room = self.soundness.in_order in wishes, min(len(self.found) + most, self.most)
        for _ in range(_TRIES * most):
            checkpoint()
            if (choices := self.soundness.find(*wishes)) is None:
                return True
            alike, key = self.frame.alike(choices)
            if key not in self.found and len(self.found) >= room:
                return False
            try:
                self._add(choices, alike, key, as_given)
            except InputError as error:
                self.obstacle = error
            if as_given and self.frame.is_named:
                # Prototiles that differ only in name, as the pieces of a chair do, may be meant to stay apart.
                with suppress(InputError):
                    self._add(choices, *self.frame.alike(choices, apart=True), as_given)
            self.soundness.rule_out(choices, alike)
        return False

    def _add(self, choices: Choices, alike: dict[Choice, int], key: Hashable, as_given: bool) -> None:
        if key not in self.found:
            rule = self.known.get(key) or marked_rule(self.frame, choices, alike, symmetric=not as_given)
            self.found[key] = _reading(rule, as_given)
        elif as_given:
            self.found[key] = replace(self.found[key], as_given=True)


def _reading(rule: Rule, as_given: bool) -> Reading:
    named = sound(preferred_form(rule))
    return Reading(write_label(named.prototiles, named.factor, words_of(named)), named, as_given, classic_of(named))


def _classics_like(frame: Frame) -> Iterator[Rule]:
    for each in CLASSICS:
        tiles, factor, _ = read_label(each.label)
        if math.isclose(factor.value, frame.factor.value) and _degrees(tiles.triangles) == _degrees(frame.prototiles):
            yield each.rule


def _degrees(triangles: Iterable[Triangle]) -> set[tuple[float, ...]]:
    return {tuple(180 * k / each.n for k in each.angles) for each in triangles}


class _Substitution(NamedTuple):
    patterns: set[bytes]
    key: Hashable
    needs_colours: bool  # Some of its prototiles are cut alike for ever, so that bare triangles cannot show it.


@lru_cache(maxsize=32)
def _substitution(rule: Rule) -> _Substitution:
    """A sound rule, as a `Frame` sees it."""
    frame = Frame(Sketch.of(rule))
    outlines = [each.outline_listed or (0, 1, 2) for each in frame.dissections]
    choices = [
        [
            Choice(tile.prototile, tuple(map(outlines[tile.prototile].index, listed)))
            for tile, listed in zip(patch.tiles, each.listed, strict=True)
        ]
        for patch, each in zip(rule.patches, frame.dissections, strict=True)
    ]
    key = frame.alike(choices, apart=True)[1]
    return _Substitution(set(frame.patterns.values()), key, key != frame.alike(choices)[1])
