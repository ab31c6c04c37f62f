"""What the sweeps outside the paper's family have found. The grid shows only the paper's."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet

from searchcore.search import ReasonCode

from ..catalogue import queries
from ..models import Factor, Search, SetSearch, Sweep


class Outcome(NamedTuple):
    """A sweep, and its searches with classes at irrational factors, from the smallest factor."""

    sweep: Sweep
    is_complete: bool
    found: list[SetSearch]

    @property
    def classes(self) -> int:
        """How many those have together."""
        return sum(search.class_count for search in self.found)


def marked_sweeps() -> QuerySet[Sweep]:
    """The sweeps for classes that have scales, or ask for more than the arrow choices. Those with finds come first."""
    rows = Sweep.objects.filter(Q(sets__contains="@") | ~Q(**Sweep.ARROW_CHOICES)).exclude(arrows="off")
    rows = rows.exclude(searches__reason_code=ReasonCode.NO_STANDARD_ARROWS)  # Those have searched nothing.
    irrational = Search.objects.filter(sweeps=OuterRef("pk"), class_count__gt=0).exclude(
        factor__coefficients__regex=Factor.INTEGER
    )
    return rows.order_by(Exists(irrational).desc(), "sets", "kinds", "plain", "marking", "arrows", "max_factor")


def outcomes(sweeps: Sequence[Sweep]) -> list[Outcome]:
    """One for each of the sweeps."""
    links = Sweep.searches.through.objects.filter(sweep__in=sweeps)
    unfinished = set(links.exclude(search__state=Search.State.COMPLETE).values_list("sweep", flat=True).distinct())
    rich = links.filter(search__class_count__gt=0).exclude(search__factor__coefficients__regex=Factor.INTEGER)
    searches = {row.pk: row for row in queries.searches().filter(pk__in=rich.values("search")).defer("history")}
    found = defaultdict(list)
    for sweep, search in rich.order_by("search__factor__value", "search").values_list("sweep", "search"):
        if search in searches:  # A worker may have found its first class just now.
            found[sweep].append(searches[search])
    return [Outcome(sweep, sweep.pk not in unfinished, found[sweep.pk]) for sweep in sweeps]
