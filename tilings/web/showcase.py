"""What the front pages open with: the best-known classics, and the catalogue's best symmetric tilings."""

import math
from itertools import cycle
from typing import NamedTuple
from urllib.parse import urlencode

from django.db.models import Min
from django.urls import reverse

from searchcore import classic

from ..catalogue import analyses, queries
from ..catalogue.filters import has_integer_square
from ..models import BreakdownClass
from ..models.permalinks import rule_url

CLASSICS = ("penrose-rhombs", "penrose-kites", "ammann-beenker", "danzer")
PALETTES = ("lagoon", "sunset", "delft", "terracotta", "forest", "blossom", "bauhaus", "gold", "pastel")
COUNTED, FOUND = (7, 9, 11, 12), (11, 13)  # the n that each way shows
FOLDS = {7: "Sevenfold", 9: "Ninefold", 11: "Elevenfold", 12: "Twelvefold", 13: "Thirteenfold"}


class Piece(NamedTuple):
    """A large picture with a name."""

    name: str
    note: str
    url: str  # with a query
    picture: str


def showcase() -> list[Piece]:
    """Each has a palette of its own, so that the eye tells them apart. Its page opens in that, and close up."""
    pieces = [*map(_classic, CLASSICS), *_counted(), *_found()]
    return [
        each._replace(
            url=f"{each.url}&outlines=off&palette={name}", picture=f"{each.picture}&shape=poster&palette={name}"
        )
        for each, name in zip(pieces, cycle(PALETTES))
    ]


def _classic(name: str) -> Piece:
    known = classic(name)
    picture = f"{reverse('picture')}?{urlencode({'step': known.slug})}"
    return Piece(
        known.name, known.credit, f"{rule_url(known.label, known.signatures)}?{_deep(known.rule.factor.value)}", picture
    )


def _counted() -> list[Piece]:
    """For each n without a classic of that symmetry, a symmetric rule on the fewest prototiles."""
    rows = BreakdownClass.objects.filter(BreakdownClass.INSCRIBED, symmetry="yes", factor__n__in=COUNTED)
    firsts = rows.values("factor", "prototile_set").annotate(first=Min("label")).values("first")
    best: dict[int, BreakdownClass] = {}
    for row in sorted(BreakdownClass.objects.filter(label__in=firsts).select_related(), key=_rank):
        if row.symmetric_rules and not has_integer_square(row.factor.value) and not row.prototile_set.repeats_smaller_n:
            best.setdefault(row.factor.n, row)
    return [
        Piece(
            f"{FOLDS[n]}, on {len(row.prototile_set.triangles)} triangles",
            _factor(row.factor.value, row.factor.is_pv),
            f"{(rule := analyses.witnesses(row)[0]).tiling_url}&{_deep(row.factor.value)}",
            rule.picture_url,
        )
        for n, row in best.items()
    ]


def _found() -> list[Piece]:
    """Where counting has not reached, the finder's rule at the smallest factor, and a symmetric one if it has any."""
    rows = queries.found_rules().filter(breakdown_class__factor__n__in=FOUND)
    ranked = sorted(rows, key=lambda row: (bool(row.symmetric), -row.factor.value))
    best = {(row.factor.n, not row.prototile_set.is_inscribed): row for row in ranked}
    return [
        Piece(
            f"{FOLDS[n] if row.symmetric else f'n = {n}'}, on just {len(row.prototile_set.triangles)} "
            + ("triangles" if wider else "inscribed triangles"),
            _factor(row.factor.value, row.factor.is_pv),
            f"{row.get_absolute_url()}?join=on&{_deep(row.factor.value)}",
            f"{row.picture_url}join=on",
        )
        for (n, wider), row in sorted(best.items())
    ]


def _deep(factor: float) -> str:
    """A level whose patch fills the viewer."""
    return f"level={math.ceil(math.log(400, factor))}"


def _rank(row: BreakdownClass) -> tuple[int, int, bool, float, str]:
    return row.factor.n, len(row.prototile_set.triangles), not row.factor.is_pv, row.factor.value, row.label


def _factor(value: float, is_pisot: bool) -> str:
    return f"From our searches, with the {'Pisot ' * is_pisot}factor {value:.2f}"
