"""Time limits on a part of some work, such as building the results for a page."""

import time

from searchcore.progress import ProgressCallback, checkpoint

DRAWING_SECONDS = 15


class TooSlow(Exception):
    """A part of the work has outlasted its deadline. The caller may go on without it."""


def deadline(seconds: float) -> ProgressCallback:
    """A progress callback that raises `TooSlow` once so many seconds have passed.

    Each call is a checkpoint too, so whatever ends the whole request also ends this part.
    """
    end = time.monotonic() + seconds

    def check() -> None:
        checkpoint()
        if time.monotonic() > end:
            raise TooSlow

    return check


def in_time() -> ProgressCallback:
    """The deadline of a request for building results."""
    return deadline(DRAWING_SECONDS)
