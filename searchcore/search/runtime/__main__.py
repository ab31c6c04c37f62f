"""The process that compiles the kernel, into the cache that its argument names and onto its standard output.

It may outlive the program that started it, so that the next one finds the cache filled.
"""

import os
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

from . import cache
from .compiler import compile_kernel

NICENESS = 5  # not the most, since a later search may wait for it on the same core
LOOK = 1.0  # seconds between two looks at whether the cache is still there


def _outlive(folder: Path) -> None:
    """Once nobody waits for the code, give way to other work. Give up if it cannot be kept either."""
    os.read(sys.stdin.fileno(), 1)
    with suppress(AttributeError, OSError):
        os.setpriority(os.PRIO_PROCESS, os.getpid(), NICENESS)
    while cache.is_writable(folder):
        time.sleep(LOOK)
    os._exit(1)


def _main(folder: Path) -> None:
    threading.Thread(target=_outlive, args=[folder], daemon=True).start()
    with cache.compiling(folder):
        if not (code := cache.read(folder)):
            cache.write(folder, code := compile_kernel())
    sys.stdout.buffer.write(cache.seal(code))


if __name__ == "__main__":
    _main(Path(sys.argv[1]))
