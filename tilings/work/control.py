"""Launching, pausing, resuming and cancelling searches: the one way for the pages, the API and the commands."""

import logging
from collections.abc import Sequence
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Case, F, QuerySet, When

from searchcore import Problem
from searchcore.search import Reason

from .. import __version__
from ..accounts import quotas
from ..catalogue import analyses, queries
from ..catalogue.storing import factor_row, set_row
from ..models import Analysis, BreakdownClass, Job, Search, SievedSet, Subtotal, SupertileCount, Sweep
from .queue.actors import send_analyses, send_searches

State = Search.State

logger = logging.getLogger(__name__)


@transaction.atomic
def launch(problem: Problem, resume: bool = True, *, owner: User | None = None, budget: float | None = None) -> Search:
    """The search for a problem: a new one, or the one that there is, resumed if it had halted and is the owner's.

    `budget` is the seconds for which it may run from now on.
    """
    search, created = Search.objects.get_or_create(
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
    return search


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
def pause(searches: QuerySet[Search], user: User | None = None) -> None:
    """Pause the searches that the user may change. Their workers notice within a second, and store their work."""
    if ids := _locked(owned(searches, user).filter(state=State.RUNNING)):
        Search.objects.filter(pk__in=ids).update(state=State.STOPPED)
        _log("paused", ids, user)


@transaction.atomic
def cancel(searches: QuerySet[Search], user: User | None = None) -> None:
    """Give up the work that is left. What has been found stays, as an incomplete answer."""
    if ids := _locked(owned(searches, user).exclude(state__in=[State.COMPLETE, State.CANCELLED])):
        Search.objects.filter(pk__in=ids).update(state=State.CANCELLED, sieve_ended=False)
        for model in (Job, Subtotal, SievedSet):
            model.objects.filter(search__in=ids).delete()
        _log("cancelled", ids, user)


@transaction.atomic
def go_on(
    searches: QuerySet[Search],
    *,
    owner: User | None = None,
    budget: float | None = None,
    sweep: Sweep | None = None,
    keep_budget: bool = False,
) -> None:
    """Resume or retry those that `owner` may change. A cancelled one starts again, and is anybody's to take.

    One that is running keeps its budget, unless another is given. With `keep_budget`, so does one that has
    halted with some left. A sweep takes charge of those that it resumes.
    """
    if ids := _locked(searches.filter(state=State.CANCELLED)):
        forget(ids)
        Search.objects.filter(pk__in=ids).update(owner=owner, sweep=sweep)
        plan(ids)
    unfinished = owned(searches, owner).exclude(state=State.COMPLETE)
    if ids := _locked(unfinished.exclude(state=State.RUNNING)):
        charge = {"sweep": sweep} if sweep else {}
        # A budget that is spent would stop the search again at once.
        left = Case(When(budget__gt=F("seconds"), then="budget")) if keep_budget else None
        Search.objects.filter(pk__in=ids).update(state=State.RUNNING, error="", over_quota=False, budget=left, **charge)
        Job.objects.filter(search__in=ids).exclude(failures=0, sent=None).update(failures=0, sent=None)
        quotas.check(owner)
        send_searches(ids)
        _log("resumed", ids, owner)
    if budget is not None:
        Search.objects.filter(pk__in=_locked(unfinished)).update(budget=F("seconds") + budget, allowance=budget)


def analyse(label: str, signatures: Sequence[str]) -> Analysis | None:
    """A rule's analysis, which is sent for unless it is stored. None if too many are waiting."""
    row = analyses.ask(label, signatures)
    if row and not row.version and not Job.objects.filter(analysis=row).exists():
        transaction.on_commit(send_analyses, robust=True)
    return row


def owned(searches: QuerySet[Search], user: User | None) -> QuerySet[Search]:
    """The searches that the user may change. Staff may change all, and so may the commands, which have no user."""
    return searches if user is None or user.is_staff else searches.filter(owner=user)


def _log(verb: str, ids: Sequence[int], user: User | None) -> None:
    which = f"Search {ids[0]} is" if len(ids) == 1 else f"{len(ids)} searches, from search {ids[0]} on, are"
    logger.info("%s %s%s.", which, verb, f" by {user}" if user else "")


def forget(ids: Sequence[int]) -> None:
    """Take searches back to their start. Their classes stay in the catalogue."""
    for model in (Job, Subtotal, SievedSet, SupertileCount, BreakdownClass.searches.through):
        model.objects.filter(search__in=ids).delete()
    fresh = {"class_count": 0, "rule_count": "0", "regions": 0, "seconds": 0, "clock": None, "history": []}
    Search.objects.filter(pk__in=ids).update(version=__version__, sieve_ended=False, **fresh)


def _locked(searches: QuerySet[Search]) -> list[int]:
    """Whoever changes a search's jobs locks its row first."""
    return list(searches.select_for_update(no_key=True, of=["self"]).order_by("pk").values_list("pk", flat=True))
