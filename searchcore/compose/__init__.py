"""Tilings from rules: inflation, random and multi-substitutions, and rearrangement."""

from .addresses import (
    EDGES,
    FRAME_KEYS,
    OPTIONS,
    PANEL_KEYS,
    STYLE_KEYS,
    StepText,
    from_panel,
    make_recipe,
    make_steps,
    split_address,
    write_query,
)
from .diagrams import Diagram, thresholds
from .edgewise import EdgeByEdge, few_results
from .flips.moves import write_moves
from .flips.rearranging import MAX_FLIP_TILES, find_flips, is_rearranged, rearrange_and_find
from .frames import ALL, TRIMS, Frame, Places, pairs
from .inflation import Window
from .mixtures import RandomSubstitution
from .recipes import MAX_RULE_TILES, MAX_STEPS, Recipe, inflate
from .steps import Step

__all__ = [
    "ALL",
    "EDGES",
    "FRAME_KEYS",
    "MAX_FLIP_TILES",
    "MAX_RULE_TILES",
    "MAX_STEPS",
    "OPTIONS",
    "PANEL_KEYS",
    "STYLE_KEYS",
    "TRIMS",
    "Diagram",
    "EdgeByEdge",
    "Frame",
    "Places",
    "RandomSubstitution",
    "Recipe",
    "Step",
    "StepText",
    "Window",
    "few_results",
    "find_flips",
    "from_panel",
    "inflate",
    "is_rearranged",
    "make_recipe",
    "make_steps",
    "pairs",
    "rearrange_and_find",
    "split_address",
    "thresholds",
    "write_moves",
    "write_query",
]
