"""The tables of the catalogue."""

from .accounts import Launch, Token, Usage
from .atlas import Edition
from .classes import Breakdown, BreakdownClass, Result
from .compositions import Composition
from .finds import Screening, Trial
from .rules import StoredRule
from .searches import Find, Hunt, Search, SetSearch, SupertileCount, Sweep
from .sets import Factor, PrototileSet
from .work import Job, JobQuerySet, SievedSet, Subtotal, Worker

__all__ = [
    "Breakdown",
    "BreakdownClass",
    "Composition",
    "Edition",
    "Factor",
    "Find",
    "Hunt",
    "Job",
    "JobQuerySet",
    "Launch",
    "PrototileSet",
    "Result",
    "Screening",
    "Search",
    "SetSearch",
    "SievedSet",
    "StoredRule",
    "Subtotal",
    "SupertileCount",
    "Sweep",
    "Token",
    "Trial",
    "Usage",
    "Worker",
]
