"""The actors, one for each kind of long work, and the sending of their messages. A message holds the id of a job."""

import time
from collections.abc import Callable, Sequence
from datetime import timedelta
from functools import wraps

import dramatiq
from django.conf import settings
from django.db import transaction
from django.db.models import Case, F, Q, Sum, When, Window
from django.db.models.functions import Now, RowNumber

from ...config import outages
from ...config.broker import ANALYSES, NEWCOMERS, SEARCHES, SURVEYS, link, make_broker
from ...models import Analysis, Job, JobQuerySet, Search, Worker
from . import jobs
from .analysing import AnalysisClaim, SurveyClaim, owe_analyses, owe_survey
from .claims import MAX_FAILURES
from .finding import FindClaim
from .jobs import SearchClaim
from .pool import Pool

OVERDUE = timedelta(seconds=8)  # after which a message that nobody has taken up counts as lost
FIRST_RETRY = 250  # milliseconds

Actor = dramatiq.Actor[[int], None]

broker = make_broker()


def _actor(queue: str, priority: int) -> Callable[[Callable[[int, Pool], None]], Actor]:
    """Declare an actor that works with this process's pool, and that waits out an outage of the database."""

    def declare(work: Callable[[int, Pool], None]) -> Actor:
        @wraps(work)
        def act(job: int) -> None:
            if (pool := Pool.current) is None or pool.stopping.is_set():
                return
            try:
                work(job, pool)
            except Exception as error:
                if not outages.notice(error):
                    raise
                pool.changed.set()

        return dramatiq.actor(
            broker=broker, queue_name=queue, priority=priority, max_retries=MAX_FAILURES - 1, min_backoff=FIRST_RETRY
        )(act)

    return declare


@_actor(NEWCOMERS, priority=0)
def begin_search(job: int, pool: Pool) -> None:
    """A job of a search or hunt that has hardly run yet. Batches make way for it, so small searches never wait."""
    _take_turn(job, pool)


@_actor(SEARCHES, priority=10)
def run_batch(job: int, pool: Pool) -> None:
    """A batch of the work units of a search or a hunt, or the step that concludes it or starts its next size."""
    _take_turn(job, pool)


@_actor(SEARCHES, priority=10)
def step_sweep(job: int, pool: Pool) -> None:
    """A job of a sweep, and after it others of that sweep. Most are short, and together they take one turn."""
    _take_turn(job, pool, whole_sweep=True)


@_actor(SEARCHES, priority=10)
def try_window(job: int, pool: Pool) -> None:
    """An attempt of the finder, or the planning of its next ones."""
    _take_turn(job, pool, FindClaim)


@_actor(ANALYSES, priority=0)
def analyse_rule(job: int, pool: Pool) -> None:
    """The analysis of a rule that somebody has asked for."""
    if claim := AnalysisClaim.take(job, pool):
        claim.work()
        send_analyses()


@_actor(SURVEYS, priority=10)
def survey_class(job: int, pool: Pool) -> None:
    """The analyses of a class's sample."""
    if claim := SurveyClaim.take(job, pool):
        claim.work()
        send_survey()


def _take_turn(job: int, pool: Pool, kind: type[SearchClaim] = SearchClaim, whole_sweep: bool = False) -> None:
    """Do a job, and for the rest of a slice those that follow it. Send for the others that it leaves."""
    if (claim := kind.take(job, pool)) is None:
        return
    end, sweep = time.monotonic() + jobs.SLICE, claim.search.sweep_id if whole_sweep else None
    line = pool.jobs.wanted().filter(Q(search__sweep=sweep) if sweep else Q(search=claim.search))
    pool.changed.set()
    try:
        while claim:
            claim.work()
            done, claim = claim, None
            if time.monotonic() < end and not (done.dropped or done.is_in_the_way or pool.stopping.is_set()):
                unsent = line.filter(sent=None, holder=None).order_by("pk").values_list("pk", flat=True)
                following = done.successors[0] if done.successors else unsent.first() if sweep else None
                claim = kind.take(following, pool) if following else None
            if claim and len(done.successors) > 1:
                send_due(line)
            if claim and pool.spare:
                pool.changed.set()
    finally:
        if not send_due(line):  # This thread may be idle now, and others should share their work.
            pool.changed.set()
            pool.call_for_work()


def _actor_for(kind: str, sweep: int | None, seconds: float, method: str | None) -> Actor:
    if kind in (Job.Kind.ANALYSE, Job.Kind.SURVEY):
        return analyse_rule if kind == Job.Kind.ANALYSE else survey_class
    if method == Search.FIND:
        return try_window
    return step_sweep if sweep else begin_search if seconds < jobs.NEWCOMER_SECONDS else run_batch


def send_due(owed: JobQuerySet, overdue: timedelta = OVERDUE) -> int:
    """Send a message for each of these jobs that has had none, or whose last is `overdue`, and say how many.

    This is all the scheduling that there is. Each search, each sweep and each kind of analysis has at most one job
    under way for each thread, and a queue is first in, first out. So they take turns, whatever their sizes.
    """
    pool = Pool.current
    if not (pool or link()):
        return 0  # The workers are in other processes, and will find the jobs.
    threads = pool.threads + pool.others if pool else Worker.objects.alive().aggregate(all=Sum("threads"))["all"]
    awaited = Q(sent__gte=Now() - overdue) | Q(sent__gte=Now() - OVERDUE, failures__gt=0)  # dramatiq retries the latter
    under_way = Case(When(Q(lease_until__gte=Now()) | Q(awaited, holder=None), then=1), default=0)
    line = F("search__sweep"), Case(When(search__sweep=None, then="search")), Case(When(search=None, then="kind"))
    places = owed.exclude(holder=None, lease_until__gte=Now()).annotate(
        under_way=under_way, place=Window(RowNumber(), partition_by=line, order_by=[F("under_way").desc(), "pk"])
    )
    columns = "under_way", "pk", "kind", "search__sweep", "search__seconds", "search__method"
    rows = places.filter(place__lte=threads or 1).values_list(*columns)
    due = {pk: _actor_for(*job) for sent, pk, *job in rows if not sent}
    if due:
        Job.objects.filter(pk__in=due).update(sent=Now())
    for pk, actor in sorted(due.items()):
        own = pool and pool.workers.get(actor.queue_name)
        (own.broker if own else broker).enqueue(actor.message(pk))
    return len(due)


def send_searches(searches: Sequence[int]) -> None:
    """Send for the jobs of these searches, once the transaction in hand is committed."""
    owed = Job.objects.wanted().filter(search__in=searches) if len(searches) == 1 else Job.objects.wanted()
    if searches:
        transaction.on_commit(lambda: send_due(owed), robust=True)


def send_analyses(overdue: timedelta = OVERDUE) -> None:
    """Send for the analyses that people wait for."""
    if (Pool.current or link()) and Analysis.objects.filter(version=0).exists():
        owe_analyses()
        send_due(Job.objects.filter(kind=Job.Kind.ANALYSE), overdue)


def send_survey(overdue: timedelta = OVERDUE) -> None:
    """Send for the next class's survey, unless a search is waiting for the processor."""
    if settings.SURVEY and not Job.objects.wanted().exists() and owe_survey():
        send_due(Job.objects.filter(kind=Job.Kind.SURVEY), overdue)
