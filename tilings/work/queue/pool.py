"""What the actors of one process share."""

from __future__ import annotations

import threading
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import ClassVar, Protocol
from uuid import UUID, uuid4

import dramatiq
from django.db.models import QuerySet

from searchcore.finding import Attempter
from searchcore.search import MemoExchange, Method, make_method

from ...models import Job, Search
from ..analyses.analyst import Analyst


class Held(Protocol):
    """A job that is being worked on. The heartbeat keeps it informed, so that the work itself need not ask."""

    job: Job
    asked_to_share: bool  # since some worker has nothing to do
    dropped: bool  # since it is no longer wanted, or no longer ours

    def keep(self) -> None:
        """Renew its lease if that is due."""


class Pool:
    """`threads` threads that search, with `memory` bytes each, for all searches or `only` some."""

    current: ClassVar[Pool | None] = None  # the one that this process runs

    def __init__(self, threads: int, memory: int, only: QuerySet[Search] | None = None) -> None:
        self.id, self.threads, self.memory, self.for_all = uuid4(), threads, memory, only is None
        self.jobs = Job.objects.all() if only is None else Job.objects.filter(search__in=only)
        self.peers: list[UUID] = []  # the other worker processes
        self.others = 0  # their threads
        self.spare = 0  # the threads, here and elsewhere, for which there was no job at the last count
        self.claims: set[Held] = set()
        self.workers: dict[str, dramatiq.Worker] = {}  # by the queues that they consume
        self.exchange, self.analyst = MemoExchange(), Analyst()
        self.stopping = threading.Event()
        self.changed = threading.Event()  # wakes the heartbeat
        self.call_for_work: Callable[[], object] = lambda: None  # wakes the heartbeats of other processes
        self._searchers: dict[str, list[Method]] = defaultdict(list)
        self._attempters: list[Attempter] = []

    def count_spare(self) -> list[int]:
        """Count the threads without a job, and return as many jobs that should share their work, the largest first."""
        everywhere, wanted = self.threads + self.others, Job.objects.wanted().values_list("share", "pk")
        jobs = list(wanted[:everywhere])
        spare = everywhere - len(jobs)
        if not self.for_all:  # Other searches are of no use to these threads.
            jobs = list(self.jobs.wanted().values_list("share", "pk")[:everywhere])
            spare = max(spare, self.threads - len(jobs))
        self.spare = spare
        return [pk for _, pk in sorted(jobs, reverse=True)[:spare]]

    def is_idle(self, queue: str) -> bool:
        """Whether any of the threads of this queue has no message."""
        worker = self.workers[queue]
        return worker.work_queue.unfinished_tasks < worker.worker_threads

    def first_waiting(self, queue: str) -> str | None:
        """The queue of the message that the threads of this queue will take next, if one has arrived."""
        waiting = self.workers[queue].work_queue.queue[:1] if queue in self.workers else []
        return waiting[0].message.queue_name if waiting else None

    @contextmanager
    def searcher(self, method: str) -> Iterator[Method]:
        """Lend the searcher that was used last, whose memo knows the most. One that fails is not kept."""
        try:
            searcher = self._searchers[method].pop()
        except IndexError:
            with suppress(IndexError):  # A thread's memory is either a searcher's or an attempter's.
                self._attempters.pop().close()
            shares = self.threads > 1 or self.exchange.send
            searcher = make_method(method, self.memory, self.exchange if shares else None)
        yield searcher
        self._searchers[method].append(searcher)

    @contextmanager
    def attempter(self) -> Iterator[Attempter]:
        """Lend a process for the finder's attempts. A new one takes the place of an idle searcher."""
        try:
            attempter = self._attempters.pop()
        except IndexError:
            with suppress(IndexError):
                self._searchers["regions"].pop(0)
            attempter = Attempter(self.memory)
        try:
            yield attempter
        finally:
            self._attempters.append(attempter)

    def forget(self) -> None:
        """Give back the memory of all memos, and end the finder's idle processes."""
        with suppress(IndexError):
            while True:
                self._attempters.pop().close()
        self._searchers.clear()
        self.exchange.clear()
