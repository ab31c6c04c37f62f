"""`tilings atlas`"""

import sys
from argparse import Namespace

from ...config import database
from ...config.resources import resources
from ..bars import Bar
from ..waiting import work_on
from .dump import write_dump


def run(options: Namespace) -> int:
    """Finish the atlas's searches and write their dump. The status is 1, and nothing written, if any is incomplete."""
    threads, memory = resources(options.jobs, options.memory)
    database.prepare()
    from ...atlas import building

    with Bar("Checking the matrices", measured=False):
        selection = building.launch()
    running = selection.searches.filter(state="running")
    total = running.count()
    work_on(selection.searches, threads, memory, lambda: (1 - (left := running.count()) / total, f"{left:,} left"))
    if left := selection.searches.exclude(state="complete").exclude(kind="find", state="spent").count():
        print(f"Searches that are incomplete: {left:,}. Nothing has been written.", file=sys.stderr)
        return 1
    with Bar("Looking for symmetry and records", measured=False):
        write_dump(options.file, building.lines(selection))
    return 0
