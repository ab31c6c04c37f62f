"""The Download panel: a form for a frame and a look, beside the file that it describes."""

from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from searchcore import InputError, RandomSubstitution, Recipe, classic_of
from searchcore.compose import FRAME_KEYS, STYLE_KEYS, StepText, write_query
from searchcore.drawing import COLOURINGS, PALETTES, colour, joining
from searchcore.errors import blame
from searchcore.formats import FORMATS
from searchcore.framing import FramedRecipe, changed_fields
from searchcore.model import Star
from searchcore.parsing import parse_option

from ...catalogue import files
from ...compositions.previews import preview, surroundings, with_room
from ...compositions.recipes import in_frame, read_recipe
from ...compositions.viewer import first_look
from ...models.permalinks import composer_url, rule_url
from ..purposes import PURPOSES, Purpose

FIELDS = (*FRAME_KEYS, *STYLE_KEYS, "colours", "lines")  # `colours` goes before `palette`; `lines` is on, off or only
CARRIED = ("colour", "join", "palette")  # from the viewer, and from one purpose to the next
TRIMS = {"cut": "cut at the frame", "whole": "kept whole", "inside": "left out"}
LINES = {"on": "Tiles and lines", "off": "No lines", "only": "Lines only"}


@require_safe
def panel(request: HttpRequest) -> HttpResponse:
    """The panel for the query's recipe and purpose. A mistake in its fields is shown beside the field."""
    asked = request.GET.dict()
    recipe = with_room(read_recipe(request.GET.getlist("step"), asked))
    with blame("purpose"):
        purpose = PURPOSES[parse_option(tuple(PURPOSES), asked.get("purpose") or "wallpaper")]
    fields = {key: asked[key] for key in FIELDS if key in asked}
    if "fill" not in fields:
        fields = changed_fields(purpose.fields | first_look(recipe), fields)
    key, _, value = asked.get("set", "").partition("=")  # the button of a usual frame, or of a suggestion
    fields = changed_fields(fields, {key: value} if key in FIELDS else {})
    query = write_query(recipe)
    context = {
        "recipe": recipe,
        "hidden": [*(("step", str(StepText.of(step))) for step in recipe.steps), *recipe.options.items()],
        "query": query,
        "source": _source(recipe),
        "carried": urlencode({key: fields[key] for key in CARRIED if key in fields}),
        "address": f"?{query}&purpose={purpose.name}&{urlencode({k: v for k, v in fields.items() if v})}",
        "purpose": purpose,
        "purposes": PURPOSES.values(),
        "fields": fields,
        "join": _switch(recipe, fields.get("join", "off")),
        "palettes": {"": [colour(j) for j in range(5)]} | {name: each.colours for name, each in PALETTES.items()},
        "colourings": COLOURINGS,
        "trims": TRIMS,
        "lines": LINES,
    }
    try:
        context |= _outcome(recipe, purpose, _options(fields) | {"level": str(recipe.level)})
    except InputError as error:
        field = "colours" if error.field == "palette" and fields.get("colours") else error.field
        context |= {"problem": error, "wrong": field}
    return render(request, "tilings/download.html", context)


def _source(recipe: Recipe) -> tuple[str, str]:
    """The name of the tiling, and the page that it has come from."""
    step, *others = recipe.steps
    if others or recipe.flips or not isinstance(step, RandomSubstitution) or not (rule := step.plain_rule):
        return f"A composition for n = {recipe.n}", composer_url(recipe)
    name = known.name if (known := classic_of(rule)) else f"The rule for n = {rule.n}, λ = {rule.factor}"
    return name, rule_url(step.label, rule.signatures)


def _switch(recipe: Recipe, join: str) -> str | None:
    """What the switch for joining sends, if there is one."""
    return join if join not in ("", "on", "off") else "on" if joining(recipe.prototiles, True) else None


def _options(fields: dict[str, str]) -> dict[str, str]:
    """The form's fields as the routes of the files take them."""
    options = {key: text for key, text in fields.items() if text.strip()}
    if "fill" not in options:
        raise InputError("Give the size of the frame, such as A4 or 60 x 40 cm.", "fill")
    options |= {"palette": options.pop("colours")} if "colours" in options else {}
    return options | {"off": {"line": "none"}, "only": {"lines_only": "on"}}.get(options.pop("lines", ""), {})


def _outcome(recipe: Recipe, purpose: Purpose, options: dict[str, str]) -> dict[str, Any]:
    style, framed = files.read_style(options), in_frame(recipe, options)
    assert isinstance(framed, FramedRecipe)
    formats = [FORMATS[name] for name in (*purpose.formats, *["pdf"] * bool(style.making.loose))]
    roomiest = max(formats, key=lambda each: each.max_tiles)
    framed.check_size(roomiest.max_tiles, roomiest.title)
    shown = preview(framed, style, purpose.name == "cutter")
    look = {key: options[key] for key in STYLE_KEYS if key in options and key != "join"}
    return surroundings(framed, style) | {
        "frame": framed.frame,
        "shown": shown,
        "star": framed.star and Star.from_name(framed.prototiles, framed.star),
        "is_apart": bool(
            shown.report and (style.making.loose or framed.frame.trim != "cut")
        ),  # Its file has its own size.
        "formats": [each for each in formats if shown.tiles <= each.max_tiles],
        "file_query": f"{write_query(framed)}&{urlencode(look)}",
    }
