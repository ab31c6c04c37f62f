"""The keys of files and queries, as people misspell them.

A key that differs from a known one only in case, spaces or the joints between its words is understood. One that is
a slip away from a known one is refused by name. Any other is ignored, since a later release may have added it.
"""

import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import Any, TypeVar

from ..errors import InputError, quote
from ..model import DASHES

T = TypeVar("T")

MAX_KEY = 60  # characters; a longer one is no misspelling
_SPACES = re.compile(r"[\s\ufeff\u200b\u2060\u00ad]")
_JOINTS = re.compile(rf"(?<=[a-z0-9])[-_.{DASHES}]+(?=[a-z0-9])")


def read_object(data: Any, known: Collection[str], place: str, *, strict: bool = False) -> dict[str, Any]:
    """An object of a file, with its `known` keys spelt rightly. `place` names it in errors, as in `steps[0]`.

    Two spellings of one key must agree, unless one holds another sort of value, such as words for a number. That is
    somebody's note, as is a key that is a slip away from the true one beside it.
    `strict` is for files that programs write. It understands no other spelling, so there each is a note or an error.

    >>> read_object({"Seed": 7, "notes": "mine"}, ["seed", "level"], "The recipe")["seed"]
    7
    """
    if not isinstance(data, dict):
        raise InputError(f"{place} must be an object.")
    if not strict:
        _check_spellings_agree(data, known, place)
    if not (lacking := [key for key in known if data.get(key) is None]):
        return data
    found = dict(data)
    for key, value in data.items():
        if key not in known and (meant := likely_key(key, known)) in lacking and meant:
            if strict or _plain(key) != _plain(meant) or found.get(meant) not in (None, value):
                raise InputError(f"{place} has the key {quote(key)}. Did you mean '{meant}'?")
            found[meant] = found.pop(key)
    return found


def _check_spellings_agree(data: dict[str, Any], known: Collection[str], place: str) -> None:
    for key, value in data.items():
        if key in known or value is None or len(key) > MAX_KEY:
            continue
        for meant in known:
            true = data.get(meant)
            if _plain(key) == _plain(meant) and _sort(value) is _sort(true) and not _are_equal(value, true):
                raise InputError(f"{place} has both '{meant}' and {quote(key)}, with different values. Keep one.")


def _are_equal(one: Any, other: Any) -> bool:
    return bool(one == other or str(one).strip() == str(other).strip())


def _sort(value: Any) -> type:
    """The type of a value, where a number counts as one also if it is written as text."""
    is_number = isinstance(value, int | float | str) and re.fullmatch(r"\s*[-+]?[0-9.]+\s*", str(value))
    return float if is_number else type(value)


def read_fields(fields: Iterable[tuple[str, T]], known: Collection[str]) -> list[tuple[str, T]]:
    """The fields of a query, a form or a request's body, with their `known` keys spelt rightly.

    These hold no notes, so a slip is refused beside the true key too, and so are two spellings that disagree.
    """
    found: list[tuple[str, T]] = []
    first: dict[str, tuple[str, T]] = {}
    for typed, value in fields:
        key = typed.removeprefix("amp;")  # from an address that was copied out of HTML
        meant = key if key in known else likely_key(key, known) or key
        if key != meant and _plain(key) != _plain(meant):
            raise InputError(f"There is no parameter {quote(key)}. Did you mean '{meant}'?")
        other, its_value = first.setdefault(meant, (key, value))
        if other != key and its_value != value:
            raise InputError(f"{quote(other)} and {quote(key)} are one parameter, with two values. Give '{meant}'.")
        found.append((meant, value))
    return found


def likely_key(key: str, known: Iterable[str]) -> str | None:
    """The known key of which this one is most likely a misspelling, if there is one."""
    if len(key) > MAX_KEY:
        return None
    plain = _plain(key)
    slips = {each: count for each in known if (count := _slips(plain, _plain(each))) is not None}
    return min(slips, key=slips.__getitem__, default=None)


@lru_cache(maxsize=1024)
def _plain(key: str) -> str:
    text = _SPACES.sub("", unicodedata.normalize("NFKC", key)).casefold()
    return _JOINTS.sub("", text).replace("color", "colour").replace("center", "centre")


def _slips(typed: str, key: str) -> int | None:
    """How many slips lie between two keys, if they are few for a key so long: any letter is one edit from `n`."""
    if typed == key:
        return 0
    doubled = (key[:i] + key[i - 1 :] for i in range(1, len(key) + 1))
    turned = len(typed) == len(key) and typed in key * 2  # factor_max
    if turned or typed in doubled:
        return 1
    most = 0 if len(key) < 4 else 1 if len(key) < 9 and typed != f"{key}es" else 2
    return next((edits for edits in range(1, most + 1) if _within(typed, key, edits)), None)


def _within(a: str, b: str, edits: int) -> bool:
    """Whether so many edits make one text of the other. An edit adds, drops or changes a letter, or swaps two."""
    if not edits or abs(len(a) - len(b)) > edits:
        return a == b
    while a and a[:1] == b[:1]:
        a, b = a[1:], b[1:]
    rests = [(a[1:], b), (a, b[1:]), (a[1:], b[1:])] + [(a[2:], b[2:])] * (a[:2] == b[:2][::-1])
    return any(_within(*rest, edits - 1) for rest in rests)
