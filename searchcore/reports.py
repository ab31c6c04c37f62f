"""How long work keeps in touch with its caller."""

from collections.abc import Callable

Report = Callable[[], object]  # is called now and then, and may raise to stop the work


def carry_on() -> None:
    """The report that never stops anything."""
