"""Running the `tilings` command and other programs, and waiting for them."""

import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path
from urllib.request import urlopen

import pytest

from tests.settings import make_home

ROOT = Path(__file__).resolve().parents[2]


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

    def start(self, *arguments, program="tilings", **streams):
        command = [sys.executable, "-m", program, *map(str, arguments)]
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
