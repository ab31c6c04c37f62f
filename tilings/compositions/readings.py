"""The readings of a rule that somebody has brought, and what we know of each."""

from typing import Any, NamedTuple

from searchcore import Imported, Reading

from ..models import BreakdownClass


class Known(NamedTuple):
    """A reading, and the catalogue's row for its class if there is one."""

    reading: Reading
    row: BreakdownClass | None

    @property
    def verdict(self) -> str:
        """Whether we know it, and by what name."""
        if self.reading.name:
            return f"A classic: {self.reading.name}."
        return "The catalogue holds its class." if self.row else "Not a classic, and not in this catalogue."


def recognise(imported: Imported) -> list[Known]:
    """Look up the class of each reading."""
    rows = BreakdownClass.objects.filter(label__in={reading.label for reading in imported.readings})
    by_label = {row.label: row for row in rows}
    return [Known(reading, by_label.get(reading.label)) for reading in imported.readings]


def readings_data(imported: Imported) -> dict[str, Any]:
    """The readings as the command and the API give them."""
    readings = [
        {
            "label": reading.label,
            "signatures": list(reading.signatures),
            "name": reading.name,
            "as_given": reading.as_given,
            "in_catalogue": row is not None,
        }
        for reading, row in recognise(imported)
    ]
    return {"readings": readings, "complete": imported.complete}
