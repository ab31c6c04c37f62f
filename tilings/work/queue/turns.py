"""Letting a job that cannot be split wait for its next turn, with all that it has done so far.

Each message gives a job one turn. The job runs on a thread of its own, and dramatiq's thread only waits for the turn to
end. So a job can end its turn in the middle of its work, and dramatiq goes on to the next message.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import closing

from django.db import connection

Turn = Future[int | None]  # ends with the id of the job that wants another, if any does

_waiting: dict[int, Future[Turn]] = {}  # for their next turn, by job
_own = threading.local()  # the turn of each thread


def give(job: int, work: Callable[[], None] = lambda: None) -> int | None:
    """Let a job go on if it waits in this process, and else start `work`. Return or raise what the turn ends with."""
    turn = Turn()
    if following := _waiting.pop(job, None):
        following.set_result(turn)
    else:
        threading.Thread(target=_run, args=[work, turn], name=f"job {job}", daemon=True).start()
    return turn.result()


def wait(job: int) -> None:
    """End the turn of this thread's job, and return when that is given another."""
    if not hasattr(_own, "turn"):  # The job is run by hand, and no other waits for it.
        return
    following = _waiting[job] = Future()
    _own.turn.set_result(job)
    _own.turn = following.result()


def _run(work: Callable[[], None], turn: Turn) -> None:
    _own.turn = turn
    try:
        with closing(connection):
            work()
    except BaseException as error:
        _own.turn.set_exception(error)
    else:
        _own.turn.set_result(None)
