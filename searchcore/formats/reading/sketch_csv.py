"""Rules in floats as tables: a row for each tile or for each corner, with or without a header."""

import csv
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import groupby, islice, pairwise
from typing import NamedTuple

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
    whole_tiles,
)
from .floats import read_float

MAX_COLUMNS = 40
_SAMPLE = 60  # lines, from which the delimiter is told
_DELIMITERS = ("\t", ";", "|", " ", ",", "")  # The last stands for any mixture, with brackets.
_NOTE = re.compile(r"""\s*(?:#|%|//)|[\s,;"]*(?:grand total|total|sum)\b""", re.IGNORECASE)

# Headings, in lower case, and without joints or a unit in brackets.
_WHICH = r"(?:v|p|pt|vertex|point|corner)?(?:[0-9]|[a-d])?"
_X, _Y = (re.compile(rf"{_WHICH}(?:{axis})(?:coord(?:inate)?|pos)?{_WHICH}") for axis in ("x|re|real", "y|im|imag"))
_ROLES = {
    "supertile": "super(?:tile)?|parent|patch|group",
    "tile": "(?:sub)?tile|triangle|polygon|child|face|piece",
    "corner": "vertex|corner|point",
    "prototile": "prototile|(?:tile)?type|kind|shape|colou?r",
}

_EXPECTED = (
    "The file holds no table of coordinates. Give a row for each tile, such as supertile,x1,y1,x2,y2,x3,y3, or one "
    "for each corner, such as supertile,tile,x,y. JSON and SVG are read too."
)


class _Row(NamedTuple):
    line: int
    block: int  # Empty lines and titles part blocks.
    cells: list[str]


class _Columns(NamedTuple):
    points: list[tuple[int, int]]
    roles: dict[str, int]
    others: list[int]  # all that hold no coordinate


def csv_sketch(text: str) -> Sketch:
    """The sketch in a table."""
    header, rows = _table(text)
    columns = _columns(header, rows)
    runs = [[row] for row in rows] if len(columns.points) > 1 else _corner_runs(rows, columns)
    check_tile_count(len(runs))
    tiles = [_tile(run, columns) for run in runs]
    step = rounding_step(z for tile in tiles for z in tile.corners)
    if (column := columns.roles.get("supertile")) is not None:
        return Sketch(_grouped(tiles, _filled_down([run[0].cells[column] for run in runs])), step)
    # Any column may number the supertiles, and so may the blocks. The tiles show which does.
    keys = [[run[0].cells[i] for run in runs] for i in columns.others] + [[str(run[0].block) for run in runs]]
    best = max((_grouped(tiles, each) for each in keys), key=lambda each: (whole_tiles(each), -len(each)))
    return Sketch(best, step) if 2 * whole_tiles(best) > len(tiles) or _overlaid(best) else gather_listed(tiles, step)


def _overlaid(supertiles: Sequence[Supertile]) -> bool:
    """Whether they are told apart at all, and start from one point, so that their tiles could not be."""
    corners = [{z for tile in each.tiles for z in tile.corners} for each in supertiles]
    return len(corners) > 1 and whole_tiles(supertiles) > 0 and bool(set.intersection(*corners))


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter in ("", " "):
        cells = re.findall(r'"[^"]*"|\S+' if delimiter else r"""[^\s,;()\[\]{}"']+""", line)
    else:
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        except csv.Error:
            cells = []
    return [cell.strip().strip('"') for cell in cells[: MAX_COLUMNS + 1]]


def _numbers(cells: Sequence[str]) -> list[str]:
    return [cell for cell in cells if read_float(cell) is not None]


def _table(text: str) -> tuple[list[str], list[_Row]]:
    """The headings, if there are any, and the rows of numbers, all of one width."""
    lines = text.splitlines()
    check_tile_count(len(lines) // 10)
    sample = list(islice((line[:2000] for line in lines if re.search("[0-9]", line)), _SAMPLE))

    def merit(delimiter: str) -> int:
        rows = (_numbers(_split(line, delimiter)) for line in sample)
        return sum(len(re.sub("[^0-9]", "", "".join(row))) for row in rows if len(row) > 1)

    # The mixture takes decimal commas apart, so it must be clearly better.
    delimiter = max(_DELIMITERS, key=lambda each: merit(each) * (1 if each else 0.8))
    header: list[str] = []
    rows: list[_Row] = []
    block = 0
    for number, line in enumerate(lines, 1):
        cells = _split(line.lstrip("#% ") if not rows else line, delimiter)
        numbers, is_note = len(_numbers(cells)), _NOTE.match(line)
        if not is_note and (numbers > 1 or (numbers and rows and len(cells) == len(rows[-1].cells) == 2)):
            rows.append(_Row(number, block, cells))
        else:
            block += 1
            if not rows and any(_X.fullmatch(_plain(cell)) for cell in cells):
                header = list(map(_plain, cells))
    if not rows:
        raise InputError(_EXPECTED)
    if (width := max(len(header), *(len(row.cells) for row in rows))) > MAX_COLUMNS:
        raise InputError(f"The table has more than {MAX_COLUMNS} columns, which is the limit.")
    check_tile_count(len(rows) // 5)
    usual = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    if header and usual > len(header) + 1 and delimiter == ",":
        raise InputError(
            f"Line {rows[0].line} has more cells than the header. With decimal commas, part the cells by semicolons."
        )
    if len(header) == usual - 1 and any(row.cells[-1] for row in rows):  # R gives no heading to its row names.
        header.insert(0, "")
    return header, [row._replace(cells=row.cells + [""] * (width - len(row.cells))) for row in rows]


def _plain(heading: str) -> str:
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", heading[:60].lower())


def _columns(header: list[str], rows: Sequence[_Row]) -> _Columns:
    xs, ys = ([i for i, heading in enumerate(header) if axis.fullmatch(heading)] for axis in (_X, _Y))
    if len(xs) == len(ys) and (len(xs) == 1 or len(xs) >= 3):
        points = list(zip(xs, ys, strict=True))
    else:
        points = _guessed_points(rows)
    roles = {}
    for role, words in _ROLES.items():
        fitting = (
            i for i, each in enumerate(header) if re.fullmatch(f"(?:{words})(?:id|no|nr|number|index|name)?", each)
        )
        if (column := next(fitting, None)) is not None:
            roles[role] = column
            twins = [i for i, each in enumerate(header) if each == header[column]]
            if any(_key(row.cells[i]) != _key(row.cells[column]) for i in twins[1:] for row in rows):
                raise InputError(f"Two columns are headed {quote(header[column])}, with different values. Keep one.")
    used = {i for point in points for i in point}
    return _Columns(points, roles, [i for i in range(len(rows[0].cells)) if i not in used])


def _guessed_points(rows: Sequence[_Row]) -> list[tuple[int, int]]:
    """The last six or two columns of numbers that hold all the fractions. Longer rows have more corners."""
    table = [[read_float(cell) for cell in column] for column in zip(*(row.cells for row in rows), strict=True)]
    numeric = [i for i, column in enumerate(table) if 2 * column.count(None) < len(column)]
    fractions = {i for i, column in enumerate(table) if any(value and value % 1 for value in column)}
    sizes = (2, 6, 8) if len(fractions) == 2 or len(numeric) < 6 else (6, 8)
    for size in sizes:
        for start in reversed(range(len(table) - size + 1)):
            window = range(start, start + size)
            if fractions <= set(window) and set(window[:6]) <= set(numeric):
                return list(zip(window[::2], window[1::2], strict=True))
    raise InputError("We cannot tell which columns hold the coordinates. Head them x,y or x1,y1,x2,y2,x3,y3.")


def _filled_down(cells: Sequence[str]) -> list[str]:
    """Spreadsheets leave a cell empty that repeats the one above."""
    filled = [""]
    for cell in cells:
        filled.append(cell or filled[-1])
    return filled[1:]


def _corner_runs(rows: Sequence[_Row], columns: _Columns) -> list[list[_Row]]:
    """The rows of each tile, in a table with one for each corner."""
    if "tile" in columns.roles and "supertile" in columns.roles:
        named = [_filled_down([_key(row.cells[columns.roles[role]]) for row in rows]) for role in ("supertile", "tile")]
        runs: dict[Hashable, list[_Row]] = defaultdict(list)
        for row, key in zip(rows, zip(*named, strict=True), strict=True):
            runs[key].append(row)
        if (corner := columns.roles.get("corner")) is not None:
            return [sorted(run, key=lambda row: row.cells[corner]) for run in runs.values()]
        return list(runs.values())
    # A column that changes with most rows numbers the corners. The others change only between tiles.
    steady = [i for i in columns.others if 2 * sum(a.cells[i] != b.cells[i] for a, b in pairwise(rows)) < len(rows)]
    stretches = [list(run) for _, run in groupby(rows, lambda row: (row.block, *(row.cells[i] for i in steady)))]
    if any(len(each) < 3 for each in stretches):  # Then empty lines mean nothing.
        stretches = [list(run) for _, run in groupby(rows, lambda row: [row.cells[i] for i in steady])]
    return [run for stretch in stretches for run in _triangles(stretch, columns.points[0])]


def _triangles(rows: list[_Row], point: tuple[int, int]) -> Iterator[list[_Row]]:
    """A stretch of rows as one tile, or if it is long as triangles, which may each repeat their first corner."""
    places = [[row.cells[i] for i in point] for row in rows]
    size = len(rows) if len(rows) < 6 else 4 if len(rows) % 4 == 0 and places[::4] == places[3::4] else 3
    return (rows[start : start + size] for start in range(0, len(rows), size))


def _tile(run: Sequence[_Row], columns: _Columns) -> Polygon:
    first = run[0]
    lines = f"line {first.line}" if len(run) == 1 else f"lines {first.line} to {run[-1].line}"
    named = [
        f"{role} {_shown(first.cells[i])}"
        for role in ("tile", "supertile")
        if (i := columns.roles.get(role, -1)) >= 0 and first.cells[i]
    ]
    place = f"{' of '.join(named)} ({lines})" if "tile" in columns.roles and named else f"the tile in {lines}"
    corners = []
    for row in run:
        for count, point in enumerate(columns.points):
            x, y = (read_float(row.cells[i]) for i in point)
            if x is not None and y is not None:
                corners.append(complex(x, y))
            elif count < 3 or any(row.cells[i] for i in point):
                cell = row.cells[column := point[x is not None]]
                found = quote(cell) if cell else "nothing"
                raise InputError(f"Line {row.line} has {found} in column {column + 1}, where a coordinate should be.")
    name = first.cells[columns.roles["prototile"]] if "prototile" in columns.roles else ""
    return polygon(corners, place, _key(name) or None)


def _shown(cell: str) -> str:
    return cell if re.fullmatch(r"\w{1,20}", cell) else quote(cell)


def _key(cell: str) -> str:
    """A name, whatever typing or a spreadsheet has made of its case, its accents, its end or its number."""
    if (number := read_float(cell)) is not None:
        return f"{number:g}"
    return unicodedata.normalize("NFKC", cell).casefold().strip(".\0 ")


def _grouped(tiles: Sequence[Polygon], cells: Sequence[str]) -> tuple[Supertile, ...]:
    groups = defaultdict(list)
    for tile, cell in zip(tiles, cells, strict=True):
        groups[_key(cell)].append(tile)
    return tuple(listed_supertile(own, f"the supertile with {own[0].place}", key) for key, own in groups.items())
