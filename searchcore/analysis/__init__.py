"""What a rule is like: its frequencies, vertex stars, symmetry, cohomology and spectrum."""

from .basics import Occurrence, Space
from .cohomology import Cohomology, Group
from .components import is_primitive
from .limits import MAX_PICTURE_TILES, check_rule
from .polynomials import Polynomial
from .spectrum import MAX_PLANES, internal_note, spectrum_note
from .summary import ANALYSIS_VERSION, Analysis, analyse, has_global_symmetry
from .symmetry import Seed, Symmetry, symmetric_tile_notes
from .vertices import distinct_planes, in_plane, round_patch, vertices_note

__all__ = [
    "ANALYSIS_VERSION",
    "MAX_PICTURE_TILES",
    "MAX_PLANES",
    "Analysis",
    "Cohomology",
    "Group",
    "Occurrence",
    "Polynomial",
    "Seed",
    "Space",
    "Symmetry",
    "analyse",
    "check_rule",
    "distinct_planes",
    "has_global_symmetry",
    "in_plane",
    "internal_note",
    "is_primitive",
    "round_patch",
    "spectrum_note",
    "symmetric_tile_notes",
    "vertices_note",
]
