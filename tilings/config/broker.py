"""dramatiq's broker: Redis if it is set up, and else queues in this process."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from django.conf import settings
from dramatiq import Broker
from dramatiq.brokers.stub import StubBroker
from dramatiq.middleware import Retries

if TYPE_CHECKING:
    from .redis_broker import Link


@cache
def link() -> Link | None:
    """The link to the Redis in `REDIS_URL`, if there is one."""
    if not settings.REDIS_URL:
        return None
    from .redis_broker import Link

    return Link(settings.REDIS_URL)


def is_usable() -> bool:
    """Whether Redis answers and takes messages, or none is set up."""
    return (redis := link()) is None or redis.check()


def make_broker(shared: bool = True) -> Broker:
    """A broker on Redis if it is to be `shared` and Redis is set up, and else one in this process.

    Of dramatiq's usual middleware it has only the retries. Its time limit and its notice of shutdown raise an exception
    at any point of an actor, which compiled code would not see and which would lose the work in hand.
    """
    redis = link() if shared else None
    if not redis:
        return StubBroker(middleware=[Retries()])
    from .redis_broker import SharedBroker

    return SharedBroker(redis)
