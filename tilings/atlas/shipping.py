"""Giving a catalogue the shipped atlas, once for each edition of it.

It goes in piece by piece, so that searches can be launched meanwhile. Each piece holds whole searches, and the
edition is noted with the last, so after any interruption the next start adds what is missing.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from hashlib import sha256
from io import BytesIO
from time import sleep

from django.db import connection, transaction

from ..catalogue import shipped
from ..catalogue.examples import paper_problems
from ..catalogue.queries import options_of
from ..config import postgresql
from ..dumps import loading
from ..models import Edition

FILE = shipped.FILE
PIECE = 1_000  # searches and classes
PAUSE = 0.1  # seconds; a writer that waits for SQLite looks that often


def is_received() -> bool:
    """Whether the catalogue has had all of this edition."""
    return Edition.objects.filter(sha256=sha256(FILE.read_bytes()).hexdigest()).exists()


def receive() -> None:
    """Load what the catalogue lacks of the atlas. The paper's searches are left out, since they run here."""
    content = FILE.read_bytes()
    contents = loading.read(BytesIO(content), lambda line: None, trusted=True)
    live = [((problem.triangles, problem.factor), options_of(problem)) for problem in paper_problems()]
    contents.searches = [each for each in contents.searches if (each.record.case, each.record.options) not in live]
    contents.dormant = set(contents.results)  # Analysing them all would keep a laptop busy for days.
    for piece in _pieces(contents):
        with transaction.atomic():
            postgresql.take_turns(postgresql.RECEIVING_ATLAS)
            if is_received():
                return
            loading.merge(piece)
            if not piece.searches:
                Edition.objects.create(sha256=sha256(content).hexdigest())
        sleep(PAUSE if connection.vendor == "sqlite" else 0)


def _pieces(contents: loading.Contents) -> Iterator[loading.Contents]:
    """The searches, and then all the rest, since a sweep must not be seen without its searches."""
    new_piece = partial(loading.Contents, in_sweeps=contents.in_sweeps, dormant=contents.dormant)
    piece = new_piece()
    size = 0
    results = dict(contents.results)
    for found in contents.searches:
        piece.searches.append(found)
        piece.results |= {label: results.pop(label) for label in found.classes if label in results}
        size += 1 + len(found.classes)
        if size >= PIECE or found is contents.searches[-1]:
            yield piece
            piece = new_piece()
            size = 0
    yield replace(contents, searches=[], results=results)
