"""The patch whose vertices a rule's page offers beside its diffraction pattern and its peaks."""

from typing import NamedTuple
from urllib.parse import urlencode

from searchcore import InputError, Recipe
from searchcore.compose import write_query

from .recipes import in_frame

_FRAME = {"fill": "disc 1 m", "tiles": "20000", "trim": "inside"}


class SpectraQueries(NamedTuple):
    """The query of the vertices' file, and the one that turns the peaks and the pictures as those vertices are."""

    vertices: str
    spectra: str


def spectra_queries(recipe: Recipe, join: bool) -> SpectraQueries:
    """The queries for a disc of the recipe's tiling. The disc may need a deeper level, and each level may turn it.

    A rule whose tiles cannot fill the disc has no query for its vertices.
    """
    frame = _FRAME | ({"join": "on"} if join else {})
    try:
        recipe = in_frame(recipe, frame).unframed
    except InputError:
        return SpectraQueries("", start_query(recipe))
    return SpectraQueries(f"{write_query(recipe)}&{urlencode(frame)}", start_query(recipe))


def start_query(recipe: Recipe) -> str:
    """The start and the level of a recipe, which decide how its tiling is turned."""
    return urlencode({name: text for name, text in recipe.options.items() if name in ("star", "prototile", "level")})
