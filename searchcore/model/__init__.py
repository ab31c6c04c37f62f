"""Tile sets and what is made of them: tiles, patches and rules, with their permanent names and the verifier."""

from .area_bounds import MAX_BOUNDS, cone_facets, readings
from .arrows import all_differ, arrow_choices, count_choices, fewest_choices, obeys_parity, standard_choices
from .breakdowns import OPEN, Word, read_word, write_word
from .classics import classic, classic_of, famous_like, is_famous, preferred_form
from .corner_meshes import CornerMesh, Supertiles
from .corners import Fan, corner_number, corner_placements, least_corners, mirrored, shifts, tile_corners
from .edges import MAX_KINDS, EdgeKind, letter
from .famous import CLASSICS, OUT_OF_REACH, Classic
from .identity import forms, identify, named_result, named_rule, on_representative, sound, words_of
from .labels import DASHES, read_coefficients, read_label, tidy_label, write_angles, write_coefficients, write_label
from .markings import fewest_markings, markings, representative
from .mesh import NONE, Bonds, Mesh, ranges, starts_of
from .patches import Patch
from .placements import Placement
from .poses import Pose, Side, cases, letters, pose, poses
from .prototiles import Prototile, Relabelling, relabellings, shapes
from .redundancy import is_redundant
from .rules import Rule
from .set_matrices import set_length_matrix, substitution_matrix, tile_counts
from .signatures import SIGNATURE_CHARACTERS, with_turns
from .stars import Star
from .tile_meshes import TileMesh
from .tile_sets import TileSet, length_kinds, marks_by_prototile, spell_marks
from .tiles import Integers, Tile, TileArray, embed, isometries
from .triangles import (
    MAX_TWINS,
    Triangle,
    all_triangles,
    at_fixed_scale,
    by_area,
    check_twins,
    half_rhombs,
    is_scalene,
    lengths_in_use,
    special_set,
    twins,
)
from .verifier import Fault, side_breakdowns, verify

__all__ = [
    "CLASSICS",
    "DASHES",
    "MAX_BOUNDS",
    "MAX_KINDS",
    "MAX_TWINS",
    "NONE",
    "OPEN",
    "OUT_OF_REACH",
    "SIGNATURE_CHARACTERS",
    "Bonds",
    "Classic",
    "CornerMesh",
    "EdgeKind",
    "Fan",
    "Fault",
    "Integers",
    "Mesh",
    "Patch",
    "Placement",
    "Pose",
    "Prototile",
    "Relabelling",
    "Rule",
    "Side",
    "Star",
    "Supertiles",
    "Tile",
    "TileArray",
    "TileMesh",
    "TileSet",
    "Triangle",
    "Word",
    "all_differ",
    "all_triangles",
    "arrow_choices",
    "at_fixed_scale",
    "by_area",
    "cases",
    "check_twins",
    "classic",
    "classic_of",
    "cone_facets",
    "corner_number",
    "corner_placements",
    "count_choices",
    "embed",
    "famous_like",
    "fewest_choices",
    "fewest_markings",
    "forms",
    "half_rhombs",
    "identify",
    "is_famous",
    "is_redundant",
    "is_scalene",
    "isometries",
    "least_corners",
    "length_kinds",
    "lengths_in_use",
    "letter",
    "letters",
    "markings",
    "marks_by_prototile",
    "mirrored",
    "named_result",
    "named_rule",
    "obeys_parity",
    "on_representative",
    "pose",
    "poses",
    "preferred_form",
    "ranges",
    "read_coefficients",
    "read_label",
    "read_word",
    "readings",
    "relabellings",
    "representative",
    "set_length_matrix",
    "shapes",
    "shifts",
    "side_breakdowns",
    "sound",
    "special_set",
    "spell_marks",
    "standard_choices",
    "starts_of",
    "substitution_matrix",
    "tidy_label",
    "tile_corners",
    "tile_counts",
    "twins",
    "verify",
    "with_turns",
    "words_of",
    "write_angles",
    "write_coefficients",
    "write_label",
    "write_word",
]
