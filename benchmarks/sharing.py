"""What more workers gain, what the queue and the database cost, and how pages answer while both cores search.

Run from the checkout on Linux, with PostgreSQL and Redis installed: .venv/bin/python -m benchmarks.sharing [PART ...]
The parts are speed, many, overhead, idle, pages and turns.
"""

import json
import multiprocessing
import os
import random
import re
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, nullcontext
from functools import partial
from html import unescape
from importlib import import_module
from itertools import pairwise
from typing import Any, NamedTuple
from unittest.mock import patch
from urllib.request import Request, urlopen

from searchcore import Problem, solve
from searchcore.search import DEFAULT_MEMORY, prepare_kernel

from .processes import TILINGS, children, fresh_home, processor_seconds, running, server

SEARCH: dict[str, Any] = {"n": 7, "factor": "2+2a2+a3"}
SMALLER = {"n": 7, "factor": "1+a2+2a3"}
ENDLESS = {"n": 7, "factor": "3+3a2+3a3", "arrows": "standard"}
FIND = {"n": 13, "tiles": "half-rhombs", "factor": "1,2,2,2,2,3", "symmetric": True, "budget": "10m"}
LONG_FIND = FIND | {"factor": "1,2,2,2,3,3"}
SHORT_ATTEMPTS = 12  # with which both finds begin
SWEEP = {"n": 7, "max_factor": 3}
SMALL_EVERY = 5  # seconds
WATCHED_SECONDS = 120
ROUNDS = 3
IDLE_SECONDS = 12
CLIENTS, BROWSING_SECONDS, THINKING_SECONDS = 20, 30, 1
AT_REST = """
from tilings.atlas import shipping
from tilings.catalogue.examples import paper_problems
from tilings.models import StoredRule, Search
from tilings.work import control
control.pause(Search.objects.filter(pk__in=[control.launch(each).pk for each in paper_problems()]))
shipping.receive()
StoredRule.objects.waiting().update(version=None)
"""


class Run(NamedTuple):
    seconds: float
    regions: float
    processor: float


class Costs(NamedTuple):
    """What the queue and the database take."""

    share: float  # of a search's seconds
    a_job: float  # seconds, without any findings
    a_second: float  # seconds for storing what is found in one


def call(url: str, fields: object = None) -> dict[str, float]:
    with urlopen(Request(url, json.dumps(fields).encode() if fields else None), timeout=60) as response:
        return dict(json.load(response))


def run(address: str, fields: object, poll: float = 1) -> dict[str, float]:
    progress = f"{address}/api/searches/{call(f'{address}/api/searches', fields)['id']}/progress"
    while not (search := call(progress))["complete"]:
        time.sleep(poll)
    return search


@contextmanager
def ready(threads: int, processes: int = 0) -> Iterator[str]:
    """A server whose first searches are done, and whose workers all know of each other."""
    with fresh_home(), server("--jobs", str(threads)) as address, ExitStack() as stack:
        with ThreadPoolExecutor(2) as starter:
            list(starter.map(stack.enter_context, [running("worker", "--jobs", "1") for _ in range(processes)]))
        while (state := call(f"{address}/health/"))["jobs"] or state["workers"] < processes:
            time.sleep(0.2)
        time.sleep(2)
        yield address


@contextmanager
def shared() -> Iterator[list[int]]:
    """PostgreSQL and Redis, and those of their processes that are not our children."""
    servers = import_module("tests.helpers.servers")
    pg_ctl = shutil.which("pg_ctl") or servers.PostgreSQL.FOLDERS[0] / "pg_ctl"
    with servers.PostgreSQL(pg_ctl) as database, servers.Redis("redis-server") as queue:
        os.environ.update(DATABASE_URL=database.new_database(), REDIS_URL=queue.url)
        try:
            yield [int((database.folder / "data" / "postmaster.pid").read_text().split()[0])]
        finally:
            del os.environ["DATABASE_URL"], os.environ["REDIS_URL"]


def elsewhere(copies: int, work: Callable[[], Any]) -> list[Any]:
    """The results of so many new processes that do the same, side by side."""
    with ProcessPoolExecutor(copies, multiprocessing.get_context("spawn")) as pool:
        return [each.result() for each in [pool.submit(work) for _ in range(copies)]]


def _solve() -> Run:
    prepare_kernel(wait=True)
    start = time.process_time()
    answer = solve(Problem(**SEARCH), jobs=1)
    return Run(answer.seconds, answer.regions, time.process_time() - start)


def library(copies: int) -> Run:
    """Two copies side by side show what the machine's second core is worth."""
    return Run(*map(statistics.mean, zip(*elsewhere(copies, _solve), strict=True)))


def measure(threads: int, processes: int) -> Run:
    """The processor time is that of the server, the workers, PostgreSQL and Redis together."""
    with ExitStack() as stack:
        daemons = stack.enter_context(shared()) if processes else []
        address = stack.enter_context(ready(threads, processes))
        everybody = [*daemons, *children(os.getpid())]
        start = processor_seconds(*everybody)
        search = run(address, SEARCH)
        return Run(search["seconds"], search["regions"], processor_seconds(*everybody) - start)


def compare(setups: dict[str, Callable[[], Run]], rounds: int) -> list[Run]:
    """The set-ups take turns, so that a slow minute of the machine falls on all of them. Gives their medians."""
    results, medians = [[setup() for setup in setups.values()] for _ in range(rounds)], []
    print("| set-up | seconds | regions | processor seconds |\n|---|--:|--:|--:|")
    for name, runs in zip(setups, zip(*results, strict=True), strict=True):
        medians.append(middle := Run(*map(statistics.median, zip(*runs, strict=True))))
        spread = f" ({min(runs).seconds:.1f} to {max(runs).seconds:.1f})" * (rounds > 1)
        print(f"| {name} | {middle.seconds:.1f}{spread} | {middle.regions:,.0f} | {middle.processor:.1f} |", flush=True)
    return medians


def unconnected() -> Run:
    """Two catalogues side by side, each with its own worker, PostgreSQL and Redis."""
    return Run(*map(statistics.mean, zip(*elsewhere(2, partial(measure, 0, 1)), strict=True)))


def speed() -> None:
    setups: dict[str, Callable[[], Run]] = {
        "the library, twice side by side (each)": partial(library, 2),
        "two unconnected processes (each)": unconnected,
        "two processes": partial(measure, 0, 2),
        "SQLite, two threads": partial(measure, 2, 0),
    }
    bare, apart, together, _ = compare(setups, ROUNDS)
    of_apart, of_bare = (each.seconds / 2 / together.seconds for each in (apart, bare))
    print(f"Two processes reach {of_apart:.0%} of two unconnected ones, and {of_bare:.0%} of the library twice,")
    print(f"with {together.regions / apart.regions - 1:.1%} more regions than one.")


def many() -> None:
    compare({f"processes: {each}": partial(measure, 0, each) for each in (1, 4, 8)}, 1)


def _costs() -> Costs:
    import_module("tilings.config.database").prepare()
    from searchcore.search.solver import Solver
    from tilings.work import control
    from tilings.work.queue.workers import Workers

    spans, plain = [], Solver.run

    def timed(*arguments: Any) -> Any:
        start = time.perf_counter()
        outcome = plain(*arguments)
        spans.append((start, time.perf_counter()))
        return outcome

    def finish(problem: Problem, budget: float | None = None) -> tuple[float, list[float]]:
        """A search's seconds, and the times between its batches."""
        spans.clear()
        search = control.launch(problem, budget=budget)
        while search.is_running:
            time.sleep(1)
            search.refresh_from_db()
        return search.seconds, [later - end for (_, end), (later, _) in pairwise(spans)]

    with patch.object(Solver, "run", timed), Workers(1, DEFAULT_MEMORY, lasting=True):
        with patch("tilings.work.queue.jobs.SLICE", 0.05):  # These batches find no class to store.
            a_job = statistics.median(finish(Problem(11, "1+2a2+2a3+a4", arrows="standard"), budget=1.5)[1])
        seconds, gaps = finish(Problem(**SEARCH))
    inside = sum(end - start for start, end in spans)
    return Costs(1 - inside / seconds, a_job, max(0, sum(gaps) - a_job * len(gaps)) / inside)


def costs() -> Costs:
    """Of one worker in a new process, from the times at which it enters and leaves the library."""
    return Costs(*elsewhere(1, _costs)[0])


def overhead() -> None:
    for name, servers in (("SQLite", nullcontext), ("PostgreSQL and Redis", shared)):
        with servers(), fresh_home():
            paid = costs()
        print(f"With {name}, the queue and the database take {paid.share:.1%}, and a job {1000 * paid.a_job:.0f} ms.")


def idle() -> None:
    """With the atlas, and with nothing left to analyse."""
    for name, servers in (("SQLite", nullcontext), ("PostgreSQL and Redis", shared)):
        with servers(), fresh_home():
            others = children(os.getpid())
            os.environ.update(TILINGS_ANALYSE="yes", TILINGS_ATLAS="yes")
            subprocess.run([*TILINGS, "manage", "shell", "-v0", "-c", AT_REST], check=True)
            with server():
                (own,) = set(children(os.getpid())) - set(others)
                time.sleep(5)
                start = processor_seconds(own)
                time.sleep(IDLE_SECONDS)
                share = (processor_seconds(own) - start) / IDLE_SECONDS
        print(f"With {name}, an idle server takes {share:.1%} of a core.", flush=True)


def browse(address: str, seed: int) -> list[tuple[float, float]]:
    """Follow links at random, and fetch each page's first pictures. Gives the times without them and with them."""
    generator, path, cached, times = random.Random(seed), "/", set(), []
    end = time.monotonic() + BROWSING_SECONDS
    time.sleep(generator.random() * THINKING_SECONDS)
    while time.monotonic() < end:
        start = time.perf_counter()
        with urlopen(address + path, timeout=60) as response:
            page = response.read().decode()
        alone = time.perf_counter() - start
        for picture in [each for each in re.findall(r'<img[^>]* src="(/[^"]*)"', page)[:12] if each not in cached]:
            cached.add(picture)
            urlopen(address + unescape(picture), timeout=60).close()
        times.append((alone, time.perf_counter() - start))
        links = re.findall(r'href="(/(?:classes|searches|rules|sets|factors)/(?:[^"]*/)?(?:\?[^"]*)?)"', page)
        path = unescape(generator.choice([link for link in links if "/new/" not in link] or ["/"]))
        time.sleep(generator.uniform(0, 2 * THINKING_SECONDS))
    return times


def pages() -> None:
    """Any error ends the benchmark, and the server's log is shown."""
    with ready(2) as address, ThreadPoolExecutor(CLIENTS) as pool:
        run(address, SMALLER)
        urlopen(address, timeout=60).close()  # A server's very first page also loads the templates.
        endless = call(f"{address}/api/searches", ENDLESS)
        readers = list(pool.map(browse, [address] * CLIENTS, range(CLIENTS)))
        start = time.perf_counter()
        run(address, {"n": 7, "factor": "1+a3"}, poll=0.05)
        small = time.perf_counter() - start
        regions = call(f"{address}/api/searches/{endless['id']}/progress")["regions"]
    series = {
        "alone": sorted(alone for visits in readers for alone, _ in visits),
        "after each reader's first": sorted(alone for visits in readers for alone, _ in visits[1:]),
        "with their pictures": sorted(whole for visits in readers for _, whole in visits),
    }
    for name, times in series.items():
        print(f"{CLIENTS} readers, {len(times)} pages {name}: median {statistics.median(times):.2f} s, ", end="")
        print(f"95% within {times[len(times) * 95 // 100]:.2f} s, slowest {times[-1]:.2f} s.")
    print(f"Meanwhile the search made {regions:,} regions. A small one beside it took {small:.1f} s.")


def long_attempt(address: str, fields: object) -> str:
    """Launch a find, and return its address when its first long attempt begins."""
    url = f"{address}/api/finds/{call(f'{address}/api/finds', fields)['id']}"
    while call(url)["attempts"] < SHORT_ATTEMPTS:
        time.sleep(0.5)
    return url


def interrupted_find(address: str) -> None:
    """An attempt that finds a rule, while a small search arrives every few seconds."""
    url = long_attempt(address, FIND)
    before = call(url)["seconds"]
    start = time.monotonic()
    waits: list[float] = []
    while not (find := call(url))["rule"] and time.monotonic() - start < WATCHED_SECONDS:
        time.sleep(SMALL_EVERY)
        launched = time.monotonic()
        n = 5 + len(waits)
        run(address, {"n": n, "factor": "2", "tiles": f"1,1,{n - 2}"}, poll=0.05)
        waits.append(time.monotonic() - launched)
    charged = find["seconds"] - before
    print(f"After {time.monotonic() - start:.0f} s the find is {find['state']}, with {charged:.0f} s charged.")
    print(f"{len(waits)} small searches took at most {max(waits):.1f} s.")


def late_sweep(address: str) -> None:
    """A small sweep that arrives in the middle of an attempt of two minutes."""
    long_attempt(address, LONG_FIND)
    time.sleep(SMALL_EVERY)
    start = time.monotonic()
    url = f"{address}/api/sweeps/{call(f'{address}/api/sweeps', SWEEP)['id']}"
    while not (sweep := call(url))["complete"] and time.monotonic() - start < WATCHED_SECONDS:
        time.sleep(0.2)
    print(f"After {time.monotonic() - start:.1f} s, {sweep['done']} of the sweep's {sweep['cases']} cases are done.")


def turns() -> None:
    """How work that cannot be split shares one worker with other work."""
    for scenario in (interrupted_find, late_sweep):
        with patch.dict(os.environ, TILINGS_MEMORY="2G"), ready(1) as address:
            scenario(address)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (speed, many, overhead, idle, pages, turns)}
    for name in sys.argv[1:] or parts:
        parts[name]()
