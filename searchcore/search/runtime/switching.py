"""Getting the kernel's machine code without waiting for it, and switching to it once it is there."""

import logging
import os
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from pathlib import Path
from typing import Any, cast

from ...home import home
from ..kernel.jit import F
from . import cache
from .interpreter import interpreted

_machine_code: dict[Callable[..., Any], Callable[..., Any]] = {}
_orders: dict[int, Future[bytes | None]] = {}  # by process, since a fork has not the thread that would deliver
_lock = threading.Lock()


def load(entry: F) -> F:
    """The quickest way to call an entry just now. Ask again for each call."""
    if not _machine_code:
        prepare_kernel()
    return cast(F, _machine_code.get(entry) or interpreted(entry))


def is_compiled() -> bool:
    """Whether the kernel runs as machine code by now."""
    return bool(_machine_code)


def is_compiling() -> bool:
    """Whether this process is waiting for machine code."""
    return (order := _orders.get(os.getpid())) is not None and not order.done()


def prepare_kernel(wait: bool = False) -> None:
    """Switch to machine code if it is there, or with `wait` when it is. Have it compiled if nobody has yet."""
    with _lock:
        order = _orders.get(os.getpid()) or _orders.setdefault(os.getpid(), _order(home() / "cache"))
    if wait or order.done():
        code = order.result()
        with _lock:
            if not _machine_code:
                from .compiler import compile_kernel, link

                if not code:  # No process could be started, or it has failed. Here its error can be seen.
                    cache.write(home() / "cache", code := compile_kernel())
                _machine_code.update(link(code))


def _order(folder: Path) -> Future[bytes | None]:
    order: Future[bytes | None] = Future()
    if code := cache.read(folder):
        order.set_result(code)
        return order
    logging.getLogger("searchcore").warning(
        "Compiling the search kernel in the background, once. For about half a minute, searches are slower."
    )
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    threading.Thread(target=lambda: order.set_result(_fetch(folder)), name="kernel", daemon=True).start()
    return order


def _fetch(folder: Path) -> bytes | None:
    """The code, from a process that compiles it already or else from a new one. None if that fails."""
    with cache.compiling(folder):
        if code := cache.read(folder):
            return code
    try:
        # It shares no terminal, pipe or working folder with this one, so nobody waits for it to end.
        with subprocess.Popen(
            [sys.executable or "", "-P", "-m", __package__, folder],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            cwd=folder.anchor,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        ) as process:
            assert process.stdout
            return cache.unseal(process.stdout.read())
    except OSError:
        return None
