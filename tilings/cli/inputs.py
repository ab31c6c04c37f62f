"""The rules, recipes and tile sets that the arguments of a command name."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Sequence
from contextlib import suppress

import searchcore
from searchcore import CLASSICS, BreakdownClass, Classic, InputError, Rule, TileSet, classic, formats, named_rule
from searchcore.errors import blame, quote
from searchcore.model import famous_like, is_famous, read_label, sound
from searchcore.parsing import parse_order, parse_triangles

from ..catalogue.names import is_name, is_recipe, parse_pick, read_name
from .streams import read_file

_SUFFIX = re.compile(r"\.(json|svg|png|pdf|tex|dxf|csv|xyz|sage|txt|bib)$", re.IGNORECASE)

Steps = tuple[Sequence[Rule | searchcore.compose.Step], dict[str, str]]  # with any other fields of their recipe


def is_file(argument: str) -> bool:
    """Whether to read an argument as a path: a file has that name, or it is no name of a rule."""
    # Downloads have the label in their names, and a missing one must not pass for its class.
    is_download = bool(_SUFFIX.search(argument)) and not re.search(r"://|^/(rules|classes|compose)/", argument)
    # pathlib raises on a name as long as an address can be.
    return os.path.isfile(argument) or is_download or not is_name(argument)  # noqa: PTH113


def read_argument(argument: str) -> bytes:
    """The content of the file that an argument names. Words that are no path were meant as the name of a rule."""
    if argument == "-" or os.path.exists(argument):  # noqa: PTH110
        return read_file(argument)
    if re.match(r"n[0-9]+\W", argument) and not _SUFFIX.search(argument):
        read_label(argument)  # It says what a label looks like.
    if re.search(r"[/\\]|\.[a-zA-Z]\w{0,4}$", argument):
        return read_file(argument)
    found = famous_like(argument)
    slugs = [each.slug for each in found if isinstance(each, Classic)]
    if found and not slugs:
        classic(found[0].name)  # It says why that tiling is not here.
    everything = ", ".join(each.slug for each in CLASSICS)
    hint = f"Did you mean {' or '.join(slugs)}?" if slugs else f"The classics are {everything}."
    raise InputError(f"{quote(argument)} is not a class label, a file or the name of a classic. {hint}")


def read_steps(argument: str) -> Steps:
    """The steps in a file, a name or an address, and any other fields of a recipe that it gives."""
    return _from_file(argument) if is_file(argument) else _from_name(argument)


def _warn_of_name(argument: str) -> None:
    """Say so if the name that was typed for a classic stands for another rule elsewhere. Its slug does not."""
    with suppress(InputError):
        if (known := classic(argument)).caution and argument != known.slug:
            print(f"{known.name}: {known.caution}", file=sys.stderr)


def _from_name(argument: str) -> Steps:
    if is_recipe(argument):
        texts, fields = searchcore.compose.split_address(argument)
        return searchcore.compose.make_steps(texts), fields
    label, signatures, pick = read_name(argument)
    _warn_of_name(argument)
    fields = searchcore.compose.split_address(argument)[1] if "/rules/" in argument and "\n" not in argument else {}
    if pick:
        found = BreakdownClass.from_label(label)
        return [found.rule(parse_pick(found, pick))], fields
    return [named_rule(label, signatures) if signatures else searchcore.RandomSubstitution(label)], fields


def read_one_rule(argument: str) -> Rule:
    """The rule that an argument names. A recipe or a whole class is an `InputError`."""
    return read_rule_and_fields(argument)[0]


def read_rule_and_fields(argument: str) -> tuple[Rule, dict[str, str]]:
    """The rule that an argument names, and the fields of the patch that its address shows."""
    read = read_steps(argument)
    return _one_rule(read, argument), read[1]


def _one_rule(read: Steps, argument: str) -> Rule:
    steps, _ = read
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
            return rule_in(content).prototiles if formats.file_format(content) else formats.read_tile_set(content)
        except InputError as error:
            raise InputError(f"{quote(text, 200)}: {error}", "tiles") from None
    with suppress(InputError):  # What reads as triangles is no misspelt name.
        parse_triangles(parse_order(n), text)
        return text
    with blame("tiles"):
        _warn_of_name(text)
        return classic(text).rule.prototiles if is_famous(text) else text


def json_in(content: bytes) -> object:
    """What a file holds if it is JSON, and else None."""
    try:
        return None if formats.file_format(content) else formats.load_json(content)
    except InputError:
        return None


def rule_in(content: bytes) -> Rule:
    """The one rule in a file of any format, not yet verified. What an import has changed goes to standard error."""
    opened = _one_rule(_from_name(text), text) if (text := _name_in(content)) else formats.open_rule(content)
    if isinstance(opened, Rule):
        return opened
    if not opened.meant:
        raise InputError(f"{opened.summary} Choose one with `tilings import`.")
    if opened.caveat:
        print(opened.caveat, file=sys.stderr)
    return opened.meant.rule


def _name_in(content: bytes) -> str | None:
    """The text of a file that holds just the name of a rule, such as its citation. None for any other file."""
    return text if not formats.file_format(content) and is_name(text := formats.decode(content).strip()) else None


def _from_file(name: str) -> Steps:
    content = read_argument(name)
    try:
        if text := _name_in(content):
            return _from_name(text)
        if formats.holds_recipe(data := json_in(content)):
            spellings, fields = formats.recipe_parts(data)
            return searchcore.compose.make_steps(spellings), {"order": "repeat"} | fields
        return [sound(rule_in(content))], {}
    except InputError as error:
        raise InputError(f"{quote(name, 200)}: {error}") from None
