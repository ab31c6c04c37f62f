from .analysis_json import analysis_data, comparison_data
from .answer_json import answer_data, class_data
from .certificate_json import certificate_fault, holds_certificate, read_certificate, write_certificate
from .cut_json import cut_report
from .frame_json import frame_data
from .illustrations import (
    arcs_svg,
    breakdown_svg,
    fault_svg,
    lengths_svg,
    patch_svg,
    picture_svg,
    polygon_svg,
    prototile_svg,
    rule_svg,
    sketch_fault_svg,
)
from .reading import file_format, import_rule, noted_name, noted_page, open_rule
from .recipe_json import holds_recipe, look_data, read_recipe, recipe_data, recipe_from, recipe_parts, write_recipe
from .rule_json import read_rule, to_json
from .spectra import diffraction_png, internal_png, peaks_csv
from .svg import to_svg
from .text import MAX_BYTES, decode, dump_json, is_own_format, load_json
from .tile_set_json import read_tile_set, tile_set_data
from .tile_table import TileTable, tile_table
from .vertex_table import VertexTable, vertex_table
from .writers import FORMATS, Format, count_tiles, export, write

__all__ = [
    "FORMATS",
    "MAX_BYTES",
    "Format",
    "TileTable",
    "VertexTable",
    "analysis_data",
    "answer_data",
    "arcs_svg",
    "breakdown_svg",
    "certificate_fault",
    "class_data",
    "comparison_data",
    "count_tiles",
    "cut_report",
    "decode",
    "diffraction_png",
    "dump_json",
    "export",
    "fault_svg",
    "file_format",
    "frame_data",
    "holds_certificate",
    "holds_recipe",
    "import_rule",
    "internal_png",
    "is_own_format",
    "lengths_svg",
    "load_json",
    "look_data",
    "noted_name",
    "noted_page",
    "open_rule",
    "patch_svg",
    "peaks_csv",
    "picture_svg",
    "polygon_svg",
    "prototile_svg",
    "read_certificate",
    "read_recipe",
    "read_rule",
    "read_tile_set",
    "recipe_data",
    "recipe_from",
    "recipe_parts",
    "rule_svg",
    "sketch_fault_svg",
    "tile_set_data",
    "tile_table",
    "to_json",
    "to_svg",
    "vertex_table",
    "write",
    "write_certificate",
    "write_recipe",
]
