"""What worker processes tell each other through Redis: costly memo entries, and that one of them is idle.

Nothing is stored there, so nothing can fill it, and whatever is lost only costs time. Each notice is signed with its
sender's id, which only the catalogue's database knows. So a notice that is damaged, or that comes from anybody but a
worker of this catalogue, is dropped unread.
"""

import hmac
import threading
from collections.abc import Iterable
from contextlib import suppress
from hashlib import blake2b
from queue import Empty, Full, Queue
from uuid import UUID

from ...config.redis_broker import LONGEST_WAIT, Link, namespace
from .pool import Pool

MAX_WAITING = 64  # notices; more are dropped while Redis is slow
SEAL = 16  # bytes of a signature


def seal(sender: UUID, content: bytes) -> bytes:
    """A notice: the sender's signature, and the content."""
    return _signature(sender, blake2b(content).digest()) + content


def unseal(senders: Iterable[UUID], notice: bytes) -> bytes | None:
    """The content of a notice, if it is whole and one of these has sent it."""
    signature, content = notice[:SEAL], notice[SEAL:]
    digest = blake2b(content).digest()
    return content if any(hmac.compare_digest(signature, _signature(each, digest)) for each in senders) else None


def _signature(sender: UUID, digest: bytes) -> bytes:
    return blake2b(digest, digest_size=SEAL, key=sender.bytes).digest()


class Relay:
    """Two threads that send and receive a pool's notices, so that no search waits for the network."""

    def __init__(self, pool: Pool, redis: Link) -> None:
        self.pool = pool
        self.redis = redis
        self.channel = f"{namespace()}:relay"
        self._outbox: Queue[bytes] = Queue(MAX_WAITING)

    def start(self) -> None:
        """Run until the pool stops."""
        self.pool.exchange.send = self._post
        threading.Thread(target=self._send, daemon=True).start()
        threading.Thread(target=self._receive, daemon=True).start()

    def _post(self, content: bytes) -> None:
        if self.pool.peers:
            with suppress(Full):
                self._outbox.put_nowait(content)

    def _send(self) -> None:
        while not self.pool.stopping.is_set():
            with suppress(Empty):
                notice = seal(self.pool.id, self._outbox.get(timeout=LONGEST_WAIT))
                self.redis.attempt(self.redis.client.publish, self.channel, notice)

    def _receive(self) -> None:
        while not self.pool.stopping.is_set():
            self.redis.attempt(self._listen)
            self.pool.stopping.wait(LONGEST_WAIT)

    def _listen(self) -> None:
        with self.redis.client.pubsub(ignore_subscribe_messages=True) as subscription:
            subscription.subscribe(self.channel)
            while not self.pool.stopping.is_set():
                message = subscription.get_message(timeout=LONGEST_WAIT)
                content = unseal(self.pool.peers, message["data"]) if message else None
                if content:
                    self.pool.exchange.receive(content)
                elif content is not None:  # An empty notice calls for work.
                    self.pool.changed.set()
