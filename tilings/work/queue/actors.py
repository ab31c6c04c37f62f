"""The actors, and the sending of their messages. A message holds the id of a job, and gives it one turn."""

import time
from collections.abc import Sequence
from datetime import timedelta
from functools import cache, partial
from typing import Any

import dramatiq
from django.db import transaction
from django.db.models import Case, F, Q, Sum, When, Window
from django.db.models.functions import Now, RowNumber
from dramatiq.brokers.stub import StubBroker

from ...config import outages
from ...config.broker import link, make_broker
from ...models import Job, JobQuerySet, Search, Worker
from . import jobs, turns
from .analysing import AnalysisClaim, SurveyClaim, owe_analyses
from .claims import MAX_FAILURES, Claim
from .finding import FindClaim
from .pool import URGENT, Pool, Queue
from .timing import NEWCOMER_SECONDS, TimedClaim

OVERDUE = timedelta(seconds=8)  # after which a message that nobody has taken up counts as lost
RETRIES: dict[str, Any] = {"max_retries": MAX_FAILURES - 1, "min_backoff": 250}  # in milliseconds

# How each kind of work is done: by the kind of the job's search, or else of the job itself.
CLAIMS: dict[str, type[Claim]] = {
    Search.Kind.SEARCH: jobs.SearchClaim,
    Search.Kind.HUNT: jobs.HuntClaim,
    Search.Kind.FIND: FindClaim,
    Job.Kind.ANALYSE: AnalysisClaim,
    Job.Kind.SURVEY: SurveyClaim,
}


def broker_with_actors(shared: bool = True) -> dramatiq.Broker:
    """A new broker with one actor for each queue. They differ only in their priority."""
    broker = make_broker(shared)
    for queue in Queue:
        priority = URGENT if queue in (Queue.NEWCOMERS, Queue.ANALYSES) else URGENT + 1
        declare = dramatiq.actor(broker=broker, actor_name=queue, queue_name=queue, priority=priority, **RETRIES)
        declare(take_turn)
    return broker


def take_turn(job: int) -> None:
    """Give a job a turn. If that ends with a job set aside, queue it for another."""
    pool = Pool.current
    if pool is None or pool.stopping.is_set():
        return
    if unfinished := turns.give(job, partial(_work, job, pool)):
        _send(Queue.SEARCHES, unfinished, here=True)


def take(job_id: int, pool: Pool) -> Claim | None:
    """Claim a job, unless it is gone, held, not wanted now, or written in a later format."""
    free = pool.jobs.current().free().select_related("search__factor", "search__prototile_set", "search__owner")
    if (job := free.filter(pk=job_id).first()) is None:
        return None
    claim = CLAIMS[job.search.kind if job.search else job.kind](job, pool)
    return claim if claim.take() else None


def _work(job: int, pool: Pool) -> None:
    try:
        claim = take(job, pool)
        if isinstance(claim, TimedClaim):
            _work_for_a_slice(claim, pool)
        elif claim:
            claim.work()
            send_analyses()
            pool.changed.set()  # The heartbeat sends for the next survey.
    except Exception as error:
        if not outages.notice(error):  # After an outage, the heartbeat sends for the job again.
            raise


def _work_for_a_slice(first: TimedClaim[Search], pool: Pool) -> None:
    """Do a job, and while the slice lasts the next ones of its search or sweep. Send for those that are left."""
    end = time.monotonic() + jobs.SLICE
    sweep = first.search.sweep_id
    line = pool.jobs.wanted().filter(Q(search__sweep=sweep) if sweep else Q(search=first.search))
    unsent = line.free().filter(sent=None).order_by("pk").values_list("pk", flat=True)
    claim: Claim | None = first
    pool.changed.set()
    try:
        while isinstance(claim, TimedClaim):
            claim.work()
            if time.monotonic() > end or claim.must_stop or claim.is_in_the_way:
                break
            following = unsent.filter(search=claim.search).first() or unsent.first()
            claim = take(following, pool) if following else None
            if pool.spare or pool.is_idle(Queue.SEARCHES):
                pool.changed.set()
    finally:
        if not send_due(line):  # This thread may be idle now, and others should share their work.
            pool.call_for_work()


def send_due(owed: JobQuerySet, overdue: timedelta = OVERDUE) -> int:
    """Send a message for each of these jobs that has had none, or whose last is `overdue`, and say how many.

    This is all the scheduling that there is. Each search, each sweep and each kind of analysis has at most one job
    under way for each thread, and a queue is first in, first out. So they take turns, whatever their sizes.
    """
    pool = Pool.current
    if not (pool or link()):
        return 0  # The workers are in other processes, and will find the jobs.
    threads = pool.all_threads if pool else Worker.objects.alive().aggregate(all=Sum("threads"))["all"]
    being_retried = Q(sent__gte=Now() - OVERDUE, failures__gt=0)
    under_way = Case(When(Q(lease_until__gte=Now()) | Q(sent__gte=Now() - overdue) | being_retried, then=1), default=0)
    line = F("search__sweep"), Case(When(search__sweep=None, then="search")), Case(When(search=None, then="kind"))
    place = Window(RowNumber(), partition_by=line, order_by=[F("under_way").desc(), "pk"])
    foremost = owed.annotate(under_way=under_way, place=place).filter(place__lte=threads or 1)
    rows = foremost.values_list("under_way", "pk", "kind", "search__sweep", "search__seconds")
    due = {pk: _queue_for(kind, sweep, seconds) for is_sent, pk, kind, sweep, seconds in rows if not is_sent}
    if due:
        Job.objects.free().filter(pk__in=due).update(sent=Now())
    for pk, queue in sorted(due.items()):
        _send(queue, pk)
    return len(due)


def send_searches(searches: Sequence[int]) -> None:
    """Send for the jobs of these searches, once the transaction in hand is committed."""
    owed = Job.objects.wanted().filter(search__in=searches) if len(searches) == 1 else Job.objects.wanted()
    if searches:
        transaction.on_commit(lambda: send_due(owed), robust=True)


def send_analyses(overdue: timedelta = OVERDUE) -> None:
    """Send for the analyses that people wait for."""
    if (Pool.current or link()) and owe_analyses():
        send_due(Job.objects.filter(kind=Job.Kind.ANALYSE), overdue)


def _queue_for(kind: str, sweep: int | None, seconds: float | None) -> Queue:
    if seconds is None:  # The job belongs to no search.
        return Queue.ANALYSES if kind == Job.Kind.ANALYSE else Queue.SURVEYS
    return Queue.NEWCOMERS if seconds < NEWCOMER_SECONDS and not sweep else Queue.SEARCHES


def _send(queue: Queue, job: int, here: bool = False) -> None:
    """A message that must be taken `here`, or that Redis cannot carry, goes straight to this process's consumer."""
    worker = Pool.current.workers.get(queue) if Pool.current else None
    broker = worker.broker if worker else senders_broker()
    message = broker.get_actor(queue).message_with_options(args=(job,), redis_message_id="")
    redis = None if isinstance(broker, StubBroker) else link()
    if worker and redis and (here or redis.outage.is_on):
        worker.consumers[queue].handle_message(dramatiq.MessageProxy(message))
    else:
        broker.enqueue(message)


# For the queues that this process does not consume. It is made at first use, when the catalogue's name is final.
senders_broker = cache(broker_with_actors)
