"""The thread that has analyses made and stores them: first those that people wait for, then whole classes.

An analysis is a pure function of its rule, so doing one twice is harmless. Leases only spare the work.
"""

import json
import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from datetime import timedelta
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import Error, close_old_connections, connection
from django.db.models import Q
from django.db.models.functions import Now

from searchcore.analysis import ANALYSIS_VERSION

from ...catalogue import analyses
from ...models import Analysis, BreakdownClass, Job

POLL = 0.5  # seconds
PATIENCE = 120  # seconds for one rule
LINGER = 20  # seconds for which an idle process is kept
LEASE = timedelta(seconds=30)
NEXT_TRY = timedelta(minutes=10)  # of an analysis that has broken off, which a busy machine can cause
NEXT_SURVEY = timedelta(days=1)

logger = logging.getLogger(__name__)


class Analyst(threading.Thread):
    """Feeds rules to the analysing process. It starts on whole classes only while `may_survey()` is true."""

    def __init__(self, may_survey: Callable[[], bool]) -> None:
        super().__init__(name="analyst", daemon=True)
        self._may_survey, self._stopping = may_survey, threading.Event()
        self._process: subprocess.Popen[str] | None = None

    def stop(self) -> None:
        """Break off the present analysis, and wait until the thread has ended."""
        self._stopping.set()
        if process := self._process:
            process.kill()
        self.join()

    def run(self) -> None:
        """Take one piece of work after the other until `stop`, also across outages of the database."""
        worked = time.monotonic()
        while not self._stopping.is_set():
            try:
                close_old_connections()
                if self._asked() or self._survey():
                    worked = time.monotonic()
                    continue
            except Error:
                connection.close()  # The workers have said so.
            except InterruptedError:
                break
            if time.monotonic() - worked > LINGER:
                self._dismiss()
            self._stopping.wait(POLL)
        self._dismiss()
        connection.close()

    def _asked(self) -> bool:
        waiting = Analysis.objects.filter(_free("lease_until"), version=0)
        row = waiting.order_by("pk").first()
        if row is None or not waiting.filter(pk=row.pk).update(lease_until=Now() + LEASE):
            return False
        own = Analysis.objects.filter(pk=row.pk)
        request = {"label": row.label, "signatures": row.signatures.split(".")}
        try:
            outcome = self._analyse(request, lambda state: own.update(lease_until=Now() + LEASE, **state))
        except InterruptedError:
            own.update(lease_until=None)
            raise
        analyses.keep(row.label, request | outcome)
        if "signatures" not in outcome:
            own.update(lease_until=Now() + NEXT_TRY)
        return True

    def _survey(self) -> bool:
        """The sample of one class, while no search is waiting for the processor."""
        if not (settings.SURVEY and self._may_survey()) or Job.objects.wanted().exists():
            return False
        waiting = BreakdownClass.objects.filter(_free("survey_lease"), surveyed__lt=ANALYSIS_VERSION, dormant=False)
        row = waiting.select_related("factor", "prototile_set").order_by("surveyed", "pk").first()
        if row is None or not waiting.filter(pk=row.pk).update(survey_lease=Now() + LEASE):
            return False
        own = BreakdownClass.objects.filter(pk=row.pk)
        for pick in analyses.sample(row.exact):
            while self._asked():
                pass
            own.update(survey_lease=Now() + LEASE)
            outcome = self._analyse({"label": row.label, "counts": row.exact.counts, "pick": pick}, lambda _: None)
            if "signatures" not in outcome:  # The others would go the same way.
                logger.warning("The class %s is left for another day. %s", row.label, outcome["error"])
                own.update(survey_lease=Now() + NEXT_SURVEY)
                return True
            analyses.keep(row.label, outcome)
        own.update(surveyed=ANALYSIS_VERSION, survey_lease=None)
        return True

    def _analyse(self, request: dict[str, Any], progress: Callable[[dict[str, Any]], object]) -> dict[str, Any]:
        if self._process is None or self._process.poll() is not None:
            self._dismiss()
            paths = [str(Path(__file__).parents[3]), *filter(None, [os.environ.get("PYTHONPATH")])]
            environment = os.environ | {"PYTHONPATH": os.pathsep.join(paths), "OMP_NUM_THREADS": "1"}
            command = [sys.executable, "-P", "-m", f"{__package__}.process"]
            self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment
            )
        process, alarm = self._process, threading.Timer(PATIENCE, self._process.kill)
        assert process.stdin and process.stdout
        alarm.daemon = True
        alarm.start()
        try:
            if not self._stopping.is_set():
                print(json.dumps(request), file=process.stdin, flush=True)
                for line in process.stdout:
                    if "share" not in (said := json.loads(line)):
                        return dict(said)
                    progress(said)
        except OSError:
            pass  # It has died, which is said below.
        except Error:
            self._dismiss()  # Or its answer would be taken for that to the next request.
            raise
        finally:
            alarm.cancel()
        self._dismiss()
        if self._stopping.is_set():
            raise InterruptedError
        return {
            "error": f"The analysis broke off, or took more than {PATIENCE} s. `tilings analyse` has no time limit."
        }

    def _dismiss(self) -> None:
        if process := self._process:
            self._process = None
            process.kill()
            process.communicate()


def _free(column: str) -> Q:
    return Q(**{column: None}) | Q(**{f"{column}__lt": Now()})
