"""The one thread of a worker process that looks at the database by the clock, so that no work has to."""

import logging
import os
import socket
import time
from contextlib import closing, suppress
from datetime import timedelta

from django.db import Error, connection
from django.db.models.functions import Now

from searchcore.search import UNIT_FORMAT_VERSION, kernel_is_compiling

from ... import __version__
from ...config import outages
from ...models import Job, Worker
from .actors import OVERDUE, send_analyses, send_due
from .analysing import owe_survey
from .claims import Claim
from .pool import Pool, Queue

BEAT = 0.4  # seconds between two looks while any search runs
SLOW_BEAT = 1.5  # and while none does
REPORT = 1.0  # at least, between two signs of life
UNHEARD = timedelta(seconds=0.1)  # A thread that is idle would have taken a message by then, if it could see it.

logger = logging.getLogger(__name__)


def beat(pool: Pool) -> None:
    """Keep the pool's leases and send again what is overdue, until it stops. Outages of the database are waited out."""
    reported = 0.0
    trouble = ""
    while not pool.stopping.is_set():
        pool.changed.clear()
        try:
            if on_time := time.monotonic() - reported > REPORT:
                reported = time.monotonic()
                _report(pool)
            searching = _look_after_jobs(pool, on_time)
            outages.database.end()
            pool.changed.wait(BEAT if searching or Claim.active else SLOW_BEAT)
        except Exception as error:
            if not outages.notice(error) and repr(error) != trouble:
                trouble = repr(error)
                logger.exception("The workers cannot look after their jobs.")
            pool.stopping.wait(REPORT)
    with suppress(Error), closing(connection):
        Worker.objects.filter(pk=pool.id).delete()


def _look_after_jobs(pool: Pool, on_time: bool) -> bool:
    """Return whether any search is running."""
    pool.to_split = pool.count_spare()
    searching = bool(pool.to_split) or pool.spare < pool.all_threads
    claims = list(Claim.active)
    for claim in claims:
        claim.renew()
    if searching and pool.threads and (on_time or pool.is_idle(Queue.SEARCHES)):
        send_due(pool.jobs.wanted(), UNHEARD if pool.is_idle(Queue.SEARCHES) else OVERDUE)
    if Queue.ANALYSES in pool.workers and (on_time or not searching):
        overdue = UNHEARD if pool.is_idle(Queue.ANALYSES) else OVERDUE
        send_analyses(overdue)
        if Queue.SURVEYS in pool.workers and not (searching or claims) and owe_survey():
            send_due(Job.objects.free().filter(kind=Job.Kind.SURVEY), overdue)
    if not searching:
        pool.forget()
    pool.analyst.tidy()
    return searching


def _report(pool: Pool) -> None:
    """Give a sign of life, and look for those of the other processes."""
    in_hand = sum(claim.job.search_id is not None for claim in list(Claim.active))
    state = {"busy": min(in_hand, pool.threads), "compiling": kernel_is_compiling(), "seen": Now()}
    if not Worker.objects.filter(pk=pool.id).update(**state):
        Worker.objects.exclude(pk__in=Worker.objects.alive()).delete()
        own = {"version": __version__, "unit_format": UNIT_FORMAT_VERSION, "for_all": pool.for_all}
        name = f"{socket.gethostname()}, process {os.getpid()}"
        Worker.objects.create(pk=pool.id, name=name, threads=pool.threads, **own, **state)
    others = Worker.objects.alive().filter(unit_format__gte=UNIT_FORMAT_VERSION).exclude(pk=pool.id)
    pool.peers = dict(others.values_list("pk", "threads"))
