"""The queues in which requests wait for a thread. No client can fill a lane, and no lane can take another's threads."""

import threading
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

TURN = "tilings.turn"  # its key in a request's WSGI environment
BRIEF = 2  # seconds after which a page is so slow that nothing gives way to it


@dataclass(frozen=True)
class Lane:
    """A kind of request, with its part of the server's threads."""

    name: str
    threads: int
    running: int  # the most requests of one client that run at once
    waiting: int  # the most that wait besides; further ones are refused
    goes_first: bool = False  # whether other work gives way to it


REFUSALS = Lane("refusals", threads=2, running=1, waiting=0)  # Nothing is refused twice, so all of them wait.


@dataclass(eq=False)
class Turn:
    """One request, from its arrival until it has been answered."""

    turns: "Turns"
    client: str
    lane: Lane
    may_refuse: bool
    start: Callable[[], object]  # hands the request to a thread
    since: float = field(default_factory=time.monotonic)  # when it began to wait, or to run
    is_heavy: bool = False

    @property
    def is_refused(self) -> bool:
        """Whether its only answer is a 429."""
        return self.lane is REFUSALS

    def give_way(self, seconds: float) -> None:
        """Wait for the pages that are being made, for at most so long. One interpreter runs them and this request."""
        self.is_heavy = True
        self.turns.await_pages(seconds)


class Turns:
    """The requests that run and that wait, by their lanes."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._running: defaultdict[Lane, list[Turn]] = defaultdict(list)
        self._waiting: defaultdict[Lane, list[Turn]] = defaultdict(list)

    def join(self, turn: Turn) -> None:
        """Start a request, have it wait, or refuse it if too many of its client's are waiting."""
        with self._changed:
            ahead = sum(each.client == turn.client for each in self._waiting[turn.lane])
            if turn.may_refuse and ahead >= turn.lane.waiting:
                turn.lane = REFUSALS
            self._waiting[turn.lane].append(turn)
            self._start_next(turn.lane)

    def refuse_if_waiting(self, turn: Turn) -> None:
        """Refuse a request that has not had its turn, unless it may not be refused."""
        with self._changed:
            if turn.may_refuse and not turn.is_refused and turn in self._waiting[turn.lane]:
                self._waiting[turn.lane].remove(turn)
                turn.lane = REFUSALS
                self._waiting[REFUSALS].append(turn)
                self._start_next(REFUSALS)

    def withdraw(self, turn: Turn) -> None:
        """Forget a request whose client has left, unless it runs already."""
        with self._changed:
            if turn in self._waiting[turn.lane]:
                self._waiting[turn.lane].remove(turn)

    def finish(self, turn: Turn) -> None:
        """Give the thread of a request that has run to the next one."""
        with self._changed:
            self._running[turn.lane].remove(turn)
            self._start_next(turn.lane)
            self._changed.notify_all()

    def await_pages(self, seconds: float) -> None:
        """Wait until no light request that goes first is running, for at most so long."""

        def is_clear() -> bool:
            first = (turn for lane, turns in self._running.items() if lane.goes_first for turn in turns)
            return all(turn.is_heavy or time.monotonic() - turn.since > BRIEF for turn in first)

        with self._changed:
            self._changed.wait_for(is_clear, seconds)

    def _start_next(self, lane: Lane) -> None:
        """The client with the fewest running requests goes next, and among equals the one that has waited longest."""
        running = self._running[lane]
        waiting = self._waiting[lane]
        while waiting and len(running) < lane.threads:
            held = Counter(turn.client for turn in running)
            turn = min(waiting, key=lambda each: held[each.client])
            # The second half of the threads is kept for clients that have none.
            most = lane.running if 2 * len(running) < lane.threads else 1
            if held[turn.client] >= most:
                return
            waiting.remove(turn)
            running.append(turn)
            turn.since = time.monotonic()
            turn.start()
