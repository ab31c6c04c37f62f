"""Rules in floats, in the shapes of JSON that programs write. Supertiles and tiles count from 0, as lists do."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from ...errors import InputError, quote
from ...importing import (
    Polygon,
    Sketch,
    Supertile,
    check_tile_count,
    gather_listed,
    listed_supertile,
    polygon,
    rounding_step,
)
from .floats import read_float

# Keys, in lower case and without their joints. The first that an object has counts.
_RULE = ("supertiles", "patches", "rules", "rule", "substitutions", "substitution", "dissections", "inflation", "data")
_TILES = ("tiles", "children", "subtiles", "triangles", "pieces", "parts", "faces", "polygons", "patch", "dissection")
_CORNERS = ("xy", "vertices", "points", "corners", "verts", "coordinates", "coords", "polygon", "triangle", "pts")
_OUTLINE = ("supertile", "outline", "boundary", "parent", "super", *_CORNERS)
_PARENT = ("supertile", "parent", "patch", "super")
_PROTOTILE = ("prototile", "type", "tiletype", "kind", "shape", "label", "name", "colour", "color")
_NAME = ("name", "label", "prototile", "type", "id", "supertile", "parent")
_AXES = (("x", "y"), ("re", "im"), ("real", "imag"))
_DEEPEST = 6  # objects round a rule

_EXPECTED = (
    "The file holds no supertiles that we can find. Give a list with one entry for each supertile, such as "
    '{"tiles": [[[0, 0], [1, 0], [0.5, 0.866]], …]}.'
)


def json_sketch(data: Any) -> Sketch:
    """The sketch in parsed JSON."""
    entries, table = _entries(data, _DEEPEST)
    if not entries:
        raise InputError(_EXPECTED)
    check_tile_count(len(entries))
    if _is_tile(entries[0][1]):
        return _from_loose_tiles([each for _, each in entries], table)
    check_tile_count(sum(len(_tile_list(each)) for _, each in entries))
    supertiles = tuple(_supertile(each, j, name, table) for j, (name, each) in enumerate(entries))
    return Sketch(supertiles, rounding_step(z for each in supertiles for tile in each.tiles for z in tile.corners))


def _get(data: Any, keys: Sequence[str], kind: Any = object) -> Any:
    if not isinstance(data, dict):
        return None
    spellings = defaultdict(list)
    for key, value in data.items():
        if value is not None and isinstance(value, kind):
            spellings[re.sub(r"[-_ ]", "", key.lower())].append(key)
    first, *others = next((spellings[key] for key in keys if key in spellings), [None])
    for other in others:
        if data[other] != data[first]:
            raise InputError(f"The file has both {quote(first)} and {quote(other)}, with different values. Keep one.")
    return data.get(first)


def _name(data: Any, keys: Sequence[str]) -> str | None:
    name = _get(data, keys, str | int | float)
    return None if name is None else str(name).strip().removesuffix(".0")


def _is_point(data: Any) -> bool:
    if isinstance(data, list):
        return 2 <= len(data) <= 3 and not any(isinstance(each, list | dict) for each in data)
    return any(_get(data, [x]) is not None for x, _ in _AXES)


def _is_tile(data: Any) -> bool:
    if isinstance(data, dict):
        return _get(data, _TILES, list | dict) is None and _get(data, _CORNERS, list) is not None
    if not isinstance(data, list):
        return False
    return any(map(_is_point, data[:4])) or (len(data) >= 6 and not isinstance(data[0], list | dict))


def _tile_list(data: Any) -> list[Any]:
    """The tiles of a supertile, or none if this is no supertile."""
    tiles = _get(data, _TILES, list | dict) if isinstance(data, dict) else data
    tiles = list(tiles.values()) if isinstance(tiles, dict) else tiles
    if not isinstance(tiles, list):
        return []
    if len(tiles) == 2 and isinstance(tiles[1], list) and any(map(_is_tile, tiles[1][:1])) and not _is_tile(tiles[1]):
        return [tiles[0], *tiles[1]] if _is_tile(tiles[0]) else tiles[1]  # an outline or a name, then the tiles
    by_numbers = isinstance(data, dict) and any(map(_is_point, tiles[:1]))
    return tiles if by_numbers or any(map(_is_tile, tiles[:3])) else []


def _entries(data: Any, depth: int) -> tuple[list[tuple[str | None, Any]], Any]:
    """The supertiles, or else loose tiles, each with its key; and the table of vertices that their numbers refer to."""
    if isinstance(data, list):
        if any(_is_tile(each) or _tile_list(each) for each in data[:3]):
            return [(None, each) for each in data], None
        return _entries(data[0], depth - 1) if len(data) == 1 and depth else ([], None)
    if not isinstance(data, dict) or not depth:
        return [], None
    table = _get(data, _CORNERS, list)
    if (entries := _entries(_get(data, _RULE, list | dict), depth - 1))[0]:
        return entries[0], entries[1] or table
    if tiles := _tile_list(data):
        return ([(None, {"vertices": each} if _is_point(each) else each) for each in tiles]), table
    if named := [(key, each) for key, each in data.items() if _tile_list(each) and key.lower() != "prototiles"]:
        return list(named), table
    return next((found for each in data.values() if (found := _entries(each, depth - 1))[0]), ([], None))


def _supertile(data: Any, j: int, key: str | None, table: Any) -> Supertile:
    name = key or _name(data, _NAME)
    place = f"supertile {quote(key) if key else j}"
    if not (listed := _tile_list(data)):
        raise InputError(f"There is no list of tiles in {place} (counting from 0), each with three corners [x, y].")
    own = _get(data, _CORNERS, list)
    by_numbers = _is_point(_get(listed[0], _CORNERS, list) or listed[0])
    table = own if by_numbers and own else table
    tiles = [_polygon(each, f"tile {i} of {place} (counting from 0)", table) for i, each in enumerate(listed)]
    outline = _get(data, _OUTLINE, list | dict)
    if not _is_tile(outline) or (by_numbers and outline is own):
        return listed_supertile(tiles, place, name)
    drawn = _polygon(outline, f"the outline of {place}", table)
    return Supertile(tuple(tiles), place, drawn, name or drawn.name)


def _from_loose_tiles(listed: Sequence[Any], table: Any) -> Sketch:
    tiles = [_polygon(each, f"tile {i} (counting from 0)", table) for i, each in enumerate(listed)]
    step, groups = rounding_step(z for tile in tiles for z in tile.corners), defaultdict(list)
    for each, tile in zip(listed, tiles, strict=True):
        groups[_name(each, _PARENT)].append(tile)
    if None in groups:
        return gather_listed(tiles, step)
    return Sketch(tuple(listed_supertile(own, f"supertile {quote(name)}", name) for name, own in groups.items()), step)


def _polygon(data: Any, place: str, table: Any) -> Polygon:
    corners, name = (_get(data, _CORNERS, list), _name(data, _PROTOTILE)) if isinstance(data, dict) else (data, None)
    if not isinstance(corners, list) or not corners:
        raise InputError(f"There is no list of corners in {place}.")
    if any(map(_is_point, corners)) and not isinstance(corners[0], list | dict):  # a name, then the corners
        name, corners = str(corners[0]), corners[1:]
    if not any(isinstance(each, list | dict) for each in corners):
        if len(corners) >= 6 and len(corners) % 2 == 0:
            corners = [corners[i : i + 2] for i in range(0, len(corners), 2)]
        elif table and all(type(each) is int and 0 <= each < len(table) for each in corners):
            corners = [table[each] for each in corners]
        elif table:
            raise InputError(f"The corners of {place} must be numbers of vertices, from 0 to {len(table) - 1}.")
    return polygon([_point(each, place) for each in corners], place, name)


def _point(data: Any, place: str) -> complex:
    pair = next(([_get(data, [x]), _get(data, [y])] for x, y in _AXES if _get(data, [x]) is not None), data)
    if _is_point(pair):
        x, y, *height = (read_float(str(each)) for each in pair)
        if x is not None and y is not None and height in ([], [0], [1]):
            return complex(x, y)
    shown = quote(data) if _is_point(data) or not isinstance(data, list | dict) else "a list or an object"
    raise InputError(f"A corner of {place} is {shown}, and must be two numbers [x, y].")
