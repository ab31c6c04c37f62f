"""/health/, for monitors. It answers within seconds, whatever has befallen the database or Redis."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait

from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.http import require_safe

from ... import __version__
from ...config import broker, outages
from ...models import Job, Worker
from ...work.queue.workers import Workers

PATIENCE = 3  # seconds


class _Probe:
    """A question that may hang, asked on a thread of its own. While it hangs, later askers wait for the same answer."""

    def __init__(self, question: Callable[[], dict[str, object]]) -> None:
        self._question, self._lock = question, threading.Lock()
        self._answer: Future[dict[str, object]] | None = None

    def ask(self) -> Future[dict[str, object]]:
        with self._lock:
            if self._answer is None or self._answer.done():
                self._answer = Future()
                threading.Thread(target=self._run, args=[self._answer], name="health", daemon=True).start()
            return self._answer

    def _run(self, answer: Future[dict[str, object]]) -> None:
        try:
            answer.set_result(self._question())
        except Exception as error:
            answer.set_exception(error)


def _database_state() -> dict[str, object]:
    try:
        state = {"database": True, "workers": Worker.objects.alive().count(), "jobs": Job.objects.wanted().count()}
    except Error as error:
        outages.database.begin(error)
        return {}
    finally:
        connection.close()
    outages.database.end()
    return dict(state)


_PROBES = _Probe(_database_state), _Probe(lambda: {"broker": broker.is_usable()})


@require_safe
def health(request: HttpRequest) -> HttpResponse:
    """200 if the database and the broker can be used, and 503 if not or if they keep silent for some seconds.

    Having no workers is no fault of the server's, but having some that cannot run is.
    """
    state: dict[str, object] = {"database": False, "broker": False}
    for answer in wait([probe.ask() for probe in _PROBES], PATIENCE).done:
        state |= answer.result()
    if Workers.current and Workers.current.failure:
        state["failure"] = Workers.current.failure
    well = state["database"] and state["broker"] and "failure" not in state
    return JsonResponse({"ok": well, "version": __version__, **state}, status=200 if well else 503)
