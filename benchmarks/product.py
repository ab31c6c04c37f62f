"""What a user of the `tilings` command waits for, and how much memory a search takes under a cap.

Run from the checkout, on Linux: .venv/bin/python -m benchmarks.product
"""

import json
import os
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any
from urllib.request import urlopen

from .processes import TILINGS
from .search import CASES

HUNGRY = ["--n", "7", "--factor", "2+2a2+a3"]


def timed(*command: str) -> float:
    start = time.perf_counter()
    subprocess.run(command, capture_output=True, check=False)
    return time.perf_counter() - start


def search(home: Path, *options: str) -> tuple[dict[str, Any], float]:
    """The answer of a search in an empty catalogue, and its peak resident memory in MiB."""
    for file in home.glob("catalogue.*"):
        file.unlink()
    command = [*TILINGS, "search", "--json", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout
        return json.load(process.stdout), os.wait4(process.pid, 0)[2].ru_maxrss / 1024


def first_answer() -> float:
    """Seconds from starting the server to its home page."""
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    start = time.perf_counter()
    with subprocess.Popen([*TILINGS, "serve", "--port", str(port)], stderr=subprocess.DEVNULL) as server:
        try:
            while server.poll() is None:
                try:
                    urlopen(f"http://127.0.0.1:{port}/", timeout=60).close()
                    return time.perf_counter() - start
                except OSError:
                    time.sleep(0.02)
            raise SystemExit("The server did not start.")
        finally:
            server.terminate()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        home, os.environ["TILINGS_HOME"] = Path(folder), folder
        load = sys.executable, "-c", "from searchcore.search.solver import load_kernel; load_kernel()"
        print(f"compiling the kernel: {timed(*load):.1f} s")
        print(f"loading it from the cache: {timed(*load):.1f} s")
        print(f"first page of a server with a new catalogue, which loads the atlas: {first_answer():.1f} s")
        print(f"first page at the next start: {first_answer():.1f} s")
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
