"""What the jobs of searches, hunts and finds share: their turns, and the time that is charged for them.

Every transaction locks the search's row before any job's, so that exactly one of them sees the last job go.
"""

import logging
import time
from datetime import timedelta
from typing import Generic, TypeVar, cast

from django.db import transaction
from django.db.models import Sum
from django.db.models.functions import Now

from searchcore.search import Interrupted

from ...accounts import quotas
from ...models import Job, Search
from . import turns
from .claims import Claim
from .pool import Pool, Queue

NEWCOMER_SECONDS = 2  # A search goes first until it has run this long, so small ones never wait for large ones.
TURN = 2.5  # seconds after which a job that has not ended is set aside
SHORT_TURN = 0.3  # the same while a newcomer waits
MOST_SET_ASIDE = 2  # jobs for each thread, since they keep their memory
PUT_OFF = timedelta(seconds=4)  # for a job that has found no room among those
PAUSE = 0.25  # A longer time in which no job of a search runs is not part of its seconds.
MOMENTS = 24  # in the history, for each time that a search's seconds grow by the factor e

S = TypeVar("S", bound=Search)

logger = logging.getLogger(__name__)


class TimedClaim(Claim, Generic[S]):
    """A job of a `Search` row of any kind."""

    def __init__(self, job: Job, pool: Pool) -> None:
        super().__init__(job, pool)
        self.search = cast(S, job.search)
        self.began = time.monotonic()  # its present turn
        self.regions = 0  # so far
        self.counted = 0  # of those, the ones that have been added to the search's
        self.budget_used = 0.0
        self.quota_used = 0.0
        self.crowded_out = False

    def lock(self) -> S | None:
        """The search's row as it is now, locked for this transaction."""
        return cast(S, Search.objects.select_for_update(no_key=True).filter(pk=self.search.pk).first())

    @transaction.atomic
    def take(self) -> bool:
        """Also begin the job's first turn."""
        return self.begin() and super().take()

    def begin(self) -> bool:
        """Start a turn and the search's clock. False if the search has been stopped meanwhile."""
        if (search := self.lock()) is None:
            return False
        self._advance(search, has_run=search.jobs.running().exists())
        self.search.seconds = search.seconds
        self.began = time.monotonic()
        return search.is_running

    @property
    def age(self) -> float:
        """The seconds of its present turn."""
        return time.monotonic() - self.began

    @property
    def must_stop(self) -> bool:
        """Whether the work should end at once, even if some of it is lost."""
        return self.dropped or self.crowded_out or self.pool.stopping.is_set()

    @property
    def is_in_the_way(self) -> bool:
        """Whether a newcomer waits for a thread, and this search is none itself."""
        is_newcomer = self.search.seconds < NEWCOMER_SECONDS and not self.search.sweep_id
        return not is_newcomer and self.pool.has_urgent_message(Queue.SEARCHES)

    def make_way(self) -> None:
        """Set the job aside if its turn is over and there is room for it."""
        if self.must_stop or self.age < (SHORT_TURN if self.is_in_the_way else TURN):
            return
        in_hand = sum(isinstance(claim, TimedClaim) for claim in list(Claim.active))
        is_first_turn = not self.quota_used
        if is_first_turn and in_hand > MOST_SET_ASIDE * self.pool.threads:
            self.crowded_out = True
        else:
            self.set_aside()

    def set_aside(self) -> None:
        """Wait for the job's next turn. The time in between is not charged."""
        with transaction.atomic():
            search = self.lock()
            if search and self.held().update(sent=Now()):
                self.count(search)
        turns.wait(self.job.pk)
        with transaction.atomic():
            self.dropped |= not (self.begin() and self.held().update(sent=None))

    def report(self) -> None:
        """Called now and then by work that cannot be split."""
        self.make_way()
        if self.must_stop:
            raise Interrupted

    def finish(self) -> S | None:
        """Delete the job, in the transaction that stores what came of it. Return its search, unless it was not ours."""
        if (search := self.lock()) and self.held().delete()[0]:
            return search
        logger.info("A job of search %d is no longer ours. Its findings are left out.", self.search.pk)
        return None

    @transaction.atomic
    def give_back(self) -> None:
        """Also give back the time of the work that is lost, unless it is lost because its search was stopped."""
        if (search := self.lock()) and search.is_running:
            search.seconds = max(0, search.seconds - self.budget_used)
            search.save(update_fields=["seconds"])
            if self.search.owner:
                quotas.charge(self.search.owner, -self.quota_used)
        self.held().update(holder=None, sent=None, lease_until=Now() + PUT_OFF if self.crowded_out else None)

    def give_up(self, message: str) -> None:
        """Mark the search as failed. Its jobs stay, so that it can be retried."""
        Search.objects.filter(pk=self.search.pk).update(state=Search.State.FAILED, error=message)

    def count(self, search: S) -> None:
        """At the end of a turn, add its regions and its time to a locked search, and to its owner's usage."""
        seconds = self.age
        self.quota_used += seconds
        if self.search.owner and not quotas.charge(self.search.owner, seconds) and search.is_running:
            search.state = Search.State.SPENT
            search.over_quota = True
        search.regions += self.regions - self.counted
        self.counted = self.regions
        self._advance(search, has_run=True)

    def _advance(self, search: S, has_run: bool) -> None:
        """Move the clock of a locked search to the present, and stop the search if its budget is spent."""
        now = Search.objects.values_list(Now(), flat=True).get(pk=search.pk)
        passed = max(0, (now - search.clock).total_seconds()) if search.clock else 0
        search.clock = now
        if has_run or passed <= PAUSE:
            search.seconds += passed
            self.budget_used += passed
        _record_moment(search)
        if search.is_running and search.budget is not None and search.seconds >= search.budget:
            search.state = Search.State.SPENT
            logger.info("Search %d has run out of time, after %.0f s.", search.pk, search.seconds)
        search.save(update_fields=["clock", "regions", "seconds", "history", "state", "over_quota"])


def _record_moment(search: Search) -> None:
    """Add the present to a search's history. The latest moment is always fresh, and the earlier ones thin out."""
    last = search.history[-1][0] if search.history else 0
    if search.seconds - last > max(0.4, min(last / MOMENTS, 10)):
        left = search.jobs.aggregate(left=Sum("share"))["left"] or 0
        if len(search.history) > 1 and last - search.history[-2][0] < last / MOMENTS:
            search.history.pop()
        search.history.append([search.seconds, search.regions, max(0, 1 - left)])
