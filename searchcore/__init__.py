"""Planar substitution tilings on triangles with angles in multiples of π/n, exactly.

>>> answer = solve(Problem(7, "1+a2"))
>>> len(answer.classes), answer.rule_count
(7, 13)
>>> verify(answer.classes[0].rule()) is None
True

The names below are the public interface; the modules behind them may change.
"""

from .analysis.report import Analysis, analyse
from .arrows import arrow_choices, standard_choices
from .classes import BreakdownClass
from .compose.edgewise import EdgeByEdge
from .compose.flips import find_flips
from .compose.mixtures import RandomSubstitution
from .compose.recipes import Recipe, inflate
from .errors import InputError
from .expressions import parse_factor
from .factors import Factor
from .formats.recipe_json import read_recipe, write_recipe
from .formats.rule_json import read_rule, to_json
from .formats.svg import to_svg
from .formats.writers import export
from .identity import identify, named_rule
from .patches import Patch
from .points import Point
from .prototiles import Prototile, Triangle, all_triangles, special_set
from .rules import Rule
from .search.answers import Answer, SmallestSets
from .search.problem import Problem
from .search.solving import smallest_sets, solve
from .tiles import Tile
from .verifier import Fault, verify

__all__ = [
    "Analysis",
    "Answer",
    "BreakdownClass",
    "EdgeByEdge",
    "Factor",
    "Fault",
    "InputError",
    "Patch",
    "Point",
    "Problem",
    "Prototile",
    "RandomSubstitution",
    "Recipe",
    "Rule",
    "SmallestSets",
    "Tile",
    "Triangle",
    "all_triangles",
    "analyse",
    "arrow_choices",
    "export",
    "find_flips",
    "identify",
    "inflate",
    "named_rule",
    "parse_factor",
    "read_recipe",
    "read_rule",
    "smallest_sets",
    "solve",
    "special_set",
    "standard_choices",
    "to_json",
    "to_svg",
    "verify",
    "write_recipe",
]
