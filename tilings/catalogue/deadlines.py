"""The time that a request has for drawing results."""

import time

from searchcore.progress import ProgressCallback

DRAWING_SECONDS = 15


class TooSlow(Exception):
    """Drawing has outlasted its deadline."""


def deadline(seconds: float) -> ProgressCallback:
    """A progress callback that raises `TooSlow` once so many seconds have passed."""
    end = time.monotonic() + seconds

    def check() -> None:
        if time.monotonic() > end:
            raise TooSlow

    return check


def in_time() -> ProgressCallback:
    """The deadline of a request."""
    return deadline(DRAWING_SECONDS)
