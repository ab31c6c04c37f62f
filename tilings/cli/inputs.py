"""The rules, recipes and tile sets that the arguments of a command name."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from searchcore import BreakdownClass, InputError, RandomSubstitution, Rule, TileSet, classic, named_rule, read_tile_set
from searchcore.compose import Step, make_steps, split_address
from searchcore.errors import blame, quote
from searchcore.formats import file_format, holds_recipe, load_json, open_rule, recipe_parts
from searchcore.model import is_famous, sound
from searchcore.parsing import parse_order, parse_triangles

from ..catalogue.names import is_name, is_recipe, parse_pick, read_name
from .streams import read_file


def is_file(argument: str) -> bool:
    """Whether to read an argument as a path: a file has that name, or it is no name of a rule."""
    # pathlib raises on a name as long as an address can be.
    return os.path.isfile(argument) or not is_name(argument)  # noqa: PTH113


def read_steps(argument: str) -> tuple[Sequence[Rule | Step], dict[str, str]]:
    """The steps in a file, a name or an address, and any other fields of a recipe that it gives."""
    if is_file(argument):
        return _from_file(argument)
    if is_recipe(argument):
        texts, fields = split_address(argument)
        return make_steps(texts), fields
    label, signatures, pick = read_name(argument)
    fields = split_address(argument)[1] if "/rules/" in argument else {}
    if pick:
        found = BreakdownClass.from_label(label)
        return [found.rule(parse_pick(found, pick))], fields
    return [named_rule(label, signatures) if signatures else RandomSubstitution(label)], fields


def read_one_rule(argument: str) -> Rule:
    """The rule that an argument names. A recipe or a whole class is an `InputError`."""
    steps, _ = read_steps(argument)
    if len(steps) != 1 or not isinstance(steps[0], Rule):
        raise InputError(f"{quote(argument)} is no single rule. Give a rule file, or a label with its signatures.")
    return steps[0]


def read_tiles(n: str, arguments: Sequence[str]) -> str | TileSet:
    """What --tiles gives: the marked tiles of a file or of a classic, or else the text of bare triangles."""
    text = " ".join(arguments)
    # A file that happens to be called `all` or `special` is not meant.
    if text == "-" or text.lower().endswith(".json") or (set(text) & set("./") and os.path.exists(text)):  # noqa: PTH110
        content = read_file(text)
        try:
            return read_tile_set(content)
        except InputError as error:
            raise InputError(f"{quote(text, 200)}: {error}", "tiles") from None
    with suppress(InputError):  # What reads as triangles is no misspelt name.
        parse_triangles(parse_order(n), text)
        return text
    with blame("tiles"):
        return classic(text).rule.prototiles if is_famous(text) else text


def json_in(content: bytes) -> object:
    """What a file holds if it is JSON, and else None."""
    try:
        return None if file_format(content) else load_json(content)
    except InputError:
        return None


def rule_in(content: bytes) -> Rule:
    """The one rule in a file of any format, not yet verified. What an import has changed goes to standard error."""
    opened = open_rule(content)
    if isinstance(opened, Rule):
        return opened
    if not opened.meant:
        raise InputError(f"{opened.summary} Choose one with `tilings import`.")
    if opened.caveat:
        print(opened.caveat, file=sys.stderr)
    return opened.meant.rule


def _from_file(name: str) -> tuple[Sequence[Rule | Step], dict[str, str]]:
    content = read_file(name)
    try:
        if holds_recipe(data := json_in(content)):
            spellings, fields = recipe_parts(data)
            return make_steps(spellings), {"order": "repeat"} | fields
        return [sound(rule_in(content))], {}
    except InputError as error:
        raise InputError(f"{quote(name, 200)}: {error}") from None
