"""The hold of a worker on a job of any kind, from taking it to giving it back.

A job is held by a lease, which the process's heartbeat renews, so the job of a dead worker becomes free again. Only
the present holder can store anything, so no work counts twice, however often its message comes.
"""

import logging
import time
import uuid
from abc import ABC, abstractmethod
from datetime import timedelta
from typing import Self

from django.db import transaction
from django.db.models import QuerySet
from django.db.models.functions import Now

from searchcore.search import Interrupted

from ...config import outages
from ...models import Job, JobQuerySet
from .pool import Pool

LEASE = timedelta(seconds=8)
RENEWAL = 2.3  # seconds between renewals; a job that ends with its slice needs none
MAX_FAILURES = 4  # of one job in a row

logger = logging.getLogger(__name__)


class Claim(ABC):
    """A job that this worker holds. Each kind of work says how it is done, and what giving it up means."""

    def __init__(self, job: Job, pool: Pool) -> None:
        self.job, self.pool = job, pool
        self.began = self.renewed = time.monotonic()
        self.asked_to_share = self.dropped = False
        self.stranded = False  # by an outage of the database, and still to be given back

    @classmethod
    def take(cls, job_id: int, pool: Pool) -> Self | None:
        """Claim a job, unless it is gone, held, not wanted now, or written in a later format."""
        if (job := cls.wanted(pool).free().filter(pk=job_id).first()) is None:
            return None
        claim, row = cls(job, pool), Job.objects.free().filter(pk=job_id, holder=job.holder)
        abandoned, job.holder = job.holder is not None, uuid.uuid4()
        job.failures += abandoned
        with transaction.atomic():
            if not (claim.begin() and row.update(holder=job.holder, lease_until=Now() + LEASE, failures=job.failures)):
                return None
            if abandoned:
                logger.warning("The lease on %s has run out. Its work will be done again.", job)
            if job.failures >= MAX_FAILURES:
                claim.fail(f"{job.failures} workers in a row have stopped answering in the middle of one job.")
                return None
        return claim

    @classmethod
    @abstractmethod
    def wanted(cls, pool: Pool) -> JobQuerySet:
        """The jobs of this kind that the pool should do."""

    @abstractmethod
    def run(self) -> None:
        """Do the work, and delete the job in the transaction that stores it. Raise `Interrupted` to give it back."""

    @abstractmethod
    def give_up(self, message: str) -> None:
        """Record that the job, which nobody holds any more, has failed for good."""

    def begin(self) -> bool:
        """Called first in the transaction that takes the job. False leaves it alone."""
        return True

    def lock(self) -> object:  # noqa: B027
        """Lock what must be locked before the job's row."""

    def work(self) -> None:
        """Run the job. What it raises is passed on for dramatiq to retry, until it has failed too often."""
        self.pool.claims.add(self)
        try:
            try:
                self.run()
            except Interrupted:
                self.give_back()
            except Exception as error:
                if outages.is_outage(error):
                    raise
                self.job.failures += 1
                self.fail(f"{type(error).__name__}: {error}")
                if self.job.failures < MAX_FAILURES:
                    raise
        except Exception as error:
            self.stranded = outages.is_outage(error)
            raise
        finally:
            if not self.stranded:
                self.pool.claims.discard(self)

    def held(self) -> QuerySet[Job]:
        """The job's row, or nothing if it has passed to another worker."""
        return Job.objects.filter(pk=self.job.pk, holder=self.job.holder)

    def keep(self) -> None:
        """Renew the lease if that is due. A job that an outage has broken off is given back, and not blamed."""
        if self.stranded:
            self.give_back()
            self.pool.claims.discard(self)
        elif time.monotonic() - self.renewed > RENEWAL and not self.renew():
            self.dropped = True

    def renew(self) -> bool:
        """False if the work should end."""
        self.renewed = time.monotonic()
        return bool(self.held().update(lease_until=Now() + LEASE))

    def give_back(self) -> None:
        """Leave the job as it was, for a new message."""
        self.held().update(holder=None, lease_until=None, sent=None)

    @transaction.atomic
    def fail(self, message: str) -> None:
        """Let go of the job after a failure, and give it up if that was one too many."""
        self.lock()
        ours = self.held().update(holder=None, lease_until=None, failures=self.job.failures)
        if ours and self.job.failures >= MAX_FAILURES:
            logger.error("Giving up %s: %s", self.job, message)
            self.give_up(message)
