"""Where the commands read from and write to."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from searchcore import InputError
from searchcore.errors import quote
from searchcore.formats import MAX_BYTES


@contextmanager
def opened(name: str) -> Iterator[IO[bytes]]:
    """A file, or standard input for `-`."""
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            yield file
    except OSError as error:
        raise InputError(f"Cannot read {quote(name, 200)}: {error.strerror}.") from None


def read_file(name: str) -> bytes:
    """A file's content, cut off just past the limit on its size."""
    with opened(name) as file:
        return file.read(MAX_BYTES + 1)


def deliver(pieces: Iterable[bytes], output: str | None) -> None:
    """Write to the named file, or without a name to standard output."""
    if output in (None, "-"):
        sys.stdout.buffer.writelines(pieces)
        return
    try:
        with Path(output or "").open("wb") as file:
            file.writelines(pieces)
    except OSError as error:
        raise InputError(f"Cannot write {quote(output, 200)}: {error.strerror}.", "output") from None
