"""Loading the atlas behind a server's first pages, in a process of its own so that it does not slow them."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import Error, connection

from searchcore import InputError

from ..config import database

TRIES = 5
RETRY = 2  # seconds

logger = logging.getLogger("tilings.atlas")
_loader: subprocess.Popen[bytes] | None = None


@contextmanager
def atlas_arriving() -> Iterator[None]:
    """Load the atlas meanwhile, unless the catalogue has had it."""
    global _loader
    from . import shipping

    if shipping.is_received():
        yield
        return
    logger.info("Loading the atlas in the background, once.")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    with subprocess.Popen([sys.executable, "-P", "-m", __name__], stdin=subprocess.PIPE, env=environment) as _loader:
        yield


def is_loading() -> bool:
    """Whether this server's atlas is still on its way."""
    return _loader is not None and _loader.poll() is None


def has_failed() -> bool:
    """Whether the loading has ended before the atlas was whole."""
    return _loader is not None and bool(_loader.poll())


def _end_with_the_server() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def _load() -> int:
    database.prepare()
    from . import shipping

    for _ in range(TRIES):
        try:
            shipping.receive()
            return 0
        except InputError as error:
            logger.error("The rest of the atlas is left out, since it disagrees with this catalogue. %s", error)
            break
        except Error as error:  # An outage, or somebody has just launched one of its searches.
            logger.warning("Loading the atlas was interrupted: %s", str(error).partition("\n")[0])
            connection.close()
            time.sleep(RETRY)
    return 1


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches us too, but it is the server that stops us.
    if hasattr(os, "nice"):
        os.nice(15)  # A first search goes before it.
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    sys.exit(_load())
