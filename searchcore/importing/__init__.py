"""Rules that people bring in floats: making them exact, and finding their sound readings."""

from .grouping import gather, gather_listed, listed_supertile, touching_groups, whole_tiles
from .marked_graphs import Mark, marked_graph_rule
from .readings import Imported, Reading, find_readings
from .sketches import (
    MAX_COORDINATE,
    MAX_SKETCH_TILES,
    MAX_SUPERTILES,
    Polygon,
    Sketch,
    SketchError,
    Supertile,
    check_tile_count,
    polygon,
    rounding_step,
)
from .triangulations import Graph, triangulated

__all__ = [
    "MAX_COORDINATE",
    "MAX_SKETCH_TILES",
    "MAX_SUPERTILES",
    "Graph",
    "Imported",
    "Mark",
    "Polygon",
    "Reading",
    "Sketch",
    "SketchError",
    "Supertile",
    "check_tile_count",
    "find_readings",
    "gather",
    "gather_listed",
    "listed_supertile",
    "marked_graph_rule",
    "polygon",
    "rounding_step",
    "touching_groups",
    "triangulated",
    "whole_tiles",
]
