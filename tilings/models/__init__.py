"""The tables of the catalogue."""

from .accounts import Token, Usage
from .analyses import Analysis
from .atlas import Edition
from .classes import Breakdown, BreakdownClass, Result
from .compositions import Composition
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
    "Job",
    "JobQuerySet",
    "PrototileSet",
    "Result",
    "Search",
    "SievedSet",
    "Subtotal",
    "SupertileCount",
    "Sweep",
    "Token",
    "Usage",
    "Worker",
]
