"""Launching searches and reading them: the one way for the pages and the commands."""

import math
from collections.abc import Iterable, Sequence

from django.db import transaction
from django.db.models import QuerySet, Sum

import searchcore
from searchcore import Answer, Problem, Triangle
from searchcore.labels import tidy_label
from searchcore.prototiles import lengths_in_use
from searchcore.search.answers import sorted_classes, sorted_tallies
from searchcore.search.units import write_choice

from . import __version__
from .models import Breakdown, BreakdownClass, Factor, Job, PrototileSet, Search

CHUNK = 500  # values in one query


def launch(problem: Problem, resume: bool = True) -> Search:
    """The search for a problem: a new one, or the one that there is, resumed if it had stopped."""
    factor = problem.factor
    algebra = {"value": factor.value, "is_pv": factor.is_pv, "is_unit": factor.is_unit}
    searched = bool(problem.searched_supertiles)
    outset = {} if searched else {"state": Search.State.COMPLETE, "reason": problem.obstruction}
    with transaction.atomic():
        search, created = Search.objects.get_or_create(
            prototile_set=PrototileSet.objects.get_or_create(n=problem.n, angles=_angles(problem.triangles))[0],
            factor=Factor.objects.get_or_create(
                n=problem.n, coefficients=_listed(factor.coefficients), defaults=algebra
            )[0],
            defaults={"version": __version__, **outset},
            **_options(problem),
        )
        if created and searched:
            Job.objects.create(search=search, kind=Job.Kind.PLAN, share=1)
        if resume:
            go_on(search)
    return search


def find(problem: Problem) -> Search | None:
    return (searches_on(problem.triangles) & searches_at(problem.factor)).filter(**_options(problem)).first()


def searches() -> QuerySet[Search]:
    return Search.objects.select_related("prototile_set", "factor")


def searches_on(triangles: Iterable[Triangle]) -> QuerySet[Search]:
    return searches().filter(prototile_set__angles=_angles(triangles))


def searches_at(factor: searchcore.Factor) -> QuerySet[Search]:
    return searches().filter(factor__n=factor.n, factor__coefficients=_listed(factor.coefficients))


def classes_on(triangles: Iterable[Triangle]) -> QuerySet[BreakdownClass]:
    return BreakdownClass.objects.filter(prototile_set__angles=_angles(triangles))


def find_class(label: str) -> BreakdownClass | None:
    return BreakdownClass.objects.select_related("prototile_set", "factor").filter(label=tidy_label(label)).first()


def classes_of(search: Search) -> QuerySet[BreakdownClass]:
    """The standard ones first, and each arrow choice together. The rows share one set and one factor."""
    return search.classes.order_by("-standard", "arrows", "label").prefetch_related("prototile_set", "factor")


def stop(search: Search) -> None:
    Search.objects.filter(pk=search.pk, state=Search.State.RUNNING).update(state=Search.State.STOPPED)
    search.refresh_from_db()


def go_on(search: Search) -> None:
    halted = Search.objects.filter(pk=search.pk, state__in=[Search.State.STOPPED, Search.State.FAILED])
    if halted.update(state=Search.State.RUNNING, error=""):
        search.refresh_from_db()


def share_done(search: Search) -> float:
    """An estimate, which is 1 only when the search is complete."""
    if search.is_complete:
        return 1.0
    left: float = search.jobs.aggregate(left=Sum("share"))["left"] or 0
    return min(max(1 - left, 0), 0.99)


def answer(search: Search) -> Answer:
    """What a search had found when its row was read, or more."""
    return Answer(
        search.problem,
        sorted_classes(row.exact for row in classes_of(search)),
        sorted_tallies(row.exact for row in search.tallies.all()),
        search.is_complete,
        search.reason or None,
        search.seconds,
        search.regions,
    )


@transaction.atomic
def store_classes(search: Search, classes: Sequence[searchcore.BreakdownClass]) -> None:
    """Add classes that a search has not had yet. One that another has found must have the counts that it had."""
    if classes:
        stored = Search.objects.select_for_update().filter(pk=search.pk)
        class_count, rule_count = stored.values_list("class_count", "rule_count").get()
        rules = int(rule_count) + sum(each.rule_count for each in classes)
        stored.update(class_count=class_count + len(classes), rule_count=str(rules))
    for start in range(0, len(classes), CHUNK):
        found = {each.label: each for each in classes[start : start + CHUNK]}
        rows = list(BreakdownClass.objects.filter(label__in=found))
        for row in rows:
            if row.counts != (counts := _listed(found.pop(row.label).counts)):
                raise RuntimeError(
                    f"The class {row.label} has {row.counts} results in the catalogue, but {counts} here."
                )
        search.classes.add(*rows, *_create_classes(search, found))


def _create_classes(search: Search, found: dict[str, searchcore.BreakdownClass]) -> list[BreakdownClass]:
    rows = BreakdownClass.objects.bulk_create(
        BreakdownClass(
            label=label,
            prototile_set_id=search.prototile_set_id,
            factor_id=search.factor_id,
            arrows=write_choice(each.prototiles),
            standard=each.standard,
            directions=each.directions or "",
            counts=_listed(each.counts),
            magnitude=math.log10(each.rule_count),
        )
        for label, each in found.items()
    )
    lengths = lengths_in_use(search.prototile_set.triangles)
    words = {word: k for each in found.values() for k, word in zip(lengths, each.words, strict=True)}
    Breakdown.objects.bulk_create(
        (Breakdown(factor_id=search.factor_id, length=k, word=word) for word, k in words.items()), ignore_conflicts=True
    )
    ids = dict(Breakdown.objects.filter(factor=search.factor_id, word__in=words).values_list("word", "pk"))
    link = BreakdownClass.breakdowns.through
    link.objects.bulk_create(
        link(breakdownclass_id=row.pk, breakdown_id=ids[word]) for row in rows for word in found[row.label].words
    )
    return rows


def _listed(numbers: Iterable[int]) -> str:
    return ",".join(map(str, numbers))


def _angles(triangles: Iterable[Triangle]) -> str:
    return " ".join(_listed(triangle.angles) for triangle in triangles)


def _options(problem: Problem) -> dict[str, str]:
    supertile = _angles([problem.supertile]) if problem.supertile else ""
    return {"arrows": problem.arrows, "supertile": supertile, "method": problem.method}
