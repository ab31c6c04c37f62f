"""What the pages say of any recipe: its total factor, its entropy, and whether it is one rule."""

import math
from contextlib import suppress
from itertools import islice
from typing import Any

from searchcore import InputError, Recipe

ENTROPY_DECIMALS = 4


def summary(recipe: Recipe, scene: dict[str, Any]) -> dict[str, Any]:
    """The context of the recipe's facts and files. `scene` is the viewer's, which knows what the flips have done."""
    facts: dict[str, Any] = {
        "applied": [i + 1 for i in recipe.sequence[: recipe.level]],
        "is_rearranged": bool(recipe.flips) and any(scene["tiles"]["marked"]),
    }
    with suppress(InputError):  # It may be past the limit for factors.
        facts["total_factor"] = recipe.factor
    if any(step.is_random for step in recipe.applied):
        facts["entropy"] = _rounded_up(recipe.entropy)
        facts["limit_entropy"] = _rounded_up(recipe.steps[0].entropy) if len(recipe.steps) == 1 else None
    try:
        recipe.check_rule()
    except InputError as error:
        return facts | {"rule_refusal": error}
    return facts | {"rule_tiles": next(islice(recipe.rule_sizes(), recipe.level, None))}


def _rounded_up(bits: float) -> str:
    """An upper bound must stay one when it is rounded."""
    return f"{math.ceil(bits * 10**ENTROPY_DECIMALS) / 10**ENTROPY_DECIMALS:.{ENTROPY_DECIMALS}f}"
