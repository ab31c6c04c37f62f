"""The one thread of a worker process that looks at the database by the clock, so that no work has to."""

import logging
import os
import socket
import threading
import time
from contextlib import suppress
from datetime import timedelta

from django.db import Error, connection
from django.db.models import Q
from django.db.models.functions import Now

from searchcore.search import UNIT_FORMAT_VERSION, kernel_is_compiling

from ... import __version__
from ...config import outages
from ...config.broker import ANALYSES, SEARCHES
from ...models import Job, Search, Worker
from .actors import OVERDUE, send_analyses, send_due, send_survey
from .pool import Pool

BEAT = 0.4  # seconds between two looks while any search runs, which is also how soon a pause is noticed
SLOW_BEAT = 1.5  # and while none does
REPORT = 1.0  # at least, between two signs of life
UNHEARD = timedelta(seconds=0.1)  # A thread that is idle would have taken a message by then, if it could see it.

logger = logging.getLogger(__name__)


class Heartbeat(threading.Thread):
    """Keeps the pool's leases, tells its jobs what has changed, and sends again what is overdue."""

    def __init__(self, pool: Pool) -> None:
        super().__init__(name="heartbeat", daemon=True)
        self.pool = pool
        self._reported = self._sent = 0.0
        self._trouble = ""

    def run(self) -> None:
        """Beat until the pool stops, also across outages of the database."""
        pool = self.pool
        while not pool.stopping.is_set():
            pool.changed.clear()
            try:
                searching = self._beat()
                outages.database.end()
                pool.changed.wait(BEAT if searching or pool.claims else SLOW_BEAT)
            except Exception as error:
                if not outages.notice(error) and repr(error) != self._trouble:
                    self._trouble = repr(error)
                    logger.exception("The workers cannot look after their jobs.")
                pool.stopping.wait(REPORT)
        with suppress(Error):
            Worker.objects.filter(pk=pool.id).delete()
        connection.close()

    def _beat(self) -> bool:
        """Whether any search is running."""
        pool = self.pool
        if time.monotonic() - self._reported > REPORT:
            self._report()
        largest = pool.count_spare()
        searching = bool(largest) or pool.spare < pool.threads + pool.others
        if claims := list(pool.claims):
            wanted = Q(search=None) | Q(search__state=Search.State.RUNNING)
            holders = dict(Job.objects.filter(wanted, pk__in=[c.job.pk for c in claims]).values_list("pk", "holder"))
            for claim in claims:
                claim.asked_to_share = claim.job.pk in largest
                if holders.get(claim.job.pk) != claim.job.holder:
                    claim.dropped = True
                claim.keep()
        self._resend(searching)
        if not searching:
            pool.forget()
        pool.analyst.tidy()
        return searching

    def _resend(self, searching: bool) -> None:
        pool, on_time = self.pool, time.monotonic() - self._sent > REPORT
        if on_time:
            self._sent = time.monotonic()
        if searching and pool.threads and (on_time or pool.is_idle(SEARCHES)):
            send_due(pool.jobs.wanted(), UNHEARD if pool.is_idle(SEARCHES) else OVERDUE)
        if ANALYSES in pool.workers and (on_time or not searching):
            overdue = UNHEARD if pool.is_idle(ANALYSES) else OVERDUE
            send_analyses(overdue)
            if not searching and pool.is_idle(ANALYSES):
                send_survey(overdue)

    def _report(self) -> None:
        pool, self._reported = self.pool, time.monotonic()
        busy = sum(claim.job.search_id is not None for claim in list(pool.claims))
        state = {"busy": busy, "compiling": kernel_is_compiling(), "seen": Now()}
        if not Worker.objects.filter(pk=pool.id).update(**state):
            Worker.objects.exclude(pk__in=Worker.objects.alive()).delete()
            own = {"version": __version__, "unit_format": UNIT_FORMAT_VERSION, "for_all": pool.for_all}
            name = f"{socket.gethostname()}, process {os.getpid()}"
            Worker.objects.create(pk=pool.id, name=name, threads=pool.threads, **own, **state)
            pool.call_for_work()
        others = Worker.objects.alive().filter(unit_format__gte=UNIT_FORMAT_VERSION).exclude(pk=pool.id)
        threads = dict(others.values_list("pk", "threads"))
        pool.peers, pool.others = list(threads), sum(threads.values())
