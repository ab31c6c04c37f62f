"""Planar substitution tilings on triangles with angles in multiples of π/n, exactly.

>>> answer = solve(Problem(7, "1+a2"))
>>> len(answer.classes), answer.rule_count
(7, 13)
>>> verify(answer.classes[0].rule()) is None
True

The names below are the public interface; the modules behind them may change.
"""

from . import notebook
from .algebra import Factor, Length, Point
from .analysis import Analysis, Peaks, analyse, bragg_peaks
from .comparison.verdicts import Comparison, compare
from .compose import EdgeByEdge, RandomSubstitution, Recipe, find_flips, inflate
from .errors import InputError
from .finding import Finding, find_rule
from .formats import (
    TileTable,
    VertexTable,
    export,
    import_rule,
    read_certificate,
    read_recipe,
    read_rule,
    read_tile_set,
    tile_table,
    to_json,
    to_svg,
    vertex_table,
    write_certificate,
    write_recipe,
)
from .framing import fill
from .importing import Imported, Reading, SketchError
from .model import (
    CLASSICS,
    Classic,
    EdgeKind,
    Fault,
    Patch,
    Prototile,
    Rule,
    Tile,
    TileSet,
    Triangle,
    all_triangles,
    arrow_choices,
    classic,
    classic_of,
    half_rhombs,
    identify,
    markings,
    named_rule,
    special_set,
    standard_choices,
    verify,
)
from .parsing import parse_factor
from .search import Answer, BreakdownClass, Certificate, Problem, SmallestSets, screen, smallest_sets, solve

__all__ = [
    "CLASSICS",
    "Analysis",
    "Answer",
    "BreakdownClass",
    "Certificate",
    "Classic",
    "Comparison",
    "EdgeByEdge",
    "EdgeKind",
    "Factor",
    "Fault",
    "Finding",
    "Imported",
    "InputError",
    "Length",
    "Patch",
    "Peaks",
    "Point",
    "Problem",
    "Prototile",
    "RandomSubstitution",
    "Reading",
    "Recipe",
    "Rule",
    "SketchError",
    "SmallestSets",
    "Tile",
    "TileSet",
    "TileTable",
    "Triangle",
    "VertexTable",
    "all_triangles",
    "analyse",
    "arrow_choices",
    "bragg_peaks",
    "classic",
    "classic_of",
    "compare",
    "export",
    "fill",
    "find_flips",
    "find_rule",
    "half_rhombs",
    "identify",
    "import_rule",
    "inflate",
    "markings",
    "named_rule",
    "parse_factor",
    "read_certificate",
    "read_recipe",
    "read_rule",
    "read_tile_set",
    "screen",
    "smallest_sets",
    "solve",
    "special_set",
    "standard_choices",
    "tile_table",
    "to_json",
    "to_svg",
    "verify",
    "vertex_table",
    "write_certificate",
    "write_recipe",
]


notebook.attach()
