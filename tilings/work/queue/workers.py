"""The middleware that makes a dramatiq worker one of ours, and the running of such a worker inside any process."""

import gc
import logging
import os
import sys
import threading
from collections.abc import Set
from contextlib import suppress
from typing import Self

import dramatiq
from django.db import close_old_connections, connection
from django.db.models import QuerySet
from dramatiq.worker import ConsumerThread

from searchcore.search import prepare_kernel

from ...config.broker import ANALYSIS_QUEUES, SEARCH_QUEUES, link, make_broker
from ...models import Search
from . import actors
from .heartbeat import Heartbeat
from .pool import Pool
from .relay import Relay

QUICK_STOP = 25  # milliseconds between the looks of an idle thread whether it should stop
LAST_WORDS = 30_000  # milliseconds that jobs have to hand back their work

logger = logging.getLogger(__name__)


class Connections(dramatiq.Middleware):
    """Treats a message as Django treats a request: it finds no stale connection to the database."""

    def before_process_message(self, broker: dramatiq.Broker, message: dramatiq.MessageProxy) -> None:
        """Drop this thread's connection if it is old or broken."""
        close_old_connections()

    def before_worker_thread_shutdown(self, broker: dramatiq.Broker, thread: threading.Thread) -> None:
        """Close this thread's connection."""
        connection.close()


class Workers(Connections):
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
        self.pool, self.polite, self.lasting = Pool(threads, memory, only), polite, lasting
        self.failure = ""  # why the workers cannot run
        self._ready = threading.Event()
        self._worker: dramatiq.Worker | None = None
        self._analysing: dramatiq.Worker | None = None
        self._heartbeat = Heartbeat(self.pool)

    def __enter__(self) -> Self:
        if self.pool.threads:
            queues = {*SEARCH_QUEUES, *(ANALYSIS_QUEUES if self.pool.for_all else ())}
            self._worker = self._make_worker(queues, self.pool.threads, self)
            self._worker.start()
        return self

    def __exit__(self, *_: object) -> None:
        """Running jobs store what they have found, and hand back the rest."""
        if self._worker:
            self._worker.stop(LAST_WORDS)

    def _make_worker(self, queues: Set[str], threads: int, middleware: dramatiq.Middleware) -> dramatiq.Worker:
        """A worker with a broker of its own. That of a command is private, since it takes no other work."""
        broker = make_broker(shared=self.pool.for_all)
        broker.add_middleware(middleware)
        for actor in actors.broker.actors.values():
            broker.declare_actor(actor)
        worker = dramatiq.Worker(broker, queues=set(queues), worker_threads=threads)
        worker.worker_timeout = worker.worker_timeout if self.lasting else QUICK_STOP
        return worker

    def before_worker_boot(self, broker: dramatiq.Broker, worker: dramatiq.Worker) -> None:
        """Keep the worker's threads for searches, and give analyses, which mostly wait for their process, one more."""
        pool, asked = self.pool, worker.consumer_whitelist or broker.get_declared_queues()
        worker.consumer_whitelist = set(SEARCH_QUEUES)
        if asked.isdisjoint(SEARCH_QUEUES):
            worker.consumer_whitelist, worker.worker_threads = {"none"}, 0
        # Priorities act only among the messages that a process has taken, and it should take none that must wait.
        worker.queue_prefetch = pool.threads = worker.worker_threads
        pool.workers = dict.fromkeys(SEARCH_QUEUES if pool.threads else (), worker)
        if not asked.isdisjoint(ANALYSIS_QUEUES):
            self._analysing = self._make_worker(set(ANALYSIS_QUEUES), 1, Connections())
            self._analysing.queue_prefetch = 1
            pool.workers |= dict.fromkeys(ANALYSIS_QUEUES, self._analysing)
        Workers.current, Pool.current = self, pool
        if redis := link():
            Relay(pool, redis).start()
        if self._analysing:
            self._analysing.start()
        threading.Thread(target=self._warm_up, name="warm-up", daemon=True).start()

    def _warm_up(self) -> None:
        try:
            prepare_kernel()
        except Exception as error:
            logger.exception("The search kernel cannot be loaded.")
            self.failure = f"The search kernel cannot be loaded: {error}"
            return
        gc.freeze()  # Or every full collection would go through all of numba and Django, for a tenth of a second.
        self._heartbeat.start()
        self._ready.set()

    def after_consumer_thread_boot(self, broker: dramatiq.Broker, thread: ConsumerThread) -> None:
        """Take no message before the kernel is there."""
        self._ready.wait()

    def after_worker_thread_boot(self, broker: dramatiq.Broker, thread: threading.Thread) -> None:
        """Lower the thread's priority. Only on Linux does a thread have one of its own."""
        if self.polite and sys.platform == "linux":
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 10)

    def before_worker_shutdown(self, broker: dramatiq.Broker, worker: dramatiq.Worker) -> None:
        """Tell all jobs to hand back their work, which dramatiq then waits for."""
        for each in set(self.pool.workers.values()):
            for consumer in each.consumers.values():  # dramatiq would stop them later, and wait for each in turn.
                consumer.stop()
        for thread in self._analysing.workers if self._analysing else ():
            thread.stop()
        self.pool.stopping.set()
        self.pool.changed.set()
        self._ready.set()
        self.pool.analyst.stop()

    def after_worker_shutdown(self, broker: dramatiq.Broker, worker: dramatiq.Worker) -> None:
        """Take this process off the list of workers."""
        if self._analysing:
            self._analysing.stop(LAST_WORDS)
        if self._heartbeat.is_alive():
            self._heartbeat.join()
        self.pool.forget()
        Workers.current = Pool.current = None
