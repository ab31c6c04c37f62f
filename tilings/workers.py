"""dramatiq workers inside this process.

Their queue is in memory and dies with the process, so a message only says "look at this job", and a
dispatcher keeps finding the jobs in the database. That is all it takes to resume after a restart.
"""

import logging
import threading
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import ClassVar, Self

import dramatiq
from django.db import DatabaseError, close_old_connections, connection
from django.db.models import Case, F, Q, When
from dramatiq.brokers.stub import StubBroker

from searchcore.search.methods import Method, make_method

from .jobs import NEWCOMER_SECONDS, Claim
from .models import Job, Search

POLL = 0.25  # seconds between looks at the database when nothing happens here
_NEWCOMER = Q(search__seconds__lt=NEWCOMER_SECONDS)

logger = logging.getLogger(__name__)


class Workers:
    """`threads` workers with `memory` bytes each, for all searches or for `only` one."""

    current: ClassVar["Workers | None"] = None  # those of this process, for the pages to ask

    def __init__(self, threads: int, memory: int, only: Search | None = None) -> None:
        self.threads, self.memory = threads, memory
        self.jobs = Job.objects.filter(search=only) if only else Job.objects.all()
        self.loaded = 0.0  # the share of the kernel that is compiled
        self.failure = ""  # why the workers cannot run
        self._sent: set[int] = set()
        self._methods: dict[str, list[Method]] = defaultdict(list)  # idle, with their memos
        self._lock = threading.Lock()
        self._wake, self._stopping = threading.Event(), threading.Event()
        broker = StubBroker(middleware=[])
        self._actor = dramatiq.actor(actor_name="run_job", broker=broker)(self._run_job)
        self._worker = dramatiq.Worker(broker, worker_threads=threads, worker_timeout=50)
        self._dispatcher = threading.Thread(target=self._dispatch, name="dispatcher", daemon=True)

    def __enter__(self) -> Self:
        Workers.current = self
        self._worker.start()
        self._dispatcher.start()
        return self

    def __exit__(self, *_: object) -> None:
        """Running jobs store what they have found, and hand back the rest."""
        Workers.current = None
        self._stopping.set()
        self._wake.set()
        if self.loaded == 1:  # Compiling cannot be interrupted, and need not be waited for.
            self._dispatcher.join()
        self._worker.stop()

    def wake(self) -> None:
        self._wake.set()

    def idle(self) -> int:
        return self.threads - len(self._sent)

    def is_stopping(self) -> bool:
        return self._stopping.is_set()

    def newcomer_waits(self, search: Search) -> bool:
        return not self.idle() and self.jobs.claimable().filter(_NEWCOMER).exclude(search=search).exists()

    @contextmanager
    def method(self, name: str) -> Iterator[Method]:
        """Lend the searcher that was used last, whose memo is the most likely to help."""
        with self._lock:
            method = self._methods[name].pop() if self._methods[name] else make_method(name, self.memory)
        yield method
        with self._lock:
            self._methods[name].append(method)

    def _dispatch(self) -> None:
        try:
            from searchcore.search.solver import load_kernel

            load_kernel(lambda share: setattr(self, "loaded", share))
        except Exception as error:
            logger.exception("The search kernel cannot be loaded.")
            self.failure = f"The search kernel cannot be loaded: {error}"
            return
        self.loaded = 1
        while not self._stopping.is_set():
            self._wake.clear()
            try:
                self._send()
            except DatabaseError:
                logger.exception("The jobs cannot be read; trying again.")
                connection.close()
            self._wake.wait(POLL)
        connection.close()

    def _send(self) -> None:
        """One message for each idle worker: newcomers first, then the search that has waited longest."""
        with self._lock:
            sent = set(self._sent)
        order = Case(When(_NEWCOMER, 0), default=1), F("search__clock").asc(nulls_first=True), "pk"
        waiting = self.jobs.claimable().exclude(pk__in=sent).order_by(*order)
        ids = list(waiting.values_list("pk", flat=True)[: self.threads - len(sent)])
        with self._lock:
            self._sent.update(ids)
            if not ids and not sent:
                self._methods.clear()  # An idle server gives its memory back.
        for job_id in ids:
            self._actor.send(job_id)

    def _run_job(self, job_id: int) -> None:
        close_old_connections()
        try:
            if claim := Claim.take(job_id, self):
                claim.work()
        finally:
            with self._lock:
                self._sent.discard(job_id)
            self._wake.set()
