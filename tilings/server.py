"""The web application together with its workers."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.handlers.wsgi import WSGIHandler

from . import database
from .examples import paper_problems


@contextmanager
def dashboard(threads: int, memory: int) -> Iterator[WSGIHandler]:
    """The WSGI application, with a prepared catalogue whose searches run meanwhile."""
    database.prepare()
    from . import catalogue
    from .workers import Workers

    for problem in paper_problems():
        catalogue.launch(problem, resume=False)
    with Workers(threads, memory):
        yield WSGIHandler()
