"""Running the atlas's plan in this catalogue, and writing what came of it."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import Q, QuerySet

import searchcore
from searchcore.finding import Goal

from ..catalogue import analyses, queries, storing
from ..dumps.writing import selection_lines
from ..models import BreakdownClass, Search, Sweep
from ..work import finds, hunts, sweeps
from ..work.analyses.process import symmetry_of_class
from . import plan, records
from .screenings import screen_up_to


class Selection(NamedTuple):
    """The searches, sweeps and single classes of this catalogue that belong to the atlas."""

    searches: QuerySet[Search]
    sweeps: QuerySet[Sweep]
    strays: QuerySet[BreakdownClass]


def launch() -> Selection:
    """Launch or resume every sweep, hunt and find of the plan, screen its ranges, and count its single classes."""
    for n, bound in plan.SCREENINGS:
        screen_up_to(searchcore.special_set(n), bound)
    swept = [sweeps.launch(asked).pk for asked in plan.sweeps()]
    hunted = [hunts.launch(hunt).pk for hunt in plan.hunts()] + [_find(*each).pk for each in plan.finds()]
    cases = Sweep.searches.through.objects.filter(sweep__in=swept).values("search")
    searches = queries.work_of_all_kinds().filter(Q(pk__in=hunted) | Q(pk__in=cases))
    strays = storing.add_classes([searchcore.BreakdownClass.from_label(label) for label in plan.CLASSES])
    return Selection(searches, Sweep.objects.filter(pk__in=swept), BreakdownClass.objects.filter(pk__in=strays))


def _find(goal: Goal, seconds: float) -> Search:
    """A find that has had its seconds is left as it is."""
    find = queries.finds().filter(**finds.key_of(goal)).first()
    return (
        find if find and find.seconds >= seconds else finds.launch(goal, budget=seconds - (find.seconds if find else 0))
    )


def lines(selection: Selection) -> Iterator[bytes]:
    """The atlas as a dump: the selected searches, their classes' symmetry, and the rules that hold the records."""
    found = BreakdownClass.searches.through.objects.filter(search__in=selection.searches).values("breakdownclass")
    own = Q(pk__in=found) | Q(pk__in=selection.strays)
    for row in BreakdownClass.objects.counted().filter(own, symmetry="").select_related("prototile_set", "factor"):
        analyses.keep_symmetry(row.label, symmetry_of_class(analyses.symmetry_request(row.exact)))
    families = [records.family(inscribed).filter(own) for inscribed in (True, False)]
    orders = sorted(set(BreakdownClass.objects.filter(own).values_list("factor__n", flat=True)))
    rules = [rule for n in orders for classes in families for rule in records.holders(classes.filter(factor__n=n))]
    return selection_lines(*selection, rules)
