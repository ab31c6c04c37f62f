"""dramatiq's broker on Redis, and the connection under it. Only a process with `REDIS_URL` loads this.

What is owed is in the database, so a message may be lost or come twice. That lets a Redis that is down or full be
treated lightly: it is left alone for a while, and a process meanwhile keeps its messages to itself.
"""

import time
from collections.abc import Callable
from typing import Any, TypeVar

from django.conf import settings
from dramatiq import Consumer
from dramatiq.brokers.redis import RedisBroker
from dramatiq.middleware import Retries
from redis import Redis, RedisError

from .outages import Outage

REST = 3  # seconds for which Redis is left alone after it has failed
LONGEST_WAIT = 1.0  # seconds for which a command may block in Redis
NAP = 20  # milliseconds for which dramatiq's consumer may sleep; by itself it would leave a thread idle for a second

T = TypeVar("T")


class Link:
    """This process's connections to Redis, and whether they work."""

    def __init__(self, url: str) -> None:
        self.client = Redis.from_url(url, socket_timeout=LONGEST_WAIT + 1, socket_connect_timeout=1, retry=None)
        self.outage = Outage("Redis")
        self._rest_until = 0.0

    def attempt(self, command: Callable[..., T], *arguments: object) -> T | None:
        """The result of a command that needs Redis, or None if that cannot be used just now."""
        if self.outage.is_on and (time.monotonic() < self._rest_until or not self.check()):
            return None
        try:
            return command(*arguments)
        except RedisError as error:
            self._fail(error)
            return None

    def check(self) -> bool:
        """Whether Redis can be written to. A full or read-only one still answers a ping."""
        self._rest_until = time.monotonic() + REST  # The other threads need not wait for the same answer.
        try:
            self.client.set("tilings:check", 1, ex=REST)
        except RedisError as error:
            self._fail(error)
            return False
        self.outage.end()
        return True

    def _fail(self, error: Exception) -> None:
        self._rest_until = time.monotonic() + REST
        self.outage.begin(error)


def namespace() -> str:
    """What our keys in Redis begin with. Catalogues with different names do not take each other's messages."""
    return f"tilings:{settings.DATABASES['default']['NAME']}"


class SharedBroker(RedisBroker):
    """dramatiq's broker on Redis, which neither sleeps while messages wait nor hangs in an outage."""

    def __init__(self, redis: Link) -> None:
        super().__init__(client=redis.client, namespace=namespace(), middleware=[Retries()])  # type: ignore[no-untyped-call]
        self.link = redis
        self._wait = LONGEST_WAIT

    def __getattr__(self, name: str) -> Callable[..., Any]:
        """dramatiq's commands, such as `do_ack`. In an outage they do nothing, so that no worker waits for Redis."""
        command = super().__getattr__(name)  # type: ignore[no-untyped-call]
        return lambda *arguments: self.link.attempt(command, *arguments)

    def consume(self, queue_name: str, prefetch: int = 1, timeout: int = 1000) -> Consumer:
        """dramatiq's consumer, which spends its `timeout` in `do_fetch` and not asleep."""
        self._wait = min(timeout / 1000, LONGEST_WAIT)
        return super().consume(queue_name, prefetch, NAP)

    def do_fetch(self, queue: str, most: int) -> list[bytes]:
        """Take messages from a queue, as soon as it has any."""
        fetch = self.__getattr__("do_fetch")
        messages = fetch(queue, most)
        if messages is None:
            time.sleep(self._wait)
        elif not messages:
            # Moving an entry from a list to itself takes nothing out, and blocks while the list is empty.
            key = f"{self.namespace}:{queue}"
            if self.link.attempt(self.client.brpoplpush, key, key, self._wait):
                messages = fetch(queue, most)
        return messages or []
