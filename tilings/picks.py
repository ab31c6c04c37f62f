"""Which result of each prototile makes a rule, as people type it."""

import re
from collections.abc import Sequence
from random import randrange

import searchcore
from searchcore import InputError
from searchcore.errors import quote
from searchcore.parsing import tidy


def parse_pick(found: searchcore.BreakdownClass, text: str) -> Sequence[int]:
    """Positions such as `0,0,2`, or `random`; the first results if there is no text."""
    plain = tidy(text).strip("[]() ,")
    if plain == "random":
        return [randrange(count) for count in found.counts]
    parts = re.split(r"\s*[,;]\s*|\s+", plain)
    if plain and not all(re.fullmatch("[0-9]{1,4000}", part) for part in parts):
        example = ",".join("0" * len(found.counts))
        raise InputError(
            f"A pick is 'random' or one position for each prototile, such as {example}, not {quote(text)}."
        )
    return found.check_pick([int(part) for part in parts] if plain else None)
