"""Storing what the finder has tried and found, and reading what of that bears on a find."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from hashlib import sha256
from typing import Any

from django.db.models import QuerySet

from searchcore import Rule, finding, named_rule
from searchcore.algebra import spell_sum
from searchcore.analysis import symmetric_seed
from searchcore.model import read_label
from searchcore.parsing import parse_factor

from ..models import Factor, FoundRule, PrototileSet, Search, Trial
from .storing import CHUNK, factor_row, set_row

ATTEMPT = ("marking", "case", "symmetric", "radius", "retry", "seed")  # the columns after the set and the factor
OUTCOME = ("verdict", "candidates", "seconds")


def key_of(label: str, signatures: Sequence[str]) -> str:
    """The short name of a rule."""
    return sha256(f"{label}/{'.'.join(signatures)}".encode()).hexdigest()[:16]


def facts_of(rule: Rule) -> tuple[int, str]:
    """The number of its tiles and the name of its symmetric star, if it has one. This takes some seconds."""
    star = symmetric_seed(rule)
    return sum(len(patch.tiles) for patch in rule.patches), star.name if star else ""


def store_rule(label: str, signatures: Sequence[str], facts: tuple[int, str] | None = None) -> FoundRule:
    """The row of a rule. Without its `facts` it is verified first."""
    (tiles, factor, _), (size, star) = read_label(label), facts or facts_of(named_rule(label, signatures))
    own = {"prototile_set": set_row(tiles.triangles), "factor": factor_row(factor), "tiles": size, "star": star}
    own |= {"label": label, "signatures": ".".join(signatures)}
    return FoundRule.objects.get_or_create(key=key_of(label, signatures), defaults=own)[0]


def store(tiles: PrototileSet, trials: Iterable[finding.Trial], rules: Mapping[finding.Attempt, FoundRule]) -> None:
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


def bearing_on(find: Search) -> QuerySet[Trial]:
    """The trials within what a find asks, whichever find has made them."""
    rows = find.prototile_set.trials.filter(symmetric=find.symmetric, seed=find.seed)
    rows = rows.filter(marking__in=[tiles.marking for tiles in find.goal.markings])
    if find.bound:  # The spelling of an integer has only its first coefficient.
        return rows.filter(factor__value__lte=find.bound + 1e-9).exclude(factor__coefficients__regex=Factor.INTEGER)
    return rows.filter(factor=find.factor_id)


def read(find: Search) -> list[finding.Trial]:
    """The same as the library's trials. One that has found a rule has its label, but not its signatures."""
    n, tiles = find.factor.n, " ".join(map(str, find.prototile_set.triangles))
    spelt = cache(lambda coefficients: spell_sum(list(map(int, coefficients.split(",")))))
    rows = bearing_on(find).values_list("factor__coefficients", "rule__label", *OUTCOME, *ATTEMPT)
    return [
        finding.Trial(
            finding.Attempt(n, spelt(factor), tiles, *rest), finding.Verdict(verdict), size, time, label or ""
        )
        for factor, label, verdict, size, time, *rest in rows
    ]


def settle(find: Search) -> bool:
    """End a find with the rule at the smallest factor, if any trial that bears on it has one. Lock its row first."""
    rules = bearing_on(find).exclude(rule=None).order_by("factor__value", "radius").values_list("rule", flat=True)
    if rule := rules.first():
        Search.objects.filter(pk=find.pk).update(state=Search.State.COMPLETE, rule=rule, error="")
        find.jobs.all().delete()
    return bool(rule)


def found_item(row: FoundRule) -> dict[str, Any]:
    """A rule of the finder as JSON, without its long signatures."""
    return {
        "label": row.label,
        "n": row.factor.n,
        "factor": list(row.factor.spelling),
        "factor_value": row.factor.value,
        "tiles": row.tiles,
        "star": row.star or None,
        "page": row.get_absolute_url(),
    }
