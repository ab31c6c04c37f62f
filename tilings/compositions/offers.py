"""The downloads that a page offers. Each is tried against the limits of its file's route before it gets a link."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from searchcore import InputError, Recipe
from searchcore.compose import write_query
from searchcore.drawing import Style, empty_figure
from searchcore.formats import FORMATS, Format, write
from searchcore.framing import FramedRecipe

ESTIMATE_ERROR = 0.03  # by which the tiles in a large frame may exceed their estimate


class Offer(NamedTuple):
    """A format, with the query of its recipe or with the reason why there is no such file."""

    format: Format
    query: str = ""
    refusal: InputError | None = None
    lower_level: int | None = None  # if the file is not of the level that the page shows


def patch_offers(recipe: Recipe, style: Style) -> Iterator[Offer]:
    """The whole patch in every format. A format that takes fewer tiles gets the largest level that it takes."""
    sizes = list(islice(recipe.sizes(), recipe.level + 1))
    queries = {recipe.level: write_query(recipe)}
    for format in FORMATS.values():
        level = sum(size <= min(format.max_tiles, recipe.most_tiles) for size in sizes) - 1
        fitting = recipe if level == recipe.level else recipe.at(level)
        if level not in queries:
            queries[level] = write_query(fitting)
        try:
            _lay_out(fitting, format, style)
        except InputError as error:
            yield Offer(format, refusal=error)
        else:
            yield Offer(format, queries[level], lower_level=None if fitting is recipe else level)


def frame_offer(recipe: FramedRecipe, format: Format, style: Style, tiles: int | None) -> Offer:
    """The tiles in a frame in one format. `tiles` is their number, if they have been made."""
    try:
        recipe.check_size(format.max_tiles, format.title)
        if (most := tiles or recipe.expected * (1 + ESTIMATE_ERROR)) > format.max_tiles:
            raise recipe.too_large(most, format.max_tiles, format.title)
        _lay_out(recipe, format, style)
    except InputError as error:
        return Offer(format, refusal=error)
    return Offer(format, write_query(recipe))


def loose_offer(recipe: FramedRecipe, style: Style) -> Offer:
    """Loose tiles as a PDF to print. Their page is known only once they are laid out, so the file is made."""
    try:
        write(recipe.patch(), "pdf", style)
    except InputError as error:
        return Offer(FORMATS["pdf"], refusal=error)
    return Offer(FORMATS["pdf"], write_query(recipe))


def _lay_out(recipe: Recipe, format: Format, style: Style) -> None:
    """Refuse a picture that is too large for the format's page."""
    if format.lay_out:
        format.lay_out(empty_figure(recipe, style), style)
