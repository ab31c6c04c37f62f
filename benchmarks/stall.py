"""How soon a server with accounts answers others while visitors ask it for large pictures.

Run from the checkout: .venv/bin/python -m benchmarks.stall [--checkout FOLDER]
Each case has a server of its own on this machine. It exits with 1 if an answer takes 2 s or more.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path
from select import select

TARGET = 2  # seconds
PATIENCE = 15  # seconds
REQUESTS = 32
THICK = "/compose/patch.png?step=penrose-rhombs&fill=1000x1000px&tiles=20000&line=100mm"
LARGE = "/compose/patch.png?step=penrose-rhombs&fill=8000x8000px&tiles=20000"
CASES = {  # the address, the number of visitors, and whether they close their connections
    "thick lines, one visitor who leaves": (THICK, 1, True),
    "64 megapixels, one visitor who leaves": (LARGE, 1, True),
    "64 megapixels, one visitor who stays": (LARGE, 1, False),
    "64 megapixels, eight visitors who stay": (LARGE, 8, False),
}


@contextmanager
def server(checkout: Path) -> Iterator[tuple[int, int]]:
    """The process id and the port of a new server, which takes this machine for its proxy."""
    with tempfile.TemporaryDirectory() as home:
        settings = {
            "TILINGS_HOME": home,
            "TILINGS_ACCOUNTS": "yes",
            "TILINGS_ATLAS": "no",
            "TILINGS_PROXY": "localhost",
        }
        log = Path(home) / "log"
        command = [sys.executable, "-m", "tilings", "serve", "--port", "0", "--jobs", "0"]
        with log.open("w") as stream:
            process = subprocess.Popen(command, cwd=checkout, env=os.environ | settings, stderr=stream)
        try:
            while not (serving := re.search(r"Serving on \S*:(\d+)/", log.read_text())):
                if process.poll() is not None:
                    raise SystemExit(log.read_text())
                time.sleep(0.1)
            yield process.pid, int(serving[1])
        finally:
            process.kill()
            process.wait()


def send(port: int, path: str, visitor: int) -> HTTPConnection:
    connection = HTTPConnection("127.0.0.1", port, timeout=PATIENCE)
    connection.request("GET", path, headers={"X-Forwarded-For": f"192.0.2.{visitor}"})
    return connection


def seconds_for(port: int, path: str) -> float:
    start = time.monotonic()
    try:
        response = send(port, path, 0).getresponse()
    except TimeoutError:
        return float("inf")
    assert response.status == 200, path
    return time.monotonic() - start


def processor_seconds(pid: int) -> float:
    """What a process has used so far, as Linux tells it."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--checkout", type=Path, default=Path(), help="of the version to measure")
    parser.add_argument("--cases", type=int, default=len(CASES), help="run only so many")
    options = parser.parse_args()
    print("| case | /health/, s | /classes/, s | 429s | processor s in the next 3 s |\n|---|--:|--:|--:|--:|")
    slowest = 0.0
    for name, (address, visitors, leave) in list(CASES.items())[: options.cases]:
        with server(options.checkout) as (pid, port):
            seconds_for(port, "/classes/")  # which compiles the templates
            connections = [send(port, address, i % visitors) for i in range(REQUESTS)]
            time.sleep(1)
            answered = (each for each in connections if select([each.sock], [], [], 0)[0])
            statuses = Counter(each.getresponse().status for each in answered)
            for connection in connections if leave else ():
                connection.close()
            times = [seconds_for(port, path) for path in ("/health/", "/classes/")]
            before = processor_seconds(pid)
            time.sleep(3)
            used = processor_seconds(pid) - before
        slowest = max(slowest, *times)
        shown = " | ".join(f"{each:.2f}" if each < PATIENCE else f"over {PATIENCE}" for each in times)
        print(f"| {name} | {shown} | {statuses[429]} | {used:.1f} |", flush=True)
    return 0 if slowest < TARGET else 1


if __name__ == "__main__":
    raise SystemExit(main())
