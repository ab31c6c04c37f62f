"""The one error that bad input raises."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Input that cannot be used. The message names the cause; `field` names the input, where known."""

    def __init__(self, message: str, field: str | None = None, suggestions: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.field = field
        self.suggestions = suggestions


@contextmanager
def blame(field: str) -> Iterator[None]:
    """Attribute the input errors raised inside to `field`, unless they name their own."""
    try:
        yield
    except InputError as error:
        error.field = error.field or field
        raise


def quote(text: object, limit: int = 40) -> str:
    """A user's text as a message may show it: short, and without control characters."""
    shown = "".join(c if c.isprintable() else " " for c in str(text)[: limit + 1])
    return f"'{shown[:limit]}…'" if len(shown) > limit else f"'{shown}'"
