"""Makes pictures wait for pages. One interpreter renders both, and each page asks for dozens of pictures."""

import threading
import time
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.views.decorators.cache import cache_page
from django.views.decorators.http import require_safe

from ..http.guards import Handler

PICTURE_SECONDS = 3600  # for which one is kept, here and by browsers
WAIT_FOR_PICTURE = 5  # seconds after which a picture is so slow that the others no longer wait for it
WAIT_FOR_PAGES = 0.5  # and then for pages

View = Callable[..., HttpResponse]

_drawing, _changed = threading.Lock(), threading.Condition()
_pages: set[HttpRequest] = set()
_drawing_since = 0.0


def note_pages(handler: Handler) -> Handler:
    """Middleware: keep track of the pages that are being rendered, for which pictures wait."""

    def noted(request: HttpRequest) -> HttpResponseBase:
        if not request.path.endswith("/"):
            return handler(request)
        _pages.add(request)
        try:
            return handler(request)
        finally:
            with _changed:
                _pages.remove(request)
                _changed.notify_all()

    return noted


def _wait_for_turn() -> bool:
    """False if one picture takes too long. A long queue is no such reason: drawn all at once, it would stall pages."""
    global _drawing_since
    while not _drawing.acquire(timeout=WAIT_FOR_PICTURE / 5):
        if time.monotonic() - _drawing_since > WAIT_FOR_PICTURE:
            return False
    _drawing_since = time.monotonic()
    return True


def picture_view(view: View) -> View:
    """Make a view of a picture wait for pages and for other pictures, and cache its response."""

    @wraps(view)
    def throttled(request: HttpRequest, **arguments: Any) -> HttpResponse:
        acquired = _wait_for_turn()
        try:
            with _changed:
                _changed.wait_for(lambda: not _pages, WAIT_FOR_PAGES)
            return view(request, **arguments)
        finally:
            if acquired:
                _drawing.release()

    return require_safe(cache_page(PICTURE_SECONDS)(throttled))
