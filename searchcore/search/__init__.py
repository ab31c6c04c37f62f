"""The searches: problems, their work units, both methods, hunts for small sets, and the classes that they find."""

from .answers import Answer, SmallestSets, sorted_classes, sorted_supertile_counts
from .classes import BreakdownClass, results_in_classes
from .gathering import gather
from .hunts import MAX_SIZE, Hunt, Stage, read_hunt, smallest
from .limits import DEFAULT_MEMORY, MAX_CHOICES, MAX_PROTOTILES
from .memo_exchange import MemoExchange
from .methods import Method, check_resources, explain, kernel_is_compiling, make_method, prepare_kernel
from .obstructions import obstruction
from .problem import Problem, describe_markings, read_kinds, read_marking, read_set, usable_kinds
from .processors import cores
from .results import Results
from .solving import smallest_sets, solve
from .sweeps import MAX_CASES, SweepRange, read_range
from .units import (
    UNIT_FORMAT_VERSION,
    Instruction,
    Interrupted,
    Outcome,
    Subtotal,
    SupertileCount,
    Unit,
    deal,
    first_units,
)

__all__ = [
    "DEFAULT_MEMORY",
    "MAX_CASES",
    "MAX_CHOICES",
    "MAX_PROTOTILES",
    "MAX_SIZE",
    "UNIT_FORMAT_VERSION",
    "Answer",
    "BreakdownClass",
    "Hunt",
    "Instruction",
    "Interrupted",
    "MemoExchange",
    "Method",
    "Outcome",
    "Problem",
    "Results",
    "SmallestSets",
    "Stage",
    "Subtotal",
    "SupertileCount",
    "SweepRange",
    "Unit",
    "check_resources",
    "cores",
    "deal",
    "describe_markings",
    "explain",
    "first_units",
    "gather",
    "kernel_is_compiling",
    "make_method",
    "obstruction",
    "prepare_kernel",
    "read_hunt",
    "read_kinds",
    "read_marking",
    "read_range",
    "read_set",
    "results_in_classes",
    "smallest",
    "smallest_sets",
    "solve",
    "sorted_classes",
    "sorted_supertile_counts",
    "usable_kinds",
]
