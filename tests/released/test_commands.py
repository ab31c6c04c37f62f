"""A release's commands take the same flags and give the same data, and its entry points for servers are there."""

import shutil
import subprocess
import sys

import pytest

from .records import HERE, OF_ONE_RUN, RELEASES, assert_keeps, read
from .running import flags, run

RUNS = {release: read(release, "commands.json.gz") for release in RELEASES}

# The modules that a WSGI server is told of. It must not matter that the tests have settings of their own.
WSGI_CLIENT = """
import os
os.environ["DJANGO_SETTINGS_MODULE"] = "tilings.settings"
from wsgiref.util import setup_testing_defaults
from tilings.wsgi import application
setup_testing_defaults(request := {"PATH_INFO": "/searches/new/"})
application(request, lambda status, headers: print(status))
"""


def test_every_command_has_its_flags(tilings):
    released = [entry for release in RELEASES for entry in read(release, "flags.json").items()]
    now = {command: set(flags(tilings, command)) for command in dict(released)}
    assert [(command, lost) for command, old in released if (lost := set(old) - now[command])] == []
    assert tilings.run("--version").stdout.startswith("tilings ")


@pytest.mark.slow
@pytest.mark.parametrize("line", list(dict.fromkeys(line for runs in RUNS.values() for line in runs)))
def test_a_command_gives_the_same_data(line, tilings):
    releases = [release for release in RELEASES if line in RUNS[release]]
    shutil.copytree(HERE / releases[0], tilings.folder, dirs_exist_ok=True)
    now = run(tilings, line.split())
    for release in releases:
        assert_keeps(RUNS[release][line], now, OF_ONE_RUN)


@pytest.mark.slow
def test_a_worker_starts(tilings):
    assert tilings.launch("worker", "--jobs", 1, "--memory", "64M").poll() is None


@pytest.mark.slow
def test_the_wsgi_application_answers(tilings):
    command = [sys.executable, "-c", WSGI_CLIENT]
    done = subprocess.run(command, cwd=tilings.folder, env=tilings.environment, capture_output=True, text=True)
    assert done.stdout == "200 OK\n", done.stderr
