"""One job, from its claim to the transaction that stores what came of it.

The database is the only truth. A worker holds a job by a lease that it keeps renewing, so the job of a dead
worker becomes free again. Only the current holder can store anything, so no work counts twice.
"""

import logging
import math
import time
import uuid
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import timedelta

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from searchcore.search.methods import Method, explain
from searchcore.search.units import Order, Outcome, Unit, deal, first_units, write_choice

from . import catalogue, drawing
from .models import Job, Search, Tally

LEASE = timedelta(seconds=8)
HEARTBEAT = 0.5  # seconds between renewals, which is also how soon a stop is noticed
SLICE = 0.5  # seconds after which a job stores its findings and hands back the rest
SHORT_SLICE = 0.05  # the same while a worker is idle
PAUSE = 0.25  # A longer time in which no job of a search runs is not part of its seconds.
UNITS_PER_JOB = 256
ILLUSTRATED_CLASSES = 24  # whose first rule is stored at once
ILLUSTRATING_SECONDS = 2

logger = logging.getLogger(__name__)


class Claim:
    """A job that this worker holds. `idle` counts the workers without one; `stopping` ends it early."""

    def __init__(self, job: Job, idle: Callable[[], int], stopping: Callable[[], bool]) -> None:
        self.job, self.search, self.idle, self.stopping = job, job.search, idle, stopping
        self.began = self.renewed = time.monotonic()
        self.regions = 0  # that have been added to the search's

    @staticmethod
    def take(job_id: int, idle: Callable[[], int], stopping: Callable[[], bool]) -> "Claim | None":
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
        return Claim(job, idle, stopping)

    def work(self, method: Method) -> None:
        try:
            if self.job.kind == Job.Kind.PLAN:
                self.hand_in(Outcome(remaining=first_units(self.search.problem)))
            elif self.job.kind == Job.Kind.EXPLORE:
                self.hand_in(method.run(self.search.problem, [Unit(*unit) for unit in self.job.units], self.watch))
            else:
                self.conclude()
        except Exception as error:
            logger.exception("The search for %s failed.", self.search)
            with transaction.atomic():
                if self.held().update(holder=None, lease_until=None):
                    message = f"{type(error).__name__}: {error}"
                    self.searched().update(state=Search.State.FAILED, error=message)

    def held(self) -> QuerySet[Job]:
        return Job.objects.filter(pk=self.job.pk, holder=self.job.holder)

    def searched(self) -> QuerySet[Search]:
        return Search.objects.filter(pk=self.search.pk)

    def watch(self, regions: int) -> Order:
        if self.stopping() or (time.monotonic() - self.renewed > HEARTBEAT and not self.renew(regions)):
            return Order.DROP
        age = time.monotonic() - self.began
        return Order.HAND_BACK if age > SLICE or (age > SHORT_SLICE and self.idle()) else Order.GO_ON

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
        hands = deal(units, max(1 + self.idle(), math.ceil(len(units) / UNITS_PER_JOB)))
        Job.objects.bulk_create(
            Job(search=self.search, kind=Job.Kind.EXPLORE, units=hand, share=sum(unit.share for unit in hand))
            for hand in hands
        )
        if not hands and not self.search.jobs.exists():
            Job.objects.create(search=self.search, kind=Job.Kind.CONCLUDE)

    def conclude(self) -> None:
        tallies = (row.exact for row in self.search.tallies.exclude(results="0"))
        reason = explain(self.search.problem, self.search.classes.exists(), tallies)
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
