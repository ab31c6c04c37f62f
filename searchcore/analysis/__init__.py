"""What a rule is like: its frequencies, vertex stars, symmetry, cohomology and spectrum."""

from .basics import Occurrence, Space
from .closure import neighbourhoods
from .cohomology import Cohomology, Group
from .components import is_primitive, orbit
from .frequencies import frequencies
from .limits import MAX_PICTURE_TILES, MAX_TILES, Inapplicable, check_rule
from .orientations import pose_in
from .overlay import ClassSymmetry, class_symmetry
from .peaks import REACH, Peaks, bragg_peaks
from .polynomials import Polynomial
from .spectrum import MAX_PLANES, has_pv_square, internal_note, spectrum_note
from .subdivision import Subdivision
from .summary import ANALYSIS_VERSION, Analysis, analyse, has_global_symmetry
from .symmetry import Seed, Symmetry, symmetric_seed, symmetric_tile_notes
from .vertices import distinct_planes, in_plane, round_patch, vertices_note

__all__ = [
    "ANALYSIS_VERSION",
    "MAX_PICTURE_TILES",
    "MAX_PLANES",
    "MAX_TILES",
    "REACH",
    "Analysis",
    "ClassSymmetry",
    "Cohomology",
    "Group",
    "Inapplicable",
    "Occurrence",
    "Peaks",
    "Polynomial",
    "Seed",
    "Space",
    "Subdivision",
    "Symmetry",
    "analyse",
    "bragg_peaks",
    "check_rule",
    "class_symmetry",
    "distinct_planes",
    "frequencies",
    "has_global_symmetry",
    "has_pv_square",
    "in_plane",
    "internal_note",
    "is_primitive",
    "neighbourhoods",
    "orbit",
    "pose_in",
    "round_patch",
    "spectrum_note",
    "symmetric_seed",
    "symmetric_tile_notes",
    "vertices_note",
]
