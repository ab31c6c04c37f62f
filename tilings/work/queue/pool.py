"""What the actors of one process share."""

import threading
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from typing import Any, ClassVar, TypeVar
from uuid import UUID, uuid4

import dramatiq
from django.db.models import QuerySet

from searchcore.search import MemoExchange

from ...models import Job, Search
from ..analyses.analyst import Analyst

URGENT = 0  # the priority of a message for which other work makes way

T = TypeVar("T")


class Queue(StrEnum):
    """dramatiq's queues. The first two feed the threads that search, and the others the one that analyses."""

    NEWCOMERS = "newcomers"  # searches, hunts and finds that have hardly run yet
    SEARCHES = "searches"
    ANALYSES = "analyses"  # of rules that somebody waits for
    SURVEYS = "surveys"


class Pool:
    """`threads` threads that search, with `memory` bytes each, for all searches or `only` some."""

    current: ClassVar["Pool | None"] = None  # the one that this process runs

    def __init__(self, threads: int, memory: int, only: QuerySet[Search] | None = None) -> None:
        self.id = uuid4()
        self.threads = threads
        self.memory = memory
        self.for_all = only is None
        self.jobs = Job.objects.all() if only is None else Job.objects.filter(search__in=only)
        self.peers: dict[UUID, int] = {}  # the other worker processes, with their threads
        self.spare = 0  # the threads, here and elsewhere, for which there was no job at the last count
        self.to_split: list[int] = []  # the jobs that should share their work with those
        self.workers: dict[str, dramatiq.Worker] = {}  # by the queues that they consume
        self.exchange = MemoExchange()
        self.analyst = Analyst()
        self.stopping = threading.Event()
        self.changed = threading.Event()  # wakes the heartbeat
        self._idle: dict[str, list[Any]] = defaultdict(list)

    @property
    def all_threads(self) -> int:
        """The threads that search, in all processes."""
        return self.threads + sum(self.peers.values())

    def call_for_work(self) -> None:
        """Wake the heartbeats of all processes, since a thread here is idle."""
        self.changed.set()
        if self.exchange.send:
            self.exchange.send(b"")

    def count_spare(self) -> list[int]:
        """Count the threads without a job, and return as many jobs that should share their work, the largest first."""
        everywhere = self.all_threads
        jobs = list(Job.objects.wanted().values_list("share", "pk")[:everywhere])
        spare = everywhere - len(jobs)
        if not self.for_all:  # Other searches are of no use to these threads.
            jobs = list(self.jobs.wanted().values_list("share", "pk")[:everywhere])
            spare = max(spare, self.threads - len(jobs))
        self.spare = spare
        return [pk for _, pk in sorted(jobs, reverse=True)[:spare]]

    def is_idle(self, queue: Queue) -> bool:
        """Whether this process has a thread for this queue that has no message."""
        worker = self.workers.get(queue)
        return worker is not None and worker.work_queue.unfinished_tasks < worker.worker_threads

    def has_urgent_message(self, queue: Queue) -> bool:
        """Whether an urgent message waits for the threads of this queue."""
        waiting = self.workers[queue].work_queue.queue[:1] if queue in self.workers else []
        return any(each.priority == URGENT for each in waiting)

    @contextmanager
    def lend(self, name: str, make: Callable[[], T]) -> Iterator[T]:
        """Lend the searcher or attempter of this name that was used last, since its memo knows the most.

        If none is idle, a new one takes the place of an idle one of another name. One that fails is not kept.
        """
        try:
            tool = self._idle[name].pop()
        except IndexError:
            for others in list(self._idle.values()):
                del others[:1]
            tool = make()
        yield tool
        self._idle[name].append(tool)

    def forget(self) -> None:
        """Give back the memory of all memos, and end the finder's idle processes."""
        self._idle.clear()
        self.exchange.clear()
