"""The time that a request has for drawing results."""

import time

from searchcore.reports import Report

DRAWING_SECONDS = 15


class TooSlow(Exception):
    """Drawing has outlasted its deadline."""


def deadline(seconds: float) -> Report:
    end = time.monotonic() + seconds

    def check() -> None:
        if time.monotonic() > end:
            raise TooSlow

    return check


def in_time() -> Report:
    """The deadline of a request."""
    return deadline(DRAWING_SECONDS)
