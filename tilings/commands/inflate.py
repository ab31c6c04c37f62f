"""`tilings inflate`"""

import os
import re
from argparse import Namespace
from collections.abc import Sequence

from searchcore import InputError, RandomSubstitution, Recipe, Rule, read_rule, write_recipe
from searchcore.compose.addresses import OPTIONS, make_recipe, make_steps, split_address
from searchcore.compose.steps import Step
from searchcore.errors import blame, quote
from searchcore.formats.recipe_json import holds_recipe, recipe_parts
from searchcore.formats.text import load_json
from searchcore.identity import identify, sound

from .. import files
from .progress import Bar
from .streams import chosen_format, chosen_style, deliver, read_file

_NAME = re.compile(r"(https?://.*|/?(rules|compose)/.*)?n[0-9]+-[0-9.]+[pm]{3}-(?!.*\.json$).*", re.IGNORECASE)


def run(options: Namespace) -> int:
    format, style = chosen_format(options), chosen_style(options)
    with Bar("Inflating", measured=False):
        recipe = _recipe(options, named=format == "recipe")
        if format == "recipe":
            pieces = iter([write_recipe(recipe).encode()])
        elif format == "jsonl":
            raise InputError("JSON Lines hold classes, and not patches.", "output")
        else:
            content = files.joined_content(recipe) if options.as_rule else files.patch_content(recipe, format)
            pieces = content.write(format, style)
        deliver(pieces, options.output)
    return 0


def _recipe(options: Namespace, named: bool) -> Recipe:
    """Flags go before what a recipe or an address says."""
    steps: list[Rule | Step] = []
    fields: dict[str, str] = {}
    for argument in options.rules:
        own_steps, own_fields = _read(argument)
        if own_fields.get("order") and len(options.rules) > 1:
            raise InputError(f"{quote(argument)} is a whole recipe, and cannot be joined with others.")
        steps += [identify(each)[1] if named and isinstance(each, Rule) else each for each in own_steps]
        fields |= own_fields
    flags = {name: value for name in OPTIONS if (value := getattr(options, name)) is not None}
    if "flips" not in flags and any(fields.get(name, value) != value for name, value in flags.items()):
        fields.pop("flips", None)  # Their numbers belong to another patch.
    fields |= flags
    if "level" not in fields and fields.get("order") != "once":
        raise InputError("Say how many times to substitute, such as 4.", "level")
    if options.weights and not options.random:
        raise InputError("Weights are for --random.", "weights")
    return make_recipe([_mixed(steps, options.weights)] if options.random else steps, fields)


def _read(argument: str) -> tuple[Sequence[Rule | Step], dict[str, str]]:
    if _NAME.fullmatch(argument.strip()) and not os.path.isfile(argument):  # noqa: PTH113 (a long address makes pathlib raise)
        texts, fields = split_address(argument)
        return make_steps(texts), fields
    content = read_file(argument)
    try:
        if holds_recipe(data := load_json(content)):
            spellings, fields = recipe_parts(data)
            return make_steps(spellings), {"order": "repeat"} | fields
        return [sound(read_rule(content))], {}
    except InputError as error:
        raise InputError(f"{quote(argument, 200)}: {error}") from None


def _mixed(steps: Sequence[Rule | Step], weights: Sequence[str] | None) -> RandomSubstitution:
    if not all(isinstance(each, Rule) or each.is_plain for each in steps):
        raise InputError("It mixes plain rules, and one of these is random already.", "random")
    rules = [each if isinstance(each, Rule) else Recipe(each, 1).rule() for each in steps]
    if weights and len(weights) == 1 and len(rules) > 1:
        weights = re.split(r"[\s;]+" if re.search(r"[\s;]", weights[0]) else "[,:]", weights[0].strip())
    with blame("random"):
        return RandomSubstitution.of(rules, weights and [weight.rstrip(",") for weight in weights])
