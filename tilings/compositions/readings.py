"""The readings of a rule that somebody has brought, and what we know of each."""

from collections.abc import Collection, Hashable
from dataclasses import replace
from typing import Any

from searchcore import Factor, Imported, Reading, named_rule
from searchcore.formats import count_tiles
from searchcore.model import preferred_form, read_label

from ..catalogue import queries, shipped
from ..catalogue.keys import RuleName
from ..models import BreakdownClass


def as_catalogued(imported: Imported) -> Imported:
    """The readings, of which each that the finder has found is in the form, and so under the name, that it has there.

    One substitution can have several names, and the importer's choice among them need not be the finder's.
    """
    first = imported.readings[0].rule
    renamed: dict[Hashable, dict[str, Any]] = {}
    for label, signatures in _found_at(first.factor):
        found = named_rule(label, signatures)
        if count_tiles(found) == count_tiles(first):
            preferred = preferred_form(found)
            renamed[preferred.signatures, preferred.prototiles] = {"label": label, "rule": found}
    readings = []
    for reading in imported.readings:
        if not reading.classic and (known := renamed.get((reading.signatures, reading.rule.prototiles))):
            reading = replace(reading, **known)
        readings.append(reading)
    return replace(imported, readings=tuple(readings))


def _found_at(factor: Factor) -> list[RuleName]:
    """The names of the finder's rules at a factor, in the catalogue or in the shipped atlas."""
    rows = queries.found_rules().filter(breakdown_class__factor__n=factor.n).values_list("label", "signatures")
    names = [*shipped.found_rules(), *((label, tuple(signatures.split("."))) for label, signatures in rows)]
    return [
        name
        for name in dict.fromkeys(names)
        if name[0].startswith(f"n{factor.n}-") and read_label(name[0])[1] == factor
    ]


def held_labels(imported: Imported) -> set[str]:
    """The labels of the readings whose classes the catalogue holds."""
    rows = BreakdownClass.objects.filter(label__in={reading.label for reading in imported.readings})
    return set(rows.values_list("label", flat=True))


def verdict(reading: Reading, held: Collection[str]) -> str:
    """Whether we know a reading, and by what name."""
    if reading.classic:
        return f"A classic: {reading.name}. {reading.classic.caution}".strip()
    if reading.label in held and (reading.label, reading.signatures) in _found_at(reading.rule.factor):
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
