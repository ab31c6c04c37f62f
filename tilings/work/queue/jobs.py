"""One job, from its claim to the transaction that stores what came of it.

The database is the only truth. A worker holds a job by a lease that it keeps renewing, so the job of a dead
worker becomes free again. Only the current holder can store anything, so no work counts twice. Every transaction
here locks the search's row first, so that exactly one of them sees the last job go.
"""

import logging
import math
import time
import uuid
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, suppress
from datetime import timedelta
from typing import Protocol

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import QuerySet
from django.db.models.functions import Now

import searchcore.search
from searchcore.search import Instruction, Interrupted, Method, Outcome, Unit, deal, explain, first_units, gather

from ...accounts import quotas
from ...catalogue import deadlines, queries, results, storing
from ...models import Job, Search, SievedSet, Subtotal, SupertileCount
from .clock import advance, lock

LEASE = timedelta(seconds=8)
HEARTBEAT = 0.5  # seconds between renewals, which is also how soon a pause is noticed
SLICE = 1.0  # seconds after which a job stores its findings and batches back the rest
SHORT_SLICE = 0.06  # the same while a worker is idle
PAUSE = 0.25  # A longer time in which no job of a search runs is not part of its seconds.
NEWCOMER_SECONDS = 2  # A search goes first until it has run this long, so small ones never wait for large ones.
UNITS_PER_JOB = 256
MAX_FAILURES = 4  # of one job in a row
RETRY = timedelta(seconds=0.5)  # for each failure so far
ILLUSTRATED_CLASSES = 24  # whose first rule is stored at once
ILLUSTRATING_SECONDS = 2

logger = logging.getLogger(__name__)


class WorkerPool(Protocol):
    """What a job needs to know of the workers around it."""

    def method(self, name: str) -> AbstractContextManager[Method]:
        """Lend this thread's searcher for the named method, with its memo."""

    def idle(self) -> int:
        """How many workers, here and elsewhere, have nothing to do."""

    def is_stopping(self) -> bool:
        """Whether the process is shutting down, so that jobs should hand their work back."""

    def newcomer_waits(self, search: Search) -> bool:
        """Whether another search, which has hardly had a turn, finds no worker."""


class Claim:
    """A job that this worker holds."""

    def __init__(self, job: Job, pool: WorkerPool) -> None:
        self.job, self.search, self.pool = job, job.search, pool
        self.began = self.renewed = time.monotonic()
        self.regions = 0  # that have been added to the search's
        self.dropped = False

    @staticmethod
    @transaction.atomic
    def take(job_id: int, search_id: int, pool: WorkerPool) -> "Claim | None":
        """Claim a job, unless it is gone, held, of a later unit format, or its search is not running."""
        search = lock(search_id)
        related = "search__factor", "search__prototile_set", "search__owner"
        job = Job.objects.claimable().select_related(*related).filter(pk=job_id).first()
        if search is None or job is None:
            return None
        if job.holder:
            logger.warning("The lease on a job of search %d has run out. Its work will be done again.", search_id)
            job.failures += 1
        if job.failures >= MAX_FAILURES:
            Claim(job, pool).fail(f"{job.failures} workers in a row have stopped answering in the middle of one job.")
            return None
        advance(search, longest=math.inf if search.jobs.leased().exists() else PAUSE)
        job.holder, job.lease_until = uuid.uuid4(), Now() + LEASE
        job.save(update_fields=["holder", "lease_until", "failures"])
        return Claim(job, pool)

    def work(self) -> None:
        """Run the job. An interrupted one is given back, and one that raises is tried again later."""
        try:
            if self.job.kind == Job.Kind.PLAN:
                self.plan()
            elif self.job.kind == Job.Kind.EXPLORE:
                self.explore()
            elif self.search.is_hunt:
                self.conclude_stage()
            else:
                self.conclude()
        except Interrupted:
            self.held().update(holder=None, lease_until=None)
        except (OperationalError, InterfaceError):
            raise  # The database is at fault, and not the job, whose lease will run out.
        except Exception as error:
            logger.exception("A job of search %d has failed.", self.search.pk)
            self.job.failures += 1
            self.fail(f"{type(error).__name__}: {error}")

    def plan(self) -> None:
        """Replace the job with the first work units of its search."""
        search = self.search
        first = search.hunt.first_units(search.cleared) if search.is_hunt else first_units(search.problem, self.report)
        self.submit(Outcome(remaining=first))

    def explore(self) -> None:
        """Run the job's units for one slice of time, and submit what came of them."""
        search, batch = self.search, [Unit(*unit) for unit in self.job.units]
        with self.pool.method("regions" if search.is_hunt else search.method) as method:
            if search.is_hunt:
                outcome = search.hunt.run(method, batch, self.watch, search.sieved_sets())
            else:
                outcome = method.run(search.problem, batch, self.watch)
        self.submit(outcome)

    @transaction.atomic
    def fail(self, message: str) -> None:
        """Give the job back, to be tried again a little later, or with its search marked as failed."""
        lock(self.search.pk)
        failures, final = self.job.failures, self.job.failures >= MAX_FAILURES
        later = None if final else Now() + RETRY * failures
        if self.held().update(holder=None, lease_until=later, failures=failures) and final:
            Search.objects.filter(pk=self.search.pk).update(state=Search.State.FAILED, error=message)
            logger.error("Search %d has failed: %s", self.search.pk, message)

    def held(self) -> QuerySet[Job]:
        """The job's row, or nothing if it has passed to another worker."""
        return Job.objects.filter(pk=self.job.pk, holder=self.job.holder)

    def watch(self, regions: int) -> Instruction:
        """Called from inside the search: renew the lease, and say whether to go on, share the work or stop."""
        now = time.monotonic()
        age = now - self.began
        if not self.dropped and now - self.renewed > HEARTBEAT:
            # A count that cannot be split makes way by starting again later, from its memo.
            in_the_way = age > SLICE + NEWCOMER_SECONDS and self.pool.newcomer_waits(self.search)
            self.dropped = in_the_way or not self.renew(regions)
        if self.dropped or self.pool.is_stopping():
            return Instruction.DROP
        if age > SHORT_SLICE and self.pool.idle():
            return Instruction.SHARE if age > SLICE else Instruction.HAND_BACK
        return Instruction.HAND_BACK if age > SLICE else Instruction.GO_ON

    def report(self) -> None:
        """`watch`, for work that cannot be split."""
        if self.watch(0) is Instruction.DROP:
            raise Interrupted

    @transaction.atomic
    def renew(self, regions: int) -> bool:
        """False if the search is no longer running, or the job has passed to another."""
        search = lock(self.search.pk)
        if search is None or not self.held().update(lease_until=Now() + LEASE):
            return False
        self.count(search, regions)
        return search.is_running

    def count(self, search: Search, regions: int) -> None:
        """Add the regions and the time since the last renewal to a locked search, and to its owner's usage."""
        now, owner = time.monotonic(), self.search.owner
        if owner and not quotas.charge(owner, now - self.renewed) and search.is_running:
            search.state = Search.State.SPENT
        advance(search, regions - self.regions)
        self.regions, self.renewed = regions, now

    @transaction.atomic
    def submit(self, outcome: Outcome) -> None:
        """Replace the job with its findings and with jobs for what remains."""
        search = lock(self.search.pk)
        if search is None or not self.held().delete()[0]:
            logger.info("A job of search %d is no longer ours. Its findings are left out.", self.search.pk)
            return
        self.store(outcome)
        if not outcome.remaining and not search.jobs.exists():
            Job.objects.create(search=search, kind=Job.Kind.CONCLUDE)
        self.count(search, outcome.regions)

    def store(self, outcome: Outcome) -> None:
        """Write an outcome's classes, counts and sieved sets, and jobs for its remaining units."""
        storing.store_classes(self.search, outcome.classes)
        SupertileCount.objects.bulk_create(
            SupertileCount(search=self.search, arrows=choice.marking, supertile=j, results=str(count))
            for choice, j, count in outcome.tallies
        )
        subtotals = ((self.search.pk, *each[:3], str(each.results)) for each in outcome.subtotals)
        storing.insert(Subtotal, ["search_id", "arrows", "supertile", "words", "results"], subtotals)
        for triangles in outcome.sieved:
            times = ".".join(str(triangles.count(each)) for each in self.search.hunt.triangles)
            SievedSet.objects.create(search=self.search, multiplicities=times)
        self.add_jobs(outcome.remaining)

    def add_jobs(self, remaining: Sequence[Unit]) -> None:
        """Deal units into enough jobs for every idle worker to get one."""
        batches = deal(remaining, max(1 + self.pool.idle(), math.ceil(len(remaining) / UNITS_PER_JOB)))
        Job.objects.bulk_create(
            Job(search=self.search, kind=Job.Kind.EXPLORE, units=batch, share=sum(unit.share for unit in batch))
            for batch in batches
        )

    def conclude(self) -> None:
        """Add up the subtotals. Unless that asks for more units, the search is complete."""
        outcome = gather(self.search.problem, self.subtotals())
        if outcome.remaining:
            self.submit(outcome)
            return
        counts = [*outcome.tallies, *(row.exact for row in self.search.supertile_counts.exclude(results="0"))]
        reason = explain(self.search.problem, bool(outcome.classes or self.search.class_count), counts, self.report)
        with transaction.atomic():
            search = lock(self.search.pk)
            if search is None or not self.held().delete()[0]:
                return
            self.store(outcome)
            self.count(search, 0)
            search.subtotals.all().delete()
            Search.objects.filter(pk=search.pk).update(state=Search.State.COMPLETE, reason=reason or "", history=[])
        if not self.search.sweep_id:
            logger.info("Search %d is complete, after %.2f s.", search.pk, search.seconds)
            self.illustrate()

    @transaction.atomic
    def conclude_stage(self) -> None:
        """A hunt ends with the first stage that finds a class, or else goes on to the next."""
        search = lock(self.search.pk)
        if search is None or not self.held().delete()[0]:
            return
        self.count(search, 0)
        stage = Outcome()
        if not search.class_count:
            reached, stage.remaining = search.hunt.after(search.stage, search.sieved_sets())
            search.cleared, search.sieve_ended = reached
        self.store(stage)
        if not stage.remaining:
            search.state, search.sieve_ended = Search.State.COMPLETE, False
            search.sieved.all().delete()
            logger.info("Hunt %d is complete, after %.2f s.", search.pk, search.seconds)
        search.history = []
        search.save(update_fields=["cleared", "sieve_ended", "history", "state"])

    def subtotals(self) -> Iterator[searchcore.search.Subtotal]:
        """Read the search's subtotals, and keep the lease meanwhile."""
        for arrows, supertile, words, count in self.search.subtotals.values_list(
            "arrows", "supertile", "words", "results"
        ):
            self.report()
            yield searchcore.search.Subtotal(arrows, supertile, words, int(count))

    def illustrate(self) -> None:
        """Store the first rules of the first classes, so that the search's page opens quickly."""
        in_time = deadlines.deadline(ILLUSTRATING_SECONDS)
        with suppress(deadlines.TooSlow):
            for row in queries.classes_of(self.search)[:ILLUSTRATED_CLASSES]:
                results.class_rule(row, None, in_time)
                in_time()
