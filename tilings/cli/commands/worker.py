"""`tilings worker`"""

import logging
import sys
import time
from argparse import Namespace

from searchcore import InputError

from ...config import database
from ...config.resources import resources


def run(options: Namespace) -> int:
    """Work on the catalogue's searches until Ctrl-C."""
    threads, memory = resources(options.jobs, options.memory)
    if not threads:
        raise InputError("A worker needs at least one thread.", "jobs")
    database.prepare()
    from ...config import broker
    from ...work.queue.workers import Workers

    if not broker.is_usable():
        raise InputError("Cannot use the Redis server in REDIS_URL.")
    logging.getLogger("tilings").setLevel(logging.INFO)
    with Workers(threads, memory, lasting=True):
        print(f"Working for {database.where()} with --jobs {threads}. Ctrl-C stops it.", file=sys.stderr)
        try:
            while True:
                time.sleep(3600)
        except KeyboardInterrupt:
            return 0
