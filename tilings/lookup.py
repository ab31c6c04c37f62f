"""What somebody has pasted or uploaded: a label, a rule's name or address, a rule file, or a recipe."""

import re
from typing import NamedTuple

from searchcore import Fault, InputError, Recipe, Rule, identify, named_rule, read_rule, verify
from searchcore.compose.addresses import make_recipe, make_steps, split_address
from searchcore.formats.recipe_json import holds_recipe, recipe_from
from searchcore.formats.text import decode, load_json
from searchcore.formats.writers import count_tiles
from searchcore.labels import read_label, tidy_label
from searchcore.signatures import ALPHABET

MAX_BYTES = 16 * 2**20
MAX_TILES = 20_000  # An address holds their signatures.


class Found(NamedTuple):
    """A class, or a rule of it. `moved` says that the rule was given with other arrows, or in another order."""

    label: str
    rule: Rule | None = None
    moved: bool = False


class Unsound(NamedTuple):
    rule: Rule
    fault: Fault


def look_up(content: bytes | str) -> Found | Unsound | Recipe:
    if len(content) > MAX_BYTES:
        raise too_large()
    text = decode(content).strip()
    if not text:
        raise InputError("There is nothing to look up. Paste a label or a rule, or choose a file.")
    if not re.match(r"[{\[]|```|//|/\*", text) and re.search(r"n[0-9]+\W[0-9]+\.[0-9]", text[:2_000]):
        return _by_name(text)
    if re.fullmatch(r"[\w.~:/ -]{1,200}", text):
        read_label(text)  # It says what a label looks like.
    if holds_recipe(data := load_json(text)):
        return recipe_from(data)
    rule = read_rule(text)
    if count_tiles(rule) > MAX_TILES:
        raise InputError(
            f"The rule has {count_tiles(rule):,} tiles, and the limit here is {MAX_TILES:,}. Use `tilings verify`."
        )
    if fault := verify(rule):
        return Unsound(rule, fault)
    label, ours = identify(rule)
    return Found(label, ours, ours.prototiles != rule.prototiles)


def too_large() -> InputError:
    return InputError(f"The file is larger than {MAX_BYTES // 2**20} MiB, the limit here. `tilings verify` takes more.")


def _by_name(text: str) -> Found | Recipe:
    if address := next((word for word in re.split(r"[\s{}]+", text) if re.search("/rules/|[?&]step=|~", word)), None):
        steps, options = split_address(address.rstrip(",.)"))
        if "/rules/" not in address:
            return make_recipe(make_steps(steps), options)
        label, *signatures = steps[0].split("~")
        return Found(tidy_label(label), named_rule(label, signatures))
    label = tidy_label(text)
    words = re.split(r"[\s,;./]+", text[text.find(label.rpartition("-")[2]) :].removeprefix(label.rpartition("-")[2]))
    # Of the words around a name, few have a digit and only the letters of signatures.
    signatures = [word for word in words if set(word.lower()) <= set(ALPHABET) and re.search("[0-9]", word)]
    return Found(label, named_rule(label, signatures) if signatures else None)
