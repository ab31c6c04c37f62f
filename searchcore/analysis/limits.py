"""How large a rule may be, for each part of the analysis."""

from ..errors import InputError
from ..model import Rule

MAX_PROTOTILES = 100
MAX_TILES = 100_000  # in all the supertiles together
MAX_PICTURE_TILES = 15_000  # the same
MAX_NEIGHBOURHOODS = 5_000  # stars up to rotation, and as many directed edges
# In a component and those to which the rule takes it.
MAX_ORIENTED_TILES = 500
MAX_ORIENTED_EDGES = 5_000


class Inapplicable(InputError):
    """A sound rule is too large for what was asked, or lacks what the method presumes."""


def check_limit(purpose: str, count: int, limit: int, things: str) -> None:
    """Refuse a count above its limit, with a message that says what it was too large for."""
    if count > limit:
        raise Inapplicable(f"The rule is too large {purpose}: it has {count:,} {things}, and the limit is {limit:,}.")


def check_rule(purpose: str, rule: Rule, most_tiles: int) -> None:
    """Refuse a rule with too many prototiles or tiles."""
    check_limit(purpose, len(rule.patches), MAX_PROTOTILES, "prototiles")
    check_limit(purpose, sum(len(patch.tiles) for patch in rule.patches), most_tiles, "tiles")
