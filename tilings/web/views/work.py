"""My work: all that is running, has halted or has lately ended, of every kind."""

from datetime import datetime, timedelta
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db.models import Count, Max, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce, Greatest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from ...accounts.access import Access
from ...catalogue import queries
from ...catalogue.examples import paper_problems
from ...models import Launch, Search, Sweep
from ...work.standings import Standing
from ..listing import Summary, summaries, worker_status

LATELY = timedelta(days=30)
LISTED = 100  # in each list

State = Search.State

LISTS = {
    "Running": [State.RUNNING],
    "Paused, out of time or failed": [State.STOPPED, State.SPENT, State.FAILED],
    "Lately finished": [State.COMPLETE, State.CANCELLED],
}


class Item(NamedTuple):
    """A search, a hunt or a find with its `summary`, or a sweep with its `standing`."""

    when: datetime  # it was last asked for or worked on
    summary: Summary | None = None
    standing: Standing | None = None


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    """Somebody who is logged in sees what they own or have asked for, unless they want everybody's work."""
    user = None if request.GET.get("whose") == "all" else Access.of(request).user
    searches = _single_searches(user)
    sweeps = _sweeps(user)
    lists = []
    for title, states in LISTS.items():
        rows = list(searches.filter(state__in=states)[:LISTED])
        items = [Item(row.when, summary) for row, summary in zip(rows, summaries(rows), strict=True)]
        items += [item for item in sweeps if item.standing and item.standing.state in states]
        lists.append((title, sorted(items, key=lambda item: item.when, reverse=True)[:LISTED]))
    context = {"lists": lists, "is_own": bool(user), **worker_status(bool(lists[0][1]))}
    return render(request, "tilings/work.html", context)


def _launches(user: User | None) -> QuerySet[Launch]:
    return Launch.objects.filter(user=user) if user else Launch.objects.all()


def _worked_on(user: User | None) -> Q:
    """The condition for a user's searches that are work, as opposed to answers that were there or came at once.

    No worker here has touched what came with the atlas, and its finds that ran out of time are nobody's work.
    """
    is_work = Q(clock__isnull=False) | ~Q(state__in=[State.COMPLETE, State.SPENT])
    is_work |= Q(state=State.SPENT) & ~Q(kind=Search.Kind.FIND)
    return is_work & Q(owner=user) if user else is_work


def _single_searches(user: User | None) -> QuerySet[Any]:
    """The latest first. A sweep stands for its searches, apart from those that somebody has asked for singly too."""
    launches = _launches(user).exclude(search=None)
    at_first_start = [each.pk for each in map(queries.find, paper_problems()) if each and each.is_complete]
    own = _worked_on(user) & Q(sweep=None) & ~Q(pk__in=at_first_start)
    rows = queries.work_of_all_kinds().filter(own | Q(pk__in=launches.values("search"))).select_related("owner")
    worked = Coalesce("clock", "created")
    asked = Subquery(launches.filter(search=OuterRef("pk")).order_by("-when").values("when")[:1])
    rows = rows.annotate(when=Greatest(worked, Coalesce(asked, worked)))
    is_old = Q(state__in=LISTS["Lately finished"], when__lt=timezone.now() - LATELY)
    return rows.exclude(is_old).order_by("-when")


def _sweeps(user: User | None) -> list[Item]:
    """The sweeps that the user has asked for, or in which they have searches."""
    swept = Search.objects.filter(_worked_on(user)).exclude(sweep=None)
    worked = swept.values_list("sweep").annotate(when=Max(Coalesce("clock", "created")))
    asked = _launches(user).exclude(sweep=None).values_list("sweep", "when")
    times = dict(sorted([*worked, *asked], key=lambda pair: pair[1]))  # The latest of each stays.
    latest = sorted(times, key=times.__getitem__, reverse=True)[: len(LISTS) * LISTED]
    sweeps = list(Sweep.objects.filter(pk__in=latest).select_related("owner").annotate(size=Count("searches")))
    return [
        Item(times[standing.sweep.pk], standing=standing)
        for standing in Standing.of_each(sweeps)
        if standing.state not in LISTS["Lately finished"] or times[standing.sweep.pk] > timezone.now() - LATELY
    ]
