"""Rules that people bring in floats: making them exact, and finding their sound readings."""

from .grouping import gather, listed_supertile, whole_tiles
from .readings import Imported, Reading, find_readings
from .sketches import (
    MAX_SKETCH_TILES,
    Polygon,
    Sketch,
    SketchError,
    Supertile,
    check_tile_count,
    polygon,
    rounding_step,
)

__all__ = [
    "MAX_SKETCH_TILES",
    "Imported",
    "Polygon",
    "Reading",
    "Sketch",
    "SketchError",
    "Supertile",
    "check_tile_count",
    "find_readings",
    "gather",
    "listed_supertile",
    "polygon",
    "rounding_step",
    "whole_tiles",
]
