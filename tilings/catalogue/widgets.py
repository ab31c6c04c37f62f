"""What the fields of all our forms share."""

from collections.abc import Mapping
from typing import Any

from django import forms

from searchcore import InputError
from searchcore.parsing import parse_answer

PLAIN = {"autocomplete": "off", "autocapitalize": "off", "spellcheck": "false"}


class YesBox(forms.CheckboxInput):
    """A checkbox that hands on its text, which the library reads. Django's own takes `no` for a tick."""

    def __init__(self) -> None:
        super().__init__({"value": "yes"}, _says_yes)

    def format_value(self, value: Any) -> None:
        """A tick sends `yes`, whatever was sent before."""

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Any:
        """The text as it came."""
        return data.get(name)


def _says_yes(value: object) -> bool:
    try:
        return parse_answer(str(value))
    except InputError:
        return False
