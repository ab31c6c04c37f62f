"""Rules and patches as JSON."""

import re
from collections.abc import Iterator, Mapping
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from ..algebra import Factor, Point, check_order, degree, length_matrix
from ..errors import InputError, quote
from ..model import Patch, Prototile, Rule, Tile, Triangle, shapes, substitution_matrix
from ..parsing import read_object
from .answer_json import matrix_data
from .heading import Heading
from .rows import rounded, rows
from .text import dump_json, format_of, load_json

RULE_FORMAT = "tilings-rule/1"
PATCH_FORMAT = "tilings-patch/1"
MAX_PROTOTILES = 600
MAX_INTEGER = 10**15


def to_json(thing: Rule | Patch, notes: Mapping[str, Any] | None = None) -> str:
    """The text of a rule file or a patch file. `notes` are further keys, which readers ignore."""
    return "".join(write_json(thing, None, Heading(thing, None, notes)))


def write_json(thing: Rule | Patch, _style: object, heading: Heading) -> Iterator[str]:
    prototiles = [{"angles": list(p.triangle.angles), "arrows": p.arrows} for p in thing.prototiles]
    if isinstance(thing, Patch):
        head = {"format": PATCH_FORMAT, "n": thing.n, "prototiles": prototiles, **heading.keys}
        return _ending_with(head, "tiles", _tiles_json(thing, "  "))
    head = {
        "format": RULE_FORMAT,
        "n": thing.n,
        "factor": list(thing.factor.coefficients),
        "prototiles": prototiles,
        **heading.keys,
        "length_matrix": matrix_data(length_matrix(thing.factor)),
        "substitution_matrix": matrix_data(substitution_matrix(shapes(thing.prototiles), thing.factor)),
    }
    return _ending_with(head, "patches", _patches_json(thing))


def _ending_with(head: dict[str, Any], key: str, value: Iterator[str]) -> Iterator[str]:
    """An object whose last value comes in pieces."""
    head.pop(key, None)
    return chain([dump_json(head).removesuffix("\n}\n"), f',\n  "{key}": '], value, ["\n}\n"])


def _patches_json(rule: Rule) -> Iterator[str]:
    for j, patch in enumerate(rule.patches):
        yield ",\n    " if j else "[\n    "
        yield from _tiles_json(patch, "    ")
    yield "\n  ]"


def _tiles_json(patch: Patch, indent: str) -> Iterator[str]:
    tiles = patch.array
    vertices, xy = (", ".join([f"[{', '.join(point)}]"] * 3) for point in (["%d"] * degree(patch.n), ["%r"] * 2))
    template = f'\n{indent}  {{"prototile": %d, "vertices": [{vertices}], "xy": [{xy}]%s}}'
    marked = np.zeros(len(tiles), bool) if tiles.marked is None else tiles.marked
    flags = np.array(["", ', "marked": true'], object)[marked.astype(np.int8)]
    yield "["
    yield from rows(template, tiles.prototiles, tiles.vertices, rounded(tiles.xy), flags, between=",")
    yield f"\n{indent}]"


def read_rule(content: bytes | str | Path) -> Rule:
    """The rule in a rule file, or in its content, with any assignment of arrows. It is not verified."""
    data = load_json(content)
    if (kind := format_of(data)) != RULE_FORMAT:
        found = "a single patch" if kind == PATCH_FORMAT else f"in the format {quote(kind)}" if kind else "not marked"
        raise InputError(f'The file is {found}; a rule file is an object with "format": "{RULE_FORMAT}".')
    data = _object(data, "The file", "n", "factor", "prototiles", "patches")
    n = check_order(_integer(data["n"], "n"))
    factor = Factor(n, _integers(data["factor"], "factor", n // 2))
    listed = _list(data["prototiles"], "prototiles")
    if not 1 <= len(listed) <= MAX_PROTOTILES:
        raise InputError(f"A rule has 1 to {MAX_PROTOTILES} prototiles, not {len(listed)}.")
    prototiles = tuple(_prototile(n, item, f"prototiles[{j}]") for j, item in enumerate(listed))
    patches = _list(data["patches"], "patches", len(prototiles))
    return Rule(factor, tuple(_patch(prototiles, tiles, f"patches[{j}]") for j, tiles in enumerate(patches)))


def _prototile(n: int, data: Any, place: str) -> Prototile:
    data = _object(data, place, "angles", "arrows")
    k0, k1, k2 = _integers(data["angles"], f"{place}.angles", 3)
    if k0 + k1 + k2 != n:
        raise InputError(f"{place}.angles sum to {k0 + k1 + k2}, not to n = {n}.")
    arrows = data["arrows"]
    if not isinstance(arrows, str):
        raise InputError(f'{place}.arrows must be three signs such as "+-+".')
    return Prototile(Triangle((k0, k1, k2)), arrows.strip().replace("−", "-"))


def _patch(prototiles: tuple[Prototile, ...], data: Any, place: str) -> Patch:
    return Patch(prototiles, tuple(_tile(prototiles, t, f"{place}[{i}]") for i, t in enumerate(_list(data, place))))


def _tile(prototiles: tuple[Prototile, ...], data: Any, place: str) -> Tile:
    data = _object(data, place, "prototile", "vertices")
    index = _integer(data["prototile"], f"{place}.prototile")
    if not 0 <= index < len(prototiles):
        raise InputError(f"{place}.prototile is {index}, but the prototiles are numbered 0 to {len(prototiles) - 1}.")
    n = prototiles[0].triangle.n
    v0, v1, v2 = (
        Point(n, tuple(_integers(vertex, f"{place}.vertices[{i}]", degree(n))))
        for i, vertex in enumerate(_list(data["vertices"], f"{place}.vertices", 3))
    )
    return Tile(index, (v0, v1, v2))


def _object(data: Any, place: str, *required: str, optional: tuple[str, ...] = ()) -> dict[str, Any]:
    found = read_object(data, (*required, *optional), place) if isinstance(data, dict) else {}
    for key in required:
        if key not in found:
            raise InputError(f'{place} must be an object with the key "{key}".')
    return found


def _list(data: Any, place: str, size: int | None = None) -> list[Any]:
    if not isinstance(data, list):
        raise InputError(f"{place} must be a list.")
    if size not in (None, len(data)):
        raise InputError(f"{place} must have {size} entries, not {len(data)}.")
    return data


def _integers(data: Any, place: str, size: int) -> list[int]:
    return [_integer(item, f"{place}[{i}]") for i, item in enumerate(_list(data, place, size))]


def _integer(data: Any, place: str) -> int:
    """Programs that have only floats write 2 as 2.0, and those with integers of their own as text."""
    if isinstance(data, str) and re.fullmatch(r"\s*-?[0-9]{1,15}\s*", data):
        return int(data)
    if type(data) not in (int, float) or not abs(data) <= MAX_INTEGER or data % 1:
        shown = "a list or an object" if isinstance(data, list | dict) else quote(data)
        raise InputError(f"{place} must be a whole number of at most 15 digits, not {shown}.")
    return int(data)
