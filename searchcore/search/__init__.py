"""The searches: problems, their work units, both methods, hunts for small sets, and the classes that they find."""

from .answers import Answer, SmallestSets, sorted_classes, sorted_supertile_counts
from .classes import BreakdownClass, results_in_classes
from .gathering import gather
from .hunts import MAX_SIZE, Hunt, Stage, read_hunt, smallest
from .limits import DEFAULT_MEMORY, MAX_CHOICES, MAX_PROTOTILES, check_set
from .memo_exchange import MemoExchange
from .methods import Method, check_resources, explain, kernel_is_compiling, make_method, prepare_kernel
from .obstructions import no_standard_arrows, obstruction, standard_arrows_note
from .problem import (
    Problem,
    describe_markings,
    is_worth_screening,
    read_kinds,
    read_marking,
    read_set,
    screen,
    screen_set,
    usable_kinds,
)
from .processors import cores
from .reason_codes import MATRIX_REASONS, Reason, ReasonCode
from .reasons import SCREENED
from .results import Results
from .screening.certificates import Certificate
from .screening.proving import check_screen_size, is_refuted
from .screening.ranges import screen_range
from .solving import smallest_sets, solve
from .sweeps import MAX_CASES, SweepRange, read_range
from .unit_checks import check_hunt_units, check_units
from .units import (
    UNIT_FORMAT_VERSION,
    Instruction,
    Interrupted,
    Outcome,
    Subtotal,
    SupertileCount,
    Unit,
    Watch,
    deal,
    first_units,
)

__all__ = [
    "DEFAULT_MEMORY",
    "MATRIX_REASONS",
    "MAX_CASES",
    "MAX_CHOICES",
    "MAX_PROTOTILES",
    "MAX_SIZE",
    "SCREENED",
    "UNIT_FORMAT_VERSION",
    "Answer",
    "BreakdownClass",
    "Certificate",
    "Hunt",
    "Instruction",
    "Interrupted",
    "MemoExchange",
    "Method",
    "Outcome",
    "Problem",
    "Reason",
    "ReasonCode",
    "Results",
    "SmallestSets",
    "Stage",
    "Subtotal",
    "SupertileCount",
    "SweepRange",
    "Unit",
    "Watch",
    "check_hunt_units",
    "check_resources",
    "check_screen_size",
    "check_set",
    "check_units",
    "cores",
    "deal",
    "describe_markings",
    "explain",
    "first_units",
    "gather",
    "is_refuted",
    "is_worth_screening",
    "kernel_is_compiling",
    "make_method",
    "no_standard_arrows",
    "obstruction",
    "prepare_kernel",
    "read_hunt",
    "read_kinds",
    "read_marking",
    "read_range",
    "read_set",
    "results_in_classes",
    "screen",
    "screen_range",
    "screen_set",
    "smallest",
    "smallest_sets",
    "solve",
    "sorted_classes",
    "sorted_supertile_counts",
    "standard_arrows_note",
    "usable_kinds",
]
