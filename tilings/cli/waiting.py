"""Working on the searches that a command has launched, until none of them runs."""

from __future__ import annotations

import sys
import time
from argparse import Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING

from django.db import Error
from django.db.models import QuerySet

from searchcore.errors import blame
from searchcore.parsing import parse_duration

from ..config import outages
from .bars import Bar

if TYPE_CHECKING:
    from ..models import Search

POLL = 0.02  # seconds between looks at first; a long search is asked less often
PROGRESS_POLL = 0.5


def read_budget(options: Namespace) -> float | None:
    """The seconds of --budget, or None for no limit."""
    with blame("budget"):
        return None if options.budget is None else parse_duration(options.budget)


def work_on(searches: QuerySet[Search], threads: int, memory: int, look: Callable[[], tuple[float, str]]) -> None:
    """Run workers until none of the searches is running. `look` gives the share done and a note for the bar."""
    from ..work.queue.workers import Workers

    running = searches.filter(state="running")
    if not running.exists():
        return
    try:
        with Workers(threads, memory, only=searches), Bar("Searching") as bar:
            began = looked = time.monotonic()
            while True:
                time.sleep(min(POLL + (time.monotonic() - began) / 50, PROGRESS_POLL))
                try:
                    if not running.exists():
                        return
                    if time.monotonic() - looked > PROGRESS_POLL:
                        bar.show(*look())
                        looked = time.monotonic()
                except Error as error:  # The workers wait for the end of an outage, and so do we.
                    if not outages.notice(error):
                        raise
    except KeyboardInterrupt:
        print("Interrupted. What was finished is stored, and the same command does the rest.", file=sys.stderr)
        raise


def say_incomplete(search: Search) -> None:
    """Say on standard error why a search has stopped, unless it is complete."""
    if not search.is_complete:
        state = "has failed" if search.error else f"is {search.state_text}"
        print(f"The search {state}, so its answer is incomplete. {search.error}".strip(), file=sys.stderr)
