"""The rules, recipes and tile sets that the arguments of a command name."""

import os
from collections.abc import Sequence
from contextlib import suppress

from searchcore import (
    BreakdownClass,
    InputError,
    RandomSubstitution,
    Rule,
    TileSet,
    classic,
    named_rule,
    read_rule,
    read_tile_set,
)
from searchcore.compose import Step, make_steps, split_address
from searchcore.errors import blame, quote
from searchcore.formats import holds_recipe, load_json, recipe_parts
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


def _from_file(name: str) -> tuple[Sequence[Rule | Step], dict[str, str]]:
    content = read_file(name)
    try:
        if holds_recipe(data := load_json(content)):
            spellings, fields = recipe_parts(data)
            return make_steps(spellings), {"order": "repeat"} | fields
        return [sound(read_rule(content))], {}
    except InputError as error:
        raise InputError(f"{quote(name, 200)}: {error}") from None
