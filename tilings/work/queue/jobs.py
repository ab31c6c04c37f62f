"""The jobs of searches and hunts: what each does, and the transaction that stores what came of it."""

import logging
import math
import time
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TypeVar

from django.db import transaction

import searchcore.search
from searchcore.search import Instruction, Outcome, Unit, deal, explain, gather, make_method

from ...catalogue import deadlines, queries, results, storing
from ...models import Hunt, Job, Search, SetSearch, SievedSet, Subtotal, SupertileCount
from .timing import TimedClaim

SLICE = 2.0  # seconds after which a job stores its findings and hands back the rest
SHORT_SLICE = 0.06  # the same while a worker is idle, or a newcomer waits
GRACE = 0.5  # seconds for which a job may go on after that, before it is set aside
UNITS_PER_JOB = 256
ILLUSTRATED_CLASSES = 24  # whose first rule is stored at once
ILLUSTRATING_SECONDS = 2

S = TypeVar("S", SetSearch, Hunt)

logger = logging.getLogger(__name__)


class BatchClaim(TimedClaim[S]):
    """A job of a search or a hunt, whose work is cut into units."""

    @abstractmethod
    def conclude(self) -> None:
        """Do the job that follows the last batch of units."""

    def run(self) -> None:
        """List the first units, run a batch of them for one slice of time, or conclude."""
        if self.job.kind == Job.Kind.PLAN:
            self.submit(Outcome(remaining=self.search.first_units(self.report)))
        elif self.job.kind == Job.Kind.EXPLORE:
            self.submit(self.explore())
        else:
            self.conclude()

    def explore(self) -> Outcome:
        """Run the job's units, until they are done or `watch` says to stop."""
        pool = self.pool
        name = self.search.searcher_name
        exchange = pool.exchange if pool.threads > 1 or pool.exchange.send else None
        self.slice_began = time.thread_time()
        self.welcome_until = time.monotonic() + GRACE
        with pool.lend(name, lambda: make_method(name, pool.memory, exchange)) as searcher:
            return self.search.explore(searcher, [Unit(*unit) for unit in self.job.units], self.watch)

    def watch(self, regions: int) -> Instruction:
        """Called from inside the search, to say whether to go on, share the work or stop."""
        self.regions = regions
        # Slices are of the thread's own time, or a crowded machine would do little but hand jobs back.
        worked = time.thread_time() - self.slice_began
        should_share = self.pool.spare and worked > SLICE / 2
        is_over = worked > (SHORT_SLICE if self.job.pk in self.pool.to_split else SLICE)
        out_of_time = self.search.budget is not None and self.search.seconds + self.age > self.search.budget
        is_urgent = self.age > SHORT_SLICE and (self.is_in_the_way or out_of_time)
        if not (should_share or is_over or is_urgent or self.must_stop):
            self.welcome_until = time.monotonic() + GRACE
            return Instruction.GO_ON
        if time.monotonic() > self.welcome_until:  # It is in a count that cannot be split.
            self.make_way()
        if self.must_stop:
            return Instruction.DROP
        return Instruction.SHARE if should_share else Instruction.HAND_BACK

    @transaction.atomic
    def submit(self, outcome: Outcome) -> None:
        """Replace the job with its findings and with jobs for what remains."""
        if search := self.finish():
            self.store(outcome)
            if not outcome.remaining and not search.jobs.exists():
                Job.objects.create(search=search, kind=Job.Kind.CONCLUDE)
            self.regions = outcome.regions
            self.count(search)

    def store(self, outcome: Outcome) -> None:
        """Write an outcome's classes and counts, and jobs for its remaining units."""
        storing.store_classes(self.search, outcome.classes)
        counts = (
            SupertileCount(search=self.search, arrows=choice.marking, supertile=j, results=str(count))
            for choice, j, count in outcome.tallies
        )
        SupertileCount.objects.bulk_create(counts, ignore_conflicts=True)  # A search that starts again has some.
        subtotals = ((self.search.pk, *key, str(results)) for *key, results in outcome.subtotals)
        storing.insert(Subtotal, ["search_id", "arrows", "supertile", "words", "results"], subtotals)
        if outcome.remaining:
            self.add_jobs(outcome.remaining)

    def add_jobs(self, remaining: Sequence[Unit]) -> None:
        """Deal units into enough jobs for every idle worker to get one."""
        self.pool.count_spare()  # This job is gone by now, so its own thread is among them.
        batches = deal(remaining, max(self.pool.spare, math.ceil(len(remaining) / UNITS_PER_JOB)))
        self.pool.spare = max(0, self.pool.spare - len(batches))
        Job.objects.bulk_create(
            Job(search=self.search, kind=Job.Kind.EXPLORE, units=batch, share=sum(unit.share for unit in batch))
            for batch in batches
        )


class SearchClaim(BatchClaim[SetSearch]):
    """A job of the search of one set."""

    def conclude(self) -> None:
        """Add up the subtotals. Unless that asks for more units, the search is complete."""
        outcome = gather(self.search.problem, self.subtotals())
        if outcome.remaining:
            self.submit(outcome)
            return
        counts = [*outcome.tallies, *(row.exact for row in self.search.supertile_counts.exclude(results="0"))]
        reason = explain(self.search.problem, bool(outcome.classes or self.search.class_count), counts, self.report)
        with transaction.atomic():
            if not (search := self.finish()):
                return
            self.store(outcome)
            self.count(search)
            search.subtotals.all().delete()
            ending = {"state": Search.State.COMPLETE, "history": [], **Search.reason_fields(reason)}
            Search.objects.filter(pk=search.pk).update(**ending)
        if not self.search.sweep_id:
            logger.info("Search %d is complete, after %.2f s.", search.pk, search.seconds)
            self.illustrate()

    def subtotals(self) -> Iterator[searchcore.search.Subtotal]:
        """Read the search's subtotals, unless it is stopped meanwhile."""
        rows = self.search.subtotals.values_list("arrows", "supertile", "words", "results")
        for arrows, supertile, words, count in rows:
            self.report()
            yield searchcore.search.Subtotal(arrows, supertile, words, int(count))

    def illustrate(self) -> None:
        """Store the first rules of the first classes, so that the search's page opens quickly."""
        in_time = deadlines.deadline(ILLUSTRATING_SECONDS)
        with suppress(deadlines.TooSlow):
            for row in queries.classes_of(self.search)[:ILLUSTRATED_CLASSES]:
                results.class_rule(row, None, in_time)
                in_time()


class HuntClaim(BatchClaim[Hunt]):
    """A job of a hunt."""

    def store(self, outcome: Outcome) -> None:
        """Also write the sets that the sieve has come across."""
        super().store(outcome)
        for triangles in outcome.sieved:
            times = ".".join(str(triangles.count(each)) for each in self.search.hunt.triangles)
            SievedSet.objects.create(search=self.search, multiplicities=times)

    @transaction.atomic
    def conclude(self) -> None:
        """End the hunt with the first stage that finds a class, or else go on to the next."""
        if not (search := self.finish()):
            return
        self.count(search)
        units: list[Unit] = []
        if not search.is_in_last_stage:
            reached, units = search.hunt.after(search.stage, search.sieved_sets())
            search.cleared, search.sieve_ended = reached
        if units:
            self.add_jobs(units)
        else:
            search.state = Search.State.COMPLETE
            search.sieve_ended = False
            search.sieved.all().delete()
            logger.info("Hunt %d is complete, after %.2f s.", search.pk, search.seconds)
        search.history = []
        search.save(update_fields=["cleared", "sieve_ended", "history", "state"])
