"""A class or a rule as people name it: a classic, a label with signatures or a pick, a key, an address, a citation."""

import re
from collections.abc import Sequence
from random import randrange
from typing import NamedTuple
from urllib.parse import unquote, unquote_plus

import searchcore
from searchcore import InputError, classic
from searchcore.errors import quote
from searchcore.model import DASHES, SIGNATURE_CHARACTERS, is_famous, tidy_label
from searchcore.parsing import likely_key, read_fields, tidy
from searchcore.progress import ProgressCallback, ignore_progress

from .keys import KEY, named_by

MAX_LENGTH = 1_000_000
_FIELD = re.compile(r"[?&](?:amp;)?([^?&=#\s]*)=([^&#\s]*)")  # of a query, anywhere in a text
# In an address, in a citation, or alone
_KEY = re.compile(rf"(?:/found/|\bkey\s+|^\s*(?=\w+\s*$))({KEY})\b", re.IGNORECASE)
_TYPESETTING = re.compile(r"\\allowbreak\s*(\{\})?|\\texttt\s*\{|(?<=\w)\}(?=[.,])")  # of the names in our BibTeX


class Name(NamedTuple):
    """The label of a class, and the signatures or the pick that choose one of its rules, if any."""

    label: str
    signatures: tuple[str, ...] = ()
    pick: str = ""


def is_name(text: str) -> bool:
    """Whether a text is meant as a name or an address, and not as the content or the path of a file."""
    if re.match(r"\s*([{\[]|<(?!https?://)|```|//|/\*)", text):
        return False
    is_address = re.match(r"\s*<?(https?://|/(rules|classes|found|compose)/)", text)
    if re.search(r"\.json\s*$", text, re.IGNORECASE) and not is_address:
        return False
    label = rf"n[0-9]+[-{DASHES}]\s*(?:[0-9]+\.[0-9]|[eu]m?[0-9])"
    address = r"^\s*https?://|/compositions/[0-9]|^\s*/(classics|compose|download)/"
    start = text[:2_000]
    return bool(re.search(f"{label}|{address}", start) or _KEY.search(start)) or _is_classic(text)


def _is_classic(text: str) -> bool:
    return not re.search(r"[/\\]|\.[a-zA-Z]{1,4}\s*$", text) and is_famous(text)  # and not like the name of a file


def classes_listed(text: str) -> list[str]:
    """The labels in our JSON Lines: all those of a list of classes, or the one before a class's results."""
    return re.findall(r'^\{"label": ?"([^"]+)", ?"arrows"', text, re.MULTILINE)


def is_recipe(text: str) -> bool:
    """Whether a name holds more than a class or a rule."""
    if re.search("/compositions/[0-9]", text):
        raise InputError("That is the page of a saved composition, which only its server knows. Download its recipe.")
    has_step = any(likely_key(unquote_plus(key), ["step"]) for key, _ in _FIELD.findall(text))
    return has_step or bool(re.search(r"~(all|edges)\b|~[^\s~]*[,:][0-9a-z]", text))


def read_name(text: str) -> Name:
    """The name in a label, a URL or a citation, also where mail has broken its lines."""
    if is_recipe(text):
        raise InputError("That is a composition, and no single rule. `tilings inflate` takes it.")
    if len(text) > MAX_LENGTH:
        raise InputError(f"A name has at most {MAX_LENGTH:,} characters.")
    # Mail and typesetting break long names after a hyphen or a full stop.
    text = re.sub(rf"(?<=[0-9a-zA-Z][-.{DASHES}])[ \t]*\r?\n\s*(?=[0-9a-zA-Z]+[-.{DASHES}])", "", unquote(text))
    in_full = re.search(r"\bsignatures\s*=\s*[{\"]([0-9a-z,\s]+)", text)  # a field of BibTeX
    text = _TYPESETTING.sub("", text)
    if in_full:
        return Name(tidy_label(text.replace(in_full[1], "")), tuple(re.findall("[0-9a-z]+", in_full[1])))
    if key := _KEY.search(text):
        return Name(*named_by(key[1].lower()))
    if (page := re.search(r"/classics/([^/?\s]+)", text)) or _is_classic(text):
        known = classic(page[1] if page else text)
        return Name(known.label, known.signatures)
    if address := re.search(r"/rules/([^/\s]+)/([0-9a-zA-Z.]+)", text):
        return Name(tidy_label(address[1]), tuple(address[2].strip(".").split(".")))
    if "pick" in (fields := dict(read_fields(_FIELD.findall(text), ["pick"]))):
        return Name(tidy_label(text), pick=fields["pick"])
    label = tidy_label(text)
    after = text.partition("?")[0].partition(label.rpartition("-")[2])[2]
    after = re.split(r"\sIn:\s", after)[0]  # A citation goes on with numbers that are no signatures.
    # Of the words that may follow a label, few have a digit and only the letters of signatures.
    words = [word for word in re.split(r"[\s,;./~]+", after) if set(word.lower()) <= set(SIGNATURE_CHARACTERS)]
    return Name(label, tuple(word for word in words if re.search("[0-9]", word) or ("~" in after and word)))


def only_rule(label: str, pick: str = "", report: ProgressCallback = ignore_progress) -> searchcore.Rule:
    """The rule of a class that a pick chooses. Without a pick, the class must have just one."""
    found = searchcore.BreakdownClass.from_label(label, report)
    if not pick and found.rule_count > 1:
        raise InputError(
            f"{quote(label, 200)} names a class of several rules. Add the signatures of one, or give its address."
        )
    return found.rule(parse_pick(found, pick))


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
