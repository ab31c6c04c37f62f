"""What a picture holds, whatever its format: styles, figures, pages and the viewer's scenes."""

from ..meshes import Join, JoinedMesh, Joining, PatchMesh, joining, mesh_of
from .arcs import ARC_LIMITS, MAX_ARC_CLASSES, arcs_figure, fits_arcs_figure
from .colours import CAPTION, colour, scene_colours
from .figures import FONT_SIZE, PIXEL, WIDTH, Figure, Layer, Places, bounds, fault_figure, patch_figure
from .making import MAX_LOOSE, Making, read_making
from .marks import place_marks
from .pages import Page, split
from .palettes import INK, PALETTES, mix
from .pictures import empty_figure, figure
from .polygons import inscribed_figure, lengths_figure
from .prototiles import prototile_figure
from .scene import flat_scene, hierarchy_scene
from .segments import breakdown_figure
from .sketch_figures import sketch_fault_figure
from .style import COLOURINGS, MAX_OUTLINE_LEVELS, Style
from .wholes import wholes
from .windows import middle_figure

__all__ = [
    "ARC_LIMITS",
    "CAPTION",
    "COLOURINGS",
    "FONT_SIZE",
    "INK",
    "MAX_ARC_CLASSES",
    "MAX_LOOSE",
    "MAX_OUTLINE_LEVELS",
    "PALETTES",
    "PIXEL",
    "WIDTH",
    "Figure",
    "Join",
    "JoinedMesh",
    "Joining",
    "Layer",
    "Making",
    "Page",
    "PatchMesh",
    "Places",
    "Style",
    "arcs_figure",
    "bounds",
    "breakdown_figure",
    "colour",
    "empty_figure",
    "fault_figure",
    "figure",
    "fits_arcs_figure",
    "flat_scene",
    "hierarchy_scene",
    "inscribed_figure",
    "joining",
    "lengths_figure",
    "mesh_of",
    "middle_figure",
    "mix",
    "patch_figure",
    "place_marks",
    "prototile_figure",
    "read_making",
    "scene_colours",
    "sketch_fault_figure",
    "split",
    "wholes",
]
