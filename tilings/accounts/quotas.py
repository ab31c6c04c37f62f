"""How much one user may search. Staff, the commands and a server without accounts have no limit."""

from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import F
from django.utils import timezone

from ..models import Search, Usage


class OverLimit(Exception):
    """A user has too many searches running, or has used up the day's time."""


def check(user: User | None) -> None:
    """Raise `OverLimit` if the user is past a quota. Call it in the transaction that starts a search, to undo it."""
    if user is None or user.is_staff:
        return
    User.objects.select_for_update(no_key=True).values("pk").get(pk=user.pk)  # Two requests must not both slip in.
    if running(user) > settings.USER_SEARCHES:
        raise OverLimit(
            f"You may have {settings.USER_SEARCHES} searches or sweeps running at once. Wait for one, or pause it."
        )
    if used_today(user) >= settings.USER_SECONDS:
        raise OverLimit("Your searches have had all their time for today. They can go on after midnight, UTC.")


def running(user: User) -> int:
    """How many of a user's searches count against the quota. A sweep counts as one."""
    searches = Search.objects.filter(owner=user, state=Search.State.RUNNING)
    # The supertiles of one set and factor are counted together.
    alone = (
        searches.filter(sweep=None)
        .values(
            "prototile_set", "factor", "arrows", "method", "kinds", "plain", "marking", "bound", "symmetric", "seed"
        )
        .distinct()
    )
    return alone.count() + searches.exclude(sweep=None).values("sweep").distinct().count()


def used_today(user: User) -> float:
    """The seconds that workers have spent on a user's searches since midnight, UTC."""
    return sum(Usage.objects.filter(user=user, day=timezone.now().date()).values_list("seconds", flat=True))


def charge(user: User, seconds: float) -> bool:
    """Note a worker's time, and say whether the user has any left."""
    usage, _ = Usage.objects.get_or_create(user=user, day=timezone.now().date())
    Usage.objects.filter(pk=usage.pk).update(seconds=F("seconds") + seconds)
    return bool(user.is_staff or usage.seconds + seconds < settings.USER_SECONDS)
