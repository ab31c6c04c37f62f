import os
import re
import shutil
import subprocess
import sys
import time
from functools import cache
from html import unescape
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


def text(response):
    """What a reader sees of a page."""
    return " ".join(unescape(re.sub(r"<script.*?</script>|<[^>]*>", " ", response.text, flags=re.DOTALL)).split())


def body(response):
    return b"".join(response.streaming_content) if response.streaming else response.content


@cache
def solved(*arguments, **options):
    from searchcore import Problem, solve

    return solve(Problem(*arguments, **options))


def need(program):
    """The path of a program that CI must have."""
    if not (path := shutil.which(program)):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed.")
    return path


class Installation:
    """The `tilings` command in real processes, with a home of its own."""

    def __init__(self, folder):
        self.folder, self.home, self.processes = folder, make_home(folder / "home"), []
        self.environment = os.environ | {"TILINGS_HOME": str(self.home), "PYTHONPATH": str(ROOT)}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self.processes:
            process.kill()
            process.wait()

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
    with Installation(tmp_path) as installation:
        yield installation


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


@pytest.fixture
def paper(db):
    """The paper's searches, complete, put into the test catalogue without workers."""
    from tilings import catalogue
    from tilings.examples import paper_problems
    from tilings.models import Job, Search

    searches = [catalogue.launch(problem) for problem in paper_problems()]
    for search in searches:
        catalogue.store_classes(search, solved(search.factor.n, str(search.factor.exact)).classes)
    Job.objects.all().delete()
    Search.objects.update(state=Search.State.COMPLETE)
    return searches
