"""Any file with a rule in it: floats as JSON, CSV or SVG, or one of our own rule files."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..drawing import INK, Style
from ..errors import InputError, quote
from ..importing import Imported, Polygon, Sketch, check_tile_count, find_readings, gather
from ..model import Rule, all_differ, is_redundant, named_rule, read_word, verify, words_of
from .heading import Heading
from .rule_json import read_rule
from .sketch_csv import csv_sketch
from .sketch_json import json_sketch
from .svg import write_svg
from .svg_polygons import read_polygons
from .text import is_own_format, load_json, read_text

MAX_SKETCH_BYTES = 16 * 2**20

_NOTED = re.compile(r"label: (n[0-9][\w.-]+).{0,40}?signatures: ([0-9a-z]+(?:, [0-9a-z]+)*)", re.DOTALL | re.ASCII)
_BINARY = {
    "\ufffdPNG": "a PNG picture. Bring a drawing as SVG",
    "\ufffd\ufffd\ufffd": "a picture, or no text. Bring a drawing as SVG",
    "%PDF": "a PDF. Open it in a drawing program, and save it as SVG",
    "PK\x03\x04": "a workbook or an archive. Save the table as CSV",
    "\x1f\ufffd": "compressed. Unpack it first",
}


def import_rule(content: bytes | str | Path) -> Imported:
    """The sound readings of a rule in floats, given as a file or its content: JSON, CSV or SVG.

    Each reading is exact and verified. Bad input raises `InputError`, which names the tile at fault.

    >>> halves = "[[[[0, 0], [1, 0], [1, 1]], [[1, 0], [2, 0], [1, 1]]]]"
    >>> imported = import_rule(halves)
    >>> first = imported.readings[0].rule
    >>> first.n, str(first.factor), imported.complete
    (4, 'a2', True)
    """
    return find_readings(read_sketch(content))


def read_sketch(content: bytes | str | Path) -> Sketch:
    """The supertiles in a file, whose content tells its format."""
    text = read_text(content, MAX_SKETCH_BYTES).strip()
    for start, what in _BINARY.items():
        if text.startswith(start):
            raise InputError(f"The file is {what}.")
    if re.fullmatch(r"[^{\[<\n]{1,500}\.(json|csv|tsv|txt|svg)", text):
        raise InputError(f"{quote(text, 200)} is the name of a file. Give its content, or in Python a pathlib.Path.")
    if text.startswith("<"):
        return _svg_sketch(text)
    if not re.match(r"(?:(?://|/\*|#)[^\n]*\n\s*)?[{\[]", text):
        return csv_sketch(text)
    data = _json(text)
    if not is_own_format(data):
        return json_sketch(data)
    rule = read_rule(text)
    check_tile_count(sum(len(patch.tiles) for patch in rule.patches))
    return replace(Sketch.of(rule), rule=_if_final(rule))


def noted_name(text: str) -> tuple[str, list[str]] | None:
    """The label and the signatures that our drawings and other files carry near their start."""
    noted = _NOTED.search(text[:100_000])
    return (noted[1], noted[2].split(", ")) if noted else None


def _json(text: str) -> object:
    """One value, or a list of them from JSON Lines."""
    try:
        return load_json(text)
    except InputError:
        with suppress(InputError):
            return load_json(f"[{','.join(line for line in text.splitlines() if line.strip())}]")
        raise


def _if_final(rule: Rule) -> Rule | None:
    """A rule whose marks can stay: it is sound, and has no two kinds that could be one."""
    usable = rule.prototiles.is_marked and all_differ(rule.prototiles) and not verify(rule)
    return rule if usable and not is_redundant(rule.prototiles, list(map(read_word, words_of(rule)))) else None


def _svg_sketch(text: str) -> Sketch:
    polygons, step, description = read_polygons(text)
    rule = None
    with suppress(InputError):
        if name := noted_name(description):
            rule = named_rule(*name)
    # With its halves joined, our drawing of a rule no longer shows its triangles, and its note must do.
    if rule:
        joined = "".join(write_svg(rule, Style(join=True), Heading(rule)))
        ours, theirs = _areas(read_polygons(joined).polygons), _areas(polygons)
        if len(ours) == len(theirs) and np.allclose(ours, theirs, rtol=0.02):
            return replace(Sketch.of(rule), rule=rule)
    return replace(gather(_unreversed(polygons), step), rule=rule)


def _areas(polygons: list[Polygon]) -> list[float]:
    """Those of the coloured polygons, as parts of the whole."""
    areas = sorted(abs(each.area) for each in polygons if each.name not in ("none", INK))
    total = sum(areas) or 1
    return [area / total for area in areas]


def _unreversed(polygons: list[Polygon]) -> list[Polygon]:
    """Our drawings list corners by ascending angle, but backwards for reflected tiles, so that all run one way."""
    ways = {each: _way(each) for each in polygons if len(each.corners) == 3}
    if None in ways.values() or len({each.area > 0 for each in ways}) > 1:
        return polygons
    return [replace(each, corners=each.corners[::-1]) if ways.get(each) == -1 else each for each in polygons]


def _way(triangle: Polygon) -> int | None:
    """1 if its angles ascend, and else -1 if they descend."""
    third, first, second = (abs(a - b) for a, b in triangle.sides)
    for way, (least, most) in ((1, (first, third)), (-1, (third, first))):
        if least <= 1.005 * second and second <= 1.005 * most:
            return way
    return None
