"""Attempts run in a process of their own: the solver holds the interpreter, and cannot be interrupted otherwise."""

import json
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from pathlib import Path

from ..home import home
from ..progress import ProgressCallback, ignore_progress
from .attempts import Attempt, Trial, Verdict

TICK = 0.2  # seconds between two reports


class Attempter:
    """Makes one attempt at a time, in at most about `memory` bytes. Its process starts when it is first needed."""

    def __init__(self, memory: int) -> None:
        self.memory = memory
        self._process: subprocess.Popen[str] | None = None
        self._cache = home() / "cache" / "finder"

    def __del__(self) -> None:
        self.close()

    def run(self, attempt: Attempt, report: ProgressCallback = ignore_progress) -> Trial:
        """`report` is called a few times a second, and may raise to stop the attempt."""
        if not (answer := self._ask(attempt, report)):
            shutil.rmtree(self._cache, ignore_errors=True)  # numba runs what it has cached, even if that is damaged.
            if not (answer := self._ask(attempt, report)):
                raise RuntimeError(f"The finder's process has died twice, at the factor {attempt.factor}.")
        (verdict, candidates, seconds, label, signatures), is_bloated = json.loads(answer)
        if is_bloated:  # Only the peak of its memory can be read, so the next attempt needs a new one.
            self.close()
        return Trial(attempt, Verdict(verdict), candidates, seconds, label, tuple(signatures))

    @contextmanager
    def suspended(self) -> Iterator[None]:
        """Halt the attempt for a while, from within its `report`. On a system without SIGSTOP it runs on meanwhile."""
        process = self._process if hasattr(signal, "SIGSTOP") else None
        if process:
            process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            if process:
                process.send_signal(signal.SIGCONT)

    def close(self) -> None:
        """End the process, wherever it is."""
        if self._process:
            with self._process as process, suppress(OSError):
                process.kill()
            self._process = None

    def _ask(self, attempt: Attempt, report: ProgressCallback) -> str:
        process = self._process = self._process or self._start()
        assert process.stdin and process.stdout
        with ThreadPoolExecutor(1) as reader:
            line = reader.submit(process.stdout.readline)
            try:
                with suppress(OSError):  # It has died, and the line will be empty.
                    os.write(process.stdin.fileno(), json.dumps([attempt, self.memory]).encode() + b"\n")
                while not wait([line], TICK).done:
                    report()
            finally:
                if not (line.done() and line.result()):
                    process.kill()
                    line.result()
                    self.close()
        return line.result()

    def _start(self) -> "subprocess.Popen[str]":
        paths = [str(Path(__file__).parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])]
        own = {"NUMBA_CACHE_DIR": str(self._cache), "PYTHONPATH": os.pathsep.join(paths), "OPENBLAS_NUM_THREADS": "1"}
        command, pipe = [sys.executable, "-P", "-m", __package__], subprocess.PIPE
        # With the process in a group of its own, Ctrl-C reaches only us, and we end it. The group stays in our session,
        # so that the system ends it if we are killed while it is suspended.
        return subprocess.Popen(command, stdin=pipe, stdout=pipe, env=os.environ | own, text=True, process_group=0)
