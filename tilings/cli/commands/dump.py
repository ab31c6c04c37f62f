"""`tilings dump`"""

import gzip
import os
import sys
from argparse import Namespace
from collections.abc import Iterable
from contextlib import nullcontext
from pathlib import Path

from searchcore import InputError
from searchcore.errors import quote

from ...config import database
from ..bars import Bar


def run(options: Namespace) -> int:
    """Write the whole catalogue, as it is at one moment."""
    database.prepare()
    from ...dumps.writing import dump_lines

    with Bar("Dumping", measured=False):
        write_dump(options.file, dump_lines())
    return 0


def write_dump(name: str, lines: Iterable[bytes]) -> None:
    """Write to standard output for `-`, and else to a file, which is compressed if its name ends in .gz."""
    if name == "-":
        sys.stdout.buffer.writelines(lines)
        return
    # An earlier dump under this name stays until the new one is whole.
    unfinished = Path(f"{name}.{os.getpid()}.part")
    try:
        with unfinished.open("wb") as raw:
            packed = name.endswith(".gz")
            with gzip.GzipFile("", "wb", fileobj=raw, mtime=0) if packed else nullcontext(raw) as file:
                file.writelines(lines)
        unfinished.replace(name)
    except OSError as error:
        raise InputError(f"Cannot write {quote(name, 200)}: {error.strerror}.") from None
    finally:
        unfinished.unlink(missing_ok=True)
