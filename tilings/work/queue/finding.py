"""The jobs of the finder. One plans a round of attempts from all that has been tried, and each attempt is a job."""

from django.db import transaction

from searchcore.finding import Attempt, Attempter, Schedule, Verdict

from ...catalogue import trials
from ...models import Find, Job, Search
from .timing import TimedClaim

ROUND = 64  # attempts, besides one for each thread


class FindClaim(TimedClaim[Find]):
    """A job of a find."""

    attempter: Attempter

    def run(self) -> None:
        """Plan a round, or make one attempt."""
        if self.job.kind == Job.Kind.PLAN:
            self.plan()
        else:
            self.attempt()

    def plan(self) -> None:
        """Replace the job with the next attempts. If there are none, and none is under way, the find has ended."""
        trials.bearing_on(self.search).filter(verdict=Verdict.DOUBTFUL).delete()
        # The jobs are read first, so that one which ends meanwhile is among them or among the trials.
        others = list(self.search.jobs.exclude(pk=self.job.pk).values_list("units", flat=True))
        running = {Attempt(*unit) for units in others for unit in units}
        threads = self.pool.all_threads
        schedule = Schedule(self.search.goal, trials.read(self.search))
        attempts = schedule.next_round(max(1, threads - len(running)), ROUND + threads, running)
        with transaction.atomic():
            if not (search := self.finish()):
                return
            self.count(search)
            if trials.settle(search):
                return
            Job.objects.bulk_create(Job(search=search, kind=Job.Kind.EXPLORE, units=[each]) for each in attempts)
            if not (attempts or others):
                Search.objects.filter(pk=search.pk).update(state=Search.State.COMPLETE)
            elif not search.jobs.exists():
                Job.objects.create(search=search, kind=Job.Kind.PLAN)

    def attempt(self) -> None:
        """Try one window, and store how that has ended."""
        with self.pool.lend("finder", lambda: Attempter(self.pool.memory)) as self.attempter:
            trial = self.attempter.run(Attempt(*self.job.units[0]), self.report)
        rules = {trial.attempt: trials.store_rule(trial.label, trial.signatures)} if trial.label else {}
        with transaction.atomic():
            search = self.finish()
            trials.store(self.search.prototile_set, [trial], rules)
            if not search:
                return
            self.count(search)
            if not (rules and trials.settle(search)):
                owed = list(search.jobs.values_list("kind", flat=True))
                if len(owed) < self.pool.all_threads and Job.Kind.PLAN not in owed:
                    Job.objects.create(search=search, kind=Job.Kind.PLAN)

    def set_aside(self) -> None:
        """Also halt the solver's process meanwhile."""
        with self.attempter.suspended():
            super().set_aside()
