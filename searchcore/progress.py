"""How long work keeps in touch with its caller."""

from collections.abc import Callable, Hashable
from functools import lru_cache, wraps
from typing import ParamSpec, TypeVar

ProgressCallback = Callable[[], object]  # is called now and then, and may raise to stop the work

P = ParamSpec("P")
T = TypeVar("T")


def ignore_progress() -> None:
    """The report that never stops anything."""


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
