"""The jobs that analyse a rule that somebody has asked for, and the sample of a class."""

import logging
from datetime import timedelta

from django.db import transaction
from django.db.models.functions import Now

from searchcore.analysis import ANALYSIS_VERSION
from searchcore.search import Interrupted

from ...catalogue import analyses
from ...models import BreakdownClass, Job, StoredRule
from .claims import Claim
from .pool import Queue

NEXT_TRY = timedelta(minutes=10)  # of an analysis that has broken off
NEXT_SURVEY = timedelta(days=1)

logger = logging.getLogger(__name__)


def owe_analyses() -> bool:
    """Give each rule that waits for its analysis a job. False if none waits."""
    waiting = list(StoredRule.objects.waiting().order_by("pk").values_list("pk", "job"))
    jobs = [Job(kind=Job.Kind.ANALYSE, analysis_id=pk) for pk, job in waiting if job is None]
    Job.objects.bulk_create(jobs, ignore_conflicts=True)
    return bool(waiting)


def owe_survey() -> bool:
    """Whether a survey waits. There may be very many classes, so the next gets its job only when none does."""
    if Job.objects.free().filter(breakdown_class__isnull=False).exists():
        return True
    waiting = BreakdownClass.objects.counted().filter(surveyed__lt=ANALYSIS_VERSION, dormant=False, job=None)
    if first := waiting.order_by("surveyed", "pk").values_list("pk", flat=True).first():
        Job.objects.bulk_create([Job(kind=Job.Kind.SURVEY, breakdown_class_id=first)], ignore_conflicts=True)
    return first is not None


class AnalysisClaim(Claim):
    """The job of analysing one rule."""

    def run(self) -> None:
        """Have the rule analysed, with its progress in its row."""
        rule = self.job.analysis
        assert rule
        request = {"label": rule.label, "signatures": rule.signatures.split(".")}
        outcome = self.pool.analyst.analyse(request, StoredRule.objects.filter(pk=rule.pk).update)
        if "signatures" not in outcome:
            self.give_up(outcome["error"])
            return
        # An analysis depends on its rule alone, so it is welcome even from a worker that has lost the job.
        with transaction.atomic():
            analyses.keep(rule.label, outcome)
            Job.objects.filter(pk=self.job.pk).delete()

    @transaction.atomic
    def give_up(self, message: str) -> None:
        """Show the error in the place of the analysis, until it may be asked for again."""
        rule = self.job.analysis
        assert rule
        analyses.keep(rule.label, {"signatures": rule.signatures.split("."), "error": message})
        StoredRule.objects.filter(pk=rule.pk).update(next_try=Now() + NEXT_TRY)
        Job.objects.filter(pk=self.job.pk).delete()


class SurveyClaim(Claim):
    """The job of analysing the sample of one class. Its units are the picks that are done."""

    def run(self) -> None:
        """Analyse one rule after the other, making way for any that somebody waits for. Then decide its symmetry."""
        row, done = self.job.breakdown_class, self.job.units
        assert row
        for pick in [list(pick) for pick in analyses.sample(row.exact) if list(pick) not in done]:
            if self.dropped or self.pool.has_urgent_message(Queue.ANALYSES):
                raise Interrupted
            request = {"label": row.label, "counts": row.exact.counts, "pick": pick}
            outcome = self.pool.analyst.analyse(request)
            if "signatures" not in outcome:  # The others would go the same way.
                logger.warning("The class %s is left for another day. %s", row.label, outcome["error"])
                self.give_up(outcome["error"])
                return
            analyses.keep(row.label, outcome)
            done.append(pick)
            self.held().update(units=done)
        if not row.symmetry:
            request = analyses.symmetry_request(row.exact)
            analyses.keep_symmetry(row.label, self.pool.analyst.analyse(request))
        with transaction.atomic():
            BreakdownClass.objects.filter(pk=row.pk).update(surveyed=ANALYSIS_VERSION)
            self.held().delete()

    def give_up(self, message: str) -> None:
        """Leave the class for another day."""
        Job.objects.filter(pk=self.job.pk).update(holder=None, lease_until=Now() + NEXT_SURVEY, failures=0)
