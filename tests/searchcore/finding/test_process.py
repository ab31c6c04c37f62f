"""The process that makes the finder's attempts: its memory, and halting it."""

import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from searchcore.finding import Attempter, Schedule, read_goal
from searchcore.search.limits import MIB
from tests.helpers.processes import ROOT, wait_for

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="It reads /proc.")

LARGE_PARENT = """
import subprocess, sys
ballast = b"x" * 400 * 2**20
subprocess.run([sys.executable, "-c", "from searchcore.finding.solving import peak_memory; print(peak_memory())"])
"""
KILLED_PARENT = """
import time
from searchcore.finding import Attempter, Schedule, read_goal
attempter = Attempter(2**29)
def report():
    with attempter.suspended():
        print(attempter._process.pid, flush=True)
        time.sleep(600)
attempter.run(Schedule(read_goal(7, factor="1+a2")).next(), report)
"""


def state(pid):
    """T for a process that is halted, and Z for one that has ended."""
    with suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0]
    return "Z"


def test_a_process_does_not_take_its_parents_memory_for_its_own():
    peak = int(subprocess.check_output([sys.executable, "-c", LARGE_PARENT], cwd=ROOT))
    assert 20 * MIB < peak < 350 * MIB


@pytest.mark.slow
@pytest.mark.parametrize("can_halt", [True, False], ids=["with SIGSTOP", "without"])
def test_a_suspended_attempt_goes_on_in_the_same_process(monkeypatch, can_halt):
    if not can_halt:
        monkeypatch.delattr(signal, "SIGSTOP")
    attempter, pids = Attempter(512 * MIB), set()

    def report():
        with attempter.suspended():
            pids.add(attempter._process.pid)
            wait_for(lambda: (state(attempter._process.pid) == "T") == can_halt)

    trial = attempter.run(Schedule(read_goal(7, factor="1+a2")).next(), report)
    assert pids == {attempter._process.pid} and trial.seconds > 0
    attempter.close()


def test_a_suspended_attempt_does_not_outlive_its_parent():
    with subprocess.Popen([sys.executable, "-c", KILLED_PARENT], cwd=ROOT, stdout=subprocess.PIPE) as parent:
        pid = int(parent.stdout.readline())
        wait_for(lambda: state(pid) == "T")
        parent.kill()
    wait_for(lambda: state(pid) == "Z")
