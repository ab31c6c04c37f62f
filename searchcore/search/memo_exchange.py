"""What searchers tell each other of their memos. Without it they repeat much of their work.

A key in a memo begins with a tag, a small number that stands for the tile set, the factor and the allowed prototiles.
Tags mean nothing outside their process. So a parcel gives the full name behind each of its tags, and an entry is only
ever used for the very question that it answers.
"""

import sys
import threading
from collections import deque
from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from hashlib import blake2b
from itertools import count, takewhile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..algebra import Factor
from ..model import TileSet

MAX_BYTES = 2**25  # of parcels. A searcher that has been idle for longer misses the earlier ones, which only slows it.
DIGEST = 16
WORD = 8
NAME = DIGEST + WORD

Words = NDArray[np.int64]

_tags = count(1)


def memo_name(prototiles: TileSet, factor: Factor, allowed: int) -> bytes:
    """The name of all that a region's count depends on, which is the same in every process."""
    return _set_name(prototiles, factor) + allowed.to_bytes(WORD, signed=allowed < 0)


@lru_cache(maxsize=2**14)
def _set_name(prototiles: TileSet, factor: Factor) -> bytes:
    tiles = [(each.triangle.angles, each.triangle.sides, each.arrows, each.edges) for each in prototiles]
    return _digest(repr((factor.n, factor.coefficients, tiles)).encode())


@lru_cache(maxsize=2**14)
def tag_of(_name: bytes) -> int:
    """A number that no other name has had in this process."""
    return next(_tags)


@lru_cache(maxsize=256)
def topic_of(factor: Factor) -> bytes:
    """What the parcels begin with that can help at this factor. No other version of the code has the same topics."""
    return _digest(_code_digest() + repr((factor.n, factor.coefficients)).encode())


@cache
def _code_digest() -> bytes:
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    return _digest(sys.byteorder.encode() + b"".join(source.read_bytes() for source in sources))


def _digest(content: bytes) -> bytes:
    return blake2b(content, digest_size=DIGEST).digest()


def pack(topic: bytes, names: Mapping[int, bytes], entries: Words) -> bytes:
    """A parcel: the topic, how many tags there are, the tags, their names, and the entries."""
    return b"".join([topic, np.array([len(names), *names], np.int64).tobytes(), *names.values(), entries.tobytes()])


def unpack(parcel: bytes) -> tuple[Words, Words, Words]:
    """A parcel's entries, the sender's tags, and ours for the same names."""
    words = np.frombuffer(parcel, np.int64, offset=DIGEST).copy()
    size = int(words[0])
    start = DIGEST + WORD * (1 + size)
    ours = [tag_of(parcel[place : place + NAME]) for place in range(start, start + NAME * size, NAME)]
    return words[1 + size + size * NAME // WORD :], words[1 : 1 + size], np.array(ours, np.int64)


class MemoExchange:
    """The latest parcels of costly memo entries, which any thread may leave and take.

    To connect processes, set `send` to something that takes each parcel to the others' `receive`. It may lose, repeat
    and delay parcels, but it must not let through one that is damaged or forged.
    """

    def __init__(self) -> None:
        self.send: Callable[[bytes], object] | None = None
        self._parcels: deque[tuple[int, bytes]] = deque()
        self._count = self._bytes = 0
        self._lock = threading.RLock()

    def receive(self, parcel: bytes) -> None:
        """Keep a parcel for this process's threads."""
        with self._lock:
            self._parcels.append((self._count, parcel))
            self._count, self._bytes = self._count + 1, self._bytes + len(parcel)
            while self._bytes > MAX_BYTES:
                self._bytes -= len(self._parcels.popleft()[1])

    def swap(self, parcel: bytes | None, topic: bytes, seen: int) -> tuple[list[bytes], int]:
        """Leave a parcel, and take those on a topic since we had `seen` so many. Returns them and the new number."""
        if parcel and self.send:
            self.send(parcel)
        with self._lock:
            fresh = takewhile(lambda each: each[0] >= seen, reversed(self._parcels))
            others = [theirs for _, theirs in fresh if theirs.startswith(topic)]
            if parcel:
                self.receive(parcel)
            return others, self._count

    def clear(self) -> None:
        """Give back the memory."""
        with self._lock:
            self._parcels.clear()
            self._bytes = 0
