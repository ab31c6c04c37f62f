"""Launching a hunt for the smallest sets, and what it has come to."""

import logging
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count

import searchcore.search

from ..accounts import quotas
from ..catalogue.storing import factor_row, set_row
from ..models import Hunt, PrototileSet, Search
from . import control
from .progress import search_item

logger = logging.getLogger(__name__)


@transaction.atomic
def launch(hunt: searchcore.search.Hunt, *, owner: User | None = None, budget: float | None = None) -> Hunt:
    """The hunt at this factor, these triangles and these arrows. One that has found nothing goes on to larger sets."""
    key = {"prototile_set": set_row(hunt.triangles), "factor": factor_row(hunt.factor), "arrows": hunt.arrows}
    new = {"budget": budget, "allowance": budget, "most": hunt.most, **control.outset(None, owner)}
    search, created = Hunt.objects.select_for_update(no_key=True).get_or_create(**key, method=Hunt.KIND, defaults=new)
    own = Search.objects.filter(pk=search.pk)
    further = hunt.most > search.most and not search.class_count and not search.sieve_ended
    if created or (further and search.is_complete):
        own.update(state=Search.State.RUNNING, owner=owner, budget=None)
        control.plan([search.pk])
        quotas.check(owner)
        logger.info("Hunt %d is launched%s: %s.", search.pk, f" by {owner}" if owner else "", search)
    elif further and hunt.sieves(search.cleared + 1):
        control.cancel(own, owner)  # The sieve has passed over the larger sets, and must start again.
    if hunt.most > search.cleared:
        control.go_on(own, owner=owner, budget=budget)
    if further:
        control.owned(own, owner).update(most=hunt.most)
    control.note_launch(owner, search=search)
    search.refresh_from_db()
    return search


def why_short(search: Hunt, most: int) -> str | None:
    """Why a hunt that has just been launched will stop short of the size that was asked for, if it will."""
    if most <= search.most or search.class_count or search.sieve_ended:
        return None
    return (
        f"This hunt goes up to sets of {search.most}, and until it has ended only {search.keepers} can take it further."
    )


def found_sets(search: Hunt) -> list[tuple[PrototileSet, int]]:
    """The sets that carry a rule, each with its number of classes."""
    counts = dict(search.classes.values_list("prototile_set").annotate(Count("pk")))
    return [(row, counts[row.pk]) for row in sorted(PrototileSet.objects.in_bulk(counts).values(), key=str)]


def hunt_data(search: Hunt) -> dict[str, Any]:
    """A hunt as JSON, for the API and `tilings hunt --json`."""
    labels = search.classes.order_by("label")
    sets = [
        {
            "prototiles": [list(triangle.angles) for triangle in row.triangles],
            "classes": list(labels.filter(prototile_set=row).values_list("label", flat=True)),
        }
        for row, _ in found_sets(search)
    ]
    return search_item(search) | {
        "most": search.most,
        "none_up_to": search.cleared,
        "finding": search.finding,
        "sets": sets,
    }
