"""Merging a dump into the catalogue. All of it is verified first, and then stored in one transaction."""

import logging
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby
from typing import IO, Any

from django.contrib.auth.models import User
from django.db import transaction

import searchcore
from searchcore import InputError, Problem
from searchcore.formats.recipe_json import recipe_data, recipe_from
from searchcore.prototiles import shapes
from searchcore.search.sweeps import Range, read_range

from .. import catalogue, control, gallery, storing, sweeps
from ..drawing import STORED_RESULTS
from ..models import BreakdownClass, Composition, Job, Part, Result, Search, Sweep, Tally
from .records import ClassRecord, CompositionRecord, Owned, SearchRecord, SweepRecord, read_records

logger = logging.getLogger(__name__)


@dataclass
class _Found:
    """A search of the dump, with its classes."""

    line: int
    record: SearchRecord
    problem: Problem
    classes: dict[str, searchcore.BreakdownClass] = field(default_factory=dict)


@dataclass
class _Contents:
    searches: list[_Found] = field(default_factory=list)
    strays: list[searchcore.BreakdownClass] = field(default_factory=list)
    results: dict[str, list[tuple[int, int, str]]] = field(default_factory=dict)
    sweeps: list[tuple[SweepRecord, Range]] = field(default_factory=list)
    compositions: list[tuple[CompositionRecord, dict[str, Any]]] = field(default_factory=list)


def load(file: IO[bytes], progress: Callable[[int], object] = lambda line: None) -> Counter[str]:
    """How many things of each kind were added."""
    contents = _verified(file, progress)
    with transaction.atomic():
        try:
            return _Merger().merge(contents)
        except storing.Disagreement as error:
            raise InputError(str(error)) from None


@contextmanager
def _at(line: int) -> Iterator[None]:
    try:
        yield
    except (InputError, storing.Disagreement) as error:
        raise InputError(f"Line {line}: {error}") from None


def _verified(file: IO[bytes], progress: Callable[[int], object]) -> _Contents:
    contents = _Contents()
    for line, record in read_records(file):
        progress(line)
        with _at(line):
            if isinstance(record, SearchRecord):
                contents.searches.append(_Found(line, record, record.problem()))
            elif isinstance(record, ClassRecord):
                found = record.verified(contents.searches[-1].problem if contents.searches else None)
                if record.kind == "class":
                    contents.searches[-1].classes[found.label] = found
                else:
                    contents.strays.append(found)
                contents.results[found.label] = record.results
            elif isinstance(record, SweepRecord):
                sets = ("", record.sets) if record.sets.isdigit() else (record.sets, "")
                contents.sweeps.append(
                    (record, read_range(str(record.n), f"{record.max_factor:.15f}", *sets, record.arrows))
                )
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
    return contents


class _Merger:
    def __init__(self) -> None:
        self.added: Counter[str] = Counter()
        self.set_row, self.factor_row = cache(storing.set_row), cache(storing.factor_row)
        self.in_sweeps: dict[tuple[object, ...], list[int]] = defaultdict(list)  # the added searches, by their sweep
        self.strangers: set[str] = set()
        self.users = {user.username: user for user in User.objects.all()}

    def merge(self, contents: _Contents) -> Counter[str]:
        classes, results = BreakdownClass.objects.count(), Result.objects.count()
        for found in contents.searches:
            with _at(found.line):
                self.search(found)
        for (triangles, factor), strays in groupby(contents.strays, lambda c: (shapes(c.prototiles), c.factor)):
            storing.shelve(self.set_row(triangles), self.factor_row(factor), list(strays))
        self.results(contents.results)
        for record, asked in contents.sweeps:
            self.sweep(record, asked)
        for composition, fields in contents.compositions:
            same = {"example": composition.example} if composition.example else fields
            if not Composition.objects.filter(**same).exists():
                Composition.objects.create(
                    **fields, example=composition.example, look=composition.look, **self.owned(composition)
                )
                self.added["compositions"] += 1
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

    def search(self, found: _Found) -> None:
        """A complete search replaces an unfinished one. Otherwise the catalogue keeps its own."""
        record, problem, classes = found.record, found.problem, list(found.classes.values())
        key = {"prototile_set": self.set_row(problem.triangles), "factor": self.factor_row(problem.factor)}
        rows = Search.objects.filter(**key, **catalogue.options_of(problem))
        search = rows.select_for_update(no_key=True).first()
        if search and search.is_complete and record.state == "complete":
            labels = set(search.classes.values_list("label", flat=True))
            tallies = set(search.tallies.values_list("arrows", "supertile", "results"))
            if (labels, tallies) != (set(found.classes), set(record.tallies)):
                raise InputError(f"The search for {search} is complete here too, and has another answer.")
        if search and (search.is_complete or record.state != "complete"):
            storing.shelve(search.prototile_set, search.factor, classes)
            return
        if search:
            control.forget([search.pk])
        else:
            search = Search.objects.create(**key, **catalogue.options_of(problem))
        # Two catalogues should not go on with one search unasked.
        state = Search.State.STOPPED if record.state == "running" else record.state
        fields = {name: getattr(record, name) for name in ("reason", "error", "regions", "seconds", "version")}
        rows.update(state=state, budget=None, **fields, **self.owned(record))
        storing.store_classes(search, classes)
        Tally.objects.bulk_create(Tally(search=search, arrows=a, supertile=j, results=r) for a, j, r in record.tallies)
        if record.state != "complete":
            Job.objects.bulk_create(Job(search=search, **job.model_dump()) for job in record.jobs)
            Part.objects.bulk_create(
                Part(search=search, arrows=a, supertile=j, words=w, results=r) for a, j, w, r in record.parts
            )
        if record.sweep:
            self.in_sweeps[record.n, record.arrows, *record.sweep].append(search.pk)
        self.added["searches"] += 1

    def results(self, results: dict[str, list[tuple[int, int, str]]]) -> None:
        ids = BreakdownClass.objects.only("label").in_bulk([k for k in results if results[k]], field_name="label")
        rows = (
            Result(breakdown_class=row, prototile=j, position=i, signature=signature.strip().lower())
            for label, row in ids.items()
            for j, i, signature in results[label]
            if i < STORED_RESULTS
        )
        Result.objects.bulk_create(rows, storing.CHUNK, ignore_conflicts=True)

    def sweep(self, record: SweepRecord, asked: Range) -> None:
        sweep, created = Sweep.objects.get_or_create(**sweeps.key_of(asked) | {"max_factor": record.max_factor})
        if created:
            Sweep.objects.filter(pk=sweep.pk).update(**self.owned(record))
            cases = {
                (self.set_row(tiles).pk, self.factor_row(factor).pk) for tiles in asked.sets for factor in asked.factors
            }
            if sweeps.link(sweep, cases) < len(cases):
                raise InputError(f"The sweep for {sweep} lacks some of its searches.")
            self.added["sweeps"] += 1
        for pk in self.in_sweeps[record.n, record.arrows, record.max_factor, record.sets]:
            Search.objects.filter(pk=pk).update(sweep=sweep)
