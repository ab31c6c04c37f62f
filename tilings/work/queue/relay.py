"""What worker processes tell each other through Redis: costly memo entries, and that one of them is idle.

Nothing is stored there, so nothing can fill it, and whatever is lost only costs time. Each notice is signed with its
sender's id, which only the catalogue's database knows. So a notice that is damaged, or that comes from anybody but a
worker of this catalogue, is dropped unread.
"""

import hmac
import threading
from contextlib import suppress
from functools import lru_cache, partial
from hashlib import blake2b
from queue import Empty, Full, Queue
from uuid import UUID

from redis.client import PubSub

from ...config.broker import LONGEST_WAIT, Link, namespace
from .pool import Pool

MAX_WAITING = 64  # notices; more are dropped while Redis is slow
SEAL = 16  # bytes, of a sender's mark and of a signature


def channel() -> str:
    """The name of the channel on which the catalogue's workers talk."""
    return f"{namespace()}:relay"


def seal(sender: UUID, content: bytes) -> bytes:
    """A notice: who sends it, a signature, and the content."""
    return _mark(sender) + _signature(sender, content) + content


def unseal(senders: list[UUID], notice: bytes) -> bytes | None:
    """The content of a notice, if it is whole and one of these has sent it."""
    mark, signature, content = notice[:SEAL], notice[SEAL : 2 * SEAL], notice[2 * SEAL :]
    sender = next((each for each in senders if _mark(each) == mark), None)
    return content if sender and hmac.compare_digest(signature, _signature(sender, content)) else None


@lru_cache(maxsize=4096)
def _mark(sender: UUID) -> bytes:
    return blake2b(sender.bytes, digest_size=SEAL).digest()


def _signature(sender: UUID, content: bytes) -> bytes:
    return blake2b(content, digest_size=SEAL, key=sender.bytes).digest()


class Relay:
    """Two threads that send and receive a pool's notices, so that no search waits for the network."""

    def __init__(self, pool: Pool, redis: Link) -> None:
        self.pool, self.redis = pool, redis
        self._outbox: Queue[bytes] = Queue(MAX_WAITING)
        pool.exchange.send, pool.call_for_work = self._post, partial(self._post, b"")

    def start(self) -> None:
        """Run until the pool stops."""
        for name, work in (("relay out", self._send), ("relay in", self._receive)):
            threading.Thread(target=work, name=name, daemon=True).start()

    def _post(self, content: bytes) -> None:
        if self.pool.peers:
            with suppress(Full):
                self._outbox.put_nowait(content)

    def _send(self) -> None:
        while not self.pool.stopping.is_set():
            with suppress(Empty):
                notice = seal(self.pool.id, self._outbox.get(timeout=LONGEST_WAIT))
                self.redis.attempt(partial(self.redis.client.publish, channel(), notice))

    def _receive(self) -> None:
        while not self.pool.stopping.is_set():
            with self.redis.client.pubsub(ignore_subscribe_messages=True) as subscription:
                self.redis.attempt(partial(self._listen, subscription))
            self.pool.stopping.wait(LONGEST_WAIT)

    def _listen(self, subscription: PubSub) -> None:
        subscription.subscribe(channel())
        while not self.pool.stopping.is_set():
            if message := subscription.get_message(timeout=LONGEST_WAIT):
                if content := unseal(self.pool.peers, message["data"]):
                    self.pool.exchange.receive(content)
                elif content is not None:
                    self.pool.changed.set()
