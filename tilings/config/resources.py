"""How many workers to run, and with how much memory."""

import os
import re

from searchcore import InputError
from searchcore.errors import quote
from searchcore.search import DEFAULT_MEMORY, check_resources, cores


def resources(jobs: int | None = None, memory: str | None = None, optional: bool = False) -> tuple[int, int]:
    """The threads and the bytes for each: as given, else from `TILINGS_MEMORY`, else the defaults.

    There may be no threads if they are `optional`, or if other machines can do the work.
    """
    memory = memory or os.environ.get("TILINGS_MEMORY")
    chosen = cores() if jobs is None else jobs, parse_size(memory) if memory else DEFAULT_MEMORY
    check_resources(chosen[0] or int(optional or bool(os.environ.get("REDIS_URL"))), chosen[1])
    return chosen


def parse_size(text: str) -> int:
    """`512M`, `2 GiB` or `1.5gb`, all in powers of 1024."""
    size = re.fullmatch(r"\s*([0-9]{1,15}(?:\.[0-9]{1,15})?)\s*([kmgt])(?:i?b)?\s*", text.lower())
    if not size:
        raise InputError(f"Give the memory with its unit, such as 512M or 2G, not {quote(text)}.")
    return int(float(size[1]) * 1024 ** (1 + "kmgt".index(size[2])))
