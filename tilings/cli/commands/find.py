"""`tilings find`"""

import sys
import time
from argparse import Namespace
from collections.abc import Sequence

from searchcore import find_rule
from searchcore.drawing import Style
from searchcore.finding import DEFAULT_BUDGET, Trial

from ...catalogue import files
from ...config.resources import resources
from ..bars import Bar
from ..inputs import read_tiles
from ..streams import chosen_format, deliver
from ..waiting import read_budget


def run(options: Namespace) -> int:
    """Write one rule. If none is found, say what was tried, with the status 1."""
    format, budget, start = chosen_format(options), read_budget(options) or DEFAULT_BUDGET, time.monotonic()
    jobs, memory = resources(options.jobs, options.memory)
    asked = {name: getattr(options, name) for name in ("factor", "max_factor", "symmetric", "seed")}
    with Bar("Finding a rule") as bar:

        def show(trials: Sequence[Trial]) -> None:
            bar.show(min(1, (time.monotonic() - start) / budget), f"{len(trials):,} attempts")

        tiles = read_tiles(options.n, options.tiles)
        finding = find_rule(options.n, tiles, budget=budget, jobs=jobs, memory=memory, progress=show, **asked)
    if not (finding.rule and finding.label):
        print(f"Nothing was found. {finding.summary}", file=sys.stderr)
        return 1
    rule = finding.rule
    sizes = ", ".join(f"{len(patch.tiles):,}" for patch in rule.patches)
    print(f"Found a rule at {rule.factor} = {rule.factor.value:.4f}, with {sizes} tiles.", file=sys.stderr)
    if finding.star:
        print(f"A tiling with {rule.n}-fold symmetry grows from the star {finding.star.name}.", file=sys.stderr)
    deliver(files.rule_content(finding.label, rule).write(format, Style()), options.output)
    return 0
