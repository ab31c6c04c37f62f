"""`tilings dump`"""

import gzip
import os
import sys
from argparse import Namespace
from contextlib import nullcontext
from pathlib import Path

from searchcore import InputError
from searchcore.errors import quote

from .. import database
from .progress import Bar


def run(options: Namespace) -> int:
    database.prepare()
    from ..dumps.writing import dump_lines

    with Bar("Dumping", measured=False):
        if options.file == "-":
            sys.stdout.buffer.writelines(dump_lines())
            return 0
        # An earlier dump under this name stays until the new one is whole.
        draft = Path(f"{options.file}.{os.getpid()}.part")
        try:
            with draft.open("wb") as raw:
                packed = options.file.endswith(".gz")
                with gzip.GzipFile("", "wb", fileobj=raw, mtime=0) if packed else nullcontext(raw) as file:
                    file.writelines(dump_lines())
            draft.replace(options.file)
        except OSError as error:
            raise InputError(f"Cannot write {quote(options.file, 200)}: {error.strerror}.") from None
        finally:
            draft.unlink(missing_ok=True)
    return 0
