from .analyses import Analysis
from .catalogue import (
    Breakdown,
    BreakdownClass,
    Composition,
    Edition,
    Factor,
    PrototileSet,
    Result,
    Search,
    Sweep,
    Tally,
)
from .people import Token, Usage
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
