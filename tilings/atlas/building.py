"""Running the atlas's plan in this catalogue, and writing what came of it."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import Q, QuerySet

from ..catalogue import queries
from ..dumps.writing import selection_lines
from ..models import BreakdownClass, Search, Sweep
from ..work import hunts, sweeps
from . import plan, records


class Selection(NamedTuple):
    """The searches and sweeps of this catalogue that belong to the atlas."""

    searches: QuerySet[Search]
    sweeps: QuerySet[Sweep]


def launch() -> Selection:
    """Launch or resume every sweep and hunt of the plan."""
    swept = [sweeps.launch(asked).pk for asked in plan.sweeps()]
    hunted = [hunts.launch(hunt).pk for hunt in plan.hunts()]
    cases = Sweep.searches.through.objects.filter(sweep__in=swept).values("search")
    searches = queries.searches_and_hunts().filter(Q(pk__in=hunted) | Q(pk__in=cases))
    return Selection(searches, Sweep.objects.filter(pk__in=swept))


def lines(selection: Selection) -> Iterator[bytes]:
    """The atlas as a dump: the selected searches, and the rules that hold the records of each n."""
    found = BreakdownClass.searches.through.objects.filter(search__in=selection.searches).values("breakdownclass")
    classes = BreakdownClass.objects.filter(pk__in=found)
    orders = sorted(set(selection.searches.values_list("factor__n", flat=True)))
    rules = [rule for n in orders for rule in records.holders(classes.filter(factor__n=n))]
    return selection_lines(*selection, rules)
