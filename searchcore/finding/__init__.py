"""Finding one rule where counting them all cannot reach. docs/reference/finder.md explains the method."""

from .attempts import Attempt, Trial, Verdict
from .finder import DEFAULT_BUDGET, Finding, find_rule
from .goals import MAX_SEED, Goal, read_goal
from .process import Attempter
from .schedules import Schedule

__all__ = [
    "DEFAULT_BUDGET",
    "MAX_SEED",
    "Attempt",
    "Attempter",
    "Finding",
    "Goal",
    "Schedule",
    "Trial",
    "Verdict",
    "find_rule",
    "read_goal",
]
