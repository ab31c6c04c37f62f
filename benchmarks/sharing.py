"""What more workers gain, what the queue and the database cost, and how pages answer while both cores search.

Run from the checkout, with PostgreSQL and Redis installed: .venv/bin/python -m benchmarks.sharing
"""

import json
import os
import random
import re
import shutil
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import partial
from html import unescape
from importlib import import_module
from urllib.request import Request, urlopen

from searchcore import Problem, solve

from .processes import fresh_home, running, server

SEARCH = {"n": 7, "factor": "1+a2+2a3"}
ENDLESS = {"n": 7, "factor": "3+3a2+3a3", "arrows": "standard"}
ROUNDS = 3
CLIENTS, BROWSING_SECONDS, THINKING_SECONDS = 20, 30, 1


def call(url: str, fields: object = None) -> dict[str, float]:
    with urlopen(Request(url, json.dumps(fields).encode() if fields else None), timeout=60) as response:
        return dict(json.load(response))


def run(address: str, fields: object) -> dict[str, float]:
    progress = f"{address}/api/searches/{call(f'{address}/api/searches', fields)['id']}/progress"
    while not (search := call(progress))["complete"]:
        time.sleep(0.5)
    return search


@contextmanager
def ready(threads: int, processes: int = 0) -> Iterator[str]:
    """A server whose first searches are done, and whose workers all know of each other."""
    with fresh_home(), server("--jobs", str(threads)) as address, ExitStack() as stack:
        for _ in range(processes):
            stack.enter_context(running("worker", "--jobs", "1"))
        while call(f"{address}/health/")["jobs"]:
            time.sleep(0.2)
        time.sleep(2)
        yield address


@contextmanager
def shared() -> Iterator[None]:
    servers = import_module("tests.servers")
    pg_ctl = shutil.which("pg_ctl") or servers.PostgreSQL.FOLDERS[0] / "pg_ctl"
    with servers.PostgreSQL(pg_ctl) as database, servers.Redis("redis-server") as queue:
        os.environ.update(DATABASE_URL=database.new_database(), REDIS_URL=queue.url)
        try:
            yield
        finally:
            del os.environ["DATABASE_URL"], os.environ["REDIS_URL"]


def library(copies: int) -> tuple[float, float]:
    """Two copies side by side show what the machine's second core is worth."""
    with ThreadPoolExecutor(copies) as pool:
        answers = list(pool.map(partial(solve, jobs=1), [Problem(7, "1+a2+2a3")] * copies))
    return max(answer.seconds for answer in answers), answers[0].regions


def measure(threads: int, processes: int) -> tuple[float, float]:
    with ExitStack() as stack:
        if processes:
            stack.enter_context(shared())
        search = run(stack.enter_context(ready(threads, processes)), SEARCH)
    return search["seconds"], search["regions"]


def speed() -> None:
    """The set-ups take turns, so that a slow minute of the machine falls on all of them."""
    setups = {
        "the library, one thread": partial(library, 1),
        "the library, twice side by side": partial(library, 2),
        "SQLite, one thread": partial(measure, 1, 0),
        "SQLite, two threads": partial(measure, 2, 0),
        "PostgreSQL and Redis, one process": partial(measure, 0, 1),
        "PostgreSQL and Redis, two processes": partial(measure, 0, 2),
    }
    library(1)
    rounds = [[setup() for setup in setups.values()] for _ in range(ROUNDS)]
    print("| set-up | seconds, best | median | regions |\n|---|--:|--:|--:|")
    for name, runs in zip(setups, zip(*rounds, strict=True), strict=True):
        (best, regions), median = min(runs), statistics.median(seconds for seconds, _ in runs)
        print(f"| {name} | {best:.2f} | {median:.2f} | {regions:,.0f} |", flush=True)


def browse(address: str, seed: int) -> list[float]:
    """Follow links at random, and fetch each page's pictures as a browser with a cache would."""
    generator, path, cached, times = random.Random(seed), "/", set(), []
    end = time.monotonic() + BROWSING_SECONDS
    time.sleep(generator.random() * THINKING_SECONDS)
    while time.monotonic() < end:
        start = time.perf_counter()
        with urlopen(address + path, timeout=60) as response:
            page = response.read().decode()
        times.append(time.perf_counter() - start)
        for picture in [each for each in re.findall(r'<img[^>]* src="(/[^"]*)"', page)[:12] if each not in cached]:
            cached.add(picture)
            urlopen(address + unescape(picture), timeout=60).close()
        links = re.findall(r'href="(/(?:classes|searches|rules|sets|factors)/(?:[^"]*/)?(?:\?[^"]*)?)"', page)
        path = unescape(generator.choice([link for link in links if "/new/" not in link] or ["/"]))
        time.sleep(generator.uniform(0, 2 * THINKING_SECONDS))
    return times


def load() -> None:
    """Any error ends the benchmark, and the server's log is shown."""
    with ready(2) as address, ThreadPoolExecutor(CLIENTS) as pool:
        run(address, SEARCH)
        endless = call(f"{address}/api/searches", ENDLESS)
        times = sorted(t for own in pool.map(browse, [address] * CLIENTS, range(CLIENTS)) for t in own)
        start = time.perf_counter()
        run(address, {"n": 7, "factor": "1+a3"})
        small = time.perf_counter() - start
        regions = call(f"{address}/api/searches/{endless['id']}/progress")["regions"]
    print(f"\n{CLIENTS} clients, {len(times)} pages: median {statistics.median(times):.2f} s, ", end="")
    print(f"95% within {times[len(times) * 95 // 100]:.2f} s, slowest {times[-1]:.2f} s.")
    print(f"Meanwhile the search made {regions:,} regions. A small one beside it took {small:.1f} s.")


if __name__ == "__main__":
    speed()
    load()
