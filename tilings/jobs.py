"""One job, from its claim to the transaction that stores what came of it.

The database is the only truth. A worker holds a job by a lease that it keeps renewing, so the job of a dead
worker becomes free again. Only the current holder can store anything, so no work counts twice.
"""

import logging
import math
import time
import uuid
from collections.abc import Sequence
from contextlib import AbstractContextManager, suppress
from datetime import timedelta
from typing import Protocol

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from searchcore.search.methods import Method, explain
from searchcore.search.units import Dropped, Order, Outcome, Unit, deal, first_units, write_choice

from . import catalogue, drawing
from .models import Job, Search, Tally

LEASE = timedelta(seconds=8)
HEARTBEAT = 0.5  # seconds between renewals, which is also how soon a stop is noticed
SLICE = 0.5  # seconds after which a job stores its findings and hands back the rest
SHORT_SLICE = 0.05  # the same while a worker is idle
PAUSE = 0.25  # A longer time in which no job of a search runs is not part of its seconds.
NEWCOMER_SECONDS = 2  # A search goes first until it has run this long, so small ones never wait for large ones.
UNITS_PER_JOB = 256
ILLUSTRATED_CLASSES = 24  # whose first rule is stored at once
ILLUSTRATING_SECONDS = 2

logger = logging.getLogger(__name__)


class Crew(Protocol):
    """What a job needs to know of the workers around it."""

    def method(self, name: str) -> AbstractContextManager[Method]: ...

    def idle(self) -> int: ...

    def is_stopping(self) -> bool: ...

    def newcomer_waits(self, search: Search) -> bool:
        """Whether another search, which has hardly had a turn, finds no worker."""


class Claim:
    """A job that this worker holds."""

    def __init__(self, job: Job, crew: Crew) -> None:
        self.job, self.search, self.crew = job, job.search, crew
        self.began = self.renewed = time.monotonic()
        self.regions = 0  # that have been added to the search's

    @staticmethod
    def take(job_id: int, crew: Crew) -> "Claim | None":
        """Claim a job, unless it is gone, held, or its search is not running."""
        with transaction.atomic():
            job = Job.objects.select_related("search__factor", "search__prototile_set").filter(pk=job_id).first()
            if job is None:
                return None
            was_running = job.search.jobs.leased().exists()
            job.holder = uuid.uuid4()
            free = Job.objects.claimable().filter(pk=job_id)
            if not free.update(holder=job.holder, lease_until=timezone.now() + LEASE):
                return None
            _count_time(job.search_id, math.inf if was_running else PAUSE)
        return Claim(job, crew)

    def work(self) -> None:
        try:
            if self.job.kind == Job.Kind.PLAN:
                self.hand_in(Outcome(remaining=first_units(self.search.problem, self.report)))
            elif self.job.kind == Job.Kind.EXPLORE:
                with self.crew.method(self.search.method) as method:
                    outcome = method.run(self.search.problem, [Unit(*unit) for unit in self.job.units], self.watch)
                self.hand_in(outcome)
            else:
                self.conclude()
        except Dropped:
            self.release()
        except Exception as error:
            logger.exception("The search for %s failed.", self.search)
            with transaction.atomic():
                if self.release():
                    message = f"{type(error).__name__}: {error}"
                    self.searched().update(state=Search.State.FAILED, error=message)

    def held(self) -> QuerySet[Job]:
        return Job.objects.filter(pk=self.job.pk, holder=self.job.holder)

    def searched(self) -> QuerySet[Search]:
        return Search.objects.filter(pk=self.search.pk)

    def release(self) -> bool:
        return bool(self.held().update(holder=None, lease_until=None))

    def watch(self, regions: int) -> Order:
        now = time.monotonic()
        age = now - self.began
        if self.crew.is_stopping():
            return Order.DROP
        if now - self.renewed > HEARTBEAT:
            # One long count cannot be handed back, so it makes way by starting again later, from its memo.
            in_the_way = age > NEWCOMER_SECONDS and self.crew.newcomer_waits(self.search)
            if in_the_way or not self.renew(regions):
                return Order.DROP
        return Order.HAND_BACK if age > SLICE or (age > SHORT_SLICE and self.crew.idle()) else Order.GO_ON

    def report(self) -> None:
        """`watch`, for work that cannot be split."""
        if self.watch(0) is Order.DROP:
            raise Dropped

    def renew(self, regions: int) -> bool:
        """False if the search has been stopped, or the job has passed to another."""
        with transaction.atomic():
            wanted = self.held().filter(search__state=Search.State.RUNNING)
            if not wanted.update(lease_until=timezone.now() + LEASE):
                return False
            self.count(regions)
        self.renewed = time.monotonic()
        return True

    def count(self, regions: int) -> None:
        self.searched().update(regions=F("regions") + regions - self.regions)
        self.regions = regions
        _count_time(self.search.pk)

    @transaction.atomic
    def hand_in(self, outcome: Outcome) -> None:
        """Replace the job with its findings and with jobs for what remains."""
        if not self.held().delete()[0]:
            return
        catalogue.store_classes(self.search, outcome.classes)
        Tally.objects.bulk_create(
            Tally(search=self.search, arrows=write_choice(choice), supertile=j, results=str(results))
            for choice, j, results in outcome.tallies
        )
        self.add_jobs(outcome.remaining)
        self.count(outcome.regions)

    def add_jobs(self, units: Sequence[Unit]) -> None:
        hands = deal(units, max(1 + self.crew.idle(), math.ceil(len(units) / UNITS_PER_JOB)))
        Job.objects.bulk_create(
            Job(search=self.search, kind=Job.Kind.EXPLORE, units=hand, share=sum(unit.share for unit in hand))
            for hand in hands
        )
        if not hands and not self.search.jobs.exists():
            Job.objects.create(search=self.search, kind=Job.Kind.CONCLUDE)

    def conclude(self) -> None:
        tallies = (row.exact for row in self.search.tallies.exclude(results="0"))
        reason = explain(self.search.problem, self.search.classes.exists(), tallies, self.report)
        _count_time(self.search.pk)
        in_time = drawing.deadline(ILLUSTRATING_SECONDS)
        with suppress(drawing.TooSlow):
            for row in catalogue.classes_of(self.search)[:ILLUSTRATED_CLASSES]:
                drawing.class_rule(row, None, in_time)
                in_time()
        with transaction.atomic():
            if self.held().delete()[0]:
                self.searched().update(state=Search.State.COMPLETE, reason=reason or "")


@transaction.atomic
def _count_time(search_id: int, longest: float = math.inf) -> None:
    """Add the time since the search's clock was last read, unless that is more than `longest`."""
    search, now = Search.objects.filter(pk=search_id), timezone.now()
    clock = search.select_for_update().values_list("clock", flat=True).get()
    passed = (now - clock).total_seconds() if clock else 0
    search.update(clock=now, seconds=F("seconds") + (passed if 0 < passed <= longest else 0))
