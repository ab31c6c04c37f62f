"""From what people ask for to a recipe with a frame."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from ..compose import ALL, FRAME_KEYS, TRIMS, Frame, Recipe, Step
from ..errors import InputError, blame, quote
from ..meshes import Join, joining, read_join
from ..model import Rule
from ..parsing import Measure, is_word, parse_angle, parse_length, parse_offset, parse_option, parse_shape, parse_whole
from ..progress import ProgressCallback, ignore_progress
from .recipes import FramedRecipe, own_edge, rounded
from .rooms import Room
from .stars import symmetric_star

USUAL_TILES = 1_000  # in a frame that says nothing of their size
MAX_ASKED = 10**9
MAX_MOVE = 1_000_000  # in the frame's unit
_COUNTED = 10_000  # Up to so many tiles are made and counted, since an estimate is least good for few.


def fill(
    tiling: Recipe | Rule | Step | Sequence[Rule | Step],
    shape: str,
    *,
    edge: str | float | None = None,
    tiles: int | str | None = None,
    trim: str = "cut",
    move: str = "",
    centre: str = "middle",
    turn: float = 0,
    join: Join = False,
) -> FramedRecipe:
    """The recipe of the tiles that cover a shape, such as "60 x 40 cm", "A3", "1920 x 1080 px" or "disc 30 cm".

    `edge` is the length of the shortest edge that is drawn, as text or in mm. Or else `tiles` says about how many
    tiles there are. With the `trim` "cut" those across the outline are cut, with "whole" they are kept whole, and with
    "inside" they are left out. `centre` is "middle", or "star" for the most symmetric vertex star, and `move` shifts
    the frame from there, as in "5cm,-2cm". `turn` turns the tiling anticlockwise, in degrees. `join` is as in `export`.

    A recipe keeps its level if that covers the shape. Otherwise it grows, and any shuffle is made anew.
    With `tiles` "all", the recipe's whole patch is fitted into the shape instead, and `trim` and `move` mean nothing.

    >>> panel = fill(classic("penrose-rhombs").rule, "60 x 40 cm", edge="2 cm", join=True).patch()
    >>> round(sum(pieces.areas.sum() for pieces in panel.pieces))
    240000
    """
    recipe = tiling if isinstance(tiling, Recipe) else Recipe(tiling, 0)
    edge = f"{edge:f} mm" if isinstance(edge, int | float) else edge
    given = {"fill": shape, "edge": edge, "tiles": tiles, "trim": trim, "move": move, "centre": centre, "turn": turn}
    options = {key: str(value) for key, value in given.items() if value is not None and str(value).strip()}
    return _framed(recipe, {"fill": ""} | options, read_join(join), ignore_progress)


def read_frame(
    recipe: Recipe, options: Mapping[str, str], report: ProgressCallback = ignore_progress, *, keep: bool = False
) -> Recipe:
    """The recipe in the frame that some fields of text give, or as it is if they give no `fill`.

    With `keep`, the patch stays the recipe's own, and its tiles are made as large as they need be to cover the frame.
    """
    given = {key: text for key, text in options.items() if text.strip()}
    if "fill" not in given:
        # Loose tiles have an edge, and need no frame.
        if stray := [key for key in FRAME_KEYS if key in given and not (key == "edge" and "loose" in given)]:
            raise InputError(f"'{stray[0]}' belongs to a frame. Give the frame with 'fill', such as A4.", stray[0])
        return recipe
    is_whole = is_word(given.get("tiles"), ALL)
    # The order "once" fixes the level, and flips and a whole patch belong to theirs.
    if "level" not in given and recipe.order != "once" and not (recipe.flips or is_whole):
        recipe = recipe.at(0)  # Nobody has asked for the level that it has.
    return _framed(recipe, given, read_join(given.get("join")), report, keep)


def changed_fields(stored: Mapping[str, str], asked: Mapping[str, str]) -> dict[str, str]:
    """The fields of a recipe with some given anew. Each of those also replaces what it would contradict."""
    asked = {key: text for key, text in asked.items() if text.strip()}
    replaced = {{"edge": "tiles", "tiles": "edge", "fill": "size"}.get(key) for key in asked}
    return {key: text for key, text in stored.items() if key not in replaced} | asked


def _framed(
    recipe: Recipe, given: Mapping[str, str], join: Join, report: ProgressCallback, keep: bool = False
) -> FramedRecipe:
    shape = parse_shape(given["fill"])
    usual = "px" if shape.unit == "px" else ""  # Beside a size in cm, a bare number could well be mm.
    right, up = (length.to(shape.unit) for length in parse_offset(given.get("move", "0,0"), "move", usual))
    if max(abs(right), abs(up)) > MAX_MOVE:
        raise InputError(f"A frame moves by at most {MAX_MOVE:,} {shape.unit} each way.", "move")
    with blame("trim"):
        trim = parse_option(TRIMS, given.get("trim", "cut"))
    with blame("centre"):
        centre = parse_option(("middle", "star"), given.get("centre", "middle"))
    if centre == "star" and not recipe.star:
        if not all(flip.shuffle for flip in recipe.flips):  # A shuffle can be made anew on another patch.
            raise InputError("The recipe's flips belong to its own patch, which does not grow from a star.", "centre")
        star = symmetric_star(recipe.steps[recipe.sequence[0]], report=report).name
        recipe = Recipe(recipe.steps, recipe.level, order=recipe.order, seed=recipe.seed, flips=recipe.flips, star=star)
    longest = max(shape.width, shape.height)
    join = join if joining(recipe.prototiles, join) else False
    frame = Frame(shape, longest, trim, complex(right, up), join, parse_angle(given.get("turn", "0"), "turn"))
    if "edge" in given and "tiles" in given:
        raise InputError("The edge and the number of tiles each fix the other. Give one of them.", "tiles")
    # Flips belong to one patch, which is not given up for a size of tiles that nobody has asked for.
    keep |= bool(recipe.flips and recipe.level and "edge" not in given and "tiles" not in given)
    least = own_edge(recipe, frame) if keep else 0
    # A patch that could cover the frame only with edges longer than the frame is fitted into it instead.
    if is_word(given.get("tiles"), ALL) or least > longest:
        return FramedRecipe(recipe, replace(frame, holds_patch=True))
    if "edge" not in given:
        return _with_tiles(recipe, frame, _tiles(given["tiles"]) if "tiles" in given else None, least)
    edge = parse_length(given["edge"], "edge", usual).to(shape.unit)
    if not 0 < edge <= longest:
        most, typed = Measure(longest, shape.unit), quote(given["edge"])
        raise InputError(f"The edge must be above 0 and at most the frame's {most}, not {typed}.", "edge")
    return FramedRecipe(recipe, replace(frame, edge=max(edge, least)))


def _tiles(text: str) -> int:
    with blame("tiles"):
        if not 1 <= (tiles := parse_whole(text, "The number of tiles")) <= MAX_ASKED:
            raise InputError(f"The number of tiles must be from 1 to {MAX_ASKED:,}, not {quote(text)}.")
        return tiles


def _with_tiles(recipe: Recipe, frame: Frame, asked: int | None, kept_edge: float) -> FramedRecipe:
    """The recipe whose edge gives the frame about so many tiles.

    `frame` has the largest edge that it may have. `kept_edge` is the smallest if the patch is to be kept, and else 0.
    """
    tiles = asked or USUAL_TILES
    least = kept_edge or rounded(Room(recipe, frame).smallest_edge, 4, math.ceil)

    def with_edge(edge: float, digits: int = 4) -> FramedRecipe:
        return FramedRecipe(recipe, replace(frame, edge=max(least, min(rounded(edge, digits), frame.edge))))

    framed = with_edge(math.sqrt(frame.area / tiles))
    for _ in range(3):  # The level may change with the edge, and the tiles' frequencies with the level.
        framed = with_edge(framed.frame.edge / framed.shrinking(tiles), 4 if asked else 2)
    if asked and not kept_edge and framed.frame.edge == least and framed.expected < 0.9 * tiles:
        most = int(rounded(framed.expected, 2, math.floor))
        raise InputError(f"{framed.shortfall}, and has about {most:,} tiles in this frame.", "tiles", (str(most),))
    if not asked or tiles > _COUNTED or recipe.flips:
        return framed
    tried: dict[FramedRecipe, int] = {}
    while len(tried) < 8 and framed not in tried and all(abs(count - tiles) > tiles / 200 for count in tried.values()):
        tried[framed] = 0
        with suppress(InputError):  # No tile may lie wholly inside.
            tried[framed] = framed.patch().count
        framed = with_edge(framed.frame.edge * math.sqrt(max(tried[framed], tiles / 2) / tiles))
    return min(tried, key=lambda each: abs(tried[each] - tiles) if tried[each] else math.inf)
