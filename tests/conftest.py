import os
import re
import subprocess
import sys
import time
from pathlib import Path
from urllib.request import urlopen

import hypothesis
import pytest

from .settings import make_home

ROOT = Path(__file__).resolve().parent.parent

hypothesis.settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
hypothesis.settings.load_profile("quick")


def wait_for(condition, seconds=180):
    """The first true value of `condition()`. The time limit only keeps a broken test from hanging."""
    end = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < end, "waited in vain"
        time.sleep(0.05)
    return value


def fetch(url):
    with urlopen(url, timeout=60) as response:
        return response.read().decode()


class Installation:
    """The `tilings` command in real processes, with a home of its own."""

    def __init__(self, folder):
        self.folder, self.home, self.processes = folder, make_home(folder / "home"), []
        self.environment = os.environ | {"TILINGS_HOME": str(self.home), "PYTHONPATH": str(ROOT)}

    def start(self, *arguments, **streams):
        command = [sys.executable, "-m", "tilings", *map(str, arguments)]
        self.processes.append(subprocess.Popen(command, cwd=self.folder, env=self.environment, text=True, **streams))
        return self.processes[-1]

    def run(self, *arguments, stdin=""):
        process = self.start(*arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        out, err = process.communicate(stdin, timeout=300)
        return subprocess.CompletedProcess(arguments, process.returncode, out, err)

    def serve(self, *arguments):
        """The server's process and its address."""
        log = self.folder / "serve.log"
        with log.open("w") as stream:
            process = self.start("serve", "--port", 0, *arguments, stderr=stream)
        wait_for(lambda: "Ctrl-C" in log.read_text() or process.poll() is not None)
        assert process.poll() is None, log.read_text()
        return process, re.search(r"http://[^/]+", log.read_text())[0]


@pytest.fixture
def tilings(tmp_path):
    installation = Installation(tmp_path)
    yield installation
    for process in installation.processes:
        process.kill()
        process.wait()


@pytest.fixture
def finish(transactional_db):
    """Launch a search in the test catalogue and run it to its end on real workers."""
    from searchcore.search.limits import MIB
    from tilings import catalogue
    from tilings.workers import Workers

    def run(problem, threads=2):
        search = catalogue.launch(problem)
        with Workers(threads, 64 * MIB):
            wait_for(lambda: search.refresh_from_db() or not search.is_running)
        return search

    return run
