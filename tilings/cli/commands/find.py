"""`tilings find`"""

import sys
from argparse import Namespace

from searchcore.drawing import Style
from searchcore.finding import Finding, read_goal

from ...config import database
from ...config.resources import resources
from ..inputs import read_tiles
from ..outputs import chosen_format
from ..streams import deliver
from ..waiting import read_budget, work_on


def run(options: Namespace) -> int:
    """Launch or resume a find, work on it and write its rule. Without one, say what was tried, with the status 1."""
    format = chosen_format(options)
    budget = read_budget(options)
    threads, memory = resources(options.jobs, options.memory)
    asked = (getattr(options, name) for name in ("factor", "max_factor", "symmetric", "seed"))
    goal = read_goal(options.n, read_tiles(options.n, options.tiles), *asked)
    if goal.obstacle:
        print(Finding(goal, (), out_of_time=False).summary, file=sys.stderr)
        return 1
    database.prepare()
    from ...catalogue import files, trials
    from ...models import Search
    from ...work import finds
    from ...work.progress import progress

    find = finds.launch(goal, budget=budget)

    def look() -> tuple[float, str]:
        find.refresh_from_db(fields=["state", "seconds", "budget"])
        return progress(find).share, f"{trials.bearing_on(find).count():,} attempts"

    work_on(Search.objects.filter(pk=find.pk), threads, memory, look)
    find.refresh_from_db()
    if not find.rule:
        print(f"Nothing was found. {finds.finding_of(find).summary} {find.error}".strip(), file=sys.stderr)
        return 1
    rule = find.rule.exact
    sizes = ", ".join(f"{len(patch.tiles):,}" for patch in rule.patches)
    print(f"Found a rule at {rule.factor} = {rule.factor.value:.4f}, with {sizes} tiles.", file=sys.stderr)
    if find.rule.symmetric_star:
        print(f"A tiling with {rule.n}-fold symmetry grows from the star {find.rule.symmetric_star}.", file=sys.stderr)
    deliver(files.rule_content(find.rule.label, rule).write(format, Style()), options.output)
    return 0
