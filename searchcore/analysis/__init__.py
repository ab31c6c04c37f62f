"""What a rule is like: its frequencies, vertex stars, symmetry, cohomology and spectrum."""

from .basics import Occurrence, Space
from .cohomology import Cohomology, Group
from .components import is_primitive
from .limits import MAX_PICTURE_TILES, check_rule
from .polynomials import Polynomial
from .spectrum import MAX_PLANES, internal_note, internal_planes, spectrum_note
from .summary import ANALYSIS_VERSION, Analysis, analyse, has_global_symmetry
from .symmetry import Seed, Symmetry
from .vertices import round_patch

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
    "has_global_symmetry",
    "internal_note",
    "internal_planes",
    "is_primitive",
    "round_patch",
    "spectrum_note",
]
