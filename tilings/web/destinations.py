"""Where the search box leads for a few words that name no single class or rule: an n, a factor, or part of a name."""

import re
from contextlib import suppress
from decimal import Decimal
from urllib.parse import urlencode

from django.http import QueryDict
from django.urls import reverse

from searchcore import CLASSICS, InputError
from searchcore.parsing import parse_numbers, parse_order, tidy

from ..catalogue.filters import ClassFilter

MAX_WORDS = 80  # characters
_FOLDS = ("four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve", "thirteen")


def destination(text: str) -> str | None:
    """The address, or None if the words are none of these."""
    if len(text) > MAX_WORDS or "\n" in text.strip():
        return None
    plain = tidy(text)
    for fold, word in enumerate(_FOLDS, 4):
        plain = re.sub(rf"^{word}(?=[- ]?fold)", str(fold), plain)
    plain = re.sub(r"[- ]?fold( symmetry| tilings?)?$", "", plain)
    with suppress(InputError):
        parse_numbers(plain, parse_order)
        return _classes(n=re.sub(r"^n\s*=\s*", "", plain))
    if named := [each for each in CLASSICS if len(plain) > 2 and plain in tidy(f"{each.name} {each.slug}")]:
        return reverse("classic", args=[named[0].slug])
    order = re.match(r"n\s*=\s*([0-9]+)[\s,;]+", plain)
    n, factor = (
        order[1] if order else None,
        re.sub(r"^(λ|lambda|factor)\s*=?\s*", "", plain[order.end() if order else 0 :]),
    )
    if decimal := re.fullmatch(r"([0-9]{1,4})[.,]([0-9]{1,9})", factor):  # All that round to it.
        value, half = Decimal(".".join(decimal.groups())), Decimal(5).scaleb(-len(decimal[2]) - 1)
        return _classes(n=n, min_factor=f"{value - half:f}", max_factor=f"{value + half:f}")
    return _classes(n=n, factor=factor) if factor else None


def _classes(**filters: str | None) -> str | None:
    query = urlencode({name: text for name, text in filters.items() if text}, errors="replace")
    form = ClassFilter(QueryDict(query))
    return f"{reverse('browse')}?{query}" if form.is_valid() and form.cleaned_data["factor"] != {} else None
