"""What the threads of one process tell each other of their memos. Without it they repeat much of their work."""

import threading
from collections import deque
from typing import Any

MAX_PARCELS = 128  # A thread that has been idle for longer misses the earlier ones, which only slows it.


class MemoExchange:
    """The latest parcels of costly memo entries, which any thread may leave and take."""

    def __init__(self) -> None:
        self._parcels: deque[tuple[int, Any]] = deque(maxlen=MAX_PARCELS)
        self._count = 0
        self._lock = threading.Lock()

    def swap(self, parcel: Any, seen: int) -> tuple[list[Any], int]:
        """Leave a parcel, and take those left since we had `seen` so many. Returns them and the new number."""
        with self._lock:
            others = [theirs for number, theirs in self._parcels if number >= seen]
            self._parcels.append((self._count, parcel))
            self._count += 1
            return others, self._count
