"""`tilings sweep`"""

import sys
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from searchcore.formats import dump_json
from searchcore.search import MAX_CASES, describe_markings, read_range

from ...config import database
from ...config.resources import resources
from ..bars import Bar
from ..inputs import read_tiles
from ..waiting import read_budget, work_on


def run(options: Namespace) -> int:
    """Launch or resume a sweep, work on it and print its cases. The status is 1 if any is incomplete."""
    tiles, markings = read_tiles(options.n, options.tiles), {"kinds": options.kinds, "plain": str(options.plain)}
    asked = read_range(options.n, options.max_factor, tiles, options.subsets, options.arrows, MAX_CASES, **markings)
    budget, (threads, memory) = read_budget(options), resources(options.jobs, options.memory)
    database.prepare()
    from ...work import sweeps

    with Bar("Checking the matrices") as bar:
        sweep = sweeps.launch(asked, budget=budget, progress=bar.show)

    def look() -> tuple[float, str]:
        counts = sweeps.summary(sweep)
        searched = counts["cases"] - counts["ruled_out"]
        return 1 - counts["running"] / max(
            searched, 1
        ), f"{counts['running']:,} left, {counts['with_rules']:,} with rules"

    work_on(sweep.searches.all(), threads, memory, look)
    data = sweeps.sweep_data(sweep)
    sys.stdout.write(dump_json(data) if options.json else "\n".join(_report(data)) + "\n")
    return 0 if data["complete"] else 1


def _report(data: dict[str, Any]) -> Iterator[str]:
    if data["note"]:
        yield data["note"]
    for each in data["searches"]:
        if each["classes"] or not each["complete"]:
            found = f"{each['classes']:,} classes, {int(each['rules']):,} rules" + (
                "" if each["complete"] else " so far"
            )
            yield f"{each['factor_text']:16} {each['factor_value']:8.4f}  {each['tiles']}  {found}"
    unsearched = f"{data['no_standard_arrows']:,} without standard arrows, " if data["no_standard_arrows"] else ""
    yield (
        f"{data['cases']:,} cases: {data['with_rules']:,} with rules, {data['ruled_out']:,} ruled out by the matrices, "
        f"{unsearched}{data['cases'] - data['done']:,} incomplete."
    )
    if markings := describe_markings(data["kinds"], data["plain"], data["marking"] or ""):
        yield f"Searched with {markings}."
    yield from data["notes"]
