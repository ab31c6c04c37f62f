"""Recipes as JSON."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..compose import (
    ALL,
    EDGES,
    FRAME_KEYS,
    MAX_STEPS,
    OPTIONS,
    STYLE_KEYS,
    Recipe,
    StepText,
    make_recipe,
    make_steps,
    write_moves,
)
from ..errors import InputError, quote
from ..framing import read_frame
from ..parsing import is_word, read_object
from .rule_json import PATCH_FORMATS
from .text import dump_json, format_of, load_json

RECIPE_FORMAT = "tilings-recipe/1"
FRAMED_FORMAT = "tilings-recipe/2"  # with a frame, which a reader of the first version would pass over


def write_recipe(recipe: Recipe, notes: Mapping[str, Any] | None = None) -> str:
    """The text of a recipe file. `notes` are further keys, which readers ignore."""
    return dump_json(recipe_data(recipe) | dict(notes or {}))


def read_recipe(content: bytes | str | Path) -> Recipe:
    """The recipe in a recipe file or in a patch file that was made from one, or in their content."""
    return recipe_from(load_json(content))


def recipe_data(recipe: Recipe) -> dict[str, Any]:
    """The keys of a recipe file, in the earliest version that can hold it."""
    steps = [
        {"class": label, "results": EDGES if results is None else [listed or ALL for listed in results]}
        for label, results in map(StepText.of, recipe.steps)
    ]
    data: dict[str, Any] = {
        "format": RECIPE_FORMAT,
        "steps": steps,
        "order": recipe.order,
        "seed": str(recipe.seed),  # It may outgrow JSON's numbers.
        **({"star": recipe.star} if recipe.star else {"prototile": recipe.prototile}),
        "level": recipe.level,
        "flips": write_moves(recipe.flips),
    }
    return data | ({"format": FRAMED_FORMAT, "frame": recipe.frame.options} if recipe.frame else {})


def look_data(recipe: Recipe, options: Mapping[str, str]) -> dict[str, Any]:
    """The key by which the file of a framed recipe keeps a style that is given as text."""
    look = {name: options[name] for name in STYLE_KEYS if name != "join" and options.get(name, "").strip()}
    return {"look": look} if look and recipe.frame else {}


def holds_recipe(data: Any) -> bool:
    """Whether JSON is meant as a recipe, or has one inside."""
    return (format_of(data) or "").startswith("tilings-recipe") or _inner(data) is not None


def recipe_from(data: Any) -> Recipe:
    """The recipe in the parsed JSON of a recipe file or a patch file."""
    steps, options = recipe_parts(data)
    return read_frame(make_recipe(make_steps(steps), options), options)


def recipe_parts(data: Any) -> tuple[list[StepText], dict[str, str]]:
    """The steps and the other fields of a recipe in JSON, still as text."""
    data = _inner(data) or data
    if (kind := format_of(data)) not in (RECIPE_FORMAT, FRAMED_FORMAT):
        found = f"in the format {quote(kind)}" if kind else "not marked"
        raise InputError(f'The file is {found}; a recipe is an object with "format": "{RECIPE_FORMAT}".')
    # A recipe starts from a prototile or from a star. Beside the one, `start` or `prototiles` is a note.
    unused = "prototile" if data.get("star") else "star" if data.get("prototile") not in (None, "", "star") else None
    data = read_object(data, [key for key in ("format", "steps", *OPTIONS) if key != unused], "The recipe")
    if not isinstance(data.get("steps"), list):
        raise InputError('A recipe needs a list of "steps".')
    steps = [_spelling(step, f"steps[{i}]") for i, step in enumerate(data["steps"][: MAX_STEPS + 1])]
    return steps, _texts(data, OPTIONS) | (_frame_and_look(data) if kind == FRAMED_FORMAT else {})


def _frame_and_look(data: dict[str, Any]) -> dict[str, str]:
    data, keys = read_object(data, ["frame", "look"], "The recipe"), (*FRAME_KEYS, "join")
    frame = _texts(read_object(data.get("frame") or {}, keys, 'The "frame"'), keys)
    if not frame.get("fill", "").strip():
        raise InputError(f'A "{FRAMED_FORMAT}" needs a "frame" with a "fill". Without one it is a "{RECIPE_FORMAT}".')
    look = _texts(read_object(data.get("look") or {}, STYLE_KEYS, 'The "look"'), STYLE_KEYS)
    return look | frame | ({"purpose": data["purpose"]} if isinstance(data.get("purpose"), str) else {})


def _texts(data: dict[str, Any], names: Sequence[str]) -> dict[str, str]:
    if "palette" in names and isinstance(data.get("palette"), list):
        data = data | {"palette": ",".join(map(str, data["palette"]))}
    return {name: _text(data[name], name) for name in names if data.get(name) is not None}


def _inner(data: Any) -> Any:
    """The recipe that a patch file or a saved composition holds. In other files, `recipe` is a note."""
    if isinstance(data, dict) and format_of(data) in (None, *PATCH_FORMATS):
        return read_object(data, ["recipe"], "The file").get("recipe")
    return None


def _spelling(data: Any, place: str) -> StepText:
    data = read_object(data, ["class", "results"], place) if isinstance(data, dict) else {}
    if not isinstance(data.get("class"), str):
        raise InputError(f'{place} must be an object whose "class" is a label.')
    results = data.get("results", ALL)
    if is_word(results, ALL) or is_word(results, EDGES):
        return StepText.read(data["class"] + f"~{EDGES}" * is_word(results, EDGES))
    if not isinstance(results, list):
        raise InputError(f'{place}.results must be "{ALL}", "{EDGES}", or a list with an entry for each prototile.')
    return StepText(data["class"], [_results(item, f"{place}.results[{j}]") for j, item in enumerate(results)])


def _results(data: Any, place: str) -> dict[str, str] | None:
    if is_word(data, ALL):
        return None
    if isinstance(data, dict):
        return {signature: _text(weight, f"A weight in {place}") for signature, weight in data.items()}
    signatures = [data] if isinstance(data, str) else data
    if not isinstance(signatures, list) or not all(isinstance(each, str) for each in signatures):
        raise InputError(f'{place} must be "{ALL}", a signature, a list of them, or an object of them and weights.')
    return {signature: str(times) for signature, times in Counter(signatures).items()}


def _text(data: Any, place: str) -> str:
    if isinstance(data, list | dict):
        raise InputError(f"{place} must be a number or text, not a list or an object.")
    return str(data)
