"""The `tilings` command in a home of its own."""

import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from searchcore.home import home
from searchcore.search import prepare_kernel

TILINGS = [sys.executable, "-m", "tilings"]


@contextmanager
def fresh_home() -> Iterator[Path]:
    """An empty catalogue, with the kernel that has been compiled already."""
    usual = home()
    prepare_kernel(wait=True)
    with tempfile.TemporaryDirectory() as folder:
        (usual / "cache").mkdir(parents=True, exist_ok=True)
        (Path(folder) / "cache").symlink_to(usual / "cache")
        os.environ.update(TILINGS_HOME=folder, TILINGS_ANALYSE="no", TILINGS_ATLAS="no")
        try:
            yield Path(folder)
        finally:
            os.environ["TILINGS_HOME"] = str(usual)


@contextmanager
def running(*arguments: str) -> Iterator[str]:
    """A command that goes on until it is stopped, and the line with which it says that it is ready."""
    with tempfile.NamedTemporaryFile("r") as log, subprocess.Popen([*TILINGS, *arguments], stderr=log) as process:
        said = ""
        try:
            while "Ctrl-C" not in (said := Path(log.name).read_text()):
                if process.poll() is not None:
                    raise SystemExit(said)
                time.sleep(0.05)
            yield said
        finally:
            process.terminate()
            lines = Path(log.name).read_text().removeprefix(said).splitlines(keepends=True)
            sys.stderr.writelines(line for line in lines if " INFO " not in line)


@contextmanager
def server(*arguments: str) -> Iterator[str]:
    with running("serve", "--port", "0", *arguments) as said:
        yield re.findall("http://[^/]+", said)[0]


def processor_seconds(*roots: int) -> float:
    """The time that these processes and their descendants have had so far, as Linux counts it."""
    seconds = 0.0
    for pid in roots:
        with suppress(OSError):
            fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
            seconds += sum(map(int, fields[11:15])) / os.sysconf("SC_CLK_TCK") + processor_seconds(*children(pid))
    return seconds


def children(parent: int) -> list[int]:
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            found += [int(stat.parent.name)] * (int(stat.read_text().rpartition(")")[2].split()[1]) == parent)
    return found
