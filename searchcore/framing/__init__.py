"""Frames: the part of a tiling that covers a rectangle or a disc of a real size."""

from ..compose import FRAME_KEYS, TRIMS, Frame, pairs
from .filling import changed_fields, fill, read_frame
from .patches import FramedPatch, Pieces
from .recipes import FramedRecipe

__all__ = [
    "FRAME_KEYS",
    "TRIMS",
    "Frame",
    "FramedPatch",
    "FramedRecipe",
    "Pieces",
    "changed_fields",
    "fill",
    "pairs",
    "read_frame",
]
