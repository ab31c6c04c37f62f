"""Numbers and options as people type them."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal

from ..algebra import MAX_N, MIN_N, check_order
from ..errors import InputError, quote
from ..model import DASHES

MAX_TEXT = 5_000
MAX_DAYS = 1_000

_SUPERSCRIPT = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_SYMBOLS = str.maketrans(DASHES + "×·⋅∙", "-" * len(DASHES) + "****", "\ufeff\u200b\u2060\u00ad\"'`‘’“”")


def tidy(text: str) -> str:
    """Plain lower-case text, without the typography and quotes that copying brings along."""
    if len(text) > MAX_TEXT:
        raise InputError(f"This is {len(text):,} characters long; the limit is {MAX_TEXT:,}.")
    text = _SUPERSCRIPT.sub(lambda power: f"^{power[0]} ", text)
    return unicodedata.normalize("NFKC", text).translate(_SYMBOLS).strip().lower()


def parse_order(text: str) -> int:
    """n, from `7` or `n = 7`."""
    digits = re.fullmatch(r"(?:n\s*=\s*)?([-+]?[0-9]{1,18})(?:\.0*)?", tidy(text))
    if not digits:
        raise InputError(f"n must be a whole number from {MIN_N} to {MAX_N}, not {quote(text)}.")
    return check_order(int(digits[1]))


def parse_whole(text: str, name: str) -> int:
    """A natural number, which may have its thousands marked or end in `.0`."""
    plain = tidy(text).removeprefix("+")
    if not re.fullmatch(r"(?:[0-9]{1,4000}|[0-9]{1,3}(?:[,_ ][0-9]{3}){1,1000})(?:\.0)?", plain):
        raise InputError(f"{name} must be a whole number, 0 or more, not {quote(text)}.")
    return int(re.sub(r"\.0$|[,_ ]", "", plain))


def is_word(text: object, word: str) -> bool:
    """Whether this is a keyword, in any case, and perhaps with spaces or a full stop."""
    return isinstance(text, str) and len(text) <= MAX_TEXT and tidy(text).removesuffix(".") == word


def parse_option(options: Sequence[str], text: str) -> str:
    """One of some words, in any case."""
    if tidy(text) not in options:
        raise InputError(f"{quote(text)} is not one of {', '.join(options)}.")
    return tidy(text)


def parse_answer(text: str) -> bool:
    """Yes or no, as forms, programs and people say it."""
    answers = dict.fromkeys(("yes", "on", "true", "1"), True) | dict.fromkeys(("no", "off", "false", "0"), False)
    return answers[parse_option(tuple(answers), text)]


def parse_duration(text: str) -> float:
    """The seconds in `90`, `45 s`, `10min`, `1,5 h`, `1h 30m` or `2 days`."""
    units = {"s(?:ec(?:ond)?s?)?|": 1, "m(?:in(?:ute)?s?)?": 60, "h(?:(?:ou)?rs?)?": 3600, "d(?:ays?)?": 86400}
    terms = re.findall(r"\s*([0-9]{1,9}(?:[.,][0-9]{1,30})?)\s*([a-z]*)|(.)", tidy(text).removesuffix("."))
    sizes = [next((size for names, size in units.items() if re.fullmatch(names, unit)), 0) for _, unit, _ in terms]
    # After another term, a bare number could be minutes or seconds.
    if terms and all(sizes) and all(number and (unit or len(terms) == 1) for number, unit, _ in terms):
        seconds = sum(float(term[0].replace(",", ".")) * size for term, size in zip(terms, sizes, strict=True))
        if 0 < seconds <= MAX_DAYS * 86400:
            return seconds
    raise InputError(f"Give a time above 0 and up to {MAX_DAYS:,} days, such as 30s, 10min or 2h; not {quote(text)}.")


def parse_decimal(text: str) -> Decimal | None:
    """`6.5` or `6,50` with the decimals that it was given, or None for any other text."""
    plain = tidy(text).removesuffix(".").replace(",", ".")
    return Decimal(plain) if re.fullmatch(r"[0-9]{1,9}(\.[0-9]{1,30})?|\.[0-9]{1,30}", plain) else None
