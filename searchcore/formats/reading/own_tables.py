"""Our own tables, also as a spreadsheet saves them: of tiles, of vertices and edges, or of vertices alone."""

import csv
import re
from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, quote
from ...importing import MAX_COORDINATE, MAX_SUPERTILES, check_tile_count
from ...model import read_word
from .floats import read_float

MAX_COLUMNS = 300  # Any further ones are not read.
# By the name of its format, the columns that tell a table, and those that are read.
_TELLING = {
    "tiles": {"id", "prototile", "x", "y", "rotation", "reflected", "x0", "y0", "x1", "y1", "x2", "y2", "vertex0"},
    "csv": {"kind", "id", "x", "y", "c0", "start", "end"},
    "vertices": {"id", "x", "y", "degree", "rim", "c0"},
}
_READ = {
    "tiles": "prototile|[xy][0-9]{0,3}",
    "csv": "id|x|y|start|end|length|letter|arrow|c[0-9]{1,2}",
    "vertices": "x|y|degree",
}
TITLES = {"tiles": "tiles", "csv": "vertices and edges", "vertices": "vertices"}
_XYZ = re.compile(r"\s*[0-9]+\s*\n[^\n]{0,500}?Properties=species:S:1:pos:R:3:(\S{0,2000}?)degree:I:1")

Columns = dict[str, NDArray[np.float64]]  # with NaN for an empty cell


class Table(NamedTuple):
    """The name of a table's format, and its numbers for each supertile."""

    format: str
    supertiles: list[Columns]


class _Header(NamedTuple):
    format: str
    line: int
    delimiter: str
    names: list[str]


def is_own_table(text: str) -> bool:
    """Whether a text has the header of one of our tables."""
    return bool(_XYZ.match(text) or _header(text[:20_000].splitlines()))


def _header(lines: list[str]) -> _Header | None:
    for number, line in enumerate(lines[:20], 1):
        for delimiter in ",;\t|":
            names = [cell.strip(' "').lower() for cell in line.split(delimiter, MAX_COLUMNS)[:MAX_COLUMNS]]
            for format, telling in _TELLING.items():
                # No other reader can use a table of edges, so that is known even without one of its columns.
                if len(telling - set(names)) <= (format == "csv"):
                    return _Header(format, number, delimiter, names)
    return None


def read_table(text: str) -> Table:
    """The table of a rule, as CSV or XYZ. That of a patch is refused."""
    lines = text.splitlines()
    check_tile_count(len(lines) // 5)
    if xyz := _XYZ.match(text):
        before = 4 + 2 * xyz[1].count("internal")
        names = ["species", "x", "y", *[""] * (before - 3), "degree"]
        return Table("vertices", [_columns("vertices", names, rows) for rows in _frames(lines)])
    header = _header(lines)
    if header is None:
        raise InputError("The table has lost its header.")
    if lost := _TELLING[header.format] - set(header.names):
        raise InputError(f"This is our table of {TITLES[header.format]}, but it has lost its column {min(lost)}.")
    if twice := next((name for name, count in Counter(header.names).items() if name and count > 1), None):
        raise InputError(f"Two columns are headed {quote(twice)}. Keep one.")
    try:
        reader = csv.reader(lines[header.line :], delimiter=header.delimiter, skipinitialspace=True)
        rows = [(header.line + reader.line_num, cells) for cells in reader]
    except csv.Error as error:
        raise InputError(f"The table cannot be read: {error}.") from None
    # Titles, totals and empty lines have no id.
    ids = header.names.index("id")
    rows = [(line, cells) for line, cells in rows if len(cells) > ids and read_float(cells[ids]) is not None]
    rows = [(line, cells) for line, cells in rows if not re.match(r"\s*(#|(grand )?total|sum)", cells[0].lower())]
    return Table(header.format, [_columns(header.format, header.names, own) for own in _by_supertile(header, rows)])


Rows = list[tuple[int, list[str]]]  # each with the number of its line


def _frames(lines: list[str]) -> list[Rows]:
    """The atoms in each frame of an XYZ file. One frame may be a patch, or a rule with one prototile."""
    frames: list[Rows] = []
    for number, line in enumerate(lines, 1):
        if "Properties=" in line:
            frames.append([])
        elif frames and len(cells := line.split()) > 1:
            frames[-1].append((number, cells))
    if len(frames) == 1:
        raise _is_a_patch("vertices", "only one frame")
    return _checked(frames)


def _by_supertile(header: _Header, rows: Rows) -> list[Rows]:
    groups: dict[float, Rows] = {}
    if "supertile" in header.names:
        for line, cells in rows:
            groups.setdefault(_number(cells, header.names, "supertile", line), []).append((line, cells))
        return _checked([groups[key] for key in sorted(groups)])
    # Without that column, the ids show where each supertile begins.
    for line, cells in rows:
        begins = _number(cells, header.names, "id", line) == 0 and "edge" not in cells
        groups.setdefault(len(groups) if begins or not groups else len(groups) - 1, []).append((line, cells))
    if len(groups) == 1:
        raise _is_a_patch(header.format, "no column 'supertile'")
    return _checked(list(groups.values()))


def _checked(supertiles: list[Rows]) -> list[Rows]:
    if not supertiles or not all(supertiles):
        raise InputError("The table has a header, but no rows under it.")
    if len(supertiles) > MAX_SUPERTILES:
        raise InputError(f"The rule has more than {MAX_SUPERTILES} prototiles, which is the limit.")
    return supertiles


def _is_a_patch(format: str, sign: str) -> InputError:
    return InputError(
        f"This is our table of the {TITLES[format]} of a patch: it has {sign}. A patch does not say how its tiles "
        "are substituted. Bring a file of its rule, or its recipe."
    )


def _columns(format: str, names: list[str], rows: Rows) -> Columns:
    """The columns that are read, with the rows in an order that does not depend on the file's."""
    read = [name for name in names if re.fullmatch(_READ[format], name)]
    columns = {name: np.array([_number(cells, names, name, line) for line, cells in rows]) for name in read}
    if format == "csv":
        order = np.lexsort((columns["id"], np.isnan(columns["x"])))
    else:
        order = np.argsort(columns["x"] + np.e * columns["y"])  # No two vertices tie in this direction.
    return {name: column[order] for name, column in columns.items()}


def _number(cells: list[str], names: list[str], name: str, line: int) -> float:
    position = names.index(name)
    cell = cells[position].strip() if position < len(cells) else ""
    if name == "letter" and re.fullmatch("[a-zA-Z][0-9]{0,4}", cell):
        return abs(read_word(cell)[0])
    if not cell and name not in ("supertile", "prototile", "degree") and ("kind" in names or name[-1].isdigit()):
        return np.nan
    number = read_float(cell)
    if number is None or abs(number) >= MAX_COORDINATE:
        found = quote(cell) if cell else "nothing"
        raise InputError(f"Line {line} has {found} in the column {name}, where a number should be.")
    return number
