"""The two rules that somebody has typed or uploaded for a comparison."""

from typing import NamedTuple

from searchcore import Imported, InputError, RandomSubstitution, Recipe, Rule
from searchcore.errors import blame

from ..catalogue import queries
from ..catalogue.deadlines import in_time
from ..catalogue.names import only_rule
from . import lookup

FIELDS = ("first", "second")


class Compared(NamedTuple):
    """One of the two rules, in the form that its page shows."""

    label: str
    rule: Rule
    caveat: str

    @property
    def url(self) -> str:
        """The rule's page."""
        return queries.rule_page(self.label, self.rule.signatures)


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
                found = _rule_of(found)
            if isinstance(found, Imported):
                found = lookup.meant_rule(found)
            return Compared(found.label, found.rule or _picked(found), found.caveat)
        except InputError as error:
            raise InputError(f"The {field} rule cannot be read. {error}") from None


def _rule_of(recipe: Recipe) -> lookup.Found:
    """The one rule that a recipe repeats, as the recipes in the addresses of a rule's pictures do."""
    step, *others = recipe.steps
    if others or recipe.flips or not (isinstance(step, RandomSubstitution) and step.plain_rule):
        raise InputError("It is a recipe, and no single rule.")
    return lookup.Found(step.label, step.plain_rule)


def _picked(found: lookup.Found) -> Rule:
    row = queries.find_class(found.label)
    if row and not row.is_counted:  # Counting it would outlast the request.
        raise InputError("It names a class that is found and not counted. Give the address of one of its rules.")
    return only_rule(found.label, found.pick, in_time())
