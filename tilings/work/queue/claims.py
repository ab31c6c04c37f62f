"""The hold of a worker on a job of any kind, from taking it to giving it back.

A job is held by a lease, which the process's heartbeat renews, so the job of a dead worker becomes free again. Only
the present holder can store anything, so no work counts twice, however often its message comes.
"""

import logging
import time
import uuid
from abc import ABC, abstractmethod
from collections.abc import Callable
from datetime import timedelta
from typing import ClassVar

from django.db import transaction
from django.db.models.functions import Now

from searchcore.search import Interrupted

from ...config import outages
from ...models import Job, JobQuerySet
from .pool import Pool

LEASE = timedelta(seconds=8)
RENEWAL = 0.5  # seconds between renewals, which is also about how soon a pause is noticed
MAX_FAILURES = 4  # of one job in a row

logger = logging.getLogger(__name__)


class Claim(ABC):
    """A job that this worker holds. Each kind of work says how it is done, and what giving it up means."""

    active: ClassVar[set["Claim"]] = set()  # those that this process is working on

    def __init__(self, job: Job, pool: Pool) -> None:
        self.job = job
        self.pool = pool
        self.renewed = time.monotonic()
        self.dropped = False  # whether it is no longer wanted, or no longer ours

    @abstractmethod
    def run(self) -> None:
        """Do the work, and delete the job in the transaction that stores it. Raise `Interrupted` to give it back."""

    @abstractmethod
    def give_up(self, message: str) -> None:
        """Record that the job has failed for good."""

    def take(self) -> bool:
        """Take the lease, unless another worker has been quicker."""
        job = self.job
        unchanged = Job.objects.free().filter(pk=job.pk, holder=job.holder)
        abandoned = job.holder is not None
        job.failures += abandoned
        job.holder = uuid.uuid4()
        lease = {"holder": job.holder, "lease_until": Now() + LEASE, "sent": None, "failures": job.failures}
        if not unchanged.update(**lease):
            return False
        if abandoned:
            logger.warning("The lease on %s has run out. Its work will be done again.", job)
        if job.failures >= MAX_FAILURES:
            self.fail(f"{job.failures} workers in a row have stopped answering in the middle of one job.")
        return job.failures < MAX_FAILURES

    def work(self) -> None:
        """Run the job. What it raises is passed on for dramatiq to retry, until it has failed too often."""
        Claim.active.add(self)
        try:
            self.run()
        except Exception as error:
            if isinstance(error, Interrupted) or outages.notice(error):  # Neither is the job's fault.
                self._insist(self.give_back)
                return
            self.job.failures += 1
            self._insist(self.fail, f"{type(error).__name__}: {error}")
            if self.job.failures < MAX_FAILURES:
                raise
        finally:
            Claim.active.remove(self)

    def held(self) -> JobQuerySet:
        """The job's row, or nothing if it has passed to another worker."""
        return Job.objects.filter(pk=self.job.pk, holder=self.job.holder)

    def renew(self) -> None:
        """Extend the lease if that is due, and notice if the job is no longer wanted or no longer ours."""
        if time.monotonic() - self.renewed > RENEWAL:
            self.renewed = time.monotonic()
            self.dropped |= not self.held().current().update(lease_until=Now() + LEASE)

    def give_back(self) -> None:
        """Leave the job as it was, for a new message."""
        self.held().update(holder=None, lease_until=None, sent=None)

    @transaction.atomic
    def fail(self, message: str) -> None:
        """Let go of the job after a failure, and give it up if that was one too many."""
        if self.job.failures >= MAX_FAILURES and self.held().exists():
            logger.error("Giving up %s: %s", self.job, message)
            self.give_up(message)
        # If the job came with a message, dramatiq will deliver that again.
        self.held().update(holder=None, lease_until=None, sent=self.job.sent, failures=self.job.failures)

    def _insist(self, write: Callable[..., None], *arguments: object) -> None:
        """Write to the database, after its outage if need be. A lease that ran out would be held against the job."""
        while True:
            try:
                return write(*arguments)
            except Exception as error:
                if not outages.notice(error) or self.pool.stopping.wait(1):
                    raise
