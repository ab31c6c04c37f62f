"""The queue. A message says only that there may be work: the jobs themselves are in the database.

So a message may be lost, or come twice, and a broker may restart empty.
"""

import logging
from collections.abc import Callable
from functools import cache

import dramatiq
from django.conf import settings
from dramatiq.brokers.stub import StubBroker

ACTOR = "look_for_work"

logger = logging.getLogger(__name__)
listeners: set[Callable[[], None]] = set()  # the workers of this process


def make_broker(shared: bool) -> dramatiq.Broker:
    """Redis if it is `shared` and set up, and else a broker in this process.

    It has no middleware: leases do the retrying, and compiled code cannot be timed out.
    """
    if not (shared and settings.REDIS_URL):
        return StubBroker(middleware=[])
    from dramatiq.brokers.redis import RedisBroker
    from redis import Redis

    client = Redis.from_url(settings.REDIS_URL, socket_timeout=2, socket_connect_timeout=1, retry=None)
    return RedisBroker(client=client, namespace="tilings", middleware=[])


@cache
def shared_broker() -> dramatiq.Broker:
    """This process's one connection for waking the workers of other processes."""
    return make_broker(shared=True)


def send(broker: dramatiq.Broker, messages: int) -> None:
    """Wake so many workers. A broker that cannot be reached is only logged."""
    try:
        for _ in range(messages):
            broker.enqueue(dramatiq.Message("default", ACTOR, (), {}, {}))
    except Exception as error:  # Idle workers send again for as long as there is work.
        logger.warning("The queue cannot be reached: %s", error)


def announce(messages: int = 1) -> None:
    """Wake idle workers, here and elsewhere."""
    for wake in list(listeners):
        wake()
    if settings.REDIS_URL:
        send(shared_broker(), messages)


def is_reachable() -> bool:
    """Whether Redis answers, or none is set up."""
    try:
        return not settings.REDIS_URL or bool(shared_broker().client.ping())  # type: ignore[attr-defined]
    except Exception:
        return False
