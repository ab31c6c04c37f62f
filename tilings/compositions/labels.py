"""Looking up many names at once, one on each line."""

from typing import Any, NamedTuple

import searchcore
from searchcore import InputError
from searchcore.model import read_label

from ..catalogue.names import classes_listed, is_name, read_name
from ..models import BreakdownClass

MAX_LINES = 1_000


class Line(NamedTuple):
    """What one line names, or why it names nothing."""

    text: str
    found: searchcore.BreakdownClass | None = None  # without its counts
    signatures: tuple[str, ...] = ()
    row: BreakdownClass | None = None
    error: str = ""

    @property
    def data(self) -> dict[str, Any]:
        """The line as JSON."""
        known = {"label": self.found and self.found.label, "signatures": self.signatures, "error": self.error or None}
        rules = str(self.row.exact.rule_count) if self.row and self.row.is_counted else None
        return {"text": self.text, **known, "rules": rules}


def is_list(text: str) -> bool:
    """Whether its lines name several things. A citation may have one label on two lines, and a file in any."""
    if len(classes_listed(text)) > 1:
        return True
    lines = _lines(text)
    if len(lines) < 2 or not any(map(is_name, lines[:10])) or text.lstrip().startswith(("{", "[", "<", "#", "%", "@")):
        return False
    named = [line for line in map(_read, lines[:50]) if line.found]
    return len({line.found for line in named}) > 1 or len(named) == len(lines[:50])


def look_up_lines(text: str) -> list[Line]:
    """A wrong line gets its own error. Signatures are not verified here, but on the page of their rule."""
    lines = classes_listed(text) or _lines(text)
    if len(lines) > MAX_LINES:
        raise InputError(f"Look up at most {MAX_LINES:,} lines at once, not {len(lines):,}.")
    read = list(map(_read, lines))
    rows = BreakdownClass.objects.filter(label__in=[line.found.label for line in read if line.found])
    held = {row.label: row for row in rows.select_related("prototile_set", "factor")}
    return [line._replace(row=held.get(line.found.label)) if line.found else line for line in read]


def _lines(text: str) -> list[str]:
    """Without the quotes and commas that a spreadsheet or a program puts round them."""
    return [plain for line in text.splitlines() if (plain := line.strip().strip("\"',; \t\ufeff"))]


def _read(text: str) -> Line:
    try:
        label, signatures, _ = read_name(text)
        return Line(text, searchcore.BreakdownClass(*read_label(label), ()), signatures)
    except InputError as error:
        return Line(text, error=str(error))
