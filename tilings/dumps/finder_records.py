"""The lines of a dump about the finder and the screen. Each can check itself, and merge itself into the catalogue."""

from typing import Annotated, Any, Literal

from pydantic import Field

from searchcore import InputError, TileSet, named_rule
from searchcore.algebra import is_integer
from searchcore.analysis import is_primitive
from searchcore.finding import MAX_SEED, Attempt, Goal, Trial, Verdict, read_goal
from searchcore.model import cases, read_label

from ..catalogue import trials
from ..catalogue.keys import key_of
from ..catalogue.storing import set_row
from ..models import Find, Job, Screening, Search, StoredRule
from ..work import finds
from .fields import Keyed, Launched, Marking, Seconds, Small, State, Text, Timed, Whole, factor_of, set_of

Seed = Annotated[int, Field(ge=0, le=MAX_SEED)]


class FoundRecord(Keyed):
    """A rule of the finder."""

    kind: Literal["found"]
    label: str
    signatures: list[str]
    tiles: Whole
    star: Text
    primitive: bool | None = None  # Release 0.3.0 did not write it.

    @property
    def facts(self) -> trials.Facts:
        """What the line says of its rule."""
        primitive = is_primitive(named_rule(self.label, self.signatures)) if self.primitive is None else self.primitive
        return trials.Facts(self.tiles, self.star, primitive)

    def check(self) -> None:
        """Raise an `InputError` unless the rule is sound, and is what the line says."""
        rule = named_rule(self.label, self.signatures)
        if trials.facts_of(rule) != self.facts or rule.signatures != tuple(self.signatures):
            raise InputError("The found rule has other tiles, another star or other signatures than its line says.")

    def merge(self) -> bool:
        """Whether it was new."""
        known = StoredRule.objects.found().filter(key=key_of(self.label, self.signatures)).exists()
        trials.store_rule(self.label, self.signatures, self.facts)
        return not known


class TrialsRecord(Keyed):
    """The finder's attempts on one set. A row is an attempt, how it has ended, and the key of its rule."""

    kind: Literal["trials"]
    n: int
    tiles: str
    rows: list[tuple[str, Marking, Text, bool, Seconds, Small, Seed, Verdict, Whole, Seconds, Text | None]]
    fully_tried: set[int] = set()  # the rows that say `undecided`, and have had all their time

    def check(self) -> None:
        """Raise an `InputError` unless each row belongs to the set."""
        for marking, case in {row[1:3] for row in self.rows}:
            if case not in cases(TileSet.of(set_of(self.n, self.tiles), marking)):
                raise InputError("An attempt of the finder has a case that its marking does not have.")
        if any((row[7] is Verdict.FOUND) != bool(row[10]) for row in self.rows):
            raise InputError("An attempt of the finder must name a rule if it has found one, and only then.")

    def merge(self) -> bool:
        """Whether any was new."""
        tiles, made, rules = set_row(set_of(self.n, self.tiles)), [], {}
        before = tiles.trials.count()
        for number, row in enumerate(self.rows):
            text, marking, case, symmetric, radius, retry, seed, verdict, candidates, seconds, key = row
            if verdict is Verdict.DOUBTFUL and number in self.fully_tried:
                verdict = Verdict.UNDECIDED
            factor = factor_of(self.n, text)
            attempt = Attempt(self.n, str(factor), self.tiles, marking, case, symmetric, radius, retry, seed)
            made.append(Trial(attempt, verdict, candidates, seconds))
            if key:
                rule = StoredRule.objects.found().filter(key=key, breakdown_class__prototile_set=tiles).first()
                if (
                    not rule
                    or read_label(rule.label)[:2] != (attempt.tile_set, factor)
                    or symmetric > bool(rule.symmetric)
                ):
                    raise InputError("An attempt of the finder names a rule that is missing, or not what it asked for.")
                rules[attempt] = rule
        trials.store(tiles, made, rules)
        return tiles.trials.count() > before


class FindRecord(Launched, Timed):
    """A run of the finder. Its trials, and so its rule, have lines of their own before it."""

    kind: Literal["find"]
    n: int
    tiles: str
    marking: Marking
    factor: str
    bound: Seconds
    symmetric: bool
    seed: Seed
    state: State
    error: Text
    version: Text = Field(max_length=32)

    @property
    def goal(self) -> Goal:
        """What it asks of the finder."""
        triangles, factor = set_of(self.n, self.tiles), factor_of(self.n, self.factor)
        tiles = TileSet.of(triangles, self.marking) if self.marking else triangles
        return read_goal(self.n, tiles, None if self.bound else factor, self.bound or None, self.symmetric, self.seed)

    def check(self) -> None:
        """Raise an `InputError` unless it is a question that the finder takes."""
        if obstacle := self.goal.obstacle:
            raise InputError(f"The find has nothing to try. {obstacle}")

    def merge(self, owned: dict[str, Any]) -> Find | None:
        """Add it, and give its row if it is new. One that is unfinished comes in paused."""
        state = Search.State.STOPPED if self.state == "running" else self.state
        own = {"state": state, "error": self.error, "version": self.version, **self.times, **owned}
        find, created = Find.objects.get_or_create(**finds.key_of(self.goal), defaults=own)
        if not trials.settle(find) and created and state not in ("complete", "cancelled"):
            Job.objects.create(search=find, kind=Job.Kind.PLAN)
        return find if created else None


class ScreeningRecord(Keyed):
    """What the screen has left of the factors of a set up to a bound."""

    kind: Literal["screening"]
    n: int
    tiles: str
    bound: Seconds
    factors: Whole
    allowed: Whole
    open: list[str]

    def check(self) -> None:
        """Raise an `InputError` if the fields contradict each other."""
        left = [factor_of(self.n, text) for text in self.open]
        inside = all(each.value <= self.bound and not is_integer(each.coefficients) for each in left)
        if not (inside and len(left) <= self.allowed <= self.factors):
            raise InputError("The open factors of the screening do not fit its bound and its counts.")

    def merge(self) -> bool:
        """Whether it reaches further than what the catalogue had."""
        tiles = set_row(set_of(self.n, self.tiles))
        if Screening.objects.filter(prototile_set=tiles, bound__gte=self.bound).exists():
            return False
        own = self.model_dump(include={"bound", "factors", "allowed", "open"})
        Screening.objects.update_or_create(prototile_set=tiles, defaults=own)
        return True


FinderRecord = FoundRecord | TrialsRecord | FindRecord | ScreeningRecord
