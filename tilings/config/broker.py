"""dramatiq's broker: Redis if it is set up, and else queues in this process.

What is owed is in the database, so a message may be lost or come twice. That lets a Redis that is down or full be
treated lightly: it is left alone for a while, and a process meanwhile keeps its messages to itself.
"""

import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from django.conf import settings
from dramatiq import Broker, BrokerConnectionError, Consumer, Message, MessageProxy
from dramatiq.brokers.redis import RedisBroker
from dramatiq.brokers.stub import StubBroker
from dramatiq.middleware import Retries
from redis import Redis, RedisError

from .outages import Outage

# Each pair of queues feeds the same threads, and the first of a pair goes first.
SEARCH_QUEUES = NEWCOMERS, SEARCHES = "newcomers", "searches"
ANALYSIS_QUEUES = ANALYSES, SURVEYS = "analyses", "surveys"
REST = 3  # seconds for which Redis is left alone after it has failed
LONGEST_WAIT = 1.0  # seconds for which a command may block in Redis

T = TypeVar("T")


class Link:
    """This process's connections to Redis, and whether they work."""

    def __init__(self, url: str) -> None:
        self.client = Redis.from_url(url, socket_timeout=LONGEST_WAIT + 1, socket_connect_timeout=1, retry=None)
        self._outage, self._rest_until = Outage("Redis"), 0.0

    def attempt(self, command: Callable[[], T]) -> T | None:
        """The result of something that needs Redis, or None if that cannot be used just now."""
        if self._outage.is_on and (time.monotonic() < self._rest_until or not self.check()):
            return None
        try:
            return command()
        except (RedisError, BrokerConnectionError) as error:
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
        self._outage.end()
        return True

    def _fail(self, error: Exception) -> None:
        self._rest_until = time.monotonic() + REST
        self._outage.begin(error)


@cache
def link() -> Link | None:
    """The link to the Redis in `REDIS_URL`, if there is one."""
    return Link(settings.REDIS_URL) if settings.REDIS_URL else None


def is_usable() -> bool:
    """Whether Redis answers and takes messages, or none is set up."""
    return (redis := link()) is None or redis.check()


def namespace() -> str:
    """What our keys in Redis begin with. Catalogues with different names do not take each other's messages."""
    return f"tilings:{settings.DATABASES['default']['NAME']}"


def make_broker(shared: bool = True) -> Broker:
    """A broker on Redis if it is to be `shared` and Redis is set up, and else one in this process.

    Of dramatiq's usual middleware it has only the retries. Its time limit and its notice of shutdown raise an exception
    at any point of an actor, which compiled code would not see and which would lose the work in hand.
    """
    redis = link() if shared else None
    return SharedBroker(redis) if redis else StubBroker(middleware=[Retries()])


class SharedBroker(RedisBroker):
    """dramatiq's broker on Redis, with queues in this process for the times when Redis cannot be used."""

    def __init__(self, redis: Link) -> None:
        super().__init__(client=redis.client, namespace=namespace(), middleware=[Retries()])  # type: ignore[no-untyped-call]
        self.link = redis
        self.kept: dict[str, SimpleQueue[Message[Any]]] = {}  # by the queues that this process consumes
        self.in_hand: dict[str, int] = {}  # how many messages of each it has taken and not finished
        self.finished = threading.Condition()

    def enqueue(self, message: Message[Any], *, delay: int | None = None) -> Message[Any]:
        """Send a message through Redis, or else to this process's own workers, or else drop it."""
        send = super().enqueue
        sent = self.link.attempt(lambda: send(message, delay=delay))
        if sent is None and delay is None and message.queue_name in self.kept:
            self.kept[message.queue_name].put(message.copy(options={"redis_message_id": None}))
        return sent or message

    def consume(self, queue_name: str, prefetch: int = 1, timeout: int = 1000) -> Consumer:
        """A consumer that waits for messages where dramatiq's own would poll."""
        return _WaitingConsumer(self, queue_name, prefetch, timeout / 1000)


class _WaitingConsumer(Consumer):
    """dramatiq's consumer sleeps up to a second between its looks, which a worker would lose after each batch.

    This one also takes a message of the second queue of a pair only when a thread is free for it, so that a busy
    process never sits on work that an idle one could do.
    """

    def __init__(self, broker: SharedBroker, queue: str, prefetch: int, timeout: float) -> None:
        self.broker, self.queue, self.prefetch = broker, queue, prefetch
        self.timeout, self.kept = min(timeout, LONGEST_WAIT), broker.kept.setdefault(queue, SimpleQueue())
        self.rivals = {SEARCHES: SEARCH_QUEUES, SURVEYS: ANALYSIS_QUEUES}.get(queue, (queue,))
        broker.in_hand.setdefault(queue, 0)

    def __next__(self) -> MessageProxy | None:
        with self.broker.finished:
            if not self.broker.finished.wait_for(self._has_room, self.timeout):
                return None
        message = None
        if not self.kept.empty() or (fetched := self.broker.link.attempt(self._fetch)) is None:
            with suppress(Empty):
                message = MessageProxy(self.kept.get(timeout=self.timeout))
        elif fetched:
            (message,) = fetched
        if message:
            self._count(1)
        return message

    def _has_room(self) -> bool:
        return sum(self.broker.in_hand.get(queue, 0) for queue in self.rivals) < self.prefetch

    def _stock(self) -> Consumer:
        """dramatiq's consumer, for one message and without sleep. One that lasted would count the lost ones."""
        return RedisBroker.consume(self.broker, self.queue, prefetch=1, timeout=0)

    def _fetch(self) -> list[MessageProxy]:
        if message := next(self._stock()):
            return [message]
        # Moving an entry from a list to itself takes nothing out, and blocks while the list is empty.
        key = f"{self.broker.namespace}:{self.queue}"
        self.broker.client.brpoplpush(key, key, self.timeout)
        return []

    def _count(self, change: int) -> None:
        with self.broker.finished:
            self.broker.in_hand[self.queue] += change
            self.broker.finished.notify_all()

    def ack(self, message: MessageProxy) -> None:
        self._finish(self._stock().ack, message)

    def nack(self, message: MessageProxy) -> None:
        self._finish(self._stock().nack, message)

    def _finish(self, tell: Callable[[MessageProxy], None], message: MessageProxy) -> None:
        if message.options["redis_message_id"]:
            self.broker.link.attempt(lambda: tell(message))
        self._count(-1)

    def requeue(self, messages: Iterable[MessageProxy]) -> None:
        if fetched := [message for message in messages if message.options["redis_message_id"]]:
            self.broker.link.attempt(lambda: self._stock().requeue(fetched))
