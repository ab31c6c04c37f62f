"""TRANSITIONAL."""

from .rules import StoredRule

Analysis = StoredRule
