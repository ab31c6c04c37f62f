"""The jobs that analyse a rule that somebody has asked for, and the sample of a class."""

import logging
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models.functions import Now

from searchcore.analysis import ANALYSIS_VERSION
from searchcore.search import Interrupted

from ...catalogue import analyses
from ...config.broker import ANALYSES
from ...models import Analysis, BreakdownClass, Job, JobQuerySet
from .claims import Claim
from .pool import Pool

NEXT_TRY = timedelta(minutes=10)  # of an analysis that has broken off, which a busy machine can cause
NEXT_SURVEY = timedelta(days=1)

logger = logging.getLogger(__name__)


def owe_analyses() -> None:
    """Give each rule that waits for its analysis a job."""
    waiting = Analysis.objects.filter(version=0, job=None).order_by("pk").values_list("pk", flat=True)
    Job.objects.bulk_create((Job(kind=Job.Kind.ANALYSE, analysis_id=pk) for pk in waiting), ignore_conflicts=True)


def owe_survey() -> bool:
    """Whether a survey waits. There may be very many classes, so the next gets its job only when none does."""
    if Job.objects.free().filter(breakdown_class__isnull=False).exists():
        return True
    waiting = BreakdownClass.objects.filter(surveyed__lt=ANALYSIS_VERSION, dormant=False, job=None)
    jobs = [
        Job(kind=Job.Kind.SURVEY, breakdown_class_id=pk)
        for (pk,) in waiting.order_by("surveyed", "pk").values_list("pk")[:1]
    ]
    return bool(Job.objects.bulk_create(jobs, ignore_conflicts=True))


class AnalysisClaim(Claim):
    """The job of analysing one rule."""

    @classmethod
    def wanted(cls, pool: Pool) -> JobQuerySet:
        """All of them."""
        return Job.objects.filter(kind=Job.Kind.ANALYSE).select_related("analysis")

    def run(self) -> None:
        """Have the rule analysed, with its progress in its row."""
        row = Analysis.objects.filter(job=self.job)
        self._store(self.pool.analyst.analyse(self._name(), lambda state: row.update(**state)))

    def give_up(self, message: str) -> None:
        """Show the error in the place of the analysis."""
        self._store({"error": message})

    def _name(self) -> dict[str, object]:
        assert self.job.analysis
        return {"label": self.job.analysis.label, "signatures": self.job.analysis.signatures.split(".")}

    @transaction.atomic
    def _store(self, outcome: dict[str, object]) -> None:
        """An analysis depends on its rule alone, so it is welcome even from a worker that has lost the job."""
        name = self._name()
        analyses.keep(str(name["label"]), name | outcome)
        if "signatures" not in outcome:
            Analysis.objects.filter(job=self.job).update(next_try=Now() + NEXT_TRY)
        Job.objects.filter(pk=self.job.pk).delete()


class SurveyClaim(Claim):
    """The job of analysing the sample of one class. Its units are the picks that are done."""

    @classmethod
    def wanted(cls, pool: Pool) -> JobQuerySet:
        """All of them, unless surveys are switched off."""
        jobs = Job.objects.filter(kind=Job.Kind.SURVEY) if settings.SURVEY else Job.objects.none()
        return jobs.select_related("breakdown_class__factor", "breakdown_class__prototile_set")

    def run(self) -> None:
        """Analyse one rule after the other, making way for any that somebody waits for. Then decide its symmetry."""
        row, done = self.job.breakdown_class, self.job.units
        assert row
        for pick in [list(pick) for pick in analyses.sample(row.exact) if list(pick) not in done]:
            if self.dropped or self.pool.first_waiting(ANALYSES) == ANALYSES:
                raise Interrupted
            request = {"label": row.label, "counts": row.exact.counts, "pick": pick}
            outcome = self.pool.analyst.analyse(request, lambda _: None)
            if "signatures" not in outcome:  # The others would go the same way.
                logger.warning("The class %s is left for another day. %s", row.label, outcome["error"])
                self.give_up(outcome["error"])
                return
            analyses.keep(row.label, outcome)
            done.append(pick)
            self.held().update(units=done)
        if not row.symmetry:
            request = analyses.symmetry_request(row.exact)
            analyses.keep_symmetry(row.label, self.pool.analyst.analyse(request, lambda _: None))
        with transaction.atomic():
            BreakdownClass.objects.filter(pk=row.pk).update(surveyed=ANALYSIS_VERSION)
            self.held().delete()

    def give_up(self, message: str) -> None:
        """Leave the class for another day."""
        Job.objects.filter(pk=self.job.pk).update(holder=None, lease_until=Now() + NEXT_SURVEY, failures=0)
