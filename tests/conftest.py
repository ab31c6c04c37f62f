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


def pytest_collection_modifyitems(items):
    """The longest files go first, so that neither core ends up waiting for the other."""
    items.sort(key=lambda item: item.path.stem not in ("test_shared", "test_browser"))


def wait_for(condition, seconds=120):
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


def need(program, *folders):
    """The path of a program that CI must have."""
    if not (path := shutil.which(program, path=os.pathsep.join([os.environ["PATH"], *map(str, folders)]))):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed.")
    return path


class Installation:
    """The `tilings` command in real processes, with a home of its own."""

    def __init__(self, folder, **settings):
        folder.mkdir(exist_ok=True)
        self.folder, self.home, self.processes = folder, make_home(folder / "home"), []
        self.environment = os.environ | {"TILINGS_HOME": str(self.home), "PYTHONPATH": str(ROOT)} | settings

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

    def launch(self, *arguments):
        """A command that goes on until it is stopped, once it is ready. Its messages go to `process.log`."""
        log = self.folder / f"{len(self.processes)}.log"
        with log.open("w") as stream:
            process = self.start(*arguments, stderr=stream)
        process.log = log
        wait_for(lambda: "Ctrl-C" in log.read_text() or process.poll() is not None)
        assert process.poll() is None, log.read_text()
        return process

    def serve(self, *arguments):
        """The server's process and its address."""
        process = self.launch("serve", "--port", 0, *arguments)
        return process, re.search(r"http://[^/]+", process.log.read_text())[0]


@pytest.fixture
def tilings(tmp_path):
    with Installation(tmp_path) as installation:
        yield installation


@pytest.fixture
def finish(transactional_db):
    """Launch a search in the test catalogue and run it to its end on real workers."""
    from searchcore.search.limits import MIB
    from tilings import control
    from tilings.workers import Workers

    def run(problem, threads=2, **options):
        search = control.launch(problem, **options)
        with Workers(threads, 64 * MIB):
            wait_for(lambda: search.refresh_from_db() or not search.is_running)
        return search

    return run


@pytest.fixture
def paper(db):
    """The paper's searches, complete, put into the test catalogue without workers."""
    from tilings import control, storing
    from tilings.examples import paper_problems
    from tilings.models import Job, Search

    searches = [control.launch(problem) for problem in paper_problems()]
    for search in searches:
        storing.store_classes(search, solved(search.factor.n, str(search.factor.exact)).classes)
    Job.objects.all().delete()
    Search.objects.update(state=Search.State.COMPLETE)
    return searches
