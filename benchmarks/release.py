"""The standard searches on one core, in this checkout and in a release, which take turns in the same run.

Run from the checkout: .venv/bin/python -m benchmarks.release
It exits with 1 if a search visits other regions than in the release, or if together they take over 5% longer.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from .search import CASES, Case

ROOT = Path(__file__).resolve().parent.parent
LATEST = "d0110bfd66467085b5ea0fdb4f4a90f3fd578ac5"  # 0.3.0
TOLERANCE = 1.05

# It works in every release. Python looks in the working folder first, so that decides whose they are.
SEARCHER = """
import json, sys, time
import searchcore.search
from searchcore import Problem, solve
if hasattr(searchcore.search, "prepare_kernel"):  # Up to 0.2.0 the first search waits by itself.
    searchcore.search.prepare_kernel(wait=True)
for line in sys.stdin:
    n, factor, arrows = json.loads(line)
    start = time.process_time()
    answer = solve(Problem(n, factor, arrows=arrows), jobs=1)
    print(json.dumps([time.process_time() - start, answer.regions]), flush=True)
"""


class Run(NamedTuple):
    """The processor time of a search, and the regions that it visited."""

    seconds: float
    regions: int


@contextmanager
def checkout_of(release: str) -> Iterator[Path]:
    """A folder as it is, or a git revision in a temporary one."""
    if (Path(release) / "searchcore").is_dir():
        yield Path(release)
        return
    archive = subprocess.run(["git", "archive", release, "searchcore", "tilings"], cwd=ROOT, stdout=subprocess.PIPE)
    if archive.returncode:
        raise SystemExit(f"{release} is neither a checkout nor a revision of this repository.")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        yield Path(folder)


@contextmanager
def searcher(checkout: Path) -> Iterator[Callable[[Case], Run]]:
    """A function that runs a search in one lasting process of that checkout, whose kernel is loaded."""
    command, pipe = [sys.executable, "-B", "-c", SEARCHER], subprocess.PIPE
    environment = os.environ | {"PYTHONHASHSEED": "0", "PYTHONSAFEPATH": ""}
    with subprocess.Popen(command, cwd=checkout, env=environment, stdin=pipe, stdout=pipe, text=True) as process:

        def search(case: Case) -> Run:
            assert process.stdin and process.stdout
            print(json.dumps([case.n, case.factor, case.arrows]), file=process.stdin, flush=True)
            if not (line := process.stdout.readline()):
                raise SystemExit(f"The search has failed in {checkout}.")
            return Run(*json.loads(line))

        search(CASES[0])
        yield search


def read_options(description: str | None, repeats: int, repeats_help: str) -> argparse.Namespace:
    """The command line of a benchmark that has a release as its baseline."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("release", nargs="?", default=LATEST, help="a git revision or a folder (default: 0.3.0)")
    parser.add_argument("--repeats", type=int, default=repeats, help=repeats_help)
    options = parser.parse_args()
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")
    return options


def main() -> int:
    options = read_options(__doc__, 7, "runs of each search; the least time counts")
    print("| n | factor | arrows | regions | in the release | seconds | in the release | ratio |")
    print("|---|---|---|--:|--:|--:|--:|--:|")
    pairs = []
    with checkout_of(options.release) as folder, searcher(ROOT) as ours, searcher(folder) as theirs:
        for case in CASES:
            runs: dict[Callable[[Case], Run], list[Run]] = {ours: [], theirs: []}
            for repeat in range(options.repeats):
                for search in (ours, theirs) if repeat % 2 else (theirs, ours):
                    runs[search].append(search(case))
            new, old = min(runs[ours]), min(runs[theirs])  # Noise only ever adds time.
            pairs.append((new, old))
            print(
                f"| {case.n} | {case.factor} | {case.arrows} | {new.regions:,} | {old.regions:,} "
                f"| {new.seconds:.3f} | {old.seconds:.3f} | {new.seconds / old.seconds:.3f} |",
                flush=True,
            )
    same = all(new.regions == old.regions for new, old in pairs)
    ratio = sum(new.seconds for new, _ in pairs) / sum(old.seconds for _, old in pairs)
    print(f"The regions {'are the same' if same else 'differ'}. In all, it takes {ratio:.3f} of the release's time.")
    return 0 if same and ratio <= TOLERANCE else 1


if __name__ == "__main__":
    raise SystemExit(main())
