"""The web application together with its workers."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from importlib import import_module

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler

from .atlas.arrival import atlas_arriving
from .catalogue.examples import paper_problems
from .config import database


@contextmanager
def dashboard(threads: int, memory: int) -> Iterator[WSGIHandler]:
    """The WSGI application, with a prepared catalogue whose searches run meanwhile."""
    database.prepare()
    from .work import control
    from .work.queue.workers import Workers

    logging.getLogger("tilings").setLevel(logging.INFO)
    for problem in paper_problems():
        control.launch(problem, resume=False)
    # The views are imported now, since the first page would have to share the interpreter with the first searches.
    import_module(settings.ROOT_URLCONF)
    application = WSGIHandler()
    with atlas_arriving() if settings.ATLAS else nullcontext(), Workers(threads, memory, polite=True, lasting=True):
        yield application
