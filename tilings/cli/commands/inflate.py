"""`tilings inflate`"""

import re
import sys
from argparse import Namespace
from collections.abc import Sequence

from searchcore import InputError, Patch, RandomSubstitution, Recipe, Rule, identify
from searchcore.compose import OPTIONS, Step, is_rearranged, make_recipe
from searchcore.errors import blame, quote
from searchcore.framing import FramedRecipe, changed_fields, read_frame
from searchcore.model import Star

from ...catalogue import files
from ..bars import Bar
from ..inputs import read_steps
from ..outputs import chosen_format, chosen_style, given_flags, write_content
from ..streams import deliver


def run(options: Namespace) -> int:
    """Write the patch, the combined rule or the recipe that the rules and flags describe."""
    format = chosen_format(options)
    with Bar("Inflating", measured=False):
        recipe, fields = _recipe(options, named=format == "recipe")
        fields = changed_fields(fields, given_flags(options))
        style = chosen_style(options, fields)
        if options.as_rule and options.fill:
            raise InputError("A rule has no frame. Give --as-rule or --fill.", "fill")
        level = recipe.level
        recipe = recipe if options.as_rule else read_frame(recipe, fields)
        if recipe.flips and recipe.level != level:
            advice = "The shuffle is made anew on a larger patch. --tiles all keeps the patch."
            print(f"Level {level} is too small for this frame. {advice}", file=sys.stderr)
        if format == "recipe":
            deliver([files.recipe_file(recipe, fields).encode()], options.output)
        elif format == "jsonl":
            raise InputError("JSON Lines hold classes, and not patches.", "output")
        else:
            content = files.combined_content(recipe) if options.as_rule else files.patch_content(recipe, format, fields)
            write_content(content, format, style, options.output)
            if recipe.flips and isinstance(content.thing, Patch) and not is_rearranged(content.thing):
                print("No tile of this patch has been flipped.", file=sys.stderr)
    if isinstance(recipe, FramedRecipe):
        print(_placing(recipe), file=sys.stderr)
    return 0


def _placing(recipe: FramedRecipe) -> str:
    """What was chosen for a frame."""
    start = f"prototile {recipe.prototile}"
    if recipe.star:
        star = Star.from_name(recipe.prototiles, recipe.star)
        symmetry = f"{star.order}-fold" if star.order > 1 else "only mirror" if star.has_mirror else "no"
        start = f"the star {star.name}, which has {symmetry} symmetry"
    frame = recipe.frame.options
    if recipe.frame.holds_patch:
        return f"The frame of {frame['fill']} holds all of level {recipe.level} of {start}."
    return f"The frame of {frame['fill']} has the edge {frame['edge']}, and lies on level {recipe.level} of {start}."


def _recipe(options: Namespace, named: bool) -> tuple[Recipe, dict[str, str]]:
    """Flags go before what a recipe or an address says."""
    steps: list[Rule | Step] = []
    fields: dict[str, str] = {}
    for argument in options.rules:
        own_steps, own_fields = read_steps(argument)
        if own_fields.get("order") and len(options.rules) > 1:
            raise InputError(f"{quote(argument)} is a whole recipe, and cannot be joined with others.")
        steps += [identify(each)[1] if named and isinstance(each, Rule) else each for each in own_steps]
        fields |= own_fields
    flags = {name: value for name in OPTIONS if (value := getattr(options, name)) is not None}
    changed = any(fields.get(name) != value for name, value in flags.items())
    if changed and "flips" not in flags and fields.pop("flips", ""):
        print("The recipe's flips belong to its own patch, and are left out of this one.", file=sys.stderr)
    if "star" in flags and "prototile" not in flags:
        fields.pop("prototile", None)
    if options.weights and not options.random:
        raise InputError("Weights are for --random.", "weights")
    try:
        recipe = make_recipe([_mixed(steps, options.weights)] if options.random else steps, fields | flags)
    except InputError as error:
        error.field = error.field if error.field in {*flags, "random"} else None  # It may be a file's fault.
        raise
    return recipe, fields


def _mixed(steps: Sequence[Rule | Step], text: str | None) -> RandomSubstitution:
    if any(isinstance(each, Step) and each.is_random for each in steps):
        raise InputError("It mixes plain rules, and one of these is random already.", "random")
    rules = [each if isinstance(each, Rule) else Recipe(each, 1).rule() for each in steps]
    spaced = text and re.search(r"[\s;]", text.strip())
    weights = re.split(r",?[\s;]+" if spaced else "[,:]", text.strip()) if text else None
    with blame("random"):
        return RandomSubstitution.of(rules, weights)
