"""My work: all that is running, has halted or has lately ended, of every kind."""

from datetime import datetime, timedelta
from typing import Any, NamedTuple

from django.db.models import Count, Exists, Max, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from ...accounts.access import Access
from ...catalogue import queries
from ...catalogue.examples import paper_problems
from ...models import Search, Sweep
from ..listing import Summary, worker_status

LATELY = timedelta(days=30)
LISTED = 100  # of each kind and state
State = Search.State
_Swept = Sweep.searches.through


class Item(NamedTuple):
    """A search, a hunt or a find; or a sweep, with its numbers of searches and of those that are unfinished."""

    when: datetime
    summary: Summary | None = None
    sweep: Sweep | None = None
    searches: int = 0
    left: int = 0


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    """Somebody who is logged in sees their own, unless they ask for everybody's. A sweep stands for its searches."""
    user = None if request.GET.get("whose") == "all" else Access.of(request).user
    rows = queries.searches_and_hunts().filter(**({"owner": user} if user else {}))
    rows = rows.annotate(when=Coalesce("clock", "created"))
    # No worker here has touched what came with the atlas, and its finds that ran out of time are nobody's work.
    halted = rows.filter(state__in=[State.STOPPED, State.SPENT, State.FAILED])
    halted = halted.exclude(kind=Search.Kind.FIND, clock=None, state=State.SPENT)
    at_once = (
        Q(**Search.RULED_OUT)
        & ~Exists(_Swept.objects.filter(search=OuterRef("pk")))
        & ~Q(method__in=[Search.HUNT, Search.FIND])
    )
    ended = rows.filter(Q(clock__isnull=False) | Q(state=State.CANCELLED) | at_once)
    ended = ended.exclude(pk__in=[each.pk for each in map(queries.find, paper_problems()) if each])  # the server's own
    groups = {
        "Running": rows.filter(state=State.RUNNING),
        "Paused, out of time or failed": halted,
        "Lately finished": ended.filter(state__in=[State.COMPLETE, State.CANCELLED], when__gt=timezone.now() - LATELY),
    }
    seen: set[int] = set()
    lists: list[tuple[str, list[Item]]] = [(title, _items(own, seen)) for title, own in groups.items()]
    context: dict[str, Any] = {"lists": lists, "is_own": bool(user), **worker_status(bool(lists[0][1]))}
    return render(request, "tilings/work.html", context)


def _items(rows: QuerySet[Any], seen: set[int]) -> list[Item]:
    """The latest first. A sweep that has been `seen` in an earlier list is left out."""
    single = rows.filter(sweep=None).order_by("-when")[:LISTED]
    swept = dict(rows.exclude(sweep=None).exclude(sweep__in=seen).values_list("sweep").annotate(Max("when")))
    seen.update(swept)
    unfinished = Count("searches", filter=~Q(searches__state=State.COMPLETE))
    sweeps = Sweep.objects.filter(pk__in=swept).annotate(size=Count("searches"), left=unfinished)
    items = [Item(each.when, Summary(each)) for each in single]
    items += [Item(swept[each.pk], None, each, each.size, each.left) for each in sweeps]
    return sorted(items, key=lambda item: item.when, reverse=True)[:LISTED]
