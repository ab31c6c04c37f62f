"""What somebody has pasted or uploaded: a label, a rule's name or address, a rule file, a recipe, or floats."""

import re
from typing import NamedTuple

from searchcore import Fault, Imported, InputError, Recipe, Rule, identify, named_rule, verify
from searchcore.compose import split_address
from searchcore.formats import count_tiles, decode, file_format, holds_recipe, load_json, open_rule, recipe_parts
from searchcore.model import read_label, tidy_label

from ..catalogue.names import classes_listed, is_name, is_recipe, read_name
from ..catalogue.no_rule import read_claim
from .readings import as_catalogued
from .recipes import read_recipe

MAX_BYTES = 16 * 2**20
MAX_TILES = 20_000  # An address holds their signatures.


class Found(NamedTuple):
    """A class, or a rule of it. `moved` says that the rule was given with other arrows, or in another order."""

    label: str
    rule: Rule | None = None
    moved: bool = False
    pick: str = ""
    caveat: str = ""  # what a user must know of how a rule in floats was read


class Unsound(NamedTuple):
    """A rule that the verifier has rejected, with its first fault."""

    rule: Rule
    fault: Fault


def look_up(content: bytes | str) -> Found | Unsound | Recipe | Imported:
    """What a text or a file names. A rule file is verified, and brought to our arrows and our order.

    Anything that is not ours is imported as a rule in floats.
    """
    if len(content) > MAX_BYTES:
        raise too_large()
    if not file_format(content) and (named := _named(decode(content).strip())):
        return named
    rule = open_rule(content)
    if isinstance(rule, Imported):
        return as_catalogued(rule)
    if count_tiles(rule) > MAX_TILES:
        raise InputError(
            f"The rule has {count_tiles(rule):,} tiles, and the limit here is {MAX_TILES:,}. Use `tilings verify`."
        )
    if fault := verify(rule):
        return Unsound(rule, fault)
    label, ours = identify(rule)
    return Found(label, ours, ours.prototiles != rule.prototiles)


def recipe_fields(content: bytes | str) -> dict[str, str]:
    """The other fields of the recipe that `look_up` finds in a text or a file, if it has a frame. Else its level."""
    text = decode(content).strip()
    fields = _address(text)[1] if is_name(text) else recipe_parts(load_json(text))[1]
    return fields if fields.get("fill") else {"level": fields.get("level", "")}


def meant_rule(imported: Imported) -> Found:
    """The rule in floats as one rule, where it leaves no choice."""
    if not imported.meant:
        raise InputError("It can be read in several ways. Import it, and give the name of one reading.")
    return Found(imported.meant.label, imported.meant.rule, caveat=imported.caveat)


def too_large() -> InputError:
    """The error for an upload past `MAX_BYTES`."""
    return InputError(f"The file is larger than {MAX_BYTES // 2**20} MiB, the limit here. `tilings verify` takes more.")


def _named(text: str) -> Found | Recipe | None:
    """What a text names without listing its tiles, or None if it may hold a rule."""
    if not text:
        raise InputError("There is nothing to look up. Paste a label or a rule, or choose a file.")
    if claim := read_claim(text):
        raise InputError(f"That names no rule, but the claim that there is none: {claim}.")
    if is_name(text):
        return _by_name(text)
    if re.fullmatch(r"[a-zA-Z]+(\s*[·.,]\s*[a-zA-Z]+)+", text):
        raise InputError("These look like breakdowns. The filters on the page of classes find those.")
    if re.fullmatch(r"[\w.~:/ -]{1,200}", text):
        read_label(text)  # It says what a label looks like.
    if listed := classes_listed(text):
        return Found(tidy_label(listed[0]))
    try:
        data = load_json(text)
    except InputError:
        return None
    return read_recipe(*recipe_parts(data)) if holds_recipe(data) else None


def _address(text: str) -> tuple[list[str], dict[str, str]]:
    return split_address(next(word for word in text.split() if is_recipe(word)))


def _by_name(text: str) -> Found | Recipe:
    if is_recipe(text):
        return read_recipe(*_address(text))
    label, signatures, pick = read_name(text)
    return Found(label, named_rule(label, signatures) if signatures else None, pick=pick)
