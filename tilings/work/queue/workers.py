"""The dramatiq workers of this process.

A message wakes a worker, which then takes the most urgent job in the database, and the next, until none is left.
A sweeper sends such messages whenever there is a free job and an idle worker here. That is all it takes to go
on after a lease has run out, or after this process, the broker or the database has restarted.
"""

import gc
import logging
import os
import socket
import sys
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import ClassVar, Self

import dramatiq
from django.db import Error, close_old_connections, connection
from django.db.models import Case, Q, QuerySet, Sum, When
from django.db.models.functions import Coalesce, Now

from searchcore.search import UNIT_FORMAT_VERSION, MemoExchange, Method, make_method, prepare_kernel

from ... import __version__
from ...config import broker
from ...models import Job, Search, Sweep, Worker
from ..analyses.analyst import Analyst
from .jobs import NEWCOMER_SECONDS, SLICE, Claim

POLL = 0.25  # seconds between the sweeper's looks at the database when nothing happens here
REPORT = 1.0  # between this process's signs of life
RECOUNT = 0.03  # between counts of the idle workers elsewhere
QUEUE_POLL = 20  # milliseconds
_NEWCOMER = Q(search__seconds__lt=NEWCOMER_SECONDS, search__sweep=None)
_TURN = Coalesce("search__sweep__turn", "search__clock")
_URGENCY = Case(When(_NEWCOMER, 0), default=1), _TURN.asc(nulls_first=True), "search__seconds", "pk"

logger = logging.getLogger(__name__)


class Workers:
    """`threads` workers with `memory` bytes each, for all searches or `only` some. Pages go before `polite` ones."""

    current: ClassVar["Workers | None"] = None  # those of this process, for the pages to ask

    def __init__(self, threads: int, memory: int, only: QuerySet[Search] | None = None, polite: bool = False) -> None:
        self.threads, self.memory, self.polite, self.for_all = threads, memory, polite, only is None
        self.jobs = Job.objects.all() if only is None else Job.objects.filter(search__in=only)
        self.loaded = 0.0  # the share of the kernel that is compiled
        self.failure = ""  # why the workers cannot run
        self._id, self._busy = uuid.uuid4(), 0
        self._others = 0  # the threads of other processes that could take our jobs
        self._spare, self._counted, self._reported = 0, 0.0, 0.0
        self._methods: dict[tuple[int, str], Method] = {}  # by thread and name
        self._team = MemoExchange()
        self._lock = threading.Lock()
        self._wake, self._stopping = threading.Event(), threading.Event()
        self._broker = broker.make_broker(shared=self.for_all)
        dramatiq.actor(actor_name=broker.ACTOR, broker=self._broker)(self._work)
        self._broker.delay_queues.clear()  # Nothing is ever delayed, so that queue need not be polled.
        self._worker = dramatiq.Worker(self._broker, worker_threads=threads, worker_timeout=QUEUE_POLL)
        self._worker.queue_prefetch = threads  # A busy process takes no message that an idle one could use.
        self._sweeper = threading.Thread(target=self._sweep, name="sweeper", daemon=True)
        self._analyst = Analyst(lambda: self.loaded == 1)

    def __enter__(self) -> Self:
        Workers.current = self
        if self.threads:
            broker.listeners.add(self._wake.set)
            self._sweeper.start()
            if self.for_all:
                self._analyst.start()
        return self

    def __exit__(self, *_: object) -> None:
        """Running jobs store what they have found, and hand back the rest."""
        Workers.current = None
        broker.listeners.discard(self._wake.set)
        self._stopping.set()
        self._wake.set()
        if self._analyst.is_alive():
            self._analyst.stop()
        if self.loaded == 1:  # Compiling cannot be interrupted, and need not be waited for.
            self._sweeper.join()
            while self._busy:
                time.sleep(0.01)
            self._worker.stop(timeout=1000)  # With the broker away, dramatiq would wait for ever to acknowledge.
        with suppress(Error):
            Worker.objects.filter(pk=self._id).delete()

    def idle(self) -> int:
        """How many threads, here and in other processes, have no job."""
        if self._others and time.monotonic() - self._counted > RECOUNT:
            threads, self._counted = self.threads + self._others, time.monotonic()
            self._spare = threads - Job.objects.wanted().values("pk")[:threads].count()
        return max(self.threads - self._busy, self._spare if self._others else 0)

    def is_stopping(self) -> bool:
        """Whether the `with` block is being left."""
        return self._stopping.is_set()

    def newcomer_waits(self, search: Search) -> bool:
        """Whether another search that has hardly run yet finds no free worker."""
        return not self.idle() and self.jobs.claimable().filter(_NEWCOMER).exclude(search=search).exists()

    @contextmanager
    def method(self, name: str) -> Iterator[Method]:
        """This thread's searcher, whose memo knows the neighbours of its units. One that fails is not kept."""
        key = threading.get_ident(), name
        method = self._methods.pop(key, None) or make_method(
            name, self.memory, self._team if self.threads > 1 else None
        )
        yield method
        self._methods[key] = method

    def _work(self) -> None:
        if self.polite and sys.platform == "linux":  # Only there does a thread have a priority of its own.
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 10)
        with self._lock:
            self._busy += 1
        try:
            close_old_connections()
            while not self.is_stopping() and (claim := self._claim()):
                claim.work()
        except Error as error:
            _lost_database(error)
        finally:
            with self._lock:
                self._busy -= 1
            if self.is_stopping():
                connection.close()

    def _claim(self) -> Claim | None:
        """Newcomers first, then the search or sweep that has waited longest. Others are woken once we have ours."""
        while waiting := list(self.jobs.claimable().order_by(*_URGENCY).values_list("pk", "search")[:64]):
            for taken, (job, search) in enumerate(waiting, 1):
                if claim := Claim.take(job, search, self):
                    self._spare, self._counted = 0, 0
                    if claim.search.sweep_id:  # Its short jobs go on until together they have had a slice.
                        Sweep.objects.filter(pk=claim.search.sweep_id).update(turn=Now() - timedelta(seconds=SLICE))
                    if wanted := min(len(waiting) - taken, self.threads - self._busy + self._others):
                        broker.announce(wanted)
                    return claim
        return None

    def _sweep(self) -> None:
        try:
            prepare_kernel()
        except Exception as error:
            logger.exception("The search kernel cannot be loaded.")
            self.failure = f"The search kernel cannot be loaded: {error}"
            return
        gc.freeze()  # Or every full collection would go through all of numba and Django, for a tenth of a second.
        self._worker.start()
        self.loaded, self._reported = 1, 0
        while not self.is_stopping():
            self._wake.clear()
            try:
                self._report()
                if (free := self.threads - self._busy) and (jobs := self.jobs.claimable().values("pk")[:free].count()):
                    broker.send(self._broker, jobs)
                elif not self._busy and not self.jobs.wanted().exists():
                    self._methods.clear()  # An idle server gives its memory back.
                    self._team = MemoExchange()
            except Error as error:
                _lost_database(error)
                self._stopping.wait(REPORT)
            self._wake.wait(POLL)
        connection.close()

    def _report(self) -> None:
        if time.monotonic() - self._reported < REPORT:
            return
        self._reported = time.monotonic()
        state = {"busy": self._busy, "loaded": self.loaded, "seen": Now()}
        if not Worker.objects.filter(pk=self._id).update(**state):
            Worker.objects.exclude(pk__in=Worker.objects.alive()).delete()
            own = {
                "version": __version__,
                "unit_format": UNIT_FORMAT_VERSION,
                "threads": self.threads,
                "for_all": self.for_all,
            }
            Worker.objects.create(pk=self._id, name=f"{socket.gethostname()}, process {os.getpid()}", **own, **state)
        others = (
            Worker.objects.alive()
            .filter(for_all=True, loaded=1, unit_format__gte=UNIT_FORMAT_VERSION)
            .exclude(pk=self._id)
        )
        self._others = others.aggregate(threads=Sum("threads"))["threads"] or 0


def _lost_database(error: Error) -> None:
    logger.warning("The database cannot be used just now: %s", str(error).partition("\n")[0])
    connection.close()
