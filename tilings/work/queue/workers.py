"""The middleware that makes a dramatiq worker one of ours, and the running of such a worker inside any process."""

import gc
import logging
import os
import sys
import threading
from collections.abc import Iterable
from contextlib import suppress
from typing import Self

import dramatiq
from django.conf import settings
from django.db.models import QuerySet
from dramatiq.worker import ConsumerThread, WorkerThread

from searchcore.search import prepare_kernel

from ...config.broker import link
from ...models import Search
from . import heartbeat, turns
from .actors import broker_with_actors
from .claims import Claim
from .pool import Pool, Queue

SEARCHING = {Queue.NEWCOMERS, Queue.SEARCHES}
ANALYSING = {Queue.ANALYSES, Queue.SURVEYS}
QUICK_STOP = 25  # milliseconds between the looks of an idle thread whether it should stop
LAST_WORDS = 30_000  # milliseconds that jobs have to hand back their work

logger = logging.getLogger(__name__)


class Workers(dramatiq.Middleware):
    """`threads` workers with `memory` bytes each, for all searches or `only` some. Pages go before `polite` ones.

    As a context manager it runs them. As the middleware of a broker, it joins the worker that `dramatiq` starts.
    Workers that are `lasting` sleep longer while idle, and take a second to stop.
    """

    current: "Workers | None" = None  # those of this process, for the pages to ask

    def __init__(
        self,
        threads: int,
        memory: int,
        only: QuerySet[Search] | None = None,
        polite: bool = False,
        lasting: bool = False,
    ) -> None:
        self.pool = Pool(threads, memory, only)
        self.polite = polite
        self.lasting = lasting
        self.failure = ""  # why the workers cannot run
        self._ready = threading.Event()
        self._heartbeat = threading.Thread(target=self._warm_up_and_beat, name="heartbeat", daemon=True)

    def __enter__(self) -> Self:
        if self.pool.threads:
            worker = self._make_worker(SEARCHING | ANALYSING if self.pool.for_all else SEARCHING, self.pool.threads)
            worker.broker.add_middleware(self)
            worker.start()
        return self

    def __exit__(self, *_: object) -> None:
        """Running jobs store what they have found, and hand back the rest."""
        if self.pool.threads:
            self.pool.workers[Queue.SEARCHES].stop(LAST_WORDS)

    def _make_worker(self, queues: Iterable[str], threads: int) -> dramatiq.Worker:
        """A worker with a broker of its own. That of a command is private, since it takes no other work."""
        worker = dramatiq.Worker(broker_with_actors(self.pool.for_all), queues=set(queues), worker_threads=threads)
        worker.queue_prefetch = threads
        if not self.lasting:
            worker.worker_timeout = QUICK_STOP
        return worker

    def before_worker_boot(self, broker: dramatiq.Broker, worker: dramatiq.Worker) -> None:
        """Keep the worker's threads for searches, and give analyses, which mostly wait for their process, one more."""
        pool = self.pool
        asked = worker.consumer_whitelist or SEARCHING | ANALYSING
        worker.consumer_whitelist = {"none"}  # An empty list would mean all.
        if not SEARCHING.isdisjoint(asked):
            pool.threads = worker.worker_threads
            worker.consumer_whitelist = set(SEARCHING)
            worker.queue_prefetch = pool.threads  # It should not sit on messages that an idle process could take.
            pool.workers |= dict.fromkeys(SEARCHING, worker)
        if not ANALYSING.isdisjoint(asked):
            queues = ANALYSING if settings.SURVEY else {Queue.ANALYSES}
            pool.workers |= dict.fromkeys(queues, self._make_worker(queues, threads=1))
        Workers.current = self
        Pool.current = pool
        if redis := link():
            from .relay import Relay

            Relay(pool, redis).start()
        if analysing := pool.workers.get(Queue.ANALYSES):
            analysing.start()
        self._heartbeat.start()

    def _warm_up_and_beat(self) -> None:
        try:
            prepare_kernel()
        except Exception as error:
            logger.exception("The search kernel cannot be loaded.")
            self.failure = f"The search kernel cannot be loaded: {error}"
            return
        gc.freeze()  # Or every full collection would go through all of numba and Django, for a tenth of a second.
        self._ready.set()
        heartbeat.beat(self.pool)

    def after_consumer_thread_boot(self, broker: dramatiq.Broker, thread: ConsumerThread) -> None:
        """Take no message before the kernel is there."""
        self._ready.wait()

    def after_worker_thread_boot(self, broker: dramatiq.Broker, thread: threading.Thread) -> None:
        """Lower the thread's priority, which its jobs inherit. Only on Linux does a thread have one of its own."""
        if self.polite and sys.platform == "linux":
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 10)

    def before_worker_shutdown(self, broker: dramatiq.Broker, worker: dramatiq.Worker) -> None:
        """Tell all jobs to hand back their work, which dramatiq then waits for."""
        for each in set(self.pool.workers.values()):
            threads: list[ConsumerThread | WorkerThread] = [*each.consumers.values(), *each.workers]
            for thread in threads:  # dramatiq would stop one group after the other, and wait a second for each.
                thread.stop()
        self.pool.stopping.set()
        self.pool.changed.set()
        self._ready.set()
        self.pool.analyst.stop()

    def after_worker_shutdown(self, broker: dramatiq.Broker, worker: dramatiq.Worker) -> None:
        """Let the jobs that are set aside hand back their work, and take this process off the list of workers."""
        if analysing := self.pool.workers.get(Queue.ANALYSES):
            analysing.stop(LAST_WORDS)
        for claim in list(Claim.active):
            turns.give(claim.job.pk)
        self._heartbeat.join()
        self.pool.forget()
        Workers.current = Pool.current = None
