"""How far a search has come, and how long it may still take."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from searchcore.algebra import spell_sum

from ..models import Search

MIN_SECONDS = 2  # before which nothing is estimated
MARGIN = 3  # Branches differ so much in size that the rates so far can be off by this factor, and sometimes more.
VAGUEST = 30  # A range that spans a larger factor tells nobody anything.

Moment = Sequence[float]  # seconds, regions, share done


class Progress(NamedTuple):
    """The share of a search that is done, its speed and its time left."""

    share: float  # of the branches of the search's tree; 1 only when it is complete
    rate: float | None  # regions a second, lately
    left: tuple[float, float] | None  # the least and the most seconds that seem likely


def progress(search: Search) -> Progress:
    """Estimate it from the history in a search's row, without a query."""
    if search.is_complete:
        return Progress(1.0, None, None)
    rate, left = estimate(search.history) if search.is_running else (None, None)
    return Progress(min(search.share_done, 0.99), rate, left if search.can_estimate_time else None)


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
    """A time in whole numbers of a fitting unit, such as `3 min`."""
    for unit, size in (("years", 365 * 86400), ("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:,.0f} {unit}"
    return f"{max(seconds, 1):.0f} s"


def describe(state: Progress) -> str:
    """The speed and the time left, as the pages and the progress bar say them."""
    rate = f"{float(f'{state.rate:.2g}'):,.0f} regions a second, " if state.rate else ""
    left = state.left if state.left and state.left[1] <= VAGUEST * state.left[0] else None
    return rate + (f"perhaps {' to '.join(map(in_words, left))} left" if left else "no estimate yet")


def search_item(search: Search) -> dict[str, Any]:
    """A search as JSON, with its progress and without its classes."""
    share, rate, left = progress(search)
    return {
        "note": search.note,
        "id": search.pk,
        "n": search.factor.n,
        "factor": list(search.factor.spelling),
        "factor_text": spell_sum(search.factor.spelling),
        "factor_value": search.factor.value,
        "prototiles": [_angles(each) for each in search.prototile_set.angles.split()],
        "tiles": search.prototile_set.angles,
        "arrows": search.arrows,
        "kinds": search.kinds,
        "plain": search.plain,
        "marking": search.marking or None,
        "supertile": _angles(search.supertile) if search.supertile else None,
        "method": search.method,
        "state": search.state,
        "complete": search.is_complete,
        "reason": search.reason or None,
        "reason_code": search.reason_code or None,
        "over_quota": search.is_over_quota,
        "error": search.error or None,
        "classes": search.class_count,
        "rules": search.rule_count,
        "seconds": round(search.seconds, 4),
        "regions": search.regions,
        "share_done": share,
        "regions_per_second": rate,
        "seconds_left": left,
    }


def _angles(triangle: str) -> list[int]:
    return list(map(int, triangle.partition("@")[0].split(",")))
