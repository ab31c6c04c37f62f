"""Planar substitution tilings on triangles with angles in multiples of π/n, exactly.

>>> answer = solve(Problem(7, "1+a2"))
>>> len(answer.classes), answer.rule_count
(7, 13)
>>> verify(answer.classes[0].rule()) is None
True

The names below are the public interface; the modules behind them may change.
"""

from .arrows import arrow_choices, standard_choices
from .classes import BreakdownClass
from .errors import InputError
from .expressions import parse_factor
from .factors import Factor
from .formats.rule_json import read_rule, to_json
from .formats.svg import to_svg
from .patches import Patch
from .points import Point
from .prototiles import Prototile, Triangle, all_triangles, special_set
from .rules import Rule
from .search.answers import Answer
from .search.problem import Problem
from .search.threads import solve
from .tiles import Tile
from .verifier import Fault, verify

__all__ = [
    "Answer",
    "BreakdownClass",
    "Factor",
    "Fault",
    "InputError",
    "Patch",
    "Point",
    "Problem",
    "Prototile",
    "Rule",
    "Tile",
    "Triangle",
    "all_triangles",
    "arrow_choices",
    "parse_factor",
    "read_rule",
    "solve",
    "special_set",
    "standard_choices",
    "to_json",
    "to_svg",
    "verify",
]
