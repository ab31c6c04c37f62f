"""The jobs of searches and hunts: what each does, and the transaction that stores what came of it.

Every transaction here locks the search's row first, so that exactly one of them sees the last job go.
"""

import logging
import math
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress

from django.db import transaction

import searchcore.search
from searchcore.search import Instruction, Interrupted, Outcome, Unit, deal, explain, first_units, gather

from ...accounts import quotas
from ...catalogue import deadlines, queries, results, storing
from ...config.broker import NEWCOMERS, SEARCHES
from ...models import Job, JobQuerySet, Search, SievedSet, Subtotal, SupertileCount
from .claims import Claim
from .clock import advance, lock
from .pool import Pool

SLICE = 2.0  # seconds after which a job stores its findings and hands back the rest
SHORT_SLICE = 0.06  # the same while a worker is idle, or a newcomer waits
PAUSE = 0.25  # A longer time in which no job of a search runs is not part of its seconds.
NEWCOMER_SECONDS = 2  # A search goes first until it has run this long, so small ones never wait for large ones.
LONGEST_WAIT = 1.5  # seconds of a job that cannot be split, after which it is dropped for a newcomer
UNITS_PER_JOB = 256
ILLUSTRATED_CLASSES = 24  # whose first rule is stored at once
ILLUSTRATING_SECONDS = 2

logger = logging.getLogger(__name__)


class SearchClaim(Claim):
    """A job of a search or a hunt that this worker holds."""

    def __init__(self, job: Job, pool: Pool) -> None:
        super().__init__(job, pool)
        assert job.search
        self.search = job.search
        self.regions = self.counted = 0  # so far, and of those the ones that have been added to the search's
        self.processor_time = time.thread_time()  # at its start
        self.charged = self.began  # up to when the owner has been charged
        self.successors: list[int] = []  # the jobs that have replaced it

    @classmethod
    def wanted(cls, pool: Pool) -> JobQuerySet:
        """Those of running searches that this version can read."""
        return pool.jobs.wanted().select_related("search__factor", "search__prototile_set", "search__owner")

    def lock(self) -> Search | None:
        """The search's row as it is now, locked for this transaction."""
        return lock(self.search.pk)

    def begin(self) -> bool:
        """Start the search's clock, unless it has been stopped meanwhile."""
        if (search := self.lock()) is None or not search.is_running:
            return False
        advance(search, longest=math.inf if search.jobs.leased().exists() else PAUSE)
        return True

    def run(self) -> None:
        """Plan, explore or conclude."""
        if self.job.kind == Job.Kind.PLAN:
            self.plan()
        elif self.job.kind == Job.Kind.EXPLORE:
            self.explore()
        elif self.search.is_hunt:
            self.conclude_stage()
        else:
            self.conclude()

    def give_up(self, message: str) -> None:
        """Mark the search as failed. Its jobs stay, so that it can be retried."""
        Search.objects.filter(pk=self.search.pk).update(state=Search.State.FAILED, error=message)

    def plan(self) -> None:
        """Replace the job with the first work units of its search."""
        search = self.search
        first = search.hunt.first_units(search.cleared) if search.is_hunt else first_units(search.problem, self.report)
        self.submit(Outcome(remaining=first))

    def explore(self) -> None:
        """Run the job's units for one slice of time, and submit what came of them."""
        search, batch = self.search, [Unit(*unit) for unit in self.job.units]
        with self.pool.searcher("regions" if search.is_hunt else search.method) as method:
            if search.is_hunt:
                outcome = search.hunt.run(method, batch, self.watch, search.sieved_sets())
            else:
                outcome = method.run(search.problem, batch, self.watch)
        self.submit(outcome)

    def watch(self, regions: int) -> Instruction:
        """Called from inside the search, to say whether to go on, share the work or stop. It asks no database."""
        self.regions, age, worked = regions, time.monotonic() - self.began, time.thread_time() - self.processor_time
        # A count that cannot be split makes way by starting again later, from its memo.
        if self.dropped or self.pool.stopping.is_set() or (age > LONGEST_WAIT and self.is_in_the_way):
            self.dropped = True
            return Instruction.DROP
        # Slices are of the thread's own time, or a crowded machine would do little but hand jobs back.
        if self.pool.spare and worked > SLICE / 2:
            return Instruction.SHARE
        if worked > SLICE:
            return Instruction.HAND_BACK
        out_of_time = self.search.budget is not None and self.search.seconds + age > self.search.budget
        must_end = age > SHORT_SLICE and (self.is_in_the_way or out_of_time)
        return (
            Instruction.HAND_BACK if must_end or (self.asked_to_share and worked > SHORT_SLICE) else Instruction.GO_ON
        )

    @property
    def is_in_the_way(self) -> bool:
        """Whether a newcomer waits for a thread, and this search is none itself."""
        return not self.is_newcomer and self.pool.first_waiting(SEARCHES) == NEWCOMERS

    @property
    def is_newcomer(self) -> bool:
        """Whether the search had hardly run when this job was taken."""
        return self.search.seconds < NEWCOMER_SECONDS and not self.search.sweep_id

    def keep(self) -> None:
        """Also look for newcomers if this job came as one and goes on and on: its message keeps theirs out."""
        super().keep()
        if self.is_newcomer and time.monotonic() - self.began > NEWCOMER_SECONDS + LONGEST_WAIT:
            waiting = self.pool.jobs.claimable().filter(search__seconds__lt=NEWCOMER_SECONDS, search__sweep=None)
            if not self.pool.is_idle(NEWCOMERS) and waiting.exclude(search=self.search).exists():
                self.dropped = True

    def report(self) -> None:
        """`watch`, for work that cannot be split."""
        if self.watch(self.regions) is Instruction.DROP:
            raise Interrupted

    @transaction.atomic
    def renew(self) -> bool:
        """Also record the progress. False if the search is no longer running, or the job has passed to another."""
        search = self.lock()
        if search is None or not super().renew():
            return False
        self.count(search, self.regions)
        return search.is_running

    def count(self, search: Search, regions: int) -> None:
        """Add the regions and the time since the last count to a locked search, and to its owner's usage."""
        now, owner = time.monotonic(), self.search.owner
        if owner and not quotas.charge(owner, now - self.charged) and search.is_running:
            search.state = Search.State.SPENT
        advance(search, regions - self.counted)
        self.counted, self.charged = regions, now

    @transaction.atomic
    def submit(self, outcome: Outcome) -> None:
        """Replace the job with its findings and with jobs for what remains."""
        search = self.lock()
        if search is None or not self.held().delete()[0]:
            logger.info("A job of search %d is no longer ours. Its findings are left out.", self.search.pk)
            return
        self.store(outcome)
        if not outcome.remaining and not search.jobs.exists():
            self.successors = [Job.objects.create(search=search, kind=Job.Kind.CONCLUDE).pk]
        self.count(search, outcome.regions)

    def store(self, outcome: Outcome) -> None:
        """Write an outcome's classes, counts and sieved sets, and jobs for its remaining units."""
        storing.store_classes(self.search, outcome.classes)
        SupertileCount.objects.bulk_create(
            SupertileCount(search=self.search, arrows=choice.marking, supertile=j, results=str(count))
            for choice, j, count in outcome.tallies
        )
        subtotals = ((self.search.pk, *each[:3], str(each.results)) for each in outcome.subtotals)
        storing.insert(Subtotal, ["search_id", "arrows", "supertile", "words", "results"], subtotals)
        for triangles in outcome.sieved:
            times = ".".join(str(triangles.count(each)) for each in self.search.hunt.triangles)
            SievedSet.objects.create(search=self.search, multiplicities=times)
        self.add_jobs(outcome.remaining)

    def add_jobs(self, remaining: Sequence[Unit]) -> None:
        """Deal units into enough jobs for every idle worker to get one."""
        if not remaining:
            return
        self.pool.count_spare()  # This job is gone by now, so its own thread is among them.
        batches = deal(remaining, max(self.pool.spare, math.ceil(len(remaining) / UNITS_PER_JOB)))
        self.pool.spare = max(0, self.pool.spare - len(batches))
        Job.objects.bulk_create(
            Job(search=self.search, kind=Job.Kind.EXPLORE, units=batch, share=sum(unit.share for unit in batch))
            for batch in batches
        )
        # The search's row is locked, so its latest jobs are these. Old versions of SQLite would not return their ids.
        self.successors = sorted(self.search.jobs.order_by("-pk").values_list("pk", flat=True)[: len(batches)])

    def conclude(self) -> None:
        """Add up the subtotals. Unless that asks for more units, the search is complete."""
        outcome = gather(self.search.problem, self.subtotals())
        if outcome.remaining:
            self.submit(outcome)
            return
        counts = [*outcome.tallies, *(row.exact for row in self.search.supertile_counts.exclude(results="0"))]
        reason = explain(self.search.problem, bool(outcome.classes or self.search.class_count), counts, self.report)
        with transaction.atomic():
            search = self.lock()
            if search is None or not self.held().delete()[0]:
                return
            self.store(outcome)
            self.count(search, 0)
            search.subtotals.all().delete()
            Search.objects.filter(pk=search.pk).update(state=Search.State.COMPLETE, reason=reason or "", history=[])
        if not self.search.sweep_id:
            logger.info("Search %d is complete, after %.2f s.", search.pk, search.seconds)
            self.illustrate()

    @transaction.atomic
    def conclude_stage(self) -> None:
        """A hunt ends with the first stage that finds a class, or else goes on to the next."""
        search = self.lock()
        if search is None or not self.held().delete()[0]:
            return
        self.count(search, 0)
        stage = Outcome()
        if not search.class_count:
            reached, stage.remaining = search.hunt.after(search.stage, search.sieved_sets())
            search.cleared, search.sieve_ended = reached
        self.store(stage)
        if not stage.remaining:
            search.state, search.sieve_ended = Search.State.COMPLETE, False
            search.sieved.all().delete()
            logger.info("Hunt %d is complete, after %.2f s.", search.pk, search.seconds)
        search.history = []
        search.save(update_fields=["cleared", "sieve_ended", "history", "state"])

    def subtotals(self) -> Iterator[searchcore.search.Subtotal]:
        """Read the search's subtotals, unless it is stopped meanwhile."""
        for arrows, supertile, words, count in self.search.subtotals.values_list(
            "arrows", "supertile", "words", "results"
        ):
            self.report()
            yield searchcore.search.Subtotal(arrows, supertile, words, int(count))

    def illustrate(self) -> None:
        """Store the first rules of the first classes, so that the search's page opens quickly."""
        in_time = deadlines.deadline(ILLUSTRATING_SECONDS)
        with suppress(deadlines.TooSlow):
            for row in queries.classes_of(self.search)[:ILLUSTRATED_CLASSES]:
                results.class_rule(row, None, in_time)
                in_time()
