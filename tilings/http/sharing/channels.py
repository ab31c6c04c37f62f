"""waitress's server, changed so that a request gets a thread only when its turn has come."""

import logging
import socket
import time
from contextlib import suppress
from functools import partial
from typing import Any

from django.core.handlers.wsgi import WSGIHandler, WSGIRequest
from waitress.server import create_server

from ...accounts.access import has_accounts
from ..errors import Stopped
from ..guards import client_of
from ..head import HeadChannel, HeadTask
from ..proxies import Proxies
from .lanes import THREADS, lane_of
from .turns import REFUSALS, TURN, Turn, Turns

CONNECTIONS = 1_000  # Each waiting request holds one.
LONGEST_WAIT = 60  # seconds for a turn
LONGEST_SILENCE = 60  # seconds for which a client may read nothing of its answer
LONGEST_ANSWER = 1_800  # seconds, however slowly it is read

logger = logging.getLogger(__name__)


class _Task(HeadTask):
    channel: Any

    def get_environment(self) -> dict[str, Any]:
        return {**super().get_environment(), TURN: self.channel.turn}

    def service(self) -> None:
        try:
            super().service()
        except Stopped as stop:
            # Its status has been sent. Without the last chunk, the client knows that the file is not whole.
            logger.info("A download has been broken off: %s", stop)
            self.close_on_finish = True


class _Channel(HeadChannel):
    """A connection. waitress serves its requests one after the other, so it has one turn at a time."""

    task_class = _Task
    turn: Turn | None = None
    socket: Any

    def service(self) -> None:
        turn = self.turn  # The connection may have its next turn before this one is finished.
        assert turn
        try:
            super().service()
        finally:
            turn.turns.finish(turn)

    def handle_close(self) -> None:
        super().handle_close()
        if self.turn:
            self.turn.turns.withdraw(self.turn)

    def readable(self) -> bool:
        """waitress asks this at least once a second, so here is the clock for requests that reach no checkpoint."""
        if self.requests and (turn := self.turn):
            age = time.monotonic() - turn.since
            if age > LONGEST_WAIT:
                turn.turns.refuse_if_waiting(turn)
            if self.total_outbufs_len and (age > LONGEST_ANSWER or time.time() - self.last_activity > LONGEST_SILENCE):
                with suppress(OSError):
                    self.socket.shutdown(socket.SHUT_RDWR)
        return bool(super().readable())


def sharing_server(application: WSGIHandler, listener: socket.socket, **options: Any) -> Any:
    """A waitress server with these further options, whose threads the clients share."""
    server: Any = create_server(
        application,
        sockets=[listener],
        threads=THREADS,
        connection_limit=CONNECTIONS,
        asyncore_use_poll=True,  # `select` takes too few connections.
        channel_request_lookahead=5,  # Only by reading on does it notice that a client has left.
        **options,
    )
    turns = Turns()
    proxies = Proxies()

    def await_turn(channel: Any) -> None:
        start = partial(server.task_dispatcher.add_task, channel)
        if (received := channel.requests[0]).error:
            channel.turn = Turn(turns, channel.addr[0], REFUSALS, False, start)
        else:
            request = WSGIRequest(_Task(channel, received).get_environment())
            proxies.believe(request)
            channel.turn = Turn(turns, client_of(request), lane_of(request.path_info), has_accounts(request), start)
        turns.join(channel.turn)

    server.channel_class = _Channel
    server.add_task = await_turn
    return server
