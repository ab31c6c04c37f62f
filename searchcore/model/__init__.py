"""Tile sets and what is made of them: tiles, patches and rules, with their permanent names and the verifier."""

from .area_bounds import MAX_BOUNDS, cone_facets, readings
from .areas import substitution_matrix, tile_counts
from .arrows import Choice, arrow_choices, count_choices, fewest_choices, obeys_parity, representative, standard_choices
from .breakdowns import Word, letter, read_word, write_word
from .corners import Fan, corner_placements, mirrored, shifts
from .identity import identify, named_result, named_rule, on_representative, sound, words_of
from .labels import (
    DASHES,
    read_coefficients,
    read_label,
    tidy_label,
    write_angles,
    write_arrows,
    write_coefficients,
    write_label,
)
from .patches import Patch
from .placements import Placement, placements
from .prototiles import (
    MAX_TWINS,
    Prototile,
    Triangle,
    all_triangles,
    by_area,
    check_twins,
    is_scalene,
    lengths_in_use,
    shapes,
    special_set,
    twins,
)
from .rules import Rule
from .signatures import ALPHABET
from .stars import Star
from .tiles import Integers, Tile, TileArray, embed
from .verifier import Fault, side_breakdowns, verify

__all__ = [
    "ALPHABET",
    "DASHES",
    "MAX_BOUNDS",
    "MAX_TWINS",
    "Choice",
    "Fan",
    "Fault",
    "Integers",
    "Patch",
    "Placement",
    "Prototile",
    "Rule",
    "Star",
    "Tile",
    "TileArray",
    "Triangle",
    "Word",
    "all_triangles",
    "arrow_choices",
    "by_area",
    "check_twins",
    "cone_facets",
    "corner_placements",
    "count_choices",
    "embed",
    "fewest_choices",
    "identify",
    "is_scalene",
    "lengths_in_use",
    "letter",
    "mirrored",
    "named_result",
    "named_rule",
    "obeys_parity",
    "on_representative",
    "placements",
    "read_coefficients",
    "read_label",
    "read_word",
    "readings",
    "representative",
    "shapes",
    "shifts",
    "side_breakdowns",
    "sound",
    "special_set",
    "standard_choices",
    "substitution_matrix",
    "tidy_label",
    "tile_counts",
    "twins",
    "verify",
    "words_of",
    "write_angles",
    "write_arrows",
    "write_coefficients",
    "write_label",
    "write_word",
]
