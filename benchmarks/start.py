"""The processor time that commands take to start, in this checkout and in a release, which take turns in one run.

Run from the checkout, on Linux or macOS: .venv/bin/python -m benchmarks.start
"""

import os
import resource
import sqlite3
import statistics
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from searchcore.home import home

from .release import ROOT, checkout_of, read_options

SEARCH = "search", "--n", "7", "--factor", "a2+a3", "--jobs", "1"
COMMANDS = [("--version",), SEARCH]


def environment_of(data: Path) -> dict[str, str]:
    """Python keeps its bytecode, as it does for users."""
    return os.environ | {"TILINGS_HOME": str(data), "PYTHONPATH": "", "PYTHONDONTWRITEBYTECODE": ""}


def processor_seconds(checkout: Path, data: Path, *arguments: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [sys.executable, "-m", "tilings", *arguments]
    subprocess.run(command, cwd=checkout, env=environment_of(data), capture_output=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def warm(checkout: Path, data: Path) -> bytes:
    """Compile the kernel and the bytecode, and return a migrated catalogue that does not hold the timed search."""
    data.mkdir()
    (home() / "cache").mkdir(parents=True, exist_ok=True)
    (data / "cache").symlink_to(home() / "cache")
    script = "import searchcore.search; searchcore.search.prepare_kernel(wait=True)"
    subprocess.run([sys.executable, "-c", script], cwd=checkout, env=environment_of(data), check=True)
    processor_seconds(checkout, data, "search", "--n", "5", "--factor", "a2")
    with closing(sqlite3.connect(data / "catalogue.sqlite3")) as catalogue:
        catalogue.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    return (data / "catalogue.sqlite3").read_bytes()


def main() -> None:
    options = read_options(__doc__, 7, "runs of each command; the median counts")
    with checkout_of(options.release) as release, tempfile.TemporaryDirectory() as scratch:
        homes = {ROOT: Path(scratch) / "ours", release: Path(scratch) / "theirs"}
        catalogues = {checkout: warm(checkout, data) for checkout, data in homes.items()}
        print("| command | here | in the release | ratio |\n|---|--:|--:|--:|")
        for arguments in COMMANDS:
            seconds: dict[Path, list[float]] = {checkout: [] for checkout in homes}
            for _ in range(options.repeats):
                for checkout, data in homes.items():
                    for file in data.glob("catalogue.*"):
                        file.unlink()
                    (data / "catalogue.sqlite3").write_bytes(catalogues[checkout])
                    seconds[checkout].append(processor_seconds(checkout, data, *arguments))
            ours, theirs = map(statistics.median, seconds.values())
            print(f"| `{' '.join(arguments)}` | {ours:.2f} s | {theirs:.2f} s | {ours / theirs:.2f} |", flush=True)


if __name__ == "__main__":
    main()
