"""The tables of the catalogue."""

from .accounts import Token, Usage
from .analyses import Analysis
from .atlas import Edition
from .classes import Breakdown, BreakdownClass, Result
from .compositions import Composition
from .finds import FoundRule, Screening, Trial
from .searches import Search, SupertileCount, Sweep
from .sets import Factor, PrototileSet
from .work import Job, JobQuerySet, SievedSet, Subtotal, Worker

__all__ = [
    "Analysis",
    "Breakdown",
    "BreakdownClass",
    "Composition",
    "Edition",
    "Factor",
    "FoundRule",
    "Job",
    "JobQuerySet",
    "PrototileSet",
    "Result",
    "Screening",
    "Search",
    "SievedSet",
    "Subtotal",
    "SupertileCount",
    "Sweep",
    "Token",
    "Trial",
    "Usage",
    "Worker",
]
