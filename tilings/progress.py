"""How far a search has come, and how long it may still take."""

import logging
import math
from collections.abc import Sequence
from typing import NamedTuple

from django.db.models import Sum
from django.db.models.functions import Now

from .models import Job, Search

MOMENTS = 24  # in the history, for each time that a search's seconds grow by the factor e
MIN_SECONDS = 2  # before which nothing is estimated
MARGIN = 3  # Branches differ so much in size that the rates so far can be off by this factor, and sometimes more.

Moment = Sequence[float]  # seconds, regions, share done

logger = logging.getLogger(__name__)


class Progress(NamedTuple):
    share: float  # of the branches of the search's tree; 1 only when it is complete
    rate: float | None  # regions a second, lately
    left: tuple[float, float] | None  # the least and the most seconds that seem likely


def progress(search: Search) -> Progress:
    if search.is_complete:
        return Progress(1.0, None, None)
    share = search.history[-1][2] if search.history else 0
    rate, left = estimate(search.history) if search.is_running else (None, None)
    # Backtracking takes one supertile after the other, and its share is only that of the one in hand.
    return Progress(min(share, 0.99), rate, None if search.method == "backtrack" else left)


def estimate(history: Sequence[Moment]) -> tuple[float | None, tuple[float, float] | None]:
    """The rate of regions, and the time left at the paces of the whole run and of its last third."""
    if not history:
        return None, None
    seconds, regions, share = history[-1]
    then, regions_then, share_then = next((m for m in reversed(history) if m[0] <= seconds * 2 / 3), (0, 0, 0))
    rate = (regions - regions_then) / (seconds - then)
    if seconds < MIN_SECONDS or share - share_then < 1e-6:
        return rate, None
    times = [(1 - share) / pace for pace in (share / seconds, (share - share_then) / (seconds - then))]
    return rate, (min(times) / MARGIN, max(times) * MARGIN)


def in_words(seconds: float) -> str:
    for unit, size in (("years", 365 * 86400), ("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:,.0f} {unit}"
    return f"{max(seconds, 1):.0f} s"


def describe(state: Progress) -> str:
    rate = f"{float(f'{state.rate:.2g}'):,.0f} regions a second, " if state.rate else ""
    return rate + (f"perhaps {' to '.join(map(in_words, state.left))} left" if state.left else "no estimate yet")


def lock(search_id: int) -> Search | None:
    """A search's row, locked for this transaction."""
    return Search.objects.select_for_update(no_key=True).filter(pk=search_id).first()


def advance(search: Search, regions: int = 0, longest: float = math.inf) -> None:
    """Add to a locked search some regions, and the time since its clock was read unless that is above `longest`."""
    now = Search.objects.values_list(Now(), flat=True).get(pk=search.pk)
    passed = (now - search.clock).total_seconds() if search.clock else 0
    search.clock, search.regions = now, search.regions + regions
    search.seconds += passed if 0 < passed <= longest else 0
    last = search.history[-1][0] if search.history else 0
    if search.seconds - last > max(0.4, min(last / MOMENTS, 10)):
        left = Job.objects.filter(search=search).aggregate(left=Sum("share"))["left"] or 0
        # The latest moment is always fresh, and the earlier ones thin out.
        if len(search.history) > 1 and last - search.history[-2][0] < last / MOMENTS:
            search.history.pop()
        search.history.append([search.seconds, search.regions, max(0, 1 - left)])
    if search.is_running and search.budget is not None and search.seconds >= search.budget:
        search.state = Search.State.SPENT
        logger.info("Search %d has run out of time, after %.0f s.", search.pk, search.seconds)
    search.save(update_fields=["clock", "regions", "seconds", "history", "state"])
