"""The line of a dump that names a rule, with its analysis if that has been made."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, Field

from searchcore import identify, named_rule
from searchcore.analysis import ANALYSIS_VERSION

from ..catalogue import analyses
from .fields import Keyed, Small, Text, Whole


class _Seed(BaseModel, strict=True):
    order: Small
    star: Text
    n_fold: bool


class _Symmetry(BaseModel, strict=True):
    seed: _Seed = Field(alias="global")


class _Space(BaseModel, strict=True):
    rotation_order: Small


class _Cohomology(BaseModel, strict=True):
    h1_rank: Whole
    h2_rank: Whole
    h2_unimodular: bool


class _Findings(BaseModel, strict=True):
    """The parts of an analysis that go into columns."""

    primitive: bool | None = None
    space: _Space | None = None
    symmetry: _Symmetry | None = None
    cohomology: _Cohomology | None = None


def _fits_the_columns(data: dict[str, Any]) -> dict[str, Any]:
    _Findings.model_validate(data)
    return data


class AnalysisRecord(Keyed):
    """How the analysis of a rule has ended. Its `data` is what `tilings analyse --json` writes."""

    version: Small = Field(ge=1)
    error: Text
    data: Annotated[dict[str, Any], AfterValidator(_fits_the_columns)]


class RuleRecord(Keyed):
    """A rule with its analysis, or else a rule that is to be analysed."""

    kind: Literal["rule"]
    label: str
    signatures: list[str]
    analysis: AnalysisRecord | None = None

    def verified(self) -> "RuleRecord":
        """The record with the rule's permanent name, once the rule has passed the verifier."""
        label, rule = identify(named_rule(self.label, self.signatures))
        return self.model_copy(update={"label": label, "signatures": list(rule.signatures)})

    def merge(self) -> bool:
        """Store its analysis, and say whether that was new to the catalogue. Without one, ask for it."""
        if not self.analysis or self.analysis.version > ANALYSIS_VERSION:
            analyses.ask(self.label, self.signatures)
            return False
        if analyses.stored_version(self.label, self.signatures) >= self.analysis.version:
            return False
        outcome = {"signatures": self.signatures, "data": self.analysis.data, "error": self.analysis.error}
        analyses.keep(self.label, outcome, self.analysis.version)
        return True
