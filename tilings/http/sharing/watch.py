"""Watching a request while it runs, until the last piece of its answer has been made."""

import time
from collections.abc import Iterable, Iterator
from itertools import chain

from django.http import HttpRequest, HttpResponseBase, StreamingHttpResponse

from searchcore.progress import watched_by

from ...accounts.access import Access, has_accounts
from ..errors import Stopped, explain
from ..guards import Handler, RateLimit, client_of, too_many
from .turns import TURN, Turn

PROCESSOR_SECONDS = 120  # for one request; the largest files take about a third of that
LIGHT = 0.25  # seconds of the processor, after which a request gives way to pages
INTERVAL = 0.1  # seconds of work between two looks
PAUSE = 0.5  # the most seconds for which it gives way at one look, so that it goes on among any number of pages
RETRY = 2  # seconds

drawing_time = RateLimit(size=60, rate=0.5)  # seconds of the processor


class Watch:
    """Called at the checkpoints of one request. Make it, and call it, on the request's own thread."""

    def __init__(self, request: HttpRequest, payer: str | None) -> None:
        self._payer = payer
        self._turn: Turn | None = request.META.get(TURN)
        self._has_left = request.META.get("waitress.client_disconnected", lambda: False)
        self._start = self._charged = time.thread_time()
        self._next_look = time.monotonic() + INTERVAL

    def __call__(self) -> None:
        """Charge the request, raise `Stopped` if it must end, and otherwise let it give way to pages."""
        if time.monotonic() < self._next_look:
            return
        used = self.charge()
        if self._has_left():
            raise Stopped("Its client has left.")
        if used > PROCESSOR_SECONDS:
            raise Stopped(
                f"This takes more than the {PROCESSOR_SECONDS} seconds of the processor that a request may. "
                "Ask for less, or use the command line or the library, which have no such limit."
            )
        if self._turn and used > LIGHT:
            self._turn.give_way(PAUSE)
        self._next_look = time.monotonic() + INTERVAL

    def charge(self) -> float:
        """Charge the processor time that has not been charged yet, and return all that the request has used."""
        now = time.thread_time()
        if self._payer:
            drawing_time.spend(self._payer, now - self._charged)
        self._charged = now
        return now - self._start

    def over(self, pieces: Iterable[bytes]) -> Iterator[bytes]:
        """The pieces of a stream, each made under this watch. A checkpoint comes before each."""
        remaining = iter(pieces)
        try:
            while True:
                self()
                with watched_by(self):
                    piece = next(remaining, None)
                if piece is None:
                    return
                yield piece
        finally:
            self.charge()


def watch_requests(handler: Handler) -> Handler:
    """Middleware: answer 429 to a request that has no turn or no quota left, and watch every other."""

    def watching(request: HttpRequest) -> HttpResponseBase:
        if (turn := request.META.get(TURN)) and turn.is_refused:
            return too_many(request, "This server is busy with requests that came before this one.", RETRY)
        payer = _payer(request)
        if payer and (wait := drawing_time.wait(payer)):
            return too_many(request, "Your drawings have had their share of this server.", wait)
        watch = Watch(request, payer)
        with watched_by(watch):
            response = handler(request)
        watch.charge()
        if isinstance(response, StreamingHttpResponse) and request.method != "HEAD":
            return _begin(request, response, watch)
        return response

    return watching


def _payer(request: HttpRequest) -> str | None:
    """Whose quota the request uses, if anybody's."""
    if not has_accounts(request) or request.path == "/health/":
        return None
    user = Access.of(request).user
    return f"user {user.pk}" if user else client_of(request)


def _begin(request: HttpRequest, response: StreamingHttpResponse, watch: Watch) -> HttpResponseBase:
    """Make a stream's first piece while its status can still change. A PNG has no other piece."""
    assert isinstance(response.streaming_content, Iterable)
    pieces = watch.over(response.streaming_content)
    try:
        first = next(pieces, b"")
    except Exception as error:
        if explanation := explain(request, error):
            return explanation
        raise
    response.streaming_content = chain([first], pieces)
    return response
