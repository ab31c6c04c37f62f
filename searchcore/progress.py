"""How long work keeps in touch with its caller."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache, wraps
from typing import ParamSpec, TypeVar

ProgressCallback = Callable[[], object]  # is called now and then, and may raise to stop the work

P = ParamSpec("P")
T = TypeVar("T")


def ignore_progress() -> None:
    """The report that never stops anything."""


_watcher: ContextVar[ProgressCallback] = ContextVar("watcher", default=ignore_progress)


@contextmanager
def watched_by(watcher: ProgressCallback) -> Iterator[None]:
    """Have every `checkpoint` of this thread call `watcher` meanwhile, however deep in the library it lies."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def checkpoint() -> None:
    """Mark a place in long work at which it may safely be held up, or ended by an exception."""
    _watcher.get()()


def remembered(size: int) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Like `lru_cache`, but by the positional arguments alone: a `report=` has no bearing on the outcome."""

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        @lru_cache(size)
        def slot(_arguments: Hashable) -> list[T]:
            return []

        @wraps(function)
        def recall(*arguments: P.args, **options: P.kwargs) -> T:
            if not (outcome := slot(arguments)):
                outcome.append(function(*arguments, **options))
            return outcome[0]

        return recall

    return decorate
