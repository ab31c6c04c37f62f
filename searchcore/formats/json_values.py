"""The values in a JSON file, each checked for its type. A `place` such as `patches[0][2]` names one in errors."""

import re
from typing import Any

from ..errors import InputError, quote
from ..parsing import read_object

MAX_INTEGER = 10**15


def as_object(data: Any, place: str, *required: str, optional: tuple[str, ...] = ()) -> dict[str, Any]:
    """An object that has the required keys, with misspelt ones understood or refused."""
    found = read_object(data, (*required, *optional), place) if isinstance(data, dict) else {}
    for key in required:
        if key not in found:
            raise InputError(f'{place} must be an object with the key "{key}".')
    return found


def as_list(data: Any, place: str, size: int | None = None) -> list[Any]:
    """A list, of the given size if there is one."""
    if not isinstance(data, list):
        raise InputError(f"{place} must be a list.")
    if size not in (None, len(data)):
        raise InputError(f"{place} must have {size} entries, not {len(data)}.")
    return data


def as_integers(data: Any, place: str, size: int) -> list[int]:
    """A list of so many whole numbers."""
    return [as_integer(item, f"{place}[{i}]") for i, item in enumerate(as_list(data, place, size))]


def as_integer(data: Any, place: str) -> int:
    """Programs that have only floats write 2 as 2.0, and those with integers of their own as text."""
    if isinstance(data, str) and re.fullmatch(r"\s*-?[0-9]{1,15}\s*", data):
        return int(data)
    if type(data) not in (int, float) or not abs(data) <= MAX_INTEGER or data % 1:
        shown = "a list or an object" if isinstance(data, list | dict) else quote(data)
        raise InputError(f"{place} must be a whole number of at most 15 digits, not {shown}.")
    return int(data)
