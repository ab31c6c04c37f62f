"""Finding one rule where counting them all cannot reach. docs/reference/finder.md explains the method."""

from .attempts import Trial
from .finder import DEFAULT_BUDGET, Finding, find_rule

__all__ = ["DEFAULT_BUDGET", "Finding", "Trial", "find_rule"]
