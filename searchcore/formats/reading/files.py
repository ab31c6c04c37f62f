"""Any file with a rule in it. Its content tells its format, and a name inside it counts only if it is true."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ...errors import InputError, quote
from ...importing import Imported, Polygon, Sketch, SketchError, check_tile_count, find_readings, gather
from ...model import Rule, all_differ, is_redundant, read_word, verify, words_of
from ..rule_json import rule_from
from ..text import MAX_BYTES, as_bytes, is_own_format, load_json, read_content, read_text
from ..writers import count_tiles
from .listings import listed_rule
from .notes import noted_rule
from .paths import Drawing
from .signs import file_format
from .sketch_csv import csv_sketch
from .sketch_json import json_sketch
from .table_rules import table_rule

MAX_SKETCH_BYTES = 16 * 2**20

_BINARY = {
    "\ufffd\ufffd\ufffd": "a picture, or no text. Bring a drawing as SVG",
    "PK\x03\x04": "a workbook or an archive. Save the table as CSV",
    "\x1f\ufffd": "compressed. Unpack it first, or if it is a dump of a catalogue, use `tilings load`",
}
# Files of ours, by how they begin
_WITHOUT_RULE = {
    r'{\s*"format":\s*"tilings-cut-report': "a cutting report, which holds no tiles. Bring the cutting file itself",
    r'{\s*"format":\s*"tilings-dump': "a dump of a catalogue. Use `tilings load`",
    r"\W?(h[0-9]+\W+)+kx\W+ky\W": "a table of Bragg peaks, which holds no rule",
}
_JSON = re.compile(r"(?:(?://|/\*|#)[^\n]*\n\s*)?[{\[]")


def import_rule(content: bytes | str | Path) -> Imported:
    """The sound readings of a rule in floats, given as a file or its content: JSON, CSV, a drawing, or any of ours.

    Each reading is exact and verified. Bad input raises `InputError`, which names the tile at fault.

    >>> halves = "[[[[0, 0], [1, 0], [1, 1]], [[1, 0], [2, 0], [1, 1]]]]"
    >>> imported = import_rule(halves)
    >>> first = imported.readings[0].rule
    >>> first.n, str(first.factor), imported.complete
    (4, 'a2', True)
    """
    opened = open_rule(read_content(content, MAX_SKETCH_BYTES))
    if isinstance(opened, Imported):
        return opened
    check_tile_count(count_tiles(opened))
    return find_readings(replace(Sketch.of(opened), rule=_if_final(opened)))


def open_rule(content: bytes | str | Path) -> Rule | Imported:
    """The rule that a file really lists or draws, or the readings of one that leaves a choice or has only floats.

    A rule that JSON, Sage or GAP lists is not verified. A drawing gives the rule that it names only if it shows every
    tile, line and arrow of it. Otherwise it is imported without its name, or `InputError` says what differs.

    >>> rule = classic("penrose-rhombs").rule
    >>> open_rule(export(rule, "gap")) == rule
    True
    """
    content = read_content(content, MAX_BYTES)
    format = file_format(content)
    if format is None:
        return _from_numbers(content)
    content = read_content(content, MAX_SKETCH_BYTES)
    if format == "png":
        from .png_checks import png_rule  # Each format's library is slow to load, and most commands do without.

        return png_rule(as_bytes(content))
    if format in ("sage", "gap"):
        return listed_rule(read_text(content, MAX_SKETCH_BYTES), format)
    if format == "table":
        return table_rule(read_text(content, MAX_SKETCH_BYTES).strip())
    return _from_drawing(_read_drawing(content, format), noted_rule(content))


def _from_numbers(content: bytes | str) -> Rule | Imported:
    """The rule in a rule file, or the readings of other JSON or of a table."""
    text = read_text(content, MAX_BYTES).strip()
    for start, what in _BINARY.items():
        if text.startswith(start):
            raise InputError(f"The file is {what}.")
    if re.fullmatch(r"[^{\[<\n]{1,500}\.(json|csv|tsv|txt|svg|png|pdf|dxf|tex)", text, re.IGNORECASE):
        raise InputError(f"{quote(text, 200)} is the name of a file. Give its content, or in Python a pathlib.Path.")
    for sign, what in _WITHOUT_RULE.items():
        if re.match(sign, text):
            raise InputError(f"This is {what}.")
    data = _json(text) if _JSON.match(text) else None
    if is_own_format(data):
        return rule_from(data)
    read_content(content, MAX_SKETCH_BYTES)  # which refuses more
    return find_readings(csv_sketch(text) if data is None else json_sketch(data))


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


def _read_drawing(content: bytes | str, format: str) -> Drawing:
    if format == "pdf":
        from .pdf_paths import read_pdf

        return read_pdf(as_bytes(content))
    text = read_text(content, MAX_SKETCH_BYTES).strip()
    if format == "dxf":
        from .dxf_paths import read_dxf

        return read_dxf(text)
    if format == "tikz":
        from .tikz_paths import read_tikz

        return read_tikz(text)
    from .svg_paths import read_svg

    return read_svg(text)


def _from_drawing(drawing: Drawing, rule: Rule | None) -> Rule | Imported:
    """The rule that a drawing names if it shows that rule, and else the readings of what it does show."""
    if rule is None:
        return _imported(drawing)
    from .vector_checks import difference

    differing = difference(drawing.paths, rule)
    if differing is None:
        return rule
    message = f"The drawing names a rule, but does not show it as we drew it: {differing.clause}."
    if differing.is_in_arrows:  # Importing ignores arrows, and would give the named rule after all.
        raise InputError(message)
    try:
        return replace(_imported(drawing), remark=f"{message} So it was read without its name.")
    except SketchError as error:
        if any(len(tile.corners) != 3 for tile in error.supertile.tiles):  # Joined tiles are no fault.
            raise InputError(message) from None
        raise SketchError(f"{message} {error}", error.supertile, error.tiles, error.edge) from None
    except InputError:
        raise InputError(message) from None


def _imported(drawing: Drawing) -> Imported:
    return find_readings(gather(_unreversed(drawing.polygons()), drawing.step))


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
