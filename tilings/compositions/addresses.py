"""From a recipe that somebody brings, as an address or a file, to the page that shows all of it."""

import re
from urllib.parse import urlsplit

from searchcore import InputError
from searchcore.compose import split_address
from searchcore.errors import quote
from searchcore.formats import holds_recipe, load_json, recipe_parts

from ..catalogue.recipe_pages import file_page, recipe_page
from ..models import Composition
from .recipes import in_frame, read_recipe

_ROUTE = re.compile(r"/download/?\?|/compose/[\w.]*\?|/compositions/[0-9]{1,18}")
MAX_ADDRESS = 1_000_000


def page_of_recipe(text: str, host: str | None = None) -> str | None:
    """The path and the query of the page that shows a recipe with its frame and its look, or None for other text.

    `text` is a recipe file, a patch file that holds a recipe, or an address under /download/, /compose/ or
    /compositions/. `host` is this server's, since the number of a saved composition means nothing on another.
    """
    text = text.strip()
    if text.startswith(("{", "[", "`")):
        return _from_file(text)
    if len(text) > MAX_ADDRESS or text.startswith(("<?xml", "<svg")):
        return None
    # Mail and prose put brackets, quotes and stops round an address.
    words = (word.lstrip("<(\"'").rstrip(">)\"'.,;") for word in text.split(maxsplit=20)[:20])
    found = next(filter(None, map(_ROUTE.search, words)), None)
    if found is None:
        return None
    address = found.string.replace("&amp;", "&")
    route = found[0]
    if route.startswith("/compositions/"):
        return _saved(address, int(route.rpartition("/")[2]), host)
    steps, options = split_address(address)
    if "step" not in options:
        return None
    recipe = read_recipe(steps, options)
    if route.startswith("/download") or route == "/compose/?":
        # These pages hold more than a recipe and a look, and name their own mistakes.
        return f"{route.rstrip('/?')}/?{urlsplit(address).query}"
    page = file_page if route.startswith("/compose/patch.") else recipe_page
    return page(in_frame(recipe, options), options)


def _from_file(text: str) -> str | None:
    try:
        data = load_json(text)
    except InputError:
        return None
    if not holds_recipe(data):
        return None
    steps, options = recipe_parts(data)
    return recipe_page(in_frame(read_recipe(steps, options), options), options)


def _saved(address: str, number: int, host: str | None) -> str:
    """The page of a saved composition, with the view that the address gives."""
    try:
        parts = urlsplit(address if "//" in address or address.startswith("/") else f"//{address}")
    except ValueError:
        raise InputError(f"{quote(address)} is not an address.") from None
    if parts.netloc and parts.netloc.lower() != (host or "").lower():
        raise InputError(
            "That is the page of a composition that is saved on another server. Download its recipe there."
        )
    if not (row := Composition.objects.filter(pk=number).first()):
        raise InputError(f"This catalogue has no composition {number}. It may have been deleted.")
    return f"{row.get_absolute_url()}?{parts.query}".rstrip("?")
