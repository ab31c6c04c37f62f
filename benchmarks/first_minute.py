"""What a new user waits for: the first small search with an empty cache and with a warm one, and the first page.

Run from the checkout: .venv/bin/python -m benchmarks.first_minute
It exits with 1 if a wait misses its target, or if the two searches differ in their answers or regions.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, build_opener

from .processes import TILINGS, server

SMALL, LARGE = {"n": "7", "factor": "a2+a3"}, {"n": "7", "factor": "2+2a2+a3"}
LIBRARY = """
import json, searchcore.formats
print(json.dumps(searchcore.formats.answer_data(searchcore.solve(searchcore.Problem(7, "a2+a3"), jobs=1))))
"""
SECONDS, RATIO, FIRST_PAGE = 10, 4, 5  # the targets
LOOK = 0.25

Timed = tuple[float, Any]


@contextmanager
def new_home(cache: Path | None) -> Iterator[Path]:
    """A home with no catalogue, and with this cache or none."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TILINGS_HOME"] = folder
        if cache:
            (Path(folder) / "cache").symlink_to(cache)
        yield Path(folder)
    time.sleep(0 if cache else 1.5)  # for the compiler to notice that its cache has gone


def command(*words: str) -> Timed:
    start = time.perf_counter()
    output = subprocess.run(words, capture_output=True, check=True).stdout
    return time.perf_counter() - start, json.loads(output)


def search(fields: dict[str, str]) -> Timed:
    return command(*TILINGS, "search", "--json", *(f"--{name}={value}" for name, value in fields.items()))


def on_a_server(waits: list[tuple[float, float]]) -> Timed:
    """From the start of a server to the answer of its form. The waits for the first page and the atlas are noted."""
    start, browser = time.perf_counter(), build_opener(HTTPCookieProcessor)
    with server() as address:

        def get(path: str, fields: dict[str, str] | None = None) -> str:
            with browser.open(address + path, urlencode(fields).encode() if fields else None) as response:
                return str(response.url if fields else response.read().decode())

        get("/")
        first_page = time.perf_counter() - start
        token = re.findall(r'name="csrfmiddlewaretoken" value="(\w+)"', get("/searches/new/"))[0]
        path = get("/searches/new/", SMALL | {"csrfmiddlewaretoken": token}).removeprefix(address).rstrip("/")
        while not (answer := json.loads(get(f"/api{path}")))["complete"]:
            time.sleep(LOOK)
        seconds = time.perf_counter() - start
        while "half-atlas" in get("/glossary/"):
            time.sleep(LOOK)
        waits.append((first_page, time.perf_counter() - start))
    return seconds, answer


def main() -> int:
    for name in [name for name in os.environ if name.startswith("TILINGS_") or name in ("DATABASE_URL", "REDIS_URL")]:
        del os.environ[name]
    waits: list[tuple[float, float]] = []
    ways: dict[str, Callable[[], Timed]] = {
        "library": lambda: command(sys.executable, "-c", LIBRARY),
        "command": lambda: search(SMALL),
        "form, from the server's start": lambda: on_a_server(waits),
    }
    print("| first search | seconds, empty cache | warm cache | ratio | regions, empty cache | warm cache |")
    print("|---|--:|--:|--:|--:|--:|")
    met = True
    with new_home(None) as first:

        def row(title: str, way: Callable[[], Timed], cold: Timed) -> tuple[float, bool]:
            with new_home(first / "cache"):
                warm = way()
            times = f"{cold[0]:.1f} | {warm[0]:.1f} | {cold[0] / warm[0]:.1f}"
            print(f"| {title} | {times} | {cold[1]['regions']:,} | {warm[1]['regions']:,} |", flush=True)
            # With several workers, the regions depend on how they happen to share the work.
            same = all(cold[1][key] == warm[1][key] for key in ["classes", *["regions"] * (title == "library")])
            return cold[0] / warm[0], same

        met &= row("large, command", lambda: search(LARGE), search(LARGE))[1]  # It outlasts the compiler.
        for title, way in ways.items():
            with new_home(None):
                cold = way()
            ratio, same = row(title, way, cold)
            met &= same and cold[0] <= SECONDS and ratio <= RATIO
    for cache, (first_page, atlas) in zip(("an empty", "a warm"), waits, strict=True):
        print(
            f"A new catalogue with {cache} cache: first page after {first_page:.1f} s, whole atlas after {atlas:.1f} s."
        )
        met &= first_page <= FIRST_PAGE
    print(f"The targets are {'met' if met else 'missed'}: {SECONDS} s, a ratio of {RATIO}, a page in {FIRST_PAGE} s.")
    return 0 if met else 1


if __name__ == "__main__":
    raise SystemExit(main())
