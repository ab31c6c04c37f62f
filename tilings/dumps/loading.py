"""Merging a dump into the catalogue. All of it is verified first, and then stored in one transaction."""

import logging
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from itertools import zip_longest
from typing import IO, Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Max

import searchcore
from searchcore import InputError
from searchcore.analysis import ANALYSIS_VERSION
from searchcore.formats import recipe_data, recipe_from
from searchcore.search import Reason, SweepRange, usable_kinds

from ..catalogue import shipped, storing
from ..catalogue.results import STORED_RESULTS
from ..compositions import gallery
from ..config import postgresql
from ..models import (
    BreakdownClass,
    Composition,
    Edition,
    Hunt,
    Job,
    Launch,
    Result,
    Search,
    SievedSet,
    Subtotal,
    SupertileCount,
    Sweep,
)
from ..work import control, sweeps
from .fields import Launched, Owned
from .finder_records import FinderRecord, FindRecord
from .numbering import Numbering
from .reading import OPTIONS, ClassRecord, CompositionRecord, Head, SearchRecord, SweepRecord, read_records
from .rule_records import RuleRecord

FINDER_NOUNS = {"found": "found rules", "trials": "sets of trials", "find": "finds", "screening": "screenings"}

logger = logging.getLogger(__name__)


@dataclass
class _Found:
    """A search of the dump, with its classes."""

    line: int
    record: SearchRecord
    classes: dict[str, searchcore.BreakdownClass] = field(default_factory=dict)


@dataclass
class Contents:
    """A dump that has been read and verified. `strays` are the classes that belong to no search."""

    searches: list[_Found] = field(default_factory=list)
    strays: list[searchcore.BreakdownClass] = field(default_factory=list)
    results: dict[str, list[tuple[int, int, str]]] = field(default_factory=dict)
    symmetries: list[ClassRecord] = field(default_factory=list)  # the classes that say whether they are symmetric
    dormant: set[str] = field(default_factory=set)  # the labels of the classes that wait to be opened
    surveyed: dict[str, int] = field(default_factory=dict)  # by label, the version that has analysed the sample
    editions: list[str] = field(default_factory=list)  # of the atlas
    sweeps: list[tuple[SweepRecord, SweepRange]] = field(default_factory=list)
    compositions: list[tuple[CompositionRecord, dict[str, Any]]] = field(default_factory=list)
    rules: list[RuleRecord] = field(default_factory=list)
    finder: list[tuple[int, FinderRecord]] = field(default_factory=list)  # with their lines
    # The searches that merging has added, by their sweep. The pieces of one dump share this.
    in_sweeps: dict[tuple[object, ...], list[int]] = field(default_factory=lambda: defaultdict(list))


def load(file: IO[bytes], progress: Callable[[int], object] = lambda line: None) -> Counter[str]:
    """Verify a dump and merge it into the catalogue. Says how many things of each kind were added."""
    return merge(read(file, progress))


def merge(contents: Contents) -> Counter[str]:
    """Add what the catalogue lacks, in one transaction, and count it by kind. A contradiction is an `InputError`."""
    with transaction.atomic():
        postgresql.allow_idling()
        try:
            return _Merger(contents).merge(contents)
        except storing.Disagreement as error:
            raise InputError(str(error)) from None


@contextmanager
def _at(line: int) -> Iterator[None]:
    try:
        yield
    except (InputError, storing.Disagreement) as error:
        raise InputError(f"Line {line}: {error}") from None


def read(file: IO[bytes], progress: Callable[[int], object], trusted: bool = False) -> Contents:
    """Read and verify a dump. The searches of a `trusted` one are not checked, which would take most of the time."""
    contents = Contents()
    says_what_is_dormant = False
    for line, record in read_records(file):
        progress(line)
        with _at(line):
            if isinstance(record, Head):
                says_what_is_dormant = record.atlas is not None
                contents.editions = record.atlas or []
            elif isinstance(record, SearchRecord):
                if not trusted:
                    record.check()
                contents.searches.append(_Found(line, record))
            elif isinstance(record, ClassRecord):
                found = record.verified(contents.searches[-1].record if contents.searches else None)
                if record.kind == "class":
                    contents.searches[-1].classes[found.label] = found
                else:
                    contents.strays.append(found)
                contents.results[found.label] = record.results
                if record.symmetry:
                    contents.symmetries.append(record)
                if record.surveyed:
                    contents.surveyed[found.label] = record.surveyed
                if record.dormant:
                    contents.dormant.add(found.label)
            elif isinstance(record, SweepRecord):
                contents.sweeps.append((record, record.range()))
            elif isinstance(record, FinderRecord):
                if not trusted:
                    record.check()
                contents.finder.append((line, record))
            elif isinstance(record, RuleRecord):
                contents.rules.append(record.verified())
            else:
                fields = {
                    **gallery.caption(record.title, record.note),
                    "recipe": recipe_data(recipe_from(record.recipe)),
                }
                contents.compositions.append((record, fields))
    for each in contents.searches:
        if len(each.classes) != each.record.classes:
            cause = f"The search has {each.record.classes} classes, but {len(each.classes)} follow it."
            raise InputError(f"Line {each.line}: {cause}")
    if not (says_what_is_dormant or trusted):  # An older dump holds the atlas's classes, but does not mark them.
        contents.dormant = contents.results.keys() & shipped.labels()
    return contents


def _numbered_tallies(record: SearchRecord) -> list[tuple[int | None, tuple[str, int, str]]]:
    return list(zip_longest(record.tally_ids, record.tallies))


class _Merger:
    def __init__(self, contents: Contents) -> None:
        self.added: Counter[str] = Counter()
        self.factor_row = cache(storing.factor_row)
        self.in_sweeps = contents.in_sweeps
        self.strangers: set[str] = set()
        self.users = {user.username: user for user in User.objects.all()}
        searches = [found.record for found in contents.searches]
        finds = [record for _, record in contents.finder if isinstance(record, FindRecord)]
        self.numbering = Numbering(
            {
                Search: [record.id for record in (*searches, *finds)],
                SupertileCount: [number for record in searches for number, _ in _numbered_tallies(record)],
                Sweep: [record.id for record, _ in contents.sweeps],
                Composition: [record.id for record, _ in contents.compositions],
            }
        )

    def merge(self, contents: Contents) -> Counter[str]:
        classes = BreakdownClass.objects.count()
        results = Result.objects.count()
        last_class = BreakdownClass.objects.aggregate(last=Max("pk", default=0))["last"]
        self.searches(contents.searches)
        storing.add_classes(contents.strays)
        self.results(contents.results)
        self.class_states(contents, last_class)
        for record, asked in contents.sweeps:
            self.sweep(record, asked)
        for line, each in contents.finder:
            with _at(line):
                self.added[FINDER_NOUNS[each.kind]] += self.find(each) if isinstance(each, FindRecord) else each.merge()
        for rule in contents.rules:
            self.added["analyses"] += rule.merge()
        for composition, fields in contents.compositions:
            self.composition(composition, fields)
        Edition.objects.bulk_create((Edition(sha256=each) for each in contents.editions), ignore_conflicts=True)
        self.numbering.count_on()
        self.added.update(classes=BreakdownClass.objects.count() - classes, results=Result.objects.count() - results)
        if self.strangers:
            logger.warning(
                "These owners have no account here, so what was theirs is now nobody's: %s.",
                ", ".join(sorted(self.strangers)),
            )
        return +self.added

    def owned(self, record: Owned) -> dict[str, Any]:
        if record.owner and record.owner not in self.users:
            self.strangers.add(record.owner)
        return {"created": record.created, "owner": self.users.get(record.owner or "")}

    def launches(self, record: Launched, **work: Search | Sweep) -> None:
        """Note who has asked for some work. What a stranger has asked for would be on nobody's list."""
        known = [(self.users.get(name or ""), when) for name, when in record.launches if not name or name in self.users]
        Launch.objects.bulk_create(Launch(user=user, when=when, **work) for user, when in known)

    def class_states(self, contents: Contents, last_class: int) -> None:
        """Take over what is known of the classes. Only a new one can be dormant: somebody here may want the others."""
        storing.store_symmetries({each.label: (each.symmetry, each.symmetric_rules) for each in contents.symmetries})
        dormant = [label for label in contents.results if label in contents.dormant]
        for labels in storing.chunks(dormant):
            BreakdownClass.objects.filter(pk__gt=last_class, label__in=labels).update(dormant=True)
        surveyed = [label for label, version in contents.surveyed.items() if version == ANALYSIS_VERSION]
        for labels in storing.chunks(surveyed):
            BreakdownClass.objects.filter(label__in=labels).update(surveyed=ANALYSIS_VERSION)

    def find(self, record: FindRecord) -> bool:
        if find := record.merge(self.owned(record) | self.numbering.kept(Search, record.id)):
            self.launches(record, search=find)
        return bool(find)

    def composition(self, record: CompositionRecord, fields: dict[str, Any]) -> None:
        # A catalogue may hold one composition twice, under two numbers.
        same = {"example": record.example} if record.example else fields
        number = self.numbering.kept(Composition, record.id)
        if (number and not record.example) or not Composition.objects.filter(**same).exists():
            own = {"example": record.example, "look": record.look}
            Composition.objects.create(**fields, **own, **number, **self.owned(record))
            self.added["compositions"] += 1

    def searches(self, searches: list[_Found]) -> None:
        """Those that the catalogue lacks go in together."""
        columns = "prototile_set_id", "factor_id", *OPTIONS
        known = {row[1:]: row[0] for row in Search.objects.values_list("pk", *columns)}
        # Most searches of an atlas are a sweep's "none", and a catalogue meets them again with each edition.
        nones = Search.objects.filter(state="complete", class_count=0, supertile="", sweep__isnull=False)
        settled = set(nones.exclude(arrows="off").values_list("pk", flat=True))
        sets = storing.set_rows(found.record.case[0] for found in searches)
        new: dict[tuple[Any, ...], tuple[_Found, Search]] = {}
        for found in searches:
            record = found.record
            with _at(found.line):
                tiles, factor = sets[record.case[0]], self.factor_row(record.case[1])
                key = tiles.pk, factor.pk, *record.options.values()
                if key in new:
                    raise InputError("The dump has this search twice.")
                if key not in known:
                    fields = record.options | self.fields(record) | {"kind": Search.Kind.of_method(record.method)}
                    fields |= self.numbering.kept(Search, record.id)
                    new[key] = (found, Search(prototile_set=tiles, factor=factor, **fields))
                elif found.classes or record.tallies or known[key] not in settled:
                    self.meet(found, Search.objects.select_for_update(no_key=True).get(pk=known[key]))
        Search.objects.bulk_create([search for _, search in new.values()], storing.CHUNK)
        for found, search in new.values():
            with _at(found.line):
                self.fill(found, search)
                self.launches(found.record, search=search)

    def meet(self, found: _Found, search: Search) -> None:
        """A complete search replaces an unfinished one. Otherwise the catalogue keeps its own."""
        record = found.record
        if search.created == record.created and not search.sweep_id:  # from an earlier try that was cut short
            self.note_sweep(record, search)
        if isinstance(search, Hunt):
            self.meet_hunt(found, search)
        elif record.state == "complete" and not search.is_complete:
            self.replace(found, search)
        else:
            self.compare(found, search)

    def meet_hunt(self, found: _Found, search: Hunt) -> None:
        """Theirs replaces ours if it has cleared more, or has all the smallest sets. What we asked still stands."""
        record, most, state, owner = found.record, search.most, search.state, search.owner
        if (search.class_count and record.cleared > search.cleared) or (
            record.classes and search.cleared > record.cleared
        ):
            raise InputError(f"The hunt for {search} has found other smallest sets here.")
        if record.cleared > search.cleared or (
            record.classes and record.state == "complete" and not search.is_complete
        ):
            self.replace(found, search)
            if most > record.most and not record.classes:
                control.forget([search.pk])
                Search.objects.filter(pk=search.pk).update(most=most, state=state, owner=owner)
                control.plan([search.pk] * (state != Search.State.CANCELLED))
        elif record.cleared == search.cleared and record.classes and search.class_count:
            self.compare(found, search)
        else:
            storing.add_classes(found.classes.values())

    def compare(self, found: _Found, search: Search) -> None:
        if found.record.state == "complete":
            labels = set(search.classes.values_list("label", flat=True))
            counts = set(search.supertile_counts.values_list("arrows", "supertile", "results"))
            if (labels, counts) != (set(found.classes), set(found.record.tallies)):
                raise InputError(f"The search for {search} is complete here too, and has another answer.")
        storing.add_classes(found.classes.values())

    def replace(self, found: _Found, search: Search) -> None:
        control.forget([search.pk])
        Search.objects.filter(pk=search.pk).update(**self.fields(found.record))
        self.fill(found, search)

    def fields(self, record: SearchRecord) -> dict[str, Any]:
        names = "error", "regions", "history", "version", "most", "cleared"
        # Two catalogues should not go on with one search unasked.
        state = Search.State.STOPPED if record.state == "running" else record.state
        reason = Search.reason_fields(Reason.read(record.reason) if record.reason else None)
        plain = {name: getattr(record, name) for name in names}
        return {"state": state, **plain, **record.times, **reason, **self.owned(record)}

    def fill(self, found: _Found, search: Search) -> None:
        record = found.record
        if found.classes:
            storing.store_classes(search, list(found.classes.values()))
        if record.tallies:
            SupertileCount.objects.bulk_create(
                SupertileCount(
                    search=search, arrows=a, supertile=j, results=r, **self.numbering.kept(SupertileCount, i)
                )
                for i, (a, j, r) in _numbered_tallies(record)
            )
        if record.state != "complete":
            Job.objects.bulk_create(Job(search=search, **job.model_dump()) for job in record.jobs)
            if record.is_hunt:
                SievedSet.objects.bulk_create(SievedSet(search=search, multiplicities=each) for each in record.sieved)
                Search.objects.filter(pk=search.pk).update(sieve_ended=record.sieve_ended)
            else:
                Subtotal.objects.bulk_create(
                    Subtotal(search=search, arrows=a, supertile=j, words=w, results=r) for a, j, w, r in record.parts
                )
        self.note_sweep(record, search)
        self.added["searches"] += 1

    def note_sweep(self, record: SearchRecord, search: Search) -> None:
        if record.sweep:
            self.in_sweeps[record.n, record.arrows, record.plain, record.marking, *record.sweep].append(search.pk)

    def results(self, results: dict[str, list[tuple[int, int, str]]]) -> None:
        ids = BreakdownClass.objects.only("label").in_bulk([k for k in results if results[k]], field_name="label")
        rows = (
            Result(breakdown_class=row, prototile=j, position=i, signature=signature.strip().lower())
            for label, row in ids.items()
            for j, i, signature in results[label]
            if i < STORED_RESULTS
        )
        Result.objects.bulk_create(rows, storing.CHUNK, ignore_conflicts=True)

    def sweep(self, record: SweepRecord, asked: SweepRange) -> None:
        key = sweeps.key_of(asked) | {"max_factor": record.max_factor}
        sweep, created = Sweep.objects.get_or_create(**key, defaults=self.numbering.kept(Sweep, record.id))
        if created:
            self.launches(record, sweep=sweep)
            Sweep.objects.filter(pk=sweep.pk).update(**self.owned(record))
            sets, factors = storing.set_rows(asked.sets).values(), list(map(self.factor_row, asked.factors))
            kinds = {tiles.pk: usable_kinds(tiles.triangles, asked.kinds) for tiles in sets}
            cases = {(tiles, factor.pk, kinds[tiles]) for tiles in kinds for factor in factors}
            if sweeps.link(sweep, cases) < len(cases):
                raise InputError(f"The sweep for {sweep} lacks some of its searches.")
            self.added["sweeps"] += 1
        name = [record.max_factor, record.sets] + [record.kinds] * (record.kinds > 1)
        own = self.in_sweeps[record.n, record.arrows, record.plain, record.marking, *name]
        for ids in storing.chunks(own):
            Search.objects.filter(pk__in=ids).update(sweep=sweep)
