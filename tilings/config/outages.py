"""Telling an outage of the database from a fault of ours, and saying so once."""

import logging
import sqlite3
import threading
import time
from collections.abc import Generator
from typing import Any

from django.db import Error, InterfaceError, OperationalError, connection
from django.db.backends.signals import connection_created
from django.dispatch import receiver

SILENCE = 3  # seconds without an answer from PostgreSQL, after which it is asked whether it is still there
_SQLITE_AWAY = {sqlite3.SQLITE_BUSY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR}
# The states of a lost connection, of missing resources, of a shutdown, of failing files, and of an ended session.
_POSTGRESQL_AWAY = "08", "53", "57P", "58", "25P03"

logger = logging.getLogger(__name__)


class Outage:
    """Logs one line when a service fails and one when it is back, however many threads notice."""

    def __init__(self, service: str) -> None:
        self.service, self.is_on, self._lock = service, False, threading.Lock()

    def begin(self, error: Exception) -> None:
        """Note that the service has failed."""
        if self._switch(True):
            logger.warning("%s cannot be used just now: %s", self.service, str(error).partition("\n")[0])

    def end(self) -> None:
        """Note that it has answered."""
        if self._switch(False):
            logger.warning("%s can be used again.", self.service)

    def _switch(self, on: bool) -> bool:
        with self._lock:
            changed, self.is_on = self.is_on != on, on
        return changed


database = Outage("The database")


def is_outage(error: BaseException | None) -> bool:
    """Whether an error says that the database is away, locked or full, and not that a statement is wrong."""
    if not isinstance(error, Error):
        return False
    if code := getattr(error.__cause__, "sqlite_errorcode", None):
        return code & 0xFF in _SQLITE_AWAY
    if state := getattr(error.__cause__, "sqlstate", None):
        return bool(state.startswith(_POSTGRESQL_AWAY))
    return isinstance(error, OperationalError | InterfaceError)  # The client has failed to reach it.


def notice(error: Exception) -> bool:
    """Whether an error is an outage. If so it is logged, and this thread will connect anew."""
    if away := is_outage(error):
        database.begin(error)
        connection.close()
    return away


@receiver(connection_created)
def _limit_silence(connection: Any, **_: object) -> None:
    """A frozen PostgreSQL keeps its connections open, and psycopg would wait on them for ever.

    A plain time limit would also end slow statements. So after a silence, a new connection tells the two apart.
    """
    if connection.vendor != "postgresql":
        return
    import psycopg

    raw, wait = connection.connection, connection.connection.wait

    def watched(steps: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
        heard, ready = time.monotonic(), None
        try:
            while True:
                if not (ready := (yield steps.send(ready))) and time.monotonic() - heard > SILENCE and is_frozen():
                    raw.close()
                    raise psycopg.OperationalError("the server does not answer")
                if ready or time.monotonic() - heard > SILENCE:
                    heard = time.monotonic()
        except StopIteration as end:
            return end.value

    def is_frozen() -> bool:
        try:
            psycopg.connect(**connection.get_connection_params() | {"connect_timeout": SILENCE}).close()
        except psycopg.OperationalError as error:
            return isinstance(error, psycopg.errors.ConnectionTimeout)  # A refusal is an answer.
        return False

    raw.wait = lambda steps, *more, **options: wait(watched(steps), *more, **options)
