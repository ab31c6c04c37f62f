"""The parent's side of the analysing process: starting it, asking it, and ending it."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from searchcore.search import Interrupted

PATIENCE = 120  # seconds of the processor for one request, which the process keeps to by itself where it can
# Searches take the processor from it, so the clock on the wall may show this many times as much.
SLOWEST = 100 if hasattr(signal, "setitimer") else 1
LINGER = 20  # seconds for which an idle process is kept


class Analyst:
    """Feeds rules to the analysing process, one at a time."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[str] | None = None
        self._in_use = threading.Lock()
        self._used = 0.0
        self._stopping = False

    def analyse(self, request: dict[str, Any], progress: Callable[..., object] = lambda **_: None) -> dict[str, Any]:
        """The outcome of a request. It lacks the rule's signatures if the process has died or taken too long.

        `progress` is called now and then with the `share` that is done and the `stage`.
        """
        with self._in_use:
            process = self._started()
            alarm = threading.Timer(PATIENCE * SLOWEST, process.kill)
            alarm.daemon = True
            alarm.start()
            outcome = None
            try:
                outcome = None if self._stopping else _ask(process, request, progress)
            finally:
                alarm.cancel()
                self._used = time.monotonic()
                if outcome is None:  # Or a late answer would be taken for that to the next request.
                    self._dismiss()
        if outcome is None and self._stopping:
            raise Interrupted
        return outcome or {
            "error": f"The analysis broke off, or took more than {PATIENCE} s. `tilings analyse` has no time limit."
        }

    def tidy(self) -> None:
        """End the process if it has long been idle."""
        if time.monotonic() - self._used > LINGER and self._in_use.acquire(blocking=False):
            self._dismiss()
            self._in_use.release()

    def stop(self) -> None:
        """Break off the present analysis and all later ones."""
        self._stopping = True
        if process := self._process:
            process.kill()
        with self._in_use:
            self._dismiss()

    def _started(self) -> subprocess.Popen[str]:
        if self._process is None or self._process.poll() is not None:
            self._dismiss()
            paths = [str(Path(__file__).parents[3]), *filter(None, [os.environ.get("PYTHONPATH")])]
            environment = os.environ | {"PYTHONPATH": os.pathsep.join(paths), "OMP_NUM_THREADS": "1"}
            command = [sys.executable, "-P", "-m", f"{__package__}.process", str(PATIENCE)]
            self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment
            )
        return self._process

    def _dismiss(self) -> None:
        if process := self._process:
            self._process = None
            process.kill()
            process.communicate()


def _ask(
    process: subprocess.Popen[str], request: dict[str, Any], progress: Callable[..., object]
) -> dict[str, Any] | None:
    """Send a request and return its outcome, or None if the process ends without one."""
    assert process.stdin and process.stdout
    try:
        print(json.dumps(request), file=process.stdin, flush=True)
    except OSError:
        return None
    for line in process.stdout:
        if not line.endswith("\n"):
            break
        if "share" not in (said := json.loads(line)):
            return dict(said)
        progress(**said)
    return None
