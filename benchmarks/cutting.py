"""Cutting files, tables and PDF for 100,000 tiles, with a release as the baseline in the same run.

Run from the checkout: .venv/bin/python -m benchmarks.cutting
It exits with 1 if a DXF takes 2 s or more.
"""

import json
import os
import statistics
import subprocess
import sys
from pathlib import Path

from .release import ROOT, checkout_of, read_options

TARGET = 2.0  # seconds for a DXF
# Each case has a format, a patch, the options of `export`, and whether the release has it too.
CASES: list[tuple[str, str, dict[str, object], bool]] = [
    ("dxf", "triangles", {}, True),
    ("dxf", "framed rhombs", {}, False),
    ("dxf", "framed rhombs", {"merge": True}, False),
    ("cut-svg", "triangles", {}, True),
    ("cut-report", "framed rhombs", {}, False),
    ("pdf", "framed rhombs", {}, False),
    ("pdf", "framed rhombs", {"sheet": "A4"}, False),
    ("tiles", "framed rhombs", {}, False),
    ("vertices", "framed rhombs", {}, False),
    ("xyz", "framed rhombs", {}, False),
]

# A fresh process for each file, so that the time includes loading the library that writes it.
WRITER = """
import json, sys, time
import searchcore as s
format, kind, options = json.loads(sys.argv[1])
if kind == "triangles":
    whole = s.inflate(s.BreakdownClass.from_label("n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1-BA.CBA.CBC").rule(), 6)
    patch = s.Patch(whole.prototiles, whole.array[:100_000])
else:
    patch = s.fill(s.classic("penrose-rhombs").rule, "3 x 2 m", tiles=100_000, join=True).patch()
start = time.process_time()
size = len(s.export(patch, format, **options))
print(json.dumps([time.process_time() - start, size]))
"""


def run(checkout: Path, *case: object) -> tuple[float, int]:
    """The processor time and the bytes of one file."""
    command = [sys.executable, "-B", "-c", WRITER, json.dumps(case)]
    seconds, size = json.loads(subprocess.check_output(command, cwd=checkout, env=os.environ | {"PYTHONSAFEPATH": ""}))
    return seconds, size


def main() -> int:
    options = read_options(__doc__, 3, "runs of each case; the median is shown")
    print("| format | 100,000 | options | seconds | file MB | seconds in the release |\n|---|---|---|--:|--:|--:|")
    met = True
    with checkout_of(options.release) as release:
        for format, kind, chosen, released in CASES:
            checkouts = [ROOT, release] if released else [ROOT]
            runs = [[run(each, format, kind, chosen) for each in checkouts] for _ in range(options.repeats)]
            (seconds, size), *theirs = map(statistics.median_low, zip(*runs, strict=True))
            met &= format != "dxf" or seconds < TARGET
            baseline = "".join(f"{each:.2f}" for each, _ in theirs)
            print(
                f"| {format} | {kind} | {', '.join(chosen)} | {seconds:.2f} | {size / 1e6:.1f} | {baseline} |",
                flush=True,
            )
    print("The target is met." if met else "The target is missed.")
    return 0 if met else 1


if __name__ == "__main__":
    raise SystemExit(main())
