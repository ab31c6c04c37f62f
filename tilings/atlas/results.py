"""What the catalogue has proved for one n, as the ranges in which it holds."""

from collections.abc import Iterator
from itertools import accumulate, groupby, takewhile
from typing import NamedTuple

from django.db.models import Count, Min, Q, Sum

from searchcore import InputError, all_triangles
from searchcore.algebra import factors_up_to, is_integer
from searchcore.search import ReasonCode

from ..catalogue import queries
from ..models import Factor, Search, Sweep

MAX_FACTORS = 2_000


class Swept(NamedTuple):
    """A complete sweep of the paper's family, and its classes at irrational factors."""

    sweep: Sweep
    classes: int
    smallest: float | None  # the first of those factors


class Bound(NamedTuple):
    """With these arrows, no inscribed set of up to `size` has a rule at an irrational factor up to `factor`."""

    arrows: str
    size: int
    factor: float


def swept(n: int) -> list[Swept]:
    """For each choice of sets and arrows, the complete sweep that reaches furthest."""
    irrational = Q(searches__class_count__gt=0) & ~Q(searches__factor__coefficients__regex=Factor.INTEGER)
    rows = Sweep.objects.filter(n=n, **Sweep.ARROW_CHOICES).exclude(sets__contains="@").exclude(arrows="off")
    rows = rows.exclude(searches__reason_code=ReasonCode.NO_STANDARD_ARROWS)  # Those have searched nothing.
    counted = rows.annotate(
        left=Count("searches", filter=~Q(searches__state=Search.State.COMPLETE)),
        classes=Sum("searches__class_count", filter=irrational, default=0),
        smallest=Min("searches__factor__value", filter=irrational),
    )
    best = {(each.sets, each.arrows): each for each in counted.order_by("max_factor") if not each.left}
    return [Swept(each, each.classes, each.smallest) for _, each in sorted(best.items())]


def bounds(n: int) -> list[Bound]:
    """The strongest that the hunts among all triangles prove, without a gap in their factors."""
    rows = queries.hunts().filter(prototile_set__angles=queries.angles_of(all_triangles(n)))
    hunts = list(rows.values_list("arrows", "factor__coefficients", "factor__value", "cleared"))
    found: list[Bound] = []
    for arrows in ("all", "standard")[: 1 + n % 2] if hunts else ():
        cleared: dict[str, int] = {}
        for own, factor, _, size in hunts:
            if own in ("all", arrows):
                cleared[factor] = max(size, cleared.get(factor, 0))
        stronger = list(found)
        steps = _steps(n, arrows, cleared, max(each[2] for each in hunts))
        found += [b for b in steps if not any(each.size >= b.size and each.factor >= b.factor for each in stronger)]
    return found


def _steps(n: int, arrows: str, cleared: dict[str, int], reach: float) -> Iterator[Bound]:
    """For each size, how far every irrational factor has cleared it."""
    try:
        factors = [each for each in factors_up_to(n, reach, MAX_FACTORS) if not is_integer(each.coefficients)]
    except InputError:
        return
    sizes = accumulate((cleared.get(queries.listed(each.coefficients), 0) for each in factors), min)
    for size, own in groupby(takewhile(lambda pair: pair[0], zip(sizes, factors, strict=True)), lambda pair: pair[0]):
        yield Bound(arrows, size, list(own)[-1][1].value)
