"""The report on a cutting file, as an object and as JSON."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING

from ..drawing import Style
from ..model import Patch, Rule

if TYPE_CHECKING:
    from ..cutting import CutReport

FORMAT = "tilings-cut-report/1"


def cut_report(thing: Rule | Patch, style: Style) -> CutReport:
    """The pieces and the cuts of a cutting file in this style."""
    from ..cutting import report

    return report(thing, style)


def write_cut_json(thing: Rule | Patch, style: Style, _heading: object) -> Iterator[str]:
    """The fields of a `CutReport`."""
    return iter([json.dumps({"format": FORMAT} | asdict(cut_report(thing, style))) + "\n"])
