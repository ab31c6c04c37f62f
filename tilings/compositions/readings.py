"""The readings of a rule that somebody has brought, and what we know of each."""

from collections.abc import Collection
from typing import Any

from searchcore import Imported, Reading

from ..catalogue import queries, shipped
from ..catalogue.keys import RuleName
from ..models import BreakdownClass
from .found_forms import in_found_forms


def as_catalogued(imported: Imported) -> Imported:
    """The readings, each under the name that it has in this catalogue or in the atlas, if the finder has found it."""
    return in_found_forms(imported, _found_names(imported.readings[0].rule.n))


def _found_names(n: int) -> set[RuleName]:
    rows = queries.found_rules().filter(breakdown_class__factor__n=n).values_list("label", "signatures")
    return {*shipped.found_rules(), *((label, tuple(signatures.split("."))) for label, signatures in rows)}


def held_labels(imported: Imported) -> set[str]:
    """The labels of the readings whose classes the catalogue holds."""
    rows = BreakdownClass.objects.filter(label__in={reading.label for reading in imported.readings})
    return set(rows.values_list("label", flat=True))


def verdict(reading: Reading, held: Collection[str]) -> str:
    """Whether we know a reading, and by what name."""
    if reading.classic:
        return f"A classic: {reading.name}. {reading.classic.caution}".strip()
    if reading.label in held and (reading.label, reading.signatures) in _found_names(reading.rule.n):
        return "The catalogue holds this rule."
    return "The catalogue holds its class." if reading.label in held else "Not a classic, and not in this catalogue."


def reading_data(reading: Reading, held: Collection[str]) -> dict[str, Any]:
    """A reading as the command and the API give it."""
    return {
        "label": reading.label,
        "signatures": list(reading.signatures),
        "name": reading.name,
        "as_given": reading.as_given,
        "turned": reading.turned,
        "in_catalogue": reading.label in held,
    }
