"""The web application together with its workers."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler

from .catalogue.examples import paper_problems
from .config import database


@contextmanager
def dashboard(threads: int, memory: int) -> Iterator[WSGIHandler]:
    """The WSGI application, with a prepared catalogue whose searches run meanwhile."""
    database.prepare()
    from .atlas import shipping
    from .work import control
    from .work.queue.workers import Workers

    logging.getLogger("tilings").setLevel(logging.INFO)
    for problem in paper_problems():
        control.launch(problem, resume=False)
    if settings.ATLAS:
        shipping.receive()
    with Workers(threads, memory, polite=True):
        yield WSGIHandler()
