"""The page that shows a recipe with its frame and its look. Commands use this too, so it needs no URLconf."""

from collections.abc import Mapping
from urllib.parse import urlencode

from searchcore import Recipe
from searchcore.compose import STYLE_KEYS, write_query
from searchcore.drawing import joining

COMPOSER = "/compose/"
PANEL = "/download/"
VIEWER_KEYS = ("colour", "join", "outlines", "outline_levels", "arrows", "palette", "size")  # the viewer's look
PLAIN_LOOK = {"join": "off", "outlines": "off", "outline_levels": "1"}  # a file's defaults, which the viewer's are not
_PANEL_ONLY = {"background", "line", "line_colour", "lines_only", "ancestor"}
_CUTTING = {"kerf", "merge", "sliver", "loose"}


def recipe_page(recipe: Recipe, options: Mapping[str, str]) -> str:
    """The path and the query of the Download panel for a recipe with a frame, and else of the composer.

    `options` are the style as text, and perhaps the panel's `purpose`.
    """
    look = {key: options[key] for key in STYLE_KEYS if options.get(key, "").strip()}
    query = write_query(recipe)
    if recipe.frame:
        look.pop("join", None)  # The frame has it.
        usual = "cutter" if look.keys() & _CUTTING else "wallpaper" if recipe.frame.shape.unit == "px" else "poster"
        return f"{PANEL}?{query}&{urlencode({'purpose': options.get('purpose') or usual} | look)}"
    if look.keys() & _PANEL_ONLY:  # The viewer cannot draw this look, so the whole patch goes on a sheet.
        look.pop("size", None)
        return f"{PANEL}?{query}&{urlencode({'purpose': 'poster', 'fill': 'A4', 'tiles': 'all'} | look)}"
    viewed = urlencode({key: look[key] for key in VIEWER_KEYS if key in look})
    return f"{COMPOSER}?{query}&{viewed}".rstrip("&")


def file_page(recipe: Recipe, options: Mapping[str, str]) -> str:
    """The page that shows what a drawing of the recipe with these options holds."""
    if recipe.frame:
        return recipe_page(recipe, options)
    given = {key: text for key, text in options.items() if text.strip()}
    if given.get("join") == "on" and not joining(recipe.prototiles, True):
        del given["join"]  # These tiles are no halves.
    return recipe_page(recipe, PLAIN_LOOK | ({"outlines": "on"} if "outline_levels" in given else {}) | given)
