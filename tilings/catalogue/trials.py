"""Storing what the finder has tried and found, and reading what of that bears on a find."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import QuerySet

import searchcore
from searchcore import Rule, finding, named_rule
from searchcore.algebra import spell_sum
from searchcore.analysis import is_primitive, symmetric_seed
from searchcore.model import read_label
from searchcore.parsing import parse_factor

from ..models import BreakdownClass, Factor, Find, PrototileSet, StoredRule, Trial
from .keys import key_of
from .storing import CHUNK, add_classes, factor_row

ATTEMPT = ("marking", "case", "symmetric", "radius", "retry", "seed")  # the columns after the set and the factor
OUTCOME = ("verdict", "candidates", "seconds")


class Facts(NamedTuple):
    """What the catalogue keeps of a found rule, before anybody asks for its analysis."""

    tiles: int  # in all its supertiles
    star: str  # from which a tiling with n-fold symmetry grows, if one is known
    primitive: bool


def facts_of(rule: Rule) -> Facts:
    """Work out the facts of a rule. Looking for its symmetric star takes some seconds."""
    star = symmetric_seed(rule)
    return Facts(sum(len(patch.tiles) for patch in rule.patches), star.name if star else "", is_primitive(rule))


def store_rule(label: str, signatures: Sequence[str], facts: Facts | None = None) -> StoredRule:
    """Note that the finder has found a rule, and store its class. Without its `facts`, the rule is verified first."""
    facts = facts or facts_of(named_rule(label, signatures))
    with transaction.atomic():
        (found_class,) = add_classes([searchcore.BreakdownClass(*read_label(label), ())])
        known: dict[str, Any] = {
            "is_found": True,
            "breakdown_class_id": found_class,
            "tiles": facts.tiles,
            "primitive": facts.primitive,
        }
        if facts.star:
            known |= {"star": facts.star, "symmetric": True}
            BreakdownClass.objects.filter(pk=found_class).update(symmetry=BreakdownClass.SYMMETRY[True])
        new = known | {"label": label, "signatures": ".".join(signatures), "version": None}
        key = key_of(label, signatures)
        return StoredRule.objects.update_or_create(key=key, defaults=known, create_defaults=new)[0]


def store(tiles: PrototileSet, trials: Iterable[finding.Trial], rules: Mapping[finding.Attempt, StoredRule]) -> None:
    """Add those trials on a set that the catalogue lacks, with the rules that they have found."""
    factor = cache(lambda text: factor_row(parse_factor(tiles.n, text)))
    rows = (
        Trial(
            prototile_set=tiles,
            factor=factor(trial.attempt.factor),
            rule=rules.get(trial.attempt),
            **{name: getattr(trial.attempt, name) for name in ATTEMPT},
            verdict=trial.verdict,
            candidates=trial.candidates,
            seconds=round(trial.seconds, 2),  # Further digits would double the size of the atlas's trials.
        )
        for trial in trials
    )
    Trial.objects.bulk_create(rows, CHUNK, ignore_conflicts=True)


def bearing_on(find: Find) -> QuerySet[Trial]:
    """The trials within what a find asks, whichever find has made them."""
    rows = find.prototile_set.trials.filter(symmetric=find.symmetric, seed=find.seed)
    rows = rows.filter(marking__in=[tiles.marking for tiles in find.goal.markings])
    if find.bound:  # The spelling of an integer has only its first coefficient.
        return rows.filter(factor__value__lte=find.bound + 1e-9).exclude(factor__coefficients__regex=Factor.INTEGER)
    return rows.filter(factor=find.factor_id)


def read(find: Find) -> list[finding.Trial]:
    """The trials that bear on a find, as the library has them. One that has found a rule lacks its signatures."""
    n, tiles = find.factor.n, " ".join(map(str, find.prototile_set.triangles))
    spelt = cache(lambda coefficients: spell_sum(list(map(int, coefficients.split(",")))))
    rows = bearing_on(find).values_list("factor__coefficients", "rule__label", *OUTCOME, *ATTEMPT)
    return [
        finding.Trial(
            finding.Attempt(n, spelt(factor), tiles, *rest), finding.Verdict(verdict), size, time, label or ""
        )
        for factor, label, verdict, size, time, *rest in rows
    ]


def settle(find: Find) -> bool:
    """End a find with the rule at the smallest factor, if any trial that bears on it has one. Lock its row first."""
    rules = bearing_on(find).exclude(rule=None).order_by("factor__value", "radius").values_list("rule", flat=True)
    if rule := rules.first():
        Find.objects.filter(pk=find.pk).update(state=Find.State.COMPLETE, rule=rule, error="")
        find.jobs.all().delete()
    return bool(rule)


def found_item(row: StoredRule) -> dict[str, Any]:
    """A rule of the finder as JSON, without its long signatures."""
    return {
        "label": row.label,
        "n": row.factor.n,
        "factor": list(row.factor.spelling),
        "factor_value": row.factor.value,
        "tiles": row.tiles,
        "star": row.symmetric_star or None,
        "page": row.get_absolute_url(),
    }
