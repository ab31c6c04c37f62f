"""Filtered pages of a catalogue with 100,000 classes, beside a plain ORM query for each count.

Run from the checkout: .venv/bin/python -m benchmarks.catalogue
"""

import random
import statistics
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import combinations, islice, product

from searchcore import Problem, all_triangles, solve
from searchcore.algebra.factors import factors_up_to

from .processes import fresh_home

CLASSES = 100_000
LARGEST = 40_000  # of them in one search
ANALYSED = 2  # rules of each
RUNS = 5
PAGES = [
    "/",
    "/classes/",
    "/classes/?page=4000",
    "/classes/?n=7&pv=yes&standard=yes",
    "/classes/?n=7&factor=1,1,2",
    "/classes/?n=7&factor=1,1,2&page=800&view=table",
    "/classes/?min_factor=4&max_factor=6&sort=-rules&page=100",
    "/classes/?breakdown=CBAC&min_rules=1000",
    "/classes/?directions=reverses&sort=label&page=500",
    "/classes/?n=7&symmetric=yes&h2_unimodular=no",
    "/api/classes?n=7&unit=yes&offset=9000",
]


def fill() -> None:
    """Made-up classes, with the words and counts of a real search, on some hundred sets and factors."""
    from tilings.catalogue import storing
    from tilings.models import BreakdownClass, Job, Search, StoredRule
    from tilings.work import control

    generator, real = random.Random(0), solve(Problem(7, "1+a2+2a3")).classes
    words = [sorted({each.words[k] for each in real}) for k in range(3)]
    triples = list(product(*words))
    grounds = [Problem(7, "1+a2+2a3")]
    grounds += [Problem(7, f, tiles) for f in factors_up_to(7, 7.2, 99) for tiles in combinations(all_triangles(7), 3)]
    grounds += [Problem(6, f, "all") for f in factors_up_to(6, 10, 999)]
    left = CLASSES
    for i, problem in enumerate(grounds):
        size = left // (len(grounds) - i) if i else LARGEST
        left -= size
        made = [
            replace(generator.choice(real), prototiles=choice, factor=problem.factor, words=own)
            for choice, own in generator.sample(list(product(islice(problem.choices(), 8), triples[:9_000])), size)
        ]
        storing.store_classes(control.launch(problem), made)
    StoredRule.objects.bulk_create(
        StoredRule(key=f"{pk} {i}", breakdown_class_id=pk, version=1, symmetric=pk % 3 == i, h2_unimodular=pk % 2 == i)
        for pk in BreakdownClass.objects.values_list("pk", flat=True)
        for i in range(ANALYSED)
    )
    BreakdownClass.objects.update(surveyed=1)
    Job.objects.all().delete()
    Search.objects.update(state=Search.State.COMPLETE)


def milliseconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return 1000 * statistics.median(times)


def baseline() -> None:
    from django.db.models import Count

    from tilings.models import BreakdownClass

    rows = BreakdownClass.objects.all()
    for column in ("factor__n", "factor__is_pv", "factor__is_unit", "standard", "directions"):
        list(rows.values_list(column).annotate(Count("pk")))
    list(rows.select_related().order_by("factor__value", "-standard", "label")[:24])


def main() -> None:
    with fresh_home():
        from tilings.config import database

        database.prepare()
        from django.db import connection
        from django.test import Client
        from django.test.utils import CaptureQueriesContext

        from tilings.models import BreakdownClass

        fill()
        print(f"{BreakdownClass.objects.count():,} classes\n\n| page | ms | queries |\n|---|--:|--:|")
        client = Client(headers={"host": "localhost"})
        for page in PAGES:
            with CaptureQueriesContext(connection) as queries:
                if client.get(page).status_code != 200:
                    raise SystemExit(f"{page} fails.")
            count = len(queries)
            print(f"| `{page}` | {milliseconds(partial(client.get, page)):.0f} | {count} |", flush=True)
        print(
            f"| baseline: the queries alone for `/classes/`, one for each filter | {milliseconds(baseline):.0f} | 6 |"
        )


if __name__ == "__main__":
    main()
