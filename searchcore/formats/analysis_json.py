"""An analysis or a comparison as JSON. docs/reference/analysis.md lists the keys of the first."""

from typing import Any

from ..analysis import Analysis, study_data, study_of
from ..comparison.verdicts import Comparison


def analysis_data(analysis: Analysis) -> dict[str, Any]:
    """All parts of an analysis, with null for those that could not be had."""
    return study_data(study_of(analysis))


def comparison_data(comparison: Comparison) -> dict[str, Any]:
    """The verdict, which is null if it is not known, and the reason."""
    return {"same_tilings": comparison.same_tilings, "why": comparison.why}
