"""The part that says what a rule's factor implies for its diffraction and its internal space."""

from collections.abc import Iterator

from ...model import Rule
from ..components import is_primitive
from ..spectrum import internal_note, spectrum_note
from ..study import Study
from ..vertices import distinct_planes
from .part import Data, Part


def _compute(study: Study) -> Data:
    rule = study.rule
    return {
        "diffraction": {
            "pv": rule.factor.is_pv,
            "note": spectrum_note(rule.factor, is_primitive(rule)),
            "internal_note": internal_note(rule.factor, distinct_planes(rule)),
        }
    }


def _report(rule: Rule, data: Data) -> Iterator[str]:
    yield data["diffraction"]["note"]


PART = Part(name="diffraction", version=1, keys=("diffraction",), compute=_compute, report=_report)
