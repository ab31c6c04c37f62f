"""What a rule is like: its frequencies, vertex stars, symmetry, cohomology and spectrum."""

from .basics import Occurrence, Space
from .closure import neighbourhoods
from .cohomology import Cohomology, Group
from .components import is_primitive, orbit
from .frequencies import frequencies
from .limits import MAX_PICTURE_TILES, MAX_TILES, Inapplicable, check_rule
from .orientations import pose_in
from .overlay import ClassSymmetry, class_symmetry
from .parts import ANALYSIS_VERSION, COLUMNS, PARTS, Part, assemble, current_parts, study_data
from .peaks import REACH, Peaks, bragg_peaks
from .polynomials import Polynomial
from .spectrum import MAX_PLANES, has_pv_square, internal_note, spectrum_note
from .study import Study
from .subdivision import Subdivision
from .summary import Analysis, analyse, has_global_symmetry, study_of
from .symmetry import Seed, Symmetry, symmetric_seed, symmetric_tile_notes
from .vertices import distinct_planes, in_plane, round_patch, vertices_note

__all__ = [
    "ANALYSIS_VERSION",
    "COLUMNS",
    "MAX_PICTURE_TILES",
    "MAX_PLANES",
    "MAX_TILES",
    "PARTS",
    "REACH",
    "Analysis",
    "ClassSymmetry",
    "Cohomology",
    "Group",
    "Inapplicable",
    "Occurrence",
    "Part",
    "Peaks",
    "Polynomial",
    "Seed",
    "Space",
    "Study",
    "Subdivision",
    "Symmetry",
    "analyse",
    "assemble",
    "bragg_peaks",
    "check_rule",
    "class_symmetry",
    "current_parts",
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
    "study_data",
    "study_of",
    "symmetric_seed",
    "symmetric_tile_notes",
    "vertices_note",
]
