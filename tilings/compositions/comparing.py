"""The two rules that somebody has typed or uploaded for a comparison."""

from typing import NamedTuple

from searchcore import Imported, InputError, Recipe, Rule
from searchcore.errors import blame

from ..catalogue.deadlines import in_time
from ..catalogue.names import only_rule
from ..models.permalinks import rule_url
from . import lookup

FIELDS = ("first", "second")


class Compared(NamedTuple):
    """One of the two rules, in the form that its page shows."""

    label: str
    rule: Rule

    @property
    def url(self) -> str:
        """The rule's page."""
        return rule_url(self.label, self.rule.signatures)


def read_compared(field: str, content: bytes | str) -> Compared:
    """The rule that a name, an address or a file gives. An error says which of the two it is about."""
    with blame(field):
        if not content.strip():
            raise InputError(f"The {field} rule is missing. Give its name, its address or its file.")
        try:
            found = lookup.look_up(content)
            if isinstance(found, lookup.Unsound):
                raise InputError(f"It is not sound. {found.fault}")
            if isinstance(found, Recipe):
                raise InputError("It is a recipe, and no single rule.")
            if isinstance(found, Imported):
                found = lookup.meant_rule(found)
            return Compared(found.label, found.rule or only_rule(found.label, found.pick, in_time()))
        except InputError as error:
            raise InputError(f"The {field} rule cannot be read. {error}") from None
