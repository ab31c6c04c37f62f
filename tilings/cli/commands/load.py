"""`tilings load`"""

from argparse import Namespace

from searchcore import InputError

from ...config import database
from ..bars import Bar
from ..streams import opened


def run(options: Namespace) -> int:
    """Merge a dump into the catalogue, and say what was new."""
    database.prepare()
    from ...dumps.loading import load

    with opened(options.file) as file, Bar("Loading", measured=False) as bar:
        try:
            added = load(file, lambda line: bar.show(0, f"{line:,} lines verified"))
        except InputError as error:
            raise InputError(f"{error} Nothing has been loaded.") from None
    counts = ", ".join(f"{kind} {count:,}" for kind, count in added.items())
    print(f"Added: {counts}." if added else "The catalogue has all of this already.")
    return 0
