"""Launching, pausing, resuming and cancelling searches: the one way for the pages, the API and the commands."""

import logging
from collections.abc import Iterator, Sequence
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Case, F, QuerySet, When
from django.utils import timezone

from searchcore import Problem
from searchcore.search import Reason

from .. import __version__
from ..accounts import quotas
from ..catalogue import analyses, queries
from ..catalogue.storing import factor_row, set_row
from ..models import (
    BreakdownClass,
    Job,
    Launch,
    Search,
    SetSearch,
    SievedSet,
    StoredRule,
    Subtotal,
    SupertileCount,
    Sweep,
)
from .queue.actors import send_analyses, send_searches

State = Search.State

IDS_PER_QUERY = 900  # A sweep may have 200,000 searches. SQLite takes 32,766 variables, and before 3.32 only 999.

logger = logging.getLogger(__name__)


@transaction.atomic
def launch(
    problem: Problem, resume: bool = True, *, owner: User | None = None, budget: float | None = None
) -> SetSearch:
    """The search for a problem: a new one, or the one that there is, resumed if it had halted and is the owner's.

    `budget` is the seconds for which it may run from now on. Without `resume` nobody has asked for it, and a search
    that is there is left alone.
    """
    search, created = SetSearch.objects.get_or_create(
        prototile_set=set_row(problem.triangles),
        factor=factor_row(problem.factor),
        defaults={"budget": budget, "allowance": budget, **outset(problem.verdict, owner)},
        **queries.options_of(problem),
    )
    if created and search.is_running:
        plan([search.pk])
        quotas.check(owner)
        logger.info("Search %d is launched%s: %s.", search.pk, f" by {owner}" if owner else "", search)
    elif resume and not created:
        go_on(Search.objects.filter(pk=search.pk), owner=owner, budget=budget)
        search.refresh_from_db()
    if resume:
        note_launch(owner, search=search)
    return search


def why_halted(search: Search) -> str | None:
    """Why a search that has just been launched does not run, or None if it runs or has ended."""
    if search.is_running or search.is_complete:
        return None
    return f"The {search.kind} is {search.state_text}, and only {search.keepers} can resume it."


def note_launch(user: User | None, *, search: Search | None = None, sweep: Sweep | None = None) -> None:
    """Put a search or a sweep on the list of a user's work, even if it is another's or was answered at once."""
    if not Launch.objects.filter(user=user, search=search, sweep=sweep).update(when=timezone.now()):
        Launch.objects.create(user=user, search=search, sweep=sweep)


def outset(verdict: Reason | None, owner: User | None) -> dict[str, Any]:
    """The fields of a new search, which is complete at once if the matrices have a verdict."""
    if verdict:
        return {"version": __version__, "state": State.COMPLETE, **Search.reason_fields(verdict)}
    return {"version": __version__, "owner": owner}


def plan(ids: Sequence[int]) -> None:
    """Give each of these searches its first job, and send for it once that is committed."""
    Job.objects.bulk_create(Job(search_id=pk, kind=Job.Kind.PLAN, share=1) for pk in ids)
    send_searches(ids)


@transaction.atomic
def pause(searches: QuerySet[Search], user: User | None = None) -> int:
    """Pause the searches that the user may change, and say how many. Their workers notice within a second."""
    ids = _locked(owned(searches, user).filter(state=State.RUNNING))
    _update(ids, state=State.STOPPED)
    _log("paused", ids, user)
    return len(ids)


@transaction.atomic
def cancel(searches: QuerySet[Search], user: User | None = None) -> int:
    """Give up the work that is left, and say of how many searches. What has been found stays, but is incomplete."""
    ids = _locked(owned(searches, user).exclude(state__in=[State.COMPLETE, State.CANCELLED]))
    _update(ids, state=State.CANCELLED, sieve_ended=False)
    _delete(ids, Job, Subtotal, SievedSet)
    _log("cancelled", ids, user)
    return len(ids)


@transaction.atomic
def go_on(
    searches: QuerySet[Search], *, owner: User | None = None, budget: float | None = None, sweep: Sweep | None = None
) -> int:
    """Resume or retry the searches that `owner` may change, and say how many have changed.

    A cancelled search starts again, and is anybody's to take. Each keeps what is left of its budget, unless another
    is given. A sweep takes charge of those that it resumes, and leaves its budget to a search that runs singly.
    """
    cancelled = _locked(searches.filter(state=State.CANCELLED))
    _update(cancelled, owner=owner, sweep=sweep, budget=Case(When(budget__isnull=False, then="allowance")))
    _rewind(cancelled)
    plan(cancelled)
    unfinished = owned(searches, owner).exclude(state=State.COMPLETE)
    if changed := _locked(unfinished.exclude(state=State.RUNNING)):
        charge = {"sweep": sweep} if sweep else {}
        left = Case(When(budget__gt=F("seconds"), then="budget"))  # One that is spent would stop it again at once.
        _update(changed, state=State.RUNNING, error="", over_quota=False, budget=left, **charge)
        for some in _batches(changed):
            Job.objects.filter(search__in=some).exclude(failures=0, sent=None).update(failures=0, sent=None)
        quotas.check(owner)
        send_searches(changed)
        _log("resumed", changed, owner)
    if budget is not None:
        changed = _locked(unfinished.exclude(sweep=None) if sweep else unfinished)
        _update(changed, budget=F("seconds") + budget, allowance=budget)
    return len(changed)


def analyse(label: str, signatures: Sequence[str]) -> StoredRule | None:
    """A rule's analysis, which is sent for unless it is stored. None if too many are waiting."""
    row = analyses.ask(label, signatures)
    if row and not row.version and not Job.objects.filter(analysis=row).exists():
        transaction.on_commit(send_analyses, robust=True)
    return row


def owned(searches: QuerySet[Search], user: User | None) -> QuerySet[Search]:
    """The searches that the user may change. Staff may change all, and so may the commands, which have no user."""
    return searches if user is None or user.is_staff else searches.filter(owner=user)


def forget(ids: Sequence[int]) -> None:
    """Take searches back to their start, without what they have found. Their classes stay in the catalogue."""
    _rewind(ids)
    _delete(ids, SupertileCount, BreakdownClass.searches.through)
    _update(ids, class_count=0, rule_count="0")


def _rewind(ids: Sequence[int]) -> None:
    """Take searches back to their start. They keep their classes and counts, which are final and will come again."""
    _delete(ids, Job, Subtotal, SievedSet)
    _update(ids, version=__version__, sieve_ended=False, regions=0, seconds=0, clock=None, history=[])


def _update(ids: Sequence[int], **fields: Any) -> None:
    for some in _batches(ids):
        Search.objects.filter(pk__in=some).update(**fields)


def _delete(ids: Sequence[int], *tables: Any) -> None:
    """Delete the rows of these models that belong to the searches."""
    for table in tables:
        for some in _batches(ids):
            table.objects.filter(search__in=some).delete()


def _batches(ids: Sequence[int]) -> Iterator[Sequence[int]]:
    return (ids[start : start + IDS_PER_QUERY] for start in range(0, len(ids), IDS_PER_QUERY))


def _log(verb: str, ids: Sequence[int], user: User | None) -> None:
    if ids:
        which = f"Search {ids[0]} is" if len(ids) == 1 else f"{len(ids)} searches, from search {ids[0]} on, are"
        logger.info("%s %s%s.", which, verb, f" by {user}" if user else "")


def _locked(searches: QuerySet[Search]) -> list[int]:
    """Whoever changes a search's jobs locks its row first."""
    return list(searches.select_for_update(no_key=True, of=["self"]).order_by("pk").values_list("pk", flat=True))
