"""What goes into the files that the pages, the API and the commands give out."""

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import searchcore
from searchcore import InputError, Patch, Recipe, Rule
from searchcore.drawing import Style, read_making
from searchcore.errors import blame
from searchcore.formats import (
    FORMATS,
    class_data,
    count_tiles,
    frame_data,
    look_data,
    recipe_data,
    tile_set_data,
    write,
)
from searchcore.framing import FramedRecipe
from searchcore.model import read_label
from searchcore.parsing import parse_answer, parse_size, parse_whole, tidy

from .recipe_pages import file_page

MAX_NAMED_TILES = 20_000  # in a rule whose file carries its signatures


class Content(NamedTuple):
    """A rule or a patch, with the title and the notes that its file gets in any format."""

    thing: Rule | Patch
    title: str | None
    notes: dict[str, Any]

    def write(self, format: str, style: Style) -> Iterator[bytes]:
        """The file in pieces. A drawing gets this title unless the style has one."""
        drawn = format != "json"
        return write(
            self.thing, format, replace(style, title=style.title or (self.title if drawn else None)), self.notes
        )


def read_style(options: Mapping[str, str]) -> Style:
    """A style whose fields are text. Those that are missing or blank take their defaults."""
    given = {name: text for name, text in options.items() if text.strip()}
    switches = {}
    for name in given.keys() & {"arrows", "outlines", "lines_only"}:
        with blame(name):
            switches[name] = parse_answer(given[name])
    with blame("ancestor"):
        ancestor = parse_whole(given["ancestor"], "The ancestor's level") if "ancestor" in given else None
    with blame("outline_levels"):
        outline_levels = parse_whole(given.get("outline_levels", "1"), "The number of levels")
    look: dict[str, Any] = {name: given.get(name) for name in ("palette", "background", "line", "line_colour")}
    return Style(
        given.get("title"),
        switches.get("arrows"),
        tidy(given.get("colour", "prototile")),
        switches.get("outlines", "outline_levels" in given),
        parse_size(given["size"]) if "size" in given else None,
        given.get("join", False),
        **look,
        lines_only=switches.get("lines_only", False),
        ancestor=ancestor,
        making=read_making(given),
        outline_levels=outline_levels,
    )


def rule_content(label: str, rule: Rule) -> Content:
    """A rule of a class, with the label and signatures by which its file can be looked up again."""
    breakdowns = searchcore.BreakdownClass(*read_label(label), ()).breakdowns
    notes = {"label": label, "signatures": list(rule.signatures), "breakdowns": breakdowns}
    return Content(rule, f"A rule of the class {label}", notes)


def result_content(patch: Patch, factor: searchcore.Factor, supertile: int, page: str = "") -> Content:
    """One result, with the factor and the supertile that it fills, and the path of a `page` that shows it."""
    title = f"{patch.prototiles[supertile].triangle} inflated by {factor}: {patch.signature}"
    notes = {"factor": list(factor.coefficients), "supertile": supertile, "signature": patch.signature}
    return Content(patch, title, notes | ({"page": page} if page else {}))


def patch_content(recipe: Recipe, format: str, options: Mapping[str, str] | None = None) -> Content:
    """The patch of a recipe. One that is too large for the format is refused before any of it is made.

    `options` are the text of the style in which it will be drawn. A note names the page that shows it that way.
    """
    recipe.check_size(FORMATS[format].max_tiles, FORMATS[format].title)
    notes: dict[str, Any] = {"level": recipe.level}
    notes["star" if recipe.star else "supertile"] = recipe.star or recipe.prototile
    with suppress(InputError):  # The total factor may be past the limit for factors.
        notes["factor"] = list(recipe.factor.coefficients)
    with suppress(InputError):  # Rules with other arrows than our representatives have no names.
        notes["recipe"] = recipe_data(recipe)
        notes["page"] = file_page(recipe, options or {})
    if not isinstance(recipe, FramedRecipe):
        return Content(recipe.patch(), None, notes)
    patch = recipe.patch()
    if patch.count > FORMATS[format].max_tiles:  # A frame's tiles are known beforehand only roughly.
        raise recipe.too_large(patch.count, FORMATS[format].max_tiles, FORMATS[format].title)
    return Content(patch, None, notes | {"frame": frame_data(recipe)})


def recipe_file(recipe: Recipe, options: Mapping[str, str]) -> str:
    """The text of a recipe file. One with a frame keeps the style too, so that it makes the same picture again."""
    if notes := look_data(recipe, options):
        read_style(options)  # which refuses a wrong one
    if recipe.frame and options.get("purpose"):
        notes["purpose"] = options["purpose"]  # of the Download panel, which opens the file that way again
    return searchcore.write_recipe(recipe, notes)


def combined_content(recipe: Recipe) -> Content:
    """All the levels of a recipe as one rule, with the name by which its file can be looked up, if it has one."""
    rule = recipe.rule()
    if count_tiles(rule) <= MAX_NAMED_TILES:
        with suppress(InputError):
            label, named = searchcore.identify(rule)
            if named.prototiles == rule.prototiles:
                return Content(rule, None, rule_content(label, named).notes)
    return Content(rule, None, {})


def class_item(found: searchcore.BreakdownClass) -> dict[str, Any]:
    """A class as in the answer of a search, and what that answer says once for all."""
    item = {key: value for key, value in class_data(found).items() if key != "edges"}
    if not found.counts:  # The finder has shown that the class exists, and nobody has counted it.
        item |= {"results": None, "rules": None}
    return item | {
        "n": found.factor.n,
        "factor": list(found.factor.coefficients),
        "prototiles": [list(prototile.triangle.angles) for prototile in found.prototiles],
        "marking": found.prototiles.marking,
        "tile_set": {"n": found.factor.n} | tile_set_data(found.prototiles),
        "directions": found.directions,
    }


def result_item(patch: Patch, prototile: int, position: int) -> dict[str, Any]:
    """A result as JSON, with the exact vertices of its tiles."""
    tiles = zip(patch.array.prototiles.tolist(), patch.array.vertices.tolist(), strict=True)
    return {
        "prototile": prototile,
        "position": str(position),
        "signature": patch.signature,
        "tiles": [{"prototile": j, "vertices": vertices} for j, vertices in tiles],
    }


def result_items(found: searchcore.BreakdownClass, start: int = 0) -> Iterator[dict[str, Any]]:
    """The results of one prototile after the other, leaving out the first `start` of them all."""
    for j, count in enumerate(found.counts):
        results = found.results(j)
        yield from (result_item(results[i], j, i) for i in range(start, count))
        start = max(0, start - count)


def json_lines(items: Iterable[dict[str, Any]]) -> Iterator[bytes]:
    """Each item as one line of UTF-8, made only when it is read."""
    return (json.dumps(item).encode() + b"\n" for item in items)
