"""Reading and checking the lines of a dump."""

import gzip
import io
import json
import re
import zlib
from collections import Counter
from collections.abc import Iterator
from hashlib import sha256
from itertools import count
from typing import IO, Annotated, Any, Literal

from pydantic import BaseModel, Field, TypeAdapter, ValidationError
from pydantic_core import from_json

from searchcore import BreakdownClass, Factor, InputError, Problem, TileSet, Triangle
from searchcore.errors import quote
from searchcore.model import MAX_KINDS, is_redundant, named_result, read_label, read_word, shapes
from searchcore.parsing import read_object
from searchcore.search import (
    MAX_CASES,
    UNIT_FORMAT_VERSION,
    Subtotal,
    SweepRange,
    Unit,
    check_hunt_units,
    check_units,
    read_hunt,
    read_range,
)

from ..catalogue.queries import options_of
from . import FORMATS, canonical
from .fields import Count, Id, Keyed, Launched, Marking, Owned, Seconds, Small, State, Text, Timed, factor_of, set_of
from .finder_records import FinderRecord
from .rule_records import RuleRecord

MAX_LINE = 2**28  # characters
OPTIONS = ("arrows", "supertile", "method", "kinds", "plain", "marking")


class JobRecord(Keyed):
    """Work that an unfinished search still needs."""

    kind: Literal["plan", "explore", "conclude"]
    unit_format: int = Field(alias="dialect", ge=1, le=UNIT_FORMAT_VERSION)
    share: Seconds
    units: list[tuple[Marking, Text, Small | None, Seconds, list[Any]] | tuple[Marking, Text, Small | None, Seconds]]


class Markings(Launched):
    """The fields that say which markings a search or a sweep goes through. Version 1 has only their defaults."""

    kinds: int = Field(1, ge=1, le=MAX_KINDS)
    plain: bool = False
    marking: Marking = ""

    def takes(self, tiles: TileSet) -> bool:
        """Whether a marking is among them."""
        if self.marking:
            return tiles.marking == self.marking
        most = max(Counter(kind.length for kind in tiles.kinds).values())
        return most <= self.kinds and (self.plain or not any(kind.plain for kind in tiles.kinds))


class SearchRecord(Markings, Timed):
    """The line of a search or a hunt. The lines of its classes follow it."""

    kind: Literal["search"]
    n: int
    factor: str
    tiles: str
    arrows: str
    supertile: str
    method: str
    state: State
    reason: Text
    error: Text
    regions: int = Field(ge=0, lt=2**63)
    history: list[tuple[Seconds, Annotated[int, Field(ge=0)], Seconds]] = []
    version: Text = Field(max_length=32)
    classes: int
    most: Small = 0
    cleared: Small = 0
    # The bound, the sets and, if it has several, the kinds of the one that is in charge of it
    sweep: tuple[float, str] | tuple[float, str, int] | None = None
    tallies: list[tuple[Marking, Small, Count]] = []
    tally_ids: list[Id] = []
    jobs: list[JobRecord] = []
    parts: list[tuple[Marking, Small, Text, Count]] = []

    @property
    def is_hunt(self) -> bool:
        """Whether it looks for the smallest sets that can be drawn from its triangles."""
        return self.method == "hunt"

    @property
    def case(self) -> tuple[tuple[Triangle, ...], Factor]:
        """Its set of triangles and its factor."""
        return set_of(self.n, self.tiles), factor_of(self.n, self.factor)

    @property
    def options(self) -> dict[str, Any]:
        """The columns that tell apart the searches of one set and factor."""
        return {name: getattr(self, name) for name in OPTIONS}

    @property
    def problem(self) -> Problem:
        """Of a search that is no hunt: the question that it puts to the library."""
        (triangles, factor), options = self.case, self.options
        tiles = TileSet.of(triangles, self.marking) if options.pop("marking") else triangles
        return Problem(self.n, factor, tiles, **options)

    @property
    def sieved(self) -> list[str]:
        """Of a hunt: the multiplicities of the sets that its sieve has come across, which the format keeps as parts."""
        return [words for _, _, words, _ in self.parts if words]

    @property
    def sieve_ended(self) -> bool:
        """Of a hunt: whether it has the empty part that marks the end of its sieve."""
        return len(self.sieved) < len(self.parts)

    @property
    def units(self) -> list[Unit]:
        """The work units of all its jobs."""
        return [Unit(*unit) for job in self.jobs for unit in job.units]

    def check(self) -> None:
        """Raise an `InputError` if the fields contradict each other, or its work is none that it could have left."""
        if self.state not in ("complete", "cancelled") and not self.jobs:
            raise InputError("The search is unfinished, but has no work left.")
        if any((job.kind == "explore") != bool(job.units) for job in self.jobs):
            raise InputError("A job of the search lacks its units, or has some that it should not.")
        if self.is_hunt:
            hunt = read_hunt(self.n, self.case[1], self.case[0], self.arrows, self.most)
            ended = self.state == "complete" and not self.classes
            if (hunt.arrows, hunt.most) != (self.arrows, self.most) or ended != (self.cleared >= self.most):
                raise InputError("The sizes that the hunt has cleared do not fit its state.")
            if self.kinds > 1 or self.plain or self.marking:
                raise InputError("A hunt has one arrowed kind of edge for each length, and no marking.")
            shape = r"\.".join(["[012]"] * len(hunt.triangles))
            if not all(re.fullmatch(shape, each) for each in self.sieved):
                raise InputError("A set in the hunt's parts does not say how often it holds each of the triangles.")
            check_hunt_units(hunt, self.units)
            return
        problem = self.problem
        if options_of(problem) != self.options or self.most or self.cleared:
            raise InputError("The options of the search are not written as a dump writes them.")
        if problem.obstruction and self.classes:
            raise InputError(f"The search has classes, but it can have none. {problem.obstruction}")
        for arrows, supertile, _ in self.tallies:
            own = not arrows if self.arrows == "off" else arrows and self.takes(TileSet.of(problem.triangles, arrows))
            if supertile not in problem.supertiles or not own:
                raise InputError("The search has a count for a supertile or for arrows that are not its own.")
        if len({tally[:2] for tally in self.tallies}) < len(self.tallies):
            raise InputError("The search has two counts for one supertile.")
        if self.tally_ids and len(self.tally_ids) != len(self.tallies):
            raise InputError("The search must have one id for each of its counts, or none.")
        check_units(problem, self.units, [Subtotal(arrows, j, words, int(n)) for arrows, j, words, n in self.parts])

    def may_find(self, found: BreakdownClass) -> bool:
        """Whether a class has a set, a factor and a marking that this search asks for."""
        (triangles, factor), own = self.case, shapes(found.prototiles)
        fits = set(own) <= set(triangles) and len(own) == self.cleared + 1 if self.is_hunt else own == triangles
        wanted = self.arrows == "all" or (self.arrows == "standard" and found.standard)
        redundant = self.kinds > 1 and is_redundant(found.prototiles, list(map(read_word, found.words)))
        marked = wanted and self.takes(found.prototiles) and not redundant
        return fits and marked and found.factor == factor and not self.supertile


Word = Annotated[str, Field(pattern=r"^[0-9a-z.]+$")]


class ClassRecord(Keyed):
    """The line of a class, with its stored results. A stray one belongs to no search."""

    kind: Literal["class", "stray"]
    label: str
    counts: list[Count]
    results: list[tuple[Small, Small, str]] = []
    symmetry: Literal["", "yes", "no", "unknown"] = ""
    symmetric_rules: list[tuple[Word, Word]] | None = None
    dormant: bool = False
    surveyed: Small = 0

    def verified(self, search: SearchRecord | None) -> BreakdownClass:
        """The class, once each of its stored results has passed the verifier."""
        found = BreakdownClass(*read_label(self.label), tuple(map(int, self.counts)))
        if len(found.counts) != len(found.prototiles) or not all(found.counts):
            raise InputError("A class needs a positive number of results for each prototile.")
        if self.kind == "class" and not (search and search.may_find(found)):
            raise InputError(f"The class {found.label} does not belong to the search before it.")
        for j, position, signature in self.results:
            if j >= len(found.counts) or position >= found.counts[j]:
                raise InputError(f"The class {found.label} has no result {position} for a prototile {j}.")
            named_result(found.prototiles, found.factor, found.words, j, signature)
        return found


class SweepRecord(Markings):
    """The line of a sweep, whose searches have lines of their own."""

    kind: Literal["sweep"]
    n: int
    max_factor: Seconds
    sets: str
    arrows: str

    def range(self) -> SweepRange:
        """The searches that it stands for."""
        text, subsets = ("", self.sets) if self.sets.isdigit() else (self.sets, "")
        tiles = TileSet.of(set_of(self.n, text), self.marking) if self.marking else text
        options = {"kinds": str(self.kinds), "plain": str(self.plain)}
        return read_range(str(self.n), f"{self.max_factor:.15f}", tiles, subsets, self.arrows, MAX_CASES, **options)


class CompositionRecord(Owned):
    """The line of a saved composition."""

    kind: Literal["composition"]
    title: str
    note: str
    recipe: dict[str, Any]
    look: Text = Field("", max_length=200)
    example: Text = Field("", max_length=32)


class Head(BaseModel):
    """The first line. A whole catalogue says which editions of the atlas it has had, if only by an empty list."""

    atlas: list[Annotated[str, Field(pattern="^[0-9a-f]{64}$")]] | None = None


class End(Keyed):
    """The last line, with the checksum of all the others."""

    kind: Literal["end"]
    sha256: str


Record = SearchRecord | ClassRecord | SweepRecord | CompositionRecord | RuleRecord | FinderRecord
Line = Annotated[Record | End, Field(discriminator="kind")]
_LINE: TypeAdapter[Line] = TypeAdapter(Line)


def read_records(file: IO[bytes]) -> Iterator[tuple[int, Head | Record]]:
    """The records with the numbers of their lines. A dump that has been changed raises at its end."""
    lines = _lines(file)
    first, head = next(lines, (1, ""))
    yield first, _head(head)
    checksum = sha256(canonical(head))
    for number, line in lines:
        record = _record(number, line)
        if isinstance(record, End):
            if record.sha256 != checksum.hexdigest() or next(lines, None):
                raise InputError("The dump has been changed since it was written: its checksum does not match.")
            return
        checksum.update(canonical(line))
        yield number, record
    raise InputError("The dump ends too early: its last line is missing.")


def _record(number: int, line: str) -> Line:
    try:
        data = from_json(line)
    except ValueError:
        raise InputError(f"Line {number}: it is cut short, or is not JSON.") from None
    try:
        return _LINE.validate_python(read_object(data, ["kind"], f"Line {number}", strict=True))
    except ValidationError as error:
        first = error.errors()[0]
        if first["type"] == "union_tag_not_found":
            raise InputError(f'Line {number} has no "kind".') from None
        if first["type"] == "union_tag_invalid":
            raise InputError(f"Line {number}: this release knows no kind {quote(data['kind'])}.") from None
        cause = first["ctx"]["error"] if first["type"] == "value_error" else f"{first['msg']}."
        place = ".".join(map(str, first["loc"][1:]))
        raise InputError(f"Line {number}{place and ', '}{place}: {cause}") from None


def _head(line: str) -> Head:
    try:
        head = from_json(line)
    except ValueError:
        head = None
    kind = (
        read_object(head, ["format", "atlas"], "Line 1", strict=True).get("format") if isinstance(head, dict) else None
    )
    if kind not in FORMATS:
        found = f"in the format {quote(kind)}" if isinstance(kind, str) else "no dump" if line else "empty"
        raise InputError(
            f'The file is {found}. A dump has one object on each line, and the first has "format": '
            f'"{FORMATS[0]}" or "{FORMATS[1]}".'
        )
    try:
        return Head.model_validate(head)
    except ValidationError:
        raise InputError("Line 1, atlas: It must be a list of SHA-256 checksums.") from None


def _lines(file: IO[bytes]) -> Iterator[tuple[int, str]]:
    """Compressed or not, in the encodings in which shells save text, and without blank lines."""
    try:
        stream: Any = io.BufferedReader(file)
        if stream.peek(2)[:2] == b"\x1f\x8b":
            stream = gzip.GzipFile(fileobj=stream)
        text = io.TextIOWrapper(stream, json.detect_encoding(stream.peek(4)[:4]), "replace")
        for number in count(1):
            if not (line := text.readline(MAX_LINE)):
                return
            if line := line.strip("\x1a\0 \t\r\n"):
                yield number, line
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError("The compressed file is cut short or damaged.") from None
