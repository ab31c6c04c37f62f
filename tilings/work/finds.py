"""Launching the finder, and what it has come to."""

import logging
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from searchcore import InputError
from searchcore.finding import DEFAULT_BUDGET, Finding, Goal, Verdict

from ..accounts import quotas
from ..catalogue import trials
from ..catalogue.storing import factor_row, set_row
from ..models import Find, Search
from . import control

logger = logging.getLogger(__name__)


def key_of(goal: Goal) -> dict[str, Any]:
    """The columns that tell finds apart. Under a bound, the factor is the first that will be tried."""
    if not goal.first_factor:
        raise InputError(f"There is nothing to try. {goal.obstacle}", "factor" if goal.factor else "max_factor")
    asked = {"marking": goal.marking.marking if goal.marking else "", "symmetric": goal.symmetric, "seed": goal.seed}
    rows = {"prototile_set": set_row(goal.triangles), "factor": factor_row(goal.first_factor)}
    return {"kind": Find.KIND, "method": Find.KIND, "arrows": "", "bound": goal.bound, **rows, **asked}


@transaction.atomic
def launch(goal: Goal, *, owner: User | None = None, budget: float | None = None) -> Find:
    """The find for a goal. One without a rule goes on for `budget` seconds, also where the memory was too small.

    Without a `budget`, one that has halted keeps the time that it has left, and any other gets the default.
    """
    rows = Find.objects.select_for_update(no_key=True)
    find, created = rows.get_or_create(**key_of(goal), defaults=control.outset(None, owner))
    own = Search.objects.filter(pk=find.pk)
    if not trials.settle(find):
        keeps_budget = find.time_left and not (find.is_running or find.is_complete)
        if not find.is_running or created:
            trials.bearing_on(find).filter(verdict=Verdict.TOO_LARGE).delete()
        if created or find.is_complete:
            own.update(state=Search.State.RUNNING, owner=owner)
            control.plan([find.pk])
            quotas.check(owner)
            logger.info("Find %d is launched%s: %s.", find.pk, f" by {owner}" if owner else "", find)
        control.go_on(own, owner=owner, budget=budget or (None if keeps_budget else DEFAULT_BUDGET))
    control.note_launch(owner, search=find)
    find.refresh_from_db()
    return find


def finding_of(find: Find) -> Finding:
    """What has been tried, as the library says it."""
    return Finding(find.goal, tuple(trials.read(find)), out_of_time=not find.is_complete)


def state_of(find: Find) -> str:
    """A find is never called complete: it has found a rule, or it has ended without."""
    return "found" if find.rule_id else "ended" if find.is_complete else find.state


def find_data(find: Find) -> dict[str, Any]:
    """A find as JSON."""
    finding = finding_of(find)
    return {
        "id": find.pk,
        "n": find.factor.n,
        "tiles": find.prototile_set.angles,
        "marking": find.marking or None,
        "factor": None if find.bound else list(find.factor.spelling),
        "max_factor": find.bound or None,
        "symmetric": find.symmetric,
        "seed": find.seed,
        "state": state_of(find),
        "over_quota": find.is_over_quota,
        "error": find.error or None,
        "seconds": round(find.seconds, 4),
        "budget": find.budget,
        "attempts": len(finding.trials),
        "tried": finding.summary,
        "rule": find.rule and trials.found_item(find.rule) | {"signatures": find.rule.signatures.split(".")},
    }
