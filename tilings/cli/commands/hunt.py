"""`tilings hunt`"""

import sys
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from searchcore.formats import dump_json
from searchcore.search import read_hunt

from ...config import database
from ...config.resources import resources
from ..waiting import read_budget, say_incomplete, work_on


def run(options: Namespace) -> int:
    """Launch or resume a hunt, work on it and print its finding. The status is 1 if it stopped early."""
    hunt = read_hunt(options.n, options.factor, " ".join(options.tiles), options.arrows, options.most)
    budget, (threads, memory) = read_budget(options), resources(options.jobs, options.memory)
    database.prepare()
    from ...models import Search
    from ...work import hunts
    from ...work.progress import progress

    search = hunts.launch(hunt, budget=budget)

    def look() -> tuple[float, str]:
        search.refresh_from_db(fields=["state", "cleared", "class_count", "history"])
        return progress(search).share, f"sets of {search.cleared + 1}, {search.class_count:,} classes"

    # Somebody may have asked the same hunt for larger sets than we do.
    work_on(Search.objects.filter(pk=search.pk, cleared__lt=hunt.most), threads, memory, look)
    search.refresh_from_db()
    if not (answered := search.is_complete or search.cleared >= hunt.most):
        say_incomplete(search)
    data = hunts.hunt_data(search)
    sys.stdout.write(dump_json(data) if options.json else "\n".join(_report(data)) + "\n")
    return 0 if answered else 1


def _report(data: dict[str, Any]) -> Iterator[str]:
    yield f"n = {data['n']}, factor {data['factor_text']} = {data['factor_value']:.6g}, arrows {data['arrows']}"
    for each in data["sets"]:
        yield ""
        yield " ".join(",".join(map(str, angles)) for angles in each["prototiles"])
        yield from (f"  {label}" for label in each["classes"])
    yield ""
    yield f"{data['finding']}."
    yield f"The hunt is {'complete' if data['complete'] else 'incomplete'}; it took {data['seconds']:.2f} s."
