"""The line of a dump that names a rule, with its analysis if that has been made."""

from typing import Annotated, Any, Literal

from django.db import models
from pydantic import AfterValidator, Field, TypeAdapter, ValidationError

from searchcore import identify, named_rule
from searchcore.analysis import ANALYSIS_VERSION, COLUMNS

from ..catalogue import analyses
from ..models import StoredRule
from .fields import Keyed, Small, Text, Whole

# What each kind of column holds in every database.
_VALUES: dict[type, TypeAdapter[Any]] = {
    models.BooleanField: TypeAdapter(bool),
    models.PositiveSmallIntegerField: TypeAdapter(Small),
    models.PositiveIntegerField: TypeAdapter(Whole),
    models.TextField: TypeAdapter(Text),
}


def _fits_the_columns(data: dict[str, Any]) -> dict[str, Any]:
    if not isinstance(data.get("version", 0), int):
        raise ValueError("version is not a whole number")
    for column in COLUMNS:
        values = _VALUES[type(StoredRule.column(column.name))]
        try:
            if (value := column.value(data)) is not None:
                values.validate_python(value, strict=True)
        except ValidationError as error:
            raise ValueError(f"{column.path}: {error.errors()[0]['msg']}") from error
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
        analyses.keep(self.label, {"signatures": self.signatures, **dict(self.analysis)})
        return True
