"""What a part of the analysis declares."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...model import Rule
from ..limits import Inapplicable
from ..study import Study

Data = dict[str, Any]  # an analysis as JSON, or some of its keys


class Filter(NamedTuple):
    """How a list of classes offers a column. One with an example gets a field on the page."""

    label: str
    help: str
    example: str = ""


class Column(NamedTuple):
    """A value of the JSON that a catalogue keeps where it can search for it."""

    name: str
    path: str  # the keys that lead to the value, with full stops between them
    filter: Filter | None = None

    def value(self, data: Mapping[str, Any]) -> Any:
        """The column's value in an analysis, or None if that is not known."""
        found: Any = data
        for key in self.path.split("."):
            if found is None:
                break
            if not isinstance(found, Mapping):
                raise ValueError(f"{self.path} is not inside an object")
            found = found.get(key)
        return found


@dataclass(frozen=True)
class Part:
    """A piece of the analysis that is computed, stored and outdated as one.

    Parts share one count of versions. A part that is new, or would come out differently, takes the number after
    `ANALYSIS_VERSION`. So the one number in a stored analysis tells which of its parts are still current.
    """

    name: str
    version: int
    keys: tuple[str, ...]  # of the JSON, in their order; with NAME_note among them, the part may be left out
    compute: Callable[[Study], Data]  # gives the keys other than the note, or raises `Inapplicable`
    report: Callable[[Rule, Data], Iterable[str]]  # the lines of text that say what the JSON holds
    columns: tuple[Column, ...] = ()

    @property
    def note_key(self) -> str | None:
        """The key that says why the part is left out. None for a part without which there is no analysis."""
        key = f"{self.name}_note"
        return key if key in self.keys else None

    def data(self, study: Study) -> Data:
        """The part's JSON for a rule. At a limit, a part that may be left out gives its note."""
        try:
            return dict.fromkeys(self.keys) | self.compute(study)
        except Inapplicable as error:
            if not self.note_key:
                raise
            return self.left_out(str(error))

    def left_out(self, note: str) -> Data:
        """The part's JSON with a note in the place of its values."""
        assert self.note_key
        return dict.fromkeys(self.keys) | {self.note_key: note or None}

    def select(self, data: Mapping[str, Any]) -> Data:
        """The part's JSON, taken from an analysis that has it."""
        return {key: data[key] for key in self.keys}
