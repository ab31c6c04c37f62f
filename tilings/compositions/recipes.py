"""Recipes from requests, which have only so much time."""

from collections.abc import Mapping, Sequence

from searchcore import InputError, Recipe
from searchcore.compose import StepText, make_recipe, make_steps
from searchcore.framing import read_frame
from searchcore.model import shapes, substitution_matrix

from ..catalogue.deadlines import in_time

MAX_REARRANGED = 40_000  # tiles in a patch that is rearranged on a page
MAX_SHUFFLED = 20_000  # flips there


def read_recipe(steps: Sequence[StepText | str], options: Mapping[str, str]) -> Recipe:
    """A recipe whose size is known. Where the areas do not tell that, its results have to."""
    made, report = make_steps(steps), in_time()
    for step in made:
        if not substitution_matrix(shapes(step.prototiles), step.factor):
            step.diagram(report)
    return make_recipe(made, options)


def in_frame(recipe: Recipe, options: Mapping[str, str], keep: bool = False) -> Recipe:
    """The recipe in the frame that the options give, if they give one. With `keep`, its patch stays as it is."""
    if not options.get("fill", "").strip():
        return read_frame(recipe, options)
    # The frame may raise the level, and the limits hold for the level that is drawn.
    return prepare(read_frame(prepare(recipe), options, in_time(), keep=keep))


def prepare(recipe: Recipe) -> Recipe:
    """Do the part of drawing that may take long, within the time that a request has."""
    if recipe.flips:
        recipe.unframed.check_size(MAX_REARRANGED, "rearranging on a page")
    if sum(move.number if move.shuffle else 1 for move in recipe.flips) > MAX_SHUFFLED:
        raise InputError(f"A page makes at most {MAX_SHUFFLED:,} flips. `tilings inflate` makes more.", "flips")
    report = in_time()
    for step in recipe.steps:
        step.diagram(report)
    return recipe
