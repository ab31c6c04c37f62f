"""Recognising the finder's rules among the readings of an import. This needs no database."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

from searchcore import Imported, named_rule
from searchcore.formats import count_tiles
from searchcore.model import preferred_form, read_label

from ..catalogue.keys import RuleName


def in_found_forms(imported: Imported, names: Iterable[RuleName]) -> Imported:
    """The readings, each under its name among the found rules with these `names`, if it is one of them.

    One substitution can have several names, and the importer's choice among them need not be the finder's.
    """
    first = imported.readings[0].rule
    renamed: dict[Hashable, dict[str, Any]] = {}
    for label, signatures in sorted(names):
        if not label.startswith(f"n{first.n}-") or read_label(label)[1] != first.factor:
            continue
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
