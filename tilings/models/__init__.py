from .accounts import Token, Usage
from .analyses import Analysis
from .atlas import Edition
from .classes import Breakdown, BreakdownClass, Result
from .compositions import Composition
from .searches import Search, Sweep, Tally
from .sets import Factor, PrototileSet
from .work import Job, Part, Worker

__all__ = [
    "Analysis",
    "Breakdown",
    "BreakdownClass",
    "Composition",
    "Edition",
    "Factor",
    "Job",
    "Part",
    "PrototileSet",
    "Result",
    "Search",
    "Sweep",
    "Tally",
    "Token",
    "Usage",
    "Worker",
]
