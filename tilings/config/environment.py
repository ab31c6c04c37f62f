"""The settings that users give in environment variables. A wrong one is an `InputError` that names it."""

import os
from collections.abc import Callable
from typing import Any, TypeVar
from urllib.parse import SplitResult, urlsplit

from searchcore import InputError
from searchcore.parsing import parse_answer, parse_duration, parse_whole

from .database_url import read_database_url

T = TypeVar("T")


def _read(name: str, parse: Callable[[str], T], default: str = "") -> T:
    try:
        return parse(os.environ.get(name, "").strip().strip("\"'") or default)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except ValueError:  # Its own message might show a password.
        raise InputError(f"{name} is no valid URL. In a password, write @ as %40, # as %23 and / as %2F.") from None


def answer(name: str, default: str) -> bool:
    """A variable that says yes or no."""
    return _read(name, parse_answer, default)


def whole(name: str, default: int) -> int:
    """A variable that holds a whole number."""
    return _read(name, lambda text: parse_whole(text, "It"), str(default))


def duration(name: str, default: str) -> float:
    """The seconds in a variable that holds a time such as `4h`."""
    return _read(name, parse_duration, default)


def words(name: str, default: str) -> list[str]:
    """A variable that holds a list, with commas or spaces."""
    return _read(name, lambda text: text.replace(",", " ").split(), default)


def _url(name: str, example: str, *schemes: str) -> str:
    def check(text: str) -> str:
        parts = urlsplit(text)
        if text and (parts.scheme not in schemes or parts.port == 0):
            raise InputError(f"It must be a URL such as {example}.")
        return text

    return _read(name, check)


def public_url() -> SplitResult | None:
    """The URL under which others reach this server, if `TILINGS_URL` gives one."""
    parts = urlsplit(_url("TILINGS_URL", "https://tilings.example.org", "http", "https"))
    if parts.scheme and (not parts.hostname or parts.path.strip("/")):
        raise InputError("TILINGS_URL: It must name a host, and no path.")
    return parts if parts.scheme else None


def redis_url() -> str:
    """The checked `REDIS_URL`, which is empty if there is no Redis."""
    return _url("REDIS_URL", "redis://:password@host:6379/0", "redis", "rediss", "unix")


def postgresql() -> dict[str, Any] | None:
    """Django's settings for the database in `DATABASE_URL`, or None if SQLite is to be used."""
    return _read("DATABASE_URL", lambda url: read_database_url(url) if url else None)
