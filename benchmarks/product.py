"""What a user of the `tilings` command waits for, and how much memory a search takes under a cap.

Run from the checkout, on Linux: .venv/bin/python -m benchmarks.product
"""

import json
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from .processes import TILINGS, fresh_home
from .search import CASES

HUNGRY = ["--n", "7", "--factor", "2+2a2+a3"]
# The command, which ends by printing its own peak of memory. Its `ru_maxrss` would start at the peak of this process.
WITH_STATUS = """
import atexit, pathlib, runpy, sys
atexit.register(lambda: print(pathlib.Path("/proc/self/status").read_text(), file=sys.stderr))
runpy.run_module("tilings", run_name="__main__")
"""


def timed(*command: str) -> float:
    start = time.perf_counter()
    subprocess.run(command, capture_output=True, check=False)
    return time.perf_counter() - start


def search(home: Path, *options: str) -> tuple[dict[str, Any], float]:
    """The answer of a search in an empty catalogue, and its peak resident memory in MiB."""
    for file in home.glob("catalogue.*"):
        file.unlink()
    command = [sys.executable, "-c", WITH_STATUS, "search", "--json", *options]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return json.loads(done.stdout), int(done.stderr.partition("VmHWM:")[2].split()[0]) / 1024


def main() -> None:
    with fresh_home() as home:
        print(f"refusing a search past the limits: {timed(*TILINGS, 'search', '--n', '7', '--factor', '99'):.1f} s")

        print("\n| n | factor | seconds, one job | seconds, two jobs |\n|---|---|--:|--:|")
        for case in CASES:
            options = "--n", str(case.n), "--factor", case.factor, "--arrows", case.arrows
            one, two = (search(home, *options, "--jobs", jobs)[0]["seconds"] for jobs in "12")
            print(f"| {case.n} | {case.factor} | {one:.2f} | {two:.2f} |", flush=True)

        _, idle = search(home, "--n", "5", "--factor", "a2", "--jobs", "1")
        print(f"\nresident memory of the smallest search: {idle:.0f} MiB")
        print("\n| cap | peak MiB | classes | regions | seconds |\n|---|--:|--:|--:|--:|")
        for cap in ("1G", "64M", "16M"):
            answer, peak = search(home, *HUNGRY, "--jobs", "1", "--memory", cap)
            print(
                f"| {cap} | {peak:.0f} | {len(answer['classes'])} | {answer['regions']:,} | {answer['seconds']:.1f} |"
            )


if __name__ == "__main__":
    main()
