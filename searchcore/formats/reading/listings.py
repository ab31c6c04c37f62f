"""Our files for Sage and GAP, which list a rule exactly. Nothing in them is run, and their comments are ignored."""

import re
from collections.abc import Iterator
from typing import Any

from ...algebra import Point, check_order, degree, real_coefficients
from ...errors import InputError
from ...importing import check_tile_count
from ...model import Rule
from ..json_values import as_integers
from ..rule_json import RULE_FORMATS, rule_from

# A key is `"key":` in Sage and `key :=` in GAP.
_IS = r"\"?\s{0,9}:=?\s{0,9}"
_LIST = r"[\[(]([-0-9,\s]{0,2000})[\])]"
_NUMBER = rf"(?:K|TilingPoint)\({_LIST}\)"
_KIND = re.compile(rf"length{_IS}{_NUMBER},\s*\"?plain{_IS}(\w+)")
_PROTOTILE = re.compile(rf"angles{_IS}{_LIST},\s*\"?arrows{_IS}['\"]([-+.]{{3}})['\"](?:,\s*\"?edges{_IS}{_LIST})?")
_CALL = re.compile(r"\b(?:_tiles|TilingTiles)\(([^()]*)\)")


def listed_rule(text: str, language: str) -> Rule:
    """The rule that a file in `sage` or `gap` lists. It is not verified."""
    code = re.sub(r"(?m)^[ \t]*(?:#|\"?title\b).*", "", text)
    body = re.split(r"\btiling\s*:?=", code, maxsplit=1)[-1]
    if not re.search(rf"\bpatches{_IS}", body):
        raise InputError("This file lists a single patch, and no rule. Download the file of its rule.")
    order = re.search(rf"\bn{_IS}([0-9]{{1,9}})", body)
    factor = re.search(rf"\bfactor{_IS}{_NUMBER}", body)
    if not order or not factor:
        raise InputError(f"The file has lost its {'factor' if order else 'n'}.")
    n = check_order(int(order[1]))
    first = int(language == "gap")  # from which its lists count
    edges = [
        {"length": list(real_coefficients(_point(n, length, "A length"))), "plain": plain}
        for length, plain in _KIND.findall(body)
    ]
    prototiles = [
        {"angles": _integers(angles), "arrows": arrows, "edges": [i - first for i in _integers(kinds)] or None}
        for angles, arrows, kinds in _PROTOTILE.findall(body)
    ]
    data = {
        "format": RULE_FORMATS[bool(edges)],
        "n": n,
        "factor": list(real_coefficients(_point(n, factor[1], "The factor"))),
        "edges": edges,
        "prototiles": prototiles,
        "patches": [list(_tiles(call, j, first)) for j, call in enumerate(_CALL.findall(body))],
    }
    return rule_from(data)


def _tiles(call: str, j: int, first: int) -> Iterator[dict[str, Any]]:
    """The tiles in the two arguments of a call: a table of vertices, and one of tiles that refer to them."""
    tables = re.split(r'"""\s*,\s*"""|\],\s*\[\s*\n', call)
    if len(tables) != 2:
        raise InputError(f"Patch {j} of the file must have a table of vertices and a table of tiles.")
    vertices, tiles = ([row for row in map(_integers, re.split(r"[\n\]]", table)) if row] for table in tables)
    check_tile_count(len(tiles))
    for i, (prototile, *corners) in enumerate(tiles):
        if not all(0 <= corner - first < len(vertices) for corner in corners):
            raise InputError(f"Tile {i} of patch {j} (counting from 0) refers to a vertex that the file does not have.")
        yield {"prototile": prototile - first, "vertices": [vertices[corner - first] for corner in corners]}


def _integers(text: str) -> list[int]:
    return [int(number) for number in re.findall("-?[0-9]{1,18}", text)]


def _point(n: int, text: str, place: str) -> Point:
    return Point(n, tuple(as_integers(_integers(text), place, degree(n))))
