"""The web application together with its workers."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler

from . import database
from .examples import paper_problems


@contextmanager
def dashboard(threads: int, memory: int) -> Iterator[WSGIHandler]:
    """The WSGI application, with a prepared catalogue whose searches run meanwhile."""
    database.prepare()
    from . import control
    from .atlas import shipping
    from .workers import Workers

    logging.getLogger("tilings").setLevel(logging.INFO)
    for problem in paper_problems():
        control.launch(problem, resume=False)
    if settings.ATLAS:
        shipping.receive()
    with Workers(threads, memory, polite=True):
        yield WSGIHandler()
