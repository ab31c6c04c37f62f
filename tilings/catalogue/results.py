"""The results and rules of stored classes and supertile counts."""

from collections.abc import Iterable, Iterator, Sequence

import searchcore
from searchcore import Patch, Rule
from searchcore.progress import ProgressCallback, ignore_progress, remembered
from searchcore.search import Results

from ..models import BreakdownClass, Result, SupertileCount
from . import queries

STORED_RESULTS = 12  # of each prototile of a class


def class_results(
    row: BreakdownClass, prototile: int, positions: Sequence[int], report: ProgressCallback
) -> list[Patch]:
    """A prototile's results at these positions. Those not stored are computed, and the first few then stored."""
    found = row.exact
    stored = dict(row.results.filter(prototile=prototile).values_list("position", "signature"))
    patches = {i: Patch.from_signature(found.prototiles, stored[i]) for i in positions if i in stored}
    if missing := [i for i in positions if i not in stored]:
        results = found.results(prototile, report)
        patches |= {i: results[i] for i in missing}
        Result.objects.bulk_create(
            (
                Result(breakdown_class=row, prototile=prototile, position=i, signature=patches[i].signature)
                for i in missing
                if i < STORED_RESULTS
            ),
            ignore_conflicts=True,
        )
    return [patches[i] for i in positions]


def class_at(label: str, report: ProgressCallback) -> searchcore.BreakdownClass:
    """The class with a label: from the catalogue, or else counted now."""
    row = queries.find_class(label)
    return row.exact if row and row.is_counted else _counted(label, report=report)


@remembered(256)
def _counted(label: str, *, report: ProgressCallback) -> searchcore.BreakdownClass:
    return searchcore.BreakdownClass.from_label(label, report)


def results_at(label: str, prototile: int, positions: Sequence[int], report: ProgressCallback) -> list[Patch]:
    """The same as `class_results`, for a class that need not be in the catalogue."""
    if (row := queries.find_class(label)) and row.is_counted:
        return class_results(row, prototile, positions, report)
    results = class_at(label, report).results(prototile, report)
    return [results[i] for i in positions]


def class_rule(row: BreakdownClass, pick: Sequence[int] | None, report: ProgressCallback = ignore_progress) -> Rule:
    """The rule with the result at each position of `pick`, or with the first results.

    An uncounted class has no positions. There it is the first rule that the finder has found.
    """
    if not row.is_counted:
        return row.rules.found().defer("data").earliest("signatures").exact
    positions = enumerate(row.exact.check_pick(pick))
    return Rule(row.exact.factor, tuple(class_results(row, j, [i], report)[0] for j, i in positions))


def supertile_results(row: SupertileCount, positions: Iterable[int], report: ProgressCallback) -> Iterator[Patch]:
    """The results of a single supertile at these positions, partial ones included."""
    results = Results(row.exact.prototiles, row.search.factor.exact, row.supertile, report=report)
    return (results[i] for i in positions)
