"""The jobs of the finder. One plans a round of attempts from all that has been tried, and each attempt is a job."""

from django.db import transaction

from searchcore.finding import Attempt, Schedule

from ...catalogue import trials
from ...models import Job, Search
from .jobs import SearchClaim

ROUND = 64  # attempts, besides one for each thread


class FindClaim(SearchClaim):
    """A job of a find that this worker holds."""

    def run(self) -> None:
        """Plan a round, or make one attempt."""
        if self.job.kind == Job.Kind.PLAN:
            self.plan()
        else:
            self.attempt()

    @property
    def is_newcomer(self) -> bool:
        """Never: a find is long work from the start."""
        return False

    @property
    def threads(self) -> int:
        """Those of all workers."""
        return self.pool.threads + self.pool.others

    def plan(self) -> None:
        """Replace the job with the next attempts. If there are none, and none is under way, the find has ended."""
        # The jobs are read first, so that one which ends meanwhile is among them or among the trials.
        others = dict(self.search.jobs.exclude(pk=self.job.pk).values_list("pk", "units"))
        running = {Attempt(*unit) for units in others.values() for unit in units}
        schedule = Schedule(self.search.goal, trials.read(self.search))
        attempts = schedule.next_round(max(1, self.threads - len(running)), ROUND + self.threads, running)
        with transaction.atomic():
            if (search := self._finish()) and not trials.settle(search):
                Job.objects.bulk_create(Job(search=search, kind=Job.Kind.EXPLORE, units=[each]) for each in attempts)
                self.successors = list(search.jobs.exclude(pk__in=others).order_by("pk").values_list("pk", flat=True))
                if not (attempts or others):
                    Search.objects.filter(pk=search.pk).update(state=Search.State.COMPLETE)
                elif not search.jobs.exists():
                    self._plan_again(search)

    def attempt(self) -> None:
        """Try one window, and store how that has ended."""
        with self.pool.attempter() as attempter:
            trial = attempter.run(Attempt(*self.job.units[0]), self.report)
        rules = {trial.attempt: trials.store_rule(trial.label, trial.signatures)} if trial.label else {}
        with transaction.atomic():
            search = self._finish()
            trials.store(self.search.prototile_set, [trial], rules)
            if search and not (rules and trials.settle(search)):
                owed = list(search.jobs.values_list("kind", flat=True))
                if len(owed) < self.threads and Job.Kind.PLAN not in owed:
                    self._plan_again(search)

    def _finish(self) -> Search | None:
        """Delete the job and count its time. None if it is no longer ours."""
        if (search := self.lock()) is None or not self.held().delete()[0]:
            return None
        self.count(search, 0)
        return search

    def _plan_again(self, search: Search) -> None:
        self.successors = [Job.objects.create(search=search, kind=Job.Kind.PLAN).pk]
