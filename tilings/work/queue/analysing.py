"""The jobs that analyse a rule that somebody has asked for, and the sample of a class."""

import logging
from collections.abc import Callable, Sequence
from datetime import timedelta

from django.db import transaction
from django.db.models.functions import Now

from searchcore.analysis import ANALYSIS_VERSION, PARTS, assemble
from searchcore.search import Interrupted

from ...catalogue import analyses
from ...models import BreakdownClass, Job, StoredRule
from ..analyses.analyst import Analyst
from .claims import Claim
from .pool import Queue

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


def complete_analysis(
    analyst: Analyst, label: str, signatures: Sequence[str], progress: Callable[..., object] = lambda **_: None
) -> str:
    """Have the parts computed that a rule's stored analysis lacks, and store it. Return why it broke off, if it did.

    Each part is a request of its own, with its own time limit, so a slow part costs no other its result.
    """
    parts = analyses.stored_parts(label, signatures)
    failure = ""
    for part in [part for part in PARTS if part.name not in parts]:
        outcome = analyst.analyse({"label": label, "signatures": signatures, "parts": [part.name]}, progress)
        if "data" in outcome:
            parts[part.name] = part.select(outcome["data"])
        elif "signatures" in outcome:  # The rule is refused, and would be again.
            analyses.keep(label, outcome)
            return ""
        else:
            failure = outcome["error"]
            if not part.note_key:
                break
    if failure:
        analyses.keep_unfinished(label, signatures, parts, failure)
    else:
        analyses.keep(label, {"signatures": signatures, "data": assemble(parts)})
    return failure


class AnalysisClaim(Claim):
    """The job of analysing one rule."""

    def run(self) -> None:
        """Have the rule analysed, with its progress in its row."""
        rule = self.job.analysis
        assert rule
        show_progress = StoredRule.objects.filter(pk=rule.pk).update
        # An analysis depends on its rule alone, so it is welcome even from a worker that has lost the job.
        complete_analysis(self.pool.analyst, rule.label, rule.signatures.split("."), show_progress)
        Job.objects.filter(pk=self.job.pk).delete()

    @transaction.atomic
    def give_up(self, message: str) -> None:
        """Show the error in the place of the missing parts, until they may be asked for again."""
        rule = self.job.analysis
        assert rule
        signatures = rule.signatures.split(".")
        analyses.keep_unfinished(rule.label, signatures, analyses.stored_parts(rule.label, signatures), message)
        Job.objects.filter(pk=self.job.pk).delete()


class SurveyClaim(Claim):
    """The job of analysing the sample of one class. Its units are the picks that are done."""

    def run(self) -> None:
        """Analyse one rule after the other, making way for any that somebody waits for. Then decide its symmetry."""
        row = self.job.breakdown_class
        assert row
        done = self.job.units
        failure = ""
        for pick in [list(pick) for pick in analyses.sample(row.exact) if list(pick) not in done]:
            if self.dropped or self.pool.has_urgent_message(Queue.ANALYSES):
                raise Interrupted
            named = self.pool.analyst.analyse({"label": row.label, "counts": row.exact.counts, "pick": pick})
            if "signatures" not in named:  # The others would go the same way.
                self.give_up(named["error"])
                return
            if why := complete_analysis(self.pool.analyst, row.label, named["signatures"]):
                failure = why  # The other rules still get their quick parts.
            else:
                done.append(pick)
                self.held().update(units=done)
        if not row.symmetry:
            request = analyses.symmetry_request(row.exact)
            analyses.keep_symmetry(row.label, self.pool.analyst.analyse(request))
        if failure:
            self.give_up(failure)
            return
        with transaction.atomic():
            BreakdownClass.objects.filter(pk=row.pk).update(surveyed=ANALYSIS_VERSION)
            self.held().delete()

    def give_up(self, message: str) -> None:
        """Leave the class for another day."""
        logger.warning("The class %s is left for another day. %s", self.job.breakdown_class, message)
        Job.objects.filter(pk=self.job.pk).update(holder=None, lease_until=Now() + NEXT_SURVEY, failures=0)
