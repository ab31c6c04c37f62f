"""Which way round a rule's tiling lies.

A rule's tilings may fall into components that are turned or mirrored copies of each other, and the start and the
level of a patch decide which it belongs to. One tile tells the component. An isometry is numbered as the orientation
of a tile is: the turn in multiples of π/n, plus 2n if a reflection in the real axis comes first.
"""

import numpy as np

from ..compose import Recipe
from ..errors import InputError
from ..model import Rule, TileArray

Pose = tuple[int, int]  # a prototile and its orientation
UPRIGHT = (0, 0)


def pose_in(rule: Rule, recipe: Recipe | None) -> Pose:
    """The pose of one tile in the patch of a recipe of this rule alone. By default, prototile 0 as it lies."""
    if recipe is None:
        return UPRIGHT
    if not isinstance(recipe, Recipe) or recipe.steps != Recipe(rule, 0).steps:
        raise InputError("The patch to line up with must be given as a recipe of this one rule.", "like")
    start = recipe.start
    prototile = int(start.prototiles[0])
    orientation = int(start.orientations[0])
    for _ in range(recipe.level):
        children = rule.patches[prototile].array
        prototile = int(children.prototiles[0])
        orientation = _composed(rule.n, orientation, int(children.orientations[0]))
    return prototile, orientation


def isometry_to(pose: Pose, tiles: TileArray) -> int:
    """The least isometry after which a large patch has a tile in this pose, and so lies in its component."""
    prototile, wanted = pose
    present = np.unique(tiles.orientations[tiles.prototiles == prototile]).tolist()
    fitting = (each for each in range(4 * tiles.n) if any(_composed(tiles.n, each, o) == wanted for o in present))
    return next(fitting, 0)  # A rule that is not primitive may leave the prototile out.


def _composed(n: int, outer: int, inner: int) -> int:
    outer_reflects, outer_turn = divmod(outer, 2 * n)
    inner_reflects, inner_turn = divmod(inner, 2 * n)
    turn = outer_turn - inner_turn if outer_reflects else outer_turn + inner_turn
    return turn % (2 * n) + 2 * n * (outer_reflects != inner_reflects)
