"""The list of the parts of an analysis. Each has a file here, with its version, its JSON, its text and its columns."""

from collections.abc import Mapping
from typing import Any

from ..study import Study
from . import basics, cohomology, diffraction, stars
from .part import Data, Part

__all__ = ["ANALYSIS_VERSION", "COLUMNS", "PARTS", "Part", "assemble", "current_parts", "study_data"]

PARTS = [basics.PART, stars.PART, cohomology.PART, diffraction.PART]  # in the order of the JSON
ANALYSIS_VERSION = max(part.version for part in PARTS)
COLUMNS = [column for part in PARTS for column in part.columns]


def study_data(study: Study) -> Data:
    """The whole analysis of a rule as JSON."""
    return assemble({part.name: part.data(study) for part in PARTS})


def assemble(parts: Mapping[str, Data]) -> Data:
    """The JSON of an analysis, from that of its current parts by their names."""
    data: Data = {"version": ANALYSIS_VERSION}
    for part in PARTS:
        data |= parts.get(part.name, {})
    return data


def current_parts(data: Mapping[str, Any]) -> dict[str, Data]:
    """The JSON of each part of a stored analysis that would still come out the same, by the part's name."""
    version = data.get("version", 0)
    present = (part for part in PARTS if data.keys() >= set(part.keys))
    return {part.name: part.select(data) for part in present if part.version <= version}
