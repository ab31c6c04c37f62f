"""The Download panel: a form for a frame and a look, beside the file that it describes."""

from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from searchcore import InputError, RandomSubstitution, Recipe, classic_of
from searchcore.compose import ALL, FRAME_KEYS, PANEL_KEYS, STYLE_KEYS, StepText, from_panel, write_query
from searchcore.drawing import COLOURINGS, MAX_OUTLINE_LEVELS, PALETTES, colour, joining
from searchcore.errors import blame
from searchcore.formats import FORMATS
from searchcore.framing import FramedRecipe, changed_fields
from searchcore.model import Star
from searchcore.parsing import parse_option

from ...catalogue import files
from ...compositions.offers import frame_offer, loose_offer
from ...compositions.previews import MAX_SHOWN, ROOMY, can_grow, is_one_tiling, preview, surroundings, with_room
from ...compositions.recipes import in_frame, prepare, read_recipe
from ...compositions.viewer import first_look
from ...models.permalinks import composer_url, rule_url
from ..purposes import LOOK, PURPOSES, Purpose, as_controls

FIELDS = (*FRAME_KEYS, *STYLE_KEYS, *PANEL_KEYS)
CARRIED = (*LOOK, "join", "centre", "turn", "title")  # from one purpose to the next
TRIMS = {"cut": "cut at the frame", "whole": "kept whole", "inside": "left out"}
LINES = {"on": "Tiles and lines", "off": "No lines", "only": "Lines only"}
GROWTH = 30  # the least factor by which "Grow the tiling" enlarges a patch


@require_safe
def panel(request: HttpRequest) -> HttpResponse:
    """The panel for the query's recipe and purpose. A mistake in its fields is shown beside the field."""
    asked = request.GET.dict()
    recipe = prepare(read_recipe(request.GET.getlist("step"), asked))
    with blame("purpose"):
        purpose = PURPOSES[parse_option(tuple(PURPOSES), asked.get("purpose") or "wallpaper")]
    keep = not is_one_tiling(recipe)
    if can_grow(recipe) and asked.get("tiles") != ALL and not (asked.get("level") and (keep or "fill" in asked)):
        recipe = with_room(recipe)
    wanted = _fields(recipe, purpose, asked)
    try:
        context = _outcome(recipe, purpose, wanted, keep)
    except InputError as error:
        field = "colours" if error.field == "palette" and wanted.get("colours") else error.field
        context = {"problem": error, "wrong": field}
    fields = context.get("fields", wanted)
    unseen = [(key, fields[key]) for key in CARRIED if key in fields and key not in purpose.controls]
    context |= {
        "recipe": recipe,
        "hidden": [*(("step", str(StepText.of(step))) for step in recipe.steps), *recipe.options.items(), *unseen],
        "query": write_query(recipe),
        "source": _source(recipe),
        "carried": _query({key: fields[key] for key in CARRIED if key in fields}),
        "address": _address(recipe, purpose, fields),
        "purpose": purpose,
        "purposes": PURPOSES.values(),
        "fields": fields,
        "keep": keep,
        "join": _switch(recipe, fields.get("join", "off")),
        "palettes": {"": [colour(j) for j in range(5)]} | {name: each.colours for name, each in PALETTES.items()},
        "colourings": COLOURINGS,
        "outline_choices": [str(levels) for levels in range(1, MAX_OUTLINE_LEVELS + 1)],
        "trims": TRIMS,
        "lines": LINES,
    }
    if context.get("is_tight") and can_grow(recipe):
        grown = with_room(recipe, max(ROOMY, GROWTH * recipe.scale))
        context["grown"] = _address(grown, purpose, changed_fields(fields, purpose.piece_size))
    return render(request, "tilings/download.html", context)


def _fields(recipe: Recipe, purpose: Purpose, asked: dict[str, str]) -> dict[str, str]:
    """The form's fields: those of the query, which on the first visit come on top of the purpose's own."""
    fields = as_controls({key: asked[key] for key in FIELDS if key in asked})
    if "fill" not in fields:
        usual = purpose.fields | first_look(recipe)
        if purpose.patch_frame and not can_grow(recipe) and recipe.level <= recipe.level_within(MAX_SHOWN):
            usual = changed_fields(usual, {"fill": purpose.patch_frame, "tiles": ALL})
        plain = {"palette": ""} if fields.get("palette") == "" else {}
        fields = changed_fields(usual, fields) | plain
    key, _, value = asked.get("set", "").partition("=")  # the button of a usual frame, or of a suggestion
    return changed_fields(fields, {key: value} if key in FIELDS else {})


def _address(recipe: Recipe, purpose: Purpose, fields: dict[str, str]) -> str:
    return f"?{write_query(recipe)}&purpose={purpose.name}&{_query(fields)}"


def _query(fields: dict[str, str]) -> str:
    """Blank fields are left out, except those whose absence would bring in the purpose's own."""
    return urlencode(
        {key: fields[key] for key in FIELDS if key in fields and (fields[key] or key in ("fill", "palette"))}
    )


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


def _outcome(recipe: Recipe, purpose: Purpose, fields: dict[str, str], keep: bool) -> dict[str, Any]:
    """The preview and the files, and the fields as they have turned out."""
    options = from_panel({key: text for key, text in fields.items() if text.strip()})
    if "fill" not in options:
        raise InputError("Give the size of the frame, such as A4 or 60 x 40 cm.", "fill")
    style = files.read_style(options)
    framed = in_frame(recipe, options | {"level": str(recipe.level)}, keep)
    assert isinstance(framed, FramedRecipe)
    frame = framed.frame
    formats = [FORMATS[name] for name in purpose.formats]
    roomiest = max(formats, key=lambda each: each.max_tiles)
    framed.check_size(roomiest.max_tiles, roomiest.title)
    shown = preview(framed, style, purpose.name == "cutter")
    offers = [frame_offer(framed, each, style, shown.tiles if shown.svg else None) for each in formats]
    if shown.report and style.making.loose:
        offers.append(loose_offer(framed, style))
    # Where the patch has decided the size of the tiles, the form and the address say so.
    is_tight = keep and framed.is_tight
    if frame.holds_patch:
        fields = changed_fields(fields, {"tiles": ALL})
    elif is_tight:
        fields = changed_fields(fields, {"edge": frame.options["edge"]})
    look = {key: options[key] for key in STYLE_KEYS if key in options and key != "join"}
    return surroundings(framed, style) | {
        "fields": fields,
        "frame": frame,
        "shown": shown,
        "star": framed.star and Star.from_name(framed.prototiles, framed.star),
        "is_tight": is_tight,
        # Such a cutting file has a size of its own.
        "is_apart": bool(shown.report and (style.making.loose or frame.trim != "cut")),
        "offers": [offer for offer in offers if not offer.refusal],
        "refused": [offer for offer in offers if offer.refusal],
        "file_query": f"{write_query(framed)}&{urlencode({'purpose': purpose.name} | look)}",
    }
