"""Launching a sweep, and what it has come to."""

import logging
from collections.abc import Callable, Container
from functools import cache
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count, Q, Sum

from searchcore.parsing import Bound
from searchcore.search import ReasonCode, SweepRange

from ..accounts import quotas
from ..catalogue.queries import angles_of, marking_options_of, searches
from ..catalogue.storing import CHUNK, factor_row, insert, set_rows
from ..models import Search, Sweep
from . import control
from .progress import search_item
from .standings import Standing

logger = logging.getLogger(__name__)


def launch(
    asked: SweepRange,
    *,
    owner: User | None = None,
    budget: float | None = None,
    progress: Callable[[float], object] = lambda share: None,
) -> Sweep:
    """Launch or resume a sweep. Cases that the matrices rule out are complete at once. `budget` is for each search."""
    cases = []
    for problem in asked.problems():  # before the transaction, since this is what takes time
        cases.append((problem.triangles, problem.factor, problem.kinds, problem.verdict))
        progress(len(cases) / len(asked))
    with transaction.atomic():
        sweep, created = Sweep.objects.get_or_create(**key_of(asked), defaults={"owner": owner})
        if created:
            _fill(sweep, cases, owner)
            quotas.check(owner)
            logger.info("Sweep %d is launched%s: %s.", sweep.pk, f" by {owner}" if owner else "", sweep)
        control.go_on(sweep.searches.all(), owner=owner, budget=budget, sweep=sweep)
        control.note_launch(owner, sweep=sweep)
    return sweep


def key_of(asked: SweepRange) -> dict[str, Any]:
    """The columns that identify the sweep of a range."""
    sets = str(asked.subsets) if asked.subsets else angles_of(asked.sets[0])
    return {"n": asked.n, "max_factor": asked.max_factor, "sets": sets, "arrows": asked.arrows} | marking_options_of(
        asked
    )


def _fill(sweep: Sweep, cases: list[Any], owner: User | None) -> None:
    options = {
        "arrows": sweep.arrows,
        "supertile": "",
        "method": "regions",
        "plain": sweep.plain,
        "marking": sweep.marking,
    }
    sets, factor_id = set_rows(triangles for triangles, *_ in cases), cache(lambda each: factor_row(each).pk)
    reasons = {(sets[triangles].pk, factor_id(factor), kinds): reason for triangles, factor, kinds, reason in cases}
    outsets = ((case, control.outset(reason, owner)) for case, reason in reasons.items())
    new = (
        Search(prototile_set_id=a, factor_id=b, kinds=k, sweep=sweep, **options, **own) for (a, b, k), own in outsets
    )
    Search.objects.bulk_create(new, batch_size=CHUNK, ignore_conflicts=True)
    control.plan(list(sweep.launched.filter(state=Search.State.RUNNING).values_list("pk", flat=True)))
    link(sweep, reasons)


def link(sweep: Sweep, cases: Container[tuple[int, int, int]]) -> int:
    """Give a sweep its searches, by their set, factor and number of kinds, and say how many there are."""
    rows = Search.objects.filter(factor__n=sweep.n, arrows=sweep.arrows, supertile="", method="regions")
    own = rows.filter(plain=sweep.plain, marking=sweep.marking).values_list("pk", "prototile_set", "factor", "kinds")
    links = ((sweep.pk, row[0]) for row in own if row[1:] in cases)
    return len(insert(Sweep.searches.through, ["sweep_id", "search_id"], links))


def summary(sweep: Sweep) -> dict[str, Any]:
    """The numbers of a sweep's searches by state and outcome, from one query."""
    complete = Q(state=Search.State.COMPLETE)
    counts: dict[str, Any] = sweep.searches.aggregate(
        cases=Count("pk"),
        done=Count("pk", filter=complete),
        running=Count("pk", filter=Q(state=Search.State.RUNNING)),
        ruled_out=Count("pk", filter=Q(**Search.RULED_OUT)),
        no_standard_arrows=Count("pk", filter=Q(reason_code=ReasonCode.NO_STANDARD_ARROWS)),
        with_rules=Count("pk", filter=Q(class_count__gt=0)),
        classes=Sum("class_count", default=0),
    )
    return counts | {"classes": int(counts["classes"]), "complete": counts["done"] == counts["cases"]}


def notes(sweep: Sweep) -> list[str]:
    """The factor that a sweep just leaves out, although that rounds to its bound."""
    bound = Bound.exactly(sweep.max_factor)
    return bound.notes(bound.first_outside(sweep.n))


def sweep_data(sweep: Sweep) -> dict[str, Any]:
    """A sweep as JSON, for the API and `tilings sweep --json`."""
    rows = searches().filter(sweeps=sweep).order_by("factor__value", "prototile_set__angles")
    standing = Standing.of(sweep)
    return {
        "note": sweep.note,
        "id": sweep.pk,
        "n": sweep.n,
        "max_factor": sweep.max_factor,
        "sets": sweep.sets,
        "arrows": sweep.arrows,
        **sweep.marking_options,
        "marking": sweep.marking or None,
        "notes": notes(sweep),
        "state": standing.state,
        "waits_for": [str(part) for part in standing.awaited],
        **summary(sweep),
        "searches": [search_item(row) for row in rows],
    }
